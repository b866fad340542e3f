package org.h2bem.bem.internal.problem;

import org.h2bem.bem.BoundarySolver.Side;
import org.h2bem.bem.internal.geometry.MeshEdges;
import org.h2bem.bem.internal.kernel.Complex;
import org.h2bem.bem.internal.kernel.Integrand;
import org.h2bem.bem.internal.space.Density;
import org.h2bem.bem.internal.space.Entries;
import org.h2bem.core.ComplexVector;
import org.h2bem.core.H2Matrix;
import org.h2bem.mesh.Mesh;

/**
 * (M/2 + K − iηG) φ = −M u_in, which has no spurious resonances. The scattered wave is D φ − iη S
 * φ. An open surface takes the single layer alone.
 */
public final class SoftScattering {
  private SoftScattering() {}

  public static Outcome solve(Setup setup, PlaneWave wave) {
    Mesh mesh = setup.mesh();
    setup.requireResolution(wave.k());
    ComplexVector data = Entries.times(wave.field().means(mesh), new Complex(-1, 0));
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
    setup.noteSecondKind();
    new Regions(mesh).bounded(true);
    Complex weight = new Complex(0, -wave.coupling(setup.assembler()));
    double[] areas = setup.assembler().areas(1);
    Equation equation = new Equation(setup);
    H2Matrix a =
        equation
            .assemble(Integrand.of(wave.kernel(), weight, Complex.ONE))
            .plusDiagonal(Entries.scaled(areas, 0.5));
    Equation.Solved solved = equation.solve(a, equation.factor(a), Entries.weighted(data, areas));
    Density density = Density.constant(solved.x()[0]);
    return new Outcome(
            new Representation(
                setup.assembler(),
                wave.kernel(),
                setup.assembly(),
                density.times(weight),
                density,
                Side.EXTERIOR,
                true),
            density.values(),
            solved.statistics(),
            false)
        .scattering(wave);
  }
}
