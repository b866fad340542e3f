package org.h2bem.bem.internal.problem;

import java.util.List;
import java.util.function.IntFunction;
import org.h2bem.bem.BoundarySolver.Side;
import org.h2bem.bem.Kernel;
import org.h2bem.bem.Layer;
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
 * (K ± M/2) u = G g for the derivatives g along the normals, inside and outside. The solution is
 * ±(S g − D u).
 */
public final class NeumannProblem {
  private NeumannProblem() {}

  /**
   * The data are coefficients of the densities. Leaves sheets, spurious resonances, degrees and the
   * refinement of thin bodies to the formulations with W, if the kernel has one.
   */
  public static Outcome solve(
      Setup setup, Kernel kernel, Side side, ComplexVector derivatives, ComplexVector reference) {

    Mesh mesh = setup.mesh();
    boolean sheet = side == Side.EXTERIOR && !MeshEdges.enclosesVolume(mesh);
    setup.requireSurface(!sheet);
    Fundamental g = Fundamental.of(setup, kernel);
    if (kernel.dimension() > 1 || g.coefficient().isZero()) {
      throw new IllegalArgumentException(
          "the Neumann problem needs a scalar kernel that is c/r near r = 0, as laplace, yukawa and acoustic are");
    }
    if (sheet) {
      return ScreenProblem.solve(
          setup,
          g.normalised("Neumann data on an open sheet"),
          space -> {
            H2Matrix mass = setup.assembler().mass(space, setup.densities(), 1);
            Gram ofSheet = setup.gram(1);
            return by -> mass.apply(ofSheet.lowered(derivatives, by));
          });
    }
    List<int[]> regions = new Regions(setup).bounded(side == Side.INTERIOR);
    NullSpace nulls = g.isLaplace() ? NullSpace.of(setup, regions, false) : NullSpace.NONE;
    Gram gram = setup.gram(1);
    double[] areas = gram.areas();
    ComplexVector data =
        nulls.projected(
            derivatives, setup, gram, "Neumann data must sum to zero around a bounded region");
    Survey survey = setup.survey();
    if (g.freeSpace().isPresent()
        && (setup.degree() != Setup.FLAT
            || (survey != null
                && (survey.isThin() || (side == Side.EXTERIOR && g.waveNumber() > 0))))) {
      return BurtonMillerProblem.solve(setup, g, side, data, nulls, reference);
    }
    setup.note(Survey.Trait.SECOND_KIND);
    // The equation is divided by the phase of a complex c, so that its jump is real.
    Complex c = g.coefficient();
    Complex phase = c.im() == 0 ? Complex.ONE : c.conjugate().times(1 / c.abs());
    double jump = (side == Side.INTERIOR ? 1 : -1) * c.times(phase).re();
    NullSpace means = nulls.scaled(Math.sqrt(Math.abs(jump)));
    Equation equation = new Equation(setup, 1);
    H2Matrix a =
        equation.plusMass(equation.assemble(Integrand.of(kernel, Complex.ZERO, phase)), jump / 2);
    Factorization factors =
        equation.factor(
            nulls.isEmpty() ? a : a.plusDiagonal(Entries.scaled(areas, Equation.SHIFT * jump)));
    double gain =
        g.isLaplace() || (g.waveNumber() == 0 && regions.isEmpty())
            ? 0
            : Resonance.gain(setup, setup.densities(), g.waveNumber(), factors::solve)
                * Math.abs(jump)
                / 2;
    if (side == Side.EXTERIOR && gain > Resonance.SPURIOUS && g.freeSpace().isPresent()) {
      return BurtonMillerProblem.solve(setup, g, side, data, nulls, reference);
    }
    H2Matrix single = equation.assemble(Integrand.of(kernel, Layer.SINGLE));
    IntFunction<ComplexVector[]> right =
        by ->
            new ComplexVector[] {
              Entries.plus(
                  Entries.times(single.apply(gram.lowered(data, by)), phase),
                  means.image(reference))
            };
    Equation.Solved solved =
        nulls.isEmpty()
            ? equation.solve(a, factors, right.apply(0))
            : equation.solve(means.addedTo(a), factors.inverse(), right.apply(0));

    boolean resonant = Resonance.isFound(setup, gain, Resonance.isSpurious(setup, side));
    return equation.outcome(
        solved,
        setup.densities(),
        right,
        (found, by) -> {
          ComplexVector u = found.x()[0];
          Density trace =
              setup.density(
                  setup.densities(),
                  survey == null
                      ? u
                      : Entries.plus(
                          u,
                          gram.constant(
                              nulls.levels(Entries.minus(reference, u), mesh.triangleCount()))));
          return new Outcome(
              Representation.green(
                  setup,
                  kernel,
                  c,
                  setup.density(setup.densities(), gram.lowered(data, by)),
                  trace,
                  side),
              trace,
              found.statistics(),
              resonant);
        });
  }
}
