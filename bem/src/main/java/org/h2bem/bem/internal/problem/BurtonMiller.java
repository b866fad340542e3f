package org.h2bem.bem.internal.problem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.h2bem.bem.BoundarySolver.Side;
import org.h2bem.bem.Kernel;
import org.h2bem.bem.Layer;
import org.h2bem.bem.Space;
import org.h2bem.bem.internal.geometry.MeshEdges;
import org.h2bem.bem.internal.kernel.Complex;
import org.h2bem.bem.internal.kernel.Integrand;
import org.h2bem.bem.internal.kernel.Kelvin;
import org.h2bem.bem.internal.space.Density;
import org.h2bem.bem.internal.space.Entries;
import org.h2bem.bem.internal.space.Gram;
import org.h2bem.core.ComplexVector;
import org.h2bem.core.H2Matrix;
import org.h2bem.core.LinearOperator;
import org.h2bem.mesh.Mesh;

/**
 * Burton and Miller's sum of both traces of Green's formula, for continuous values u on walls with
 * ∂u/∂n + a u = g:
 *
 * <pre>(W + γ (M/2 ± K) − a (M/2 + K′ + γ G)) u = (±M/2 − K′ ± γ G) g + ∂u_in/∂n + γ u_in,</pre>
 *
 * inside and outside, and the same with tractions for ∂u/∂n; a and the incident wave u_in belong to
 * the outside. With γ = −iη for waves it has no spurious resonances, and thin bodies do it no harm.
 *
 * @param k the real part of the wave number
 * @param wall a
 */
record BurtonMiller(Setup setup, Kernel kernel, Side side, double k, Complex wall) {
  /** With a = 0. Along each null vector, the solution gets the reference's mean. */
  static Formulation neumann(
      Setup setup,
      Fundamental g,
      Side side,
      ComplexVector data,
      NullSpace nulls,
      ComplexVector reference) {
    BurtonMiller sum =
        new BurtonMiller(
            setup,
            g.normalised("the Neumann problem"),
            side,
            g.freeSpace().map(law -> -law.kappa().im()).orElse(0.0),
            Complex.ZERO);
    Space densities = setup.densities();
    Space traces = setup.traces();
    int d = g.kernel().dimension();
    Gram gram = setup.gram(d);
    H2Matrix mixedMass = setup.assemblerFor(d).mass(traces, densities, d);
    // Each null vector weighs a mean, of densities here and of traces there.
    NullSpace means = nulls.scaled(Math.sqrt(sum.gamma().abs()));
    UnaryOperator<ComplexVector> toTraces = weights -> mixedMass.apply(gram.solve(weights));
    return sum.equation(
            assembly -> {
              LinearOperator ofData =
                  LinearOperator.sum(
                      assembly
                          .layers(
                              densities,
                              traces,
                              Integrand.of(
                                  sum.kernel, sum.gamma().times(sum.sign()), new Complex(-1, 0)))
                          .transpose(),
                      mixedMass.scaled(sum.sign() / 2));
              return lowered ->
                  Batched.each(
                      ofData.apply(new ComplexVector[] {gram.lowered(data, lowered)}),
                      b -> Entries.plus(b, toTraces.apply(means.image(reference))));
            },
            found -> {
              Density solved = setup.density(traces, found.x()[0]);
              Density trace =
                  d > 1
                      ? solved
                      : raised(
                          solved,
                          nulls.levels(
                              Entries.minus(
                                  reference, gram.solve(mixedMass.transpose().apply(found.x()[0]))),
                              setup.panels().size()));
              return found.outcome(
                  Representation.green(
                      setup,
                      sum.kernel,
                      Complex.ONE,
                      setup.density(densities, gram.lowered(data, found.lowered())),
                      trace,
                      side),
                  trace);
            })
        .withNullSpace(
            new NullSpace(
                Arrays.stream(means.vectors())
                    .map(u -> toTraces.apply(ComplexVector.of(u)).real())
                    .toArray(double[][]::new)),
            mass -> mass.scaled(1 + 2 * Equation.SHIFT))
        .posed();
  }

