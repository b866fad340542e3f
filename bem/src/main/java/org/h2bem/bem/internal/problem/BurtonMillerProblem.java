package org.h2bem.bem.internal.problem;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.h2bem.bem.BoundarySolver.Side;
import org.h2bem.bem.Kernel;
import org.h2bem.bem.Space;
import org.h2bem.bem.internal.kernel.Complex;
import org.h2bem.bem.internal.kernel.Integrand;
import org.h2bem.bem.internal.space.Density;
import org.h2bem.bem.internal.space.Entries;
import org.h2bem.bem.internal.space.Gram;
import org.h2bem.core.ComplexVector;
import org.h2bem.core.Factorization;
import org.h2bem.core.H2Matrix;
import org.h2bem.core.LinearOperator;

/**
 * The Neumann problem with continuous functions, from both traces of Green's formula:
 *
 * <pre>(W + γ (M/2 ± K)) u = (±M/2 − K′ ± γ G) g,</pre>
 *
 * inside and outside. With γ = −iη for waves it has no spurious resonances, and thin bodies do it
 * no harm.
 */
final class BurtonMillerProblem {
  private BurtonMillerProblem() {}

  /** Along each null vector, the solution gets the reference's mean. */
  static Outcome solve(
      Setup setup,
      Fundamental g,
      Side side,
      ComplexVector data,
      NullSpace nulls,
      ComplexVector reference) {

    Kernel kernel = g.normalised("the Neumann problem");
    Space densities = setup.densities();
    Space traces = setup.traces();
    double sign = side == Side.INTERIOR ? 1 : -1;
    double k = -g.freeSpace().orElseThrow().kappa().im();
    double eta = Math.max(Math.abs(k), 1 / setup.panels().radius());
    Complex gamma = k == 0 ? new Complex(eta, 0) : new Complex(0, -Math.copySign(eta, k));
    setup.note(Survey.Trait.SECOND_KIND);
    Equation equation = new Equation(setup, 1);
    H2Matrix w = equation.hypersingular(traces, kernel);
    H2Matrix dipoles =
        equation.assemble(traces, traces, Integrand.of(kernel, Complex.ZERO, gamma.times(sign)));
    H2Matrix mass = Entries.times(equation.mass(traces, traces), gamma.times(0.5));
    H2Matrix mixedMass = equation.mass(traces, densities);
    LinearOperator ofData =
        LinearOperator.sum(
            equation
                .assemble(
                    densities, traces, Integrand.of(kernel, gamma.times(sign), new Complex(-1, 0)))
                .transpose(),
            mixedMass.scaled(sign / 2));
    Gram gram = setup.gram(1);
    // Each null vector weighs a mean, of densities here and of traces there.
    NullSpace means = nulls.scaled(Math.sqrt(eta));
    UnaryOperator<ComplexVector> toTraces = weights -> mixedMass.apply(gram.solve(weights));
    NullSpace ofTraces =
        new NullSpace(
            Arrays.stream(means.vectors())
                .map(u -> toTraces.apply(ComplexVector.of(u)).real())
                .toArray(double[][]::new));
    Factorization factors =
        equation.factorSum(
            w, dipoles, nulls.isEmpty() ? mass : mass.scaled(1 + 2 * Equation.SHIFT));
    IntFunction<ComplexVector[]> right =
        by ->
            Batched.each(
                ofData.apply(new ComplexVector[] {gram.lowered(data, by)}),
                b -> Entries.plus(b, toTraces.apply(means.image(reference))));
    Equation.Solved solved =
        equation.solve(
            ofTraces.addedTo(LinearOperator.sum(w, dipoles, mass)),
            factors.inverse(),
            right.apply(0));
    boolean resonant = isResonant(setup, side, Math.abs(k), factors);
    return equation.outcome(
        solved,
        traces,
        right,
        (found, by) -> {
          ComplexVector levels =
              nulls.levels(
                  Entries.minus(reference, gram.solve(mixedMass.transpose().apply(found.x()[0]))),
                  setup.panels().size());
          Density trace = raised(setup.density(traces, found.x()[0]), levels);
          return new Outcome(
              Representation.green(
                  setup,
                  kernel,
                  Complex.ONE,
                  setup.density(densities, gram.lowered(data, by)),
                  trace,
                  side),
              trace,
              found.statistics(),
              resonant);
        });
  }

  /** By a constant on each triangle. */
  private static Density raised(Density trace, ComplexVector levels) {
    int count = trace.shapes().count();
    return trace.plus(
        new Density(
            trace.panels(),
            trace.shapes(),
            Entries.map(
                levels,
                part ->
                    IntStream.range(0, count * part.length)
                        .mapToDouble(i -> part[i / count])
                        .toArray())));
  }

  /** Only a bounded region can resonate: the inside, or a cavity. */
  static boolean isResonant(Setup setup, Side side, double k, Factorization factors) {
    List<int[]> regions = new Regions(setup).bounded(side == Side.INTERIOR);
    return k > 0
        && !regions.isEmpty()
        && Resonance.isFound(
            setup,
            Resonance.gain(setup, setup.traces(), k, factors::solve)
                * Resonance.ofValues(setup, k, regions),
            false);
  }
}
