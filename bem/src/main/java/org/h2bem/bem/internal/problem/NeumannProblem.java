package org.h2bem.bem.internal.problem;

import java.util.List;
import java.util.function.Supplier;
import org.h2bem.bem.BoundarySolver.Side;
import org.h2bem.bem.Kernel;
import org.h2bem.bem.Layer;
import org.h2bem.bem.internal.geometry.MeshEdges;
import org.h2bem.bem.internal.kernel.Complex;
import org.h2bem.bem.internal.kernel.Integrand;
import org.h2bem.bem.internal.kernel.Kelvin;
import org.h2bem.bem.internal.space.Density;
import org.h2bem.bem.internal.space.Entries;
import org.h2bem.bem.internal.space.Gram;
import org.h2bem.core.ComplexVector;
import org.h2bem.core.H2Matrix;
import org.h2bem.mesh.Mesh;

/**
 * (K ± M/2) u = G g for the derivatives g along the normals, inside and outside. The solution is
 * ±(S g − D u).
 */
public final class NeumannProblem {
  private NeumannProblem() {}

  /**
   * The data are coefficients of the densities. Leaves tractions, sheets, spurious resonances,
   * degrees and the refinement of thin bodies to the formulations with W, if the kernel has one.
   */
  public static Formulation pose(
      Setup setup, Kernel kernel, Side side, ComplexVector derivatives, ComplexVector reference) {
    Mesh mesh = setup.mesh();
    boolean sheet = side == Side.EXTERIOR && !MeshEdges.enclosesVolume(mesh);
    setup.requireSurface(!sheet);
    Fundamental g = Fundamental.of(setup, kernel);
    boolean elastic = kernel instanceof Kelvin;
    if (!elastic && (kernel.dimension() > 1 || g.coefficient().isZero())) {
      throw new IllegalArgumentException(
          "the Neumann problem needs stokes, elasticity or a scalar kernel that is c/r near r = 0, as laplace, yukawa and acoustic are");
    }
    Gram gram = setup.gram(kernel.dimension());
    if (sheet) {
      return ScreenProblem.pose(
          setup,
          g.normalised("Neumann data on an open sheet"),
          space -> {
            H2Matrix mass = setup.assembler().mass(space, setup.densities(), kernel.dimension());
            return lowered -> mass.apply(gram.lowered(derivatives, lowered));
          });
    }
    List<int[]> regions = new Regions(setup).bounded(side == Side.INTERIOR);
    NullSpace nulls =
        elastic
            ? NullSpace.ofRigidMotions(setup, regions)
            : g.isLaplace() ? NullSpace.of(setup, regions, false) : NullSpace.NONE;
    ComplexVector data =
        nulls.projected(
            derivatives,
            setup,
            gram,
            elastic
                ? "the tractions' force and torque must vanish around a bounded region"
                : "Neumann data must sum to zero around a bounded region");
    Supplier<Formulation> withBothTraces =
        () -> BurtonMiller.neumann(setup, g, side, data, nulls, reference);
    Survey survey = setup.survey();
    if (elastic
        || (g.freeSpace().isPresent()
            && (setup.degree() != Setup.FLAT
                || (survey != null
                    && (survey.isThin() || (side == Side.EXTERIOR && g.waveNumber() > 0)))))) {
      return withBothTraces.get();
    }
    setup.note(Survey.Trait.SECOND_KIND);
    // The equation is divided by the phase of a complex c, so that its jump is real.
    Complex c = g.coefficient();
    Complex phase = c.im() == 0 ? Complex.ONE : c.conjugate().times(1 / c.abs());
    double jump = (side == Side.INTERIOR ? 1 : -1) * c.times(phase).re();
    NullSpace means = nulls.scaled(Math.sqrt(Math.abs(jump)));
    return Equation.of(
            setup,
            setup.densities(),
            assembly ->
                List.of(
                    assembly.plusMass(
                        assembly.layers(Integrand.of(kernel, Complex.ZERO, phase)), jump / 2)),
            assembly -> {
              H2Matrix single = assembly.layers(Integrand.of(kernel, Layer.SINGLE));
              return lowered ->
                  new ComplexVector[] {
                    Entries.plus(
                        Entries.times(single.apply(gram.lowered(data, lowered)), phase),
                        means.image(reference))
                  };
            },
            found -> {
              ComplexVector u = found.x()[0];
              Density trace =
                  setup.density(
                      setup.densities(),
                      survey == null
                          ? u
                          : Entries.plus(
                              u,
                              gram.constant(
                                  nulls.levels(
                                      Entries.minus(reference, u), mesh.triangleCount()))));
              return found.outcome(
                  Representation.green(
                      setup,
                      kernel,
                      c,
                      setup.density(setup.densities(), gram.lowered(data, found.lowered())),
                      trace,
                      side),
                  trace);
            })
        .withNullSpace(
            means, a -> a.plusDiagonal(Entries.scaled(gram.areas(), Equation.SHIFT * jump)))
        .probed(
            g.isLaplace() || (g.waveNumber() == 0 && regions.isEmpty())
                ? null
                : new Equation.Probe(
                    g.waveNumber(),
                    Math.abs(jump) / 2,
                    Resonance.isSpurious(setup, side),
                    side == Side.EXTERIOR && g.freeSpace().isPresent() ? withBothTraces : null))
        .posed();
  }
}
