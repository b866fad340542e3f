package org.h2bem.bem.internal.problem;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.h2bem.bem.BoundarySolver.Side;
import org.h2bem.bem.Kernel;
import org.h2bem.bem.Layer;
import org.h2bem.bem.Space;
import org.h2bem.bem.internal.geometry.MeshEdges;
import org.h2bem.bem.internal.kernel.Integrand;
import org.h2bem.bem.internal.space.Density;
import org.h2bem.bem.internal.space.Entries;
import org.h2bem.bem.internal.space.Gram;
import org.h2bem.core.ComplexVector;
import org.h2bem.mesh.Mesh;

/** G σ = M f for the values f on the surface. The solution is S σ, on both sides. */
public final class DirichletProblem {
  private DirichletProblem() {}

  /** The values are coefficients of the densities. */
  public static Formulation pose(Setup given, Kernel kernel, Side side, ComplexVector values) {
    Gram gram = given.gram(kernel.dimension());
    double[] areas = gram.areas();
    given.requireSurface(side == Side.INTERIOR);
    Fundamental g = Fundamental.of(given, kernel);
    Mesh mesh = given.mesh();
    double radius = given.panels().radius();
    double compressibility = g.law().compressibility();
    List<int[]> bodies = compressibility < 1 ? new Regions(given).closed(t -> 0) : List.of();
    // A nearly incompressible solid has a nearly singular G, which magnifies all errors.
    Setup setup =
        bodies.isEmpty() || compressibility == 0 ? given : given.tightened(10 * compressibility);
    Space space = setup.densities();
    // The single layer of a Stokes flow annihilates the normals of each body.
    NullSpace nulls =
        compressibility == 0 && !kernel.isComplex()
            ? NullSpace.of(setup, bodies, true)
            : NullSpace.NONE;
    // Constants solve Laplace's equation, so an offset is solved for apart, and only for the
    // density.
    List<Pocket> offsets =
        side == Side.INTERIOR && kernel.dimension() == 1 && g.isLaplace()
            ? Pocket.ofOffsets(
                new Regions(setup).insides(), setup.density(space, values), t -> true)
            : List.of();
    ComplexVector levels =
        gram.constant(Pocket.levels(offsets, mesh.triangleCount(), kernel.dimension()));
    ComplexVector rest =
        nulls.projected(
            Entries.minus(values, levels),
            setup,
            gram,
            "the flow through a closed surface must sum to zero");
    double ceiling = Arrays.stream(setup.density(space, rest).sizes()).max().orElseThrow();
    // A diagonal entry is about 3 area^1.5 · r g(r).
    double size = 3 * Math.sqrt(areas[0]) * g.profile().sizeAt(Math.sqrt(areas[0]));
    double shift = Equation.SHIFT * size / (Math.max(0, setup.degree()) + 1);
    double k = g.waveNumber();
    return Equation.of(
            setup,
            space,
            assembly -> List.of(assembly.layers(Integrand.of(kernel, Layer.SINGLE))),
            Equation.given(
                Stream.of(rest, levels)
                    .limit(offsets.isEmpty() ? 1 : 2)
                    .map(gram::apply)
                    .toArray(ComplexVector[]::new)),
            found -> {
              Density density =
                  setup.density(
                      space, Arrays.stream(found.x()).reduce(Entries::plus).orElseThrow());
              Representation inner =
                  Representation.singleLayer(
                      setup, kernel, setup.density(space, found.x()[0]), side);
              return found.outcome(
                  Representation.singleLayer(setup, kernel, density, side)
                      .with(Pocket.withRest(offsets, inner), ceiling),
                  density);
            })
        .withComponents(kernel.dimension())
        .withNullSpace(
            nulls.scaled(Math.sqrt(size * radius)),
            single ->
                single.plusDiagonal(
                    Arrays.stream(areas).map(area -> shift * Math.pow(area, 1.5)).toArray()))
        .probed(
            k > 0 && MeshEdges.enclosesVolume(mesh)
                ? new Equation.Probe(
                    k,
                    g.coefficient().abs() / (k + 2 / radius),
                    Resonance.isSpurious(setup, side),
                    null)
                : null)
        .posed();
  }
}
