package org.h2bem.bem.internal.problem;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.h2bem.bem.BoundarySolver.Side;
import org.h2bem.bem.Kernel;
import org.h2bem.bem.Space;
import org.h2bem.bem.internal.hca.Assembler;
import org.h2bem.bem.internal.kernel.Complex;
import org.h2bem.bem.internal.kernel.Integrand;
import org.h2bem.bem.internal.space.Density;
import org.h2bem.bem.internal.space.Entries;
import org.h2bem.core.ComplexVector;
import org.h2bem.core.Factorization;
import org.h2bem.core.H2Matrix;
import org.h2bem.core.LinearOperator;

/**
 * The Neumann problem with linear functions, from both traces of Green's formula:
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
    Assembler assembler = setup.assembler();
    Kernel kernel = g.normalised("the Neumann problem");
    Space constants = Space.constant(setup.mesh());
    Space hats = Space.linear(setup.mesh());
    double sign = side == Side.INTERIOR ? 1 : -1;
    double k = -g.freeSpace().orElseThrow().kappa().im();
    double eta = Math.max(Math.abs(k), 1 / assembler.radius());
    Complex gamma = k == 0 ? new Complex(eta, 0) : new Complex(0, -Math.copySign(eta, k));
    setup.noteSecondKind();
    Equation equation = new Equation(setup);
    H2Matrix w = equation.hypersingular(hats, kernel);
    H2Matrix dipoles =
        equation.assemble(hats, hats, Integrand.of(kernel, Complex.ZERO, gamma.times(sign)));
    H2Matrix mass = Entries.times(assembler.mass(hats, hats, 1), gamma.times(0.5));
    H2Matrix mixedMass = assembler.mass(hats, constants, 1);
    ComplexVector right =
        Entries.plus(
            equation
                .assemble(
                    constants, hats, Integrand.of(kernel, gamma.times(sign), new Complex(-1, 0)))
                .transpose()
                .apply(data),
            Entries.times(mixedMass.apply(data), new Complex(sign / 2, 0)));
    double[] inverse = Arrays.stream(assembler.areas(1)).map(area -> 1 / area).toArray();
    // Each null vector weighs a mean, of constants here and of hats there.
    NullSpace means = nulls.scaled(Math.sqrt(eta));
    UnaryOperator<ComplexVector> toHats =
        weights -> mixedMass.apply(Entries.weighted(weights, inverse));
    NullSpace ofHats =
        new NullSpace(
            Arrays.stream(means.vectors())
                .map(u -> toHats.apply(ComplexVector.of(u)).real())
                .toArray(double[][]::new));
    Factorization factors =
        equation.factorSum(
            w, dipoles, nulls.isEmpty() ? mass : mass.scaled(1 + 2 * Equation.SHIFT));
    Equation.Solved solved =
        equation.solve(
            ofHats.addedTo(LinearOperator.sum(w, dipoles, mass)),
            factors.inverse(),
            Entries.plus(right, toHats.apply(means.image(reference))));
    ComplexVector found = Density.of(hats, solved.x()[0], 1).means();
    // The shift is constant on each body, so its mean around a vertex is its value there.
    ComplexVector shift =
        Entries.weighted(
            mixedMass.apply(Entries.minus(nulls.levelled(found, reference), found)),
            Arrays.stream(mixedMass.apply(Entries.filled(constants.size(), 1)))
                .map(area -> 1 / area)
                .toArray());
    Density trace = Density.of(hats, Entries.plus(solved.x()[0], shift), 1);
    return new Outcome(
        Representation.green(setup, kernel, Complex.ONE, Density.constant(data), trace, side),
        trace.means(),
        solved.statistics(),
        false);
  }
}
