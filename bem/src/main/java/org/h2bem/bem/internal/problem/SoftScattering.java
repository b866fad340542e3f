package org.h2bem.bem.internal.problem;

import org.h2bem.bem.BoundarySolver.Side;
import org.h2bem.bem.internal.geometry.MeshEdges;
import org.h2bem.bem.internal.kernel.Complex;
import org.h2bem.bem.internal.kernel.Integrand;
import org.h2bem.bem.internal.space.Density;
import org.h2bem.bem.internal.space.Entries;
import org.h2bem.bem.internal.space.Gram;
import org.h2bem.core.ComplexVector;
import org.h2bem.core.Factorization;
import org.h2bem.core.H2Matrix;
import org.h2bem.mesh.Mesh;

/**
 * (M/2 + K − iηG) φ = −M u_in, which has no spurious resonances. The scattered wave is D φ − iη S
 * φ. An open surface takes the single layer alone.
 */
public final class SoftScattering {
  private SoftScattering() {}

  public static Outcome solve(Setup setup, Wave wave) {
    Mesh mesh = setup.mesh();
    setup.noteWave(wave.k());
    ComplexVector data =
        Entries.times(setup.projected(wave.kernel(), wave.field(), false), new Complex(-1, 0));
    if (mesh.enclosureFault().isPresent()) {
      if (MeshEdges.enclosesVolume(mesh)) {
        setup
            .assembler()
            .notice(
                "the surface is not closed, so the single layer alone is used, which has spurious resonances, since a part of it encloses a volume");
      }
      return DirichletProblem.solve(setup, wave.kernel(), Side.EXTERIOR, data).scattering(wave);
    }
    setup.requireSurface(true);
    setup.note(Survey.Trait.SECOND_KIND);
    boolean hollow = !new Regions(setup).bounded(false).isEmpty();
    Complex weight = new Complex(0, -wave.coupling(setup.panels()));
    Equation equation = new Equation(setup, 1);
    H2Matrix layers = equation.assemble(Integrand.of(wave.kernel(), weight, Complex.ONE));
    Gram gram = setup.gram(1);
    ComplexVector right = gram.apply(data);
    // With few unknowns to a wavelength, some steps with M alone cost less than any factorisation.
    Equation.Solved solved =
        setup.degree() < 1 || hollow ? null : equation.trySecondKind(layers, gram, right);
    double gain = 0;
    if (solved == null) {
      H2Matrix a = equation.plusMass(layers, 0.5);
      Factorization factors = equation.factor(a);
      solved = equation.solve(a, factors, right);
      gain = hollow ? Resonance.gain(setup, setup.densities(), wave.k(), factors::solve) / 2 : 0;
    }
    boolean resonant = Resonance.isFound(setup, gain, false);
    return equation
        .outcome(
            solved,
            setup.densities(),
            found -> {
              Density density = setup.density(setup.densities(), found.x()[0]);
              return new Outcome(
                  new Representation(
                      setup.assembler(),
                      wave.kernel(),
                      setup.assembly(),
                      density.times(weight),
                      density,
                      Side.EXTERIOR,
                      true),
                  density,
                  found.statistics(),
                  resonant);
            })
        .scattering(wave);
  }
}