  /**
   * For the total field at walls with the admittance B, where a = ikB and g = 0. The scattered wave
   * is D u + a S u.
   */
  static Formulation scattering(Setup given, Wave wave, Complex admittance) {
    Mesh mesh = given.mesh();
    Kernel kernel = wave.kernel();
    // A small hard body scatters only what is left when the terms of order k cancel.
    Setup setup = given.tightened(3 * wave.k() * given.panels().radius());
    if (mesh.enclosureFault().isPresent() && admittance.isZero()) {
      setup.requireSurface(false);
      if (MeshEdges.enclosesVolume(mesh)) {
        setup
            .assembler()
            .notice(
                "the surface is not closed, so the double layer alone is used, which has spurious resonances, since a part of it encloses a volume");
      }
      return ScreenProblem.pose(
              setup, kernel, space -> lowered -> wave.field().normalIntegrals(space))
          .scattering(wave);
    }
    setup.requireSurface(true);
    new Regions(setup).bounded(true);
    BurtonMiller sum =
        new BurtonMiller(
            setup,
            kernel,
            Side.EXTERIOR,
            wave.k(),
            new Complex(-wave.damping(), wave.k()).times(admittance));
    Space traces = setup.traces();
    return sum.equation(
            assembly ->
                Equation.given(
                        Entries.plus(
                            wave.field().normalIntegrals(traces),
                            Entries.times(wave.field().integrals(traces), sum.gamma())))
                    .apply(assembly),
            found -> {
              Density trace = setup.density(traces, found.x()[0]);
              return found.outcome(
                  new Representation(
                      setup.assembler(),
                      kernel,
                      setup.assembly(),
                      trace.times(sum.wall),
                      trace,
                      Side.EXTERIOR,
                      true),
                  trace);
            })
        .posed()
        .scattering(wave);
  }

  private double sign() {
    return side == Side.INTERIOR ? 1 : -1;
  }

  /**
   * Inside one closed surface, W alone has only the true resonances, and places them more exactly.
   */
  private Complex gamma() {
    if (side == Side.INTERIOR && k != 0 && new Regions(setup).components().size() == 1) {
      return Complex.ZERO;
    }
    double eta = Kelvin.modulus(kernel) * Math.max(Math.abs(k), 1 / setup.panels().radius());
    return k == 0 ? new Complex(eta, 0) : new Complex(0, -Math.copySign(eta, k));
  }

  /** Only a bounded region can resonate: the inside, or a cavity. */
  private Equation equation(
      Function<Assembly, IntFunction<ComplexVector[]>> load,
      Function<LinearSystem.Found, Outcome> reading) {
    setup.note(Survey.Trait.SECOND_KIND);
    List<int[]> regions = k == 0 ? List.of() : new Regions(setup).bounded(side == Side.INTERIOR);
    return Equation.of(setup, setup.traces(), this::terms, load, reading)
        .withComponents(kernel.dimension())
        .probed(
            regions.isEmpty()
                ? null
                : new Equation.Probe(
                    Math.abs(k), Resonance.ofValues(setup, Math.abs(k), regions), false, null));
  }

  /** The mass matrix comes last. */
  private List<H2Matrix> terms(Assembly assembly) {
    Space traces = setup.traces();
    Complex weight = gamma().times(sign());
    if (weight.isZero()) {
      return List.of(assembly.hypersingular(traces, kernel));
    }
    H2Matrix dipoles = assembly.layers(traces, traces, Integrand.of(kernel, Complex.ZERO, weight));
    List<H2Matrix> terms =
        new ArrayList<>(List.of(assembly.hypersingular(traces, kernel), dipoles));
    if (!wall.isZero()) {
      terms.add(Entries.times(dipoles.transpose(), wall.times(weight.reciprocal()).times(-1)));
      terms.add(
          Entries.times(
              assembly.layers(traces, traces, Integrand.of(kernel, Layer.SINGLE)),
              gamma().times(wall).times(-1)));
    }
    terms.add(Entries.times(assembly.mass(traces, traces), gamma().minus(wall).times(0.5)));
    return terms;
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
}
