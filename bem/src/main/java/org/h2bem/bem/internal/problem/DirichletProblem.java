package org.h2bem.bem.internal.problem;

import java.util.Arrays;
import java.util.List;
import org.h2bem.bem.BoundarySolver.Side;
import org.h2bem.bem.Kernel;
import org.h2bem.bem.Layer;
import org.h2bem.bem.internal.geometry.MeshEdges;
import org.h2bem.bem.internal.kernel.Integrand;
import org.h2bem.bem.internal.space.Entries;
import org.h2bem.core.ComplexVector;
import org.h2bem.core.Factorization;
import org.h2bem.core.H2Matrix;
import org.h2bem.mesh.Mesh;

/** G σ = M f for the values f on the surface. The solution is S σ, on both sides. */
public final class DirichletProblem {
  private DirichletProblem() {}

  public static Outcome solve(Setup given, Kernel kernel, Side side, ComplexVector values) {
    double[] areas = given.requireData(kernel, values);
    given.requireSurface(side == Side.INTERIOR);
    Fundamental g = Fundamental.of(given, kernel);
    Mesh mesh = given.mesh();
    double radius = given.assembler().radius();
    double compressibility = g.law().compressibility();
    List<int[]> bodies = compressibility < 1 ? new Regions(mesh).closedComponents() : List.of();
    // A nearly incompressible solid has a nearly singular G, which magnifies all errors.
    Setup setup =
        bodies.isEmpty() || compressibility == 0 ? given : given.tightened(10 * compressibility);
    // The single layer of a Stokes flow annihilates the normals of each body.
    NullSpace nulls =
        compressibility == 0 && !kernel.isComplex()
            ? NullSpace.of(mesh, bodies, true)
            : NullSpace.NONE;
    ComplexVector right =
        Entries.weighted(
            nulls.projected(values, areas, "the flow through a closed surface must sum to zero"),
            areas);
    Equation equation = new Equation(setup);
    H2Matrix single = equation.assemble(Integrand.of(kernel, Layer.SINGLE));
    // A diagonal entry is about 3 area^1.5 · r g(r).
    double size = 3 * Math.sqrt(areas[0]) * g.profile().sizeAt(Math.sqrt(areas[0]));
    Factorization factors =
        equation.factor(
            nulls.isEmpty()
                ? single
                : single.plusDiagonal(
                    Arrays.stream(areas)
                        .map(area -> Equation.SHIFT * size * Math.pow(area, 1.5))
                        .toArray()));
    Equation.Solved solved =
        nulls.isEmpty()
            ? equation.solve(single, factors, right)
            : equation.solve(
                nulls.scaled(Math.sqrt(size * radius)).addedTo(single), factors.inverse(), right);
    double k = g.waveNumber();
    boolean resonant =
        k > 0
            && MeshEdges.enclosesVolume(mesh)
            && Resonance.isFound(
                setup.assembler(),
                Resonance.gain(mesh, areas, k, factors) * g.coefficient().abs() / (k + 2 / radius),
                side);
    return new Outcome(
        Representation.singleLayer(
            setup.assembler(), kernel, setup.assembly(), solved.x()[0], side),
        solved.x()[0],
        solved.statistics(),
        resonant);
  }
}
