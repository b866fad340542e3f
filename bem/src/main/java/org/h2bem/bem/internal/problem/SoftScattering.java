package org.h2bem.bem.internal.problem;

import java.util.List;
import java.util.function.Function;
import org.h2bem.bem.BoundarySolver.Side;
import org.h2bem.bem.internal.geometry.MeshEdges;
import org.h2bem.bem.internal.kernel.Complex;
import org.h2bem.bem.internal.kernel.Integrand;
import org.h2bem.bem.internal.space.Density;
import org.h2bem.bem.internal.space.Entries;
import org.h2bem.bem.internal.space.Gram;
import org.h2bem.core.ComplexVector;
import org.h2bem.core.H2Matrix;
import org.h2bem.core.LinearOperator;
import org.h2bem.mesh.Mesh;

/**
 * (M/2 + K − iηG) φ = −M u_in, which has no spurious resonances. The scattered wave is D φ − iη S
 * φ. An open surface takes the single layer alone.
 */
final class SoftScattering {
  private SoftScattering() {}

  static Formulation pose(Setup setup, Wave wave) {
    Mesh mesh = setup.mesh();
    ComplexVector data =
        Entries.times(setup.projected(wave.kernel(), wave.field(), false), new Complex(-1, 0));
    if (mesh.enclosureFault().isPresent()) {
      if (MeshEdges.enclosesVolume(mesh)) {
        setup
            .assembler()
            .notice(
                "the surface is not closed, so the single layer alone is used, which has spurious resonances, since a part of it encloses a volume");
      }
      return DirichletProblem.pose(setup, wave.kernel(), Side.EXTERIOR, data).scattering(wave);
    }
    setup.requireSurface(true);
    setup.note(Survey.Trait.SECOND_KIND);
    boolean hollow = !new Regions(setup).bounded(false).isEmpty();
    Complex weight = new Complex(0, -wave.coupling(setup.panels()));
    Gram gram = setup.gram(1);
    Function<LinearSystem.Found, Outcome> reading =
        found -> {
          Density density = setup.density(setup.densities(), found.x()[0]);
          return found.outcome(
              new Representation(
                  setup.assembler(),
                  wave.kernel(),
                  setup.assembly(),
                  density.times(weight),
                  density,
                  Side.EXTERIOR,
                  true),
              density);
        };
    return new Formulation(
            setup,
            1,
            assembly -> {
              H2Matrix layers = assembly.layers(Integrand.of(wave.kernel(), weight, Complex.ONE));
              Equation equation =
                  Equation.of(
                          setup,
                          setup.densities(),
                          same -> List.of(assembly.plusMass(layers, 0.5)),
                          Equation.given(gram.apply(data)),
                          reading)
                      .probed(hollow ? new Equation.Probe(wave.k(), 0.5, false, null) : null);
              int n = layers.rows();
              // With few unknowns to a wavelength, some steps with M alone cost less than any
              // factorisation.
              return setup.degree() < 1 || hollow
                  ? equation.posed().system().apply(assembly)
                  : equation.plain(
                      assembly,
                      LinearOperator.sum(
                          layers,
                          LinearOperator.multiple(
                              0.5, 0, LinearOperator.of(n, n, false, gram::apply))),
                      LinearOperator.of(n, n, false, gram::solve));
            })
        .scattering(wave);
  }
}
