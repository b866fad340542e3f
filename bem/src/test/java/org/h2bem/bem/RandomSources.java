package org.h2bem.bem;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.h2bem.bem.BoundarySolver.Side;
import org.h2bem.mesh.Mesh;
import org.h2bem.mesh.Meshes;
import org.h2bem.mesh.Surfaces;
import org.joml.Vector3d;

/**
 * A source beyond a random polyhedron or a random smooth body solves each problem that has its own
 * data.
 */
final class RandomSources {
  private static final String R = "sqrt((x1-a)^2+(x2-b)^2+(x3-c)^2)";
  private static final String VALUE = "exp(-z*R)/R";
  private static final String SLOPE = "-exp(-z*R)*(1+z*R)/R^3*((x1-a)*n1+(x2-b)*n2+(x3-c)*n3)";

  private final Random random;
  private final Mesh mesh;

  /** From a factor to a random point of the surface that is so much enlarged. */
  private final DoubleFunction<Vector3d> place;

  private RandomSources(Random random) {
    this.random = random;
    double[] c = random.doubles(3, -0.15, 0.15).toArray();
    double squash = Math.pow(0.3, random.nextDouble());
    if (random.nextInt(3) == 0) {
      UnaryOperator<Vector3d> map =
          p ->
              new Vector3d(
                  (1 + 3 * Math.abs(c[2])) * p.x + c[0] * p.y * p.z,
                  p.y + c[1] * p.x * p.x,
                  Math.sqrt(squash) * p.z);
      mesh = Bodies.bent(Bodies.halves(Meshes.sphere(8)), map);
      place =
          factor ->
              map.apply(
                      new Vector3d(
                              random.nextGaussian(), random.nextGaussian(), random.nextGaussian())
                          .normalize())
                  .mul(factor);
    } else {
      Mesh regular =
          List.of(Meshes.sphere(8), Meshes.cube(12), Meshes.sphere(32)).get(random.nextInt(3));
      mesh =
          Bodies.halves(
              Operators.mapped(
                  regular,
                  p ->
                      p.mul((1 + 0.3 * Math.sin(40 * p.dot(c[0], c[1], c[2]))) / p.length())
                          .mul(1, 1, squash)));
      place =
          factor -> {
            int t = random.nextInt(mesh.triangleCount());
            return mesh.vertex(mesh.corner(t, 0))
                .lerp(mesh.vertex(mesh.corner(t, 1)), random.nextDouble())
                .lerp(mesh.vertex(mesh.corner(t, 2)), random.nextDouble())
                .mul(factor);
          };
    }
  }

  /** Returns the estimate over the true error. */
  static double check(int seed) {
    Random random = new Random(new SplittableRandom(seed).nextLong());
    return new RandomSources(random)
        .known("seed " + seed)
        .check(Math.pow(10, -random.nextDouble(2, 4)));
  }

  private Vector3d point(boolean outside, double least) {
    return place.apply(
        outside ? random.nextDouble(1 + 2 * least, 3) : random.nextDouble(0, 1 - least));
  }

  /** A point force beyond a random polyhedron, or a dipole within it. */
  static double checkVector(int seed) {
    Random random = new Random(new SplittableRandom(seed).nextLong());
    RandomSources body = new RandomSources(random);
    while (Surfaces.isCurved(body.mesh)) {
      body = new RandomSources(random);
    }
    return body.vector(seed).check(1e-2);
  }

  private Known vector(int seed) {
    boolean outside = seed % 3 == 0 || random.nextBoolean();
    Side side = outside ? Side.EXTERIOR : Side.INTERIOR;
    Vector3d source = point(!outside, 0.5);
    Vector3d force =
        new Vector3d(random.nextGaussian(), random.nextGaussian(), random.nextGaussian());
    double[][] points =
        Stream.generate(() -> point(outside, 0.3))
            .limit(2)
            .map(p -> new double[] {p.x, p.y, p.z})
            .toArray(double[][]::new);
    if (seed % 3 == 0) {
      double k = Math.pow(10, random.nextDouble(-2, 0.3));
      Field incident = Sources.dipole(source, force.negate(new Vector3d()), k);
      return new Known(
          "dipole " + seed,
          mesh,
          solver -> solver.maxwell(Scene.of(k, 0).from(incident)),
          points,
          "values",
          0,
          Sources.dipole(source, force, k).at(points).real());
    }
    double mu = Math.pow(10, random.nextDouble(-3, 9));
    double nu = random.nextBoolean() ? 0.5 : random.nextDouble(0, 0.45);
    Kernel kernel = Kernels.elasticity(mu, nu);
    Field exact = Sources.displacement(source, force, mu, nu);
    Field traction = Sources.traction(source, force, nu);
    // Inside, tractions alone leave a rigid motion free.
    boolean mixed = !outside || seed % 3 == 1;
    return new Known(
        "force " + seed + (mixed ? " mixed " : " ") + side + " nu " + (float) nu,
        mesh,
        solver ->
            mixed
                ? solver.mixed(kernel, side, Map.of("top", exact), Map.of("bottom", traction))
                : solver.neumannOf(kernel, side, traction),
        points,
        "values",
        0,
        exact.at(points).real());
  }

  private Known known(String name) {
    boolean outside = random.nextBoolean();
    Side side = outside ? Side.EXTERIOR : Side.INTERIOR;
    Vector3d source = point(!outside, 0.3);
    double[][] points =
        Stream.generate(() -> point(outside, 0.1))
            .limit(2)
            .map(p -> new double[] {p.x, p.y, p.z})
            .toArray(double[][]::new);
    int law = random.nextInt(3);
    double rate = law == 0 ? 0 : random.nextDouble(0.3, 1);
    Kernel kernel =
        law == 0 ? Kernels.laplace() : law == 1 ? Kernels.yukawa(rate) : Kernels.acoustic(rate, 0);
    Function<String, Field> field =
        formula ->
            Field.of(
                formula.replace("R", R).replace("z", law == 2 ? "(-i*z)" : "z"),
                Map.of("z", rate, "a", source.x, "b", source.y, "c", source.z));
    Field exact = field.apply(VALUE);
    String kind = List.of("Dirichlet", "Neumann", "mixed", "total").get(random.nextInt(4));
    String label =
        String.join(
            " ",
            name,
            kind,
            outside ? "out" : "in",
            "law " + law,
            Surfaces.isCurved(mesh) ? "curved" : "flat");
    Function<BoundarySolver, Solved> problem =
        switch (kind) {
          case "Dirichlet" -> solver -> solver.dirichletOf(kernel, side, exact);
          case "mixed" ->
              solver ->
                  solver.mixed(
                      kernel, side, Map.of("top", exact), Map.of("bottom", field.apply(SLOPE)));
          default -> solver -> solver.neumannLike(kernel, side, exact);
        };
    if (!kind.equals("total")) {
      Known values = new Known(label, mesh, problem, points, "values", 0, exact.at(points).real());
      return kind.equals("Dirichlet") && outside && law == 0
          ? values.withTotal(4 * Math.PI)
          : values;
    }
    // The first of each triangle's three polynomials is 1.
    double[] integrals = exact.integrals(Space.discontinuous(mesh, 1)).real();
    return new Known(
        label,
        mesh,
        problem,
        Known.NOWHERE,
        "total",
        1e-9,
        IntStream.range(0, mesh.triangleCount()).mapToDouble(t -> integrals[3 * t]).sum());
  }
}
