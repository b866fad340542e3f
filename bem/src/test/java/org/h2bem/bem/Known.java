package org.h2bem.bem;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.h2bem.bem.BoundarySolver.Side;
import org.h2bem.bem.internal.kernel.Complex;
import org.h2bem.mesh.Mesh;
import org.h2bem.mesh.Meshes;
import org.joml.Vector3d;

/** A problem of which the first real numbers of a quantity are known, and perhaps the total too. */
record Known(
    OptionalDouble total,
    String name,
    Mesh mesh,
    Function<BoundarySolver, Solved> problem,
    double[][] points,
    String quantity,
    double precision,
    double... exact) {
  static final double[][] NOWHERE = {};
  static final double[][] OUTSIDE = {{2, 0, 0.5}, {0, 0.3, 1.3}};
  private static final double[][] INSIDE = {{0.3, 0.1, 0.2}, {0, 0.7, -0.4}};
  private static final String SOURCE = "sqrt((x1-0.2)^2+x2^2+(x3-0.1)^2)";
  private static final Vector3d UP = new Vector3d(0, 0, 1);
  private static final double PI = Math.PI;

  Known(
      String name,
      Mesh mesh,
      Function<BoundarySolver, Solved> problem,
      double[][] points,
      String quantity,
      double precision,
      double... exact) {
    this(OptionalDouble.empty(), name, mesh, problem, points, quantity, precision, exact);
  }

  Known withTotal(double value) {
    return new Known(
        OptionalDouble.of(value), name, mesh, problem, points, quantity, precision, exact);
  }

  static Field field(String formula) {
    return Field.of(formula, Map.of());
  }

  static Function<BoundarySolver, Solved> dirichlet(Kernel kernel, String data) {
    return solver -> solver.dirichletOf(kernel, Side.EXTERIOR, field(data));
  }

  static Function<BoundarySolver, Solved> neumann(Side side, String data) {
    return solver -> solver.neumannOf(Kernels.laplace(), side, field(data));
  }

  private static double[] twoSpheres(double distance) {
    double beta = Math.log(distance / 2 + Math.sqrt(distance * distance / 4 - 1));
    return IntStream.of(1, 2)
        .mapToDouble(
            first ->
                (3 - 2 * first)
                    * 4
                    * Math.PI
                    * Math.sinh(beta)
                    * IntStream.range(0, 300)
                        .mapToDouble(n -> 1 / Math.sinh((2 * n + first) * beta))
                        .sum())
        .toArray();
  }

  private static Known conductor(String name, Mesh mesh, double precision, double... exact) {
    return new Known(
        name, mesh, BoundarySolver::capacitance, NOWHERE, "capacitance", precision, exact);
  }

  private static Known values(
      String name,
      Mesh mesh,
      Function<BoundarySolver, Solved> problem,
      double[][] points,
      String exact) {
    return new Known(name, mesh, problem, points, "values", 0, field(exact).at(points).real());
  }

  static List<Known> table() {
    return Stream.of(conductors(), sources(), others()).flatMap(List::stream).toList();
  }

  private static List<Known> conductors() {
    Mesh ball = Meshes.sphere(8);
    Mesh cube = Meshes.cube(12);
    return List.of(
        conductor("cube", cube, 2e-8, 8 * PI * 0.66067815),
        conductor("square", Bodies.square(), 2e-6, 4 * PI * 0.366787),
        conductor("sphere", ball, 0, 4 * PI),
        conductor("disc", Bodies.disc(), 0, 8),
        conductor("close spheres", Bodies.spheres(8, -1.01, 1, 1.01, 1), 0, twoSpheres(2.02)),
        conductor("torus", Bodies.torus(), 0, 4 * PI * 2.43167041245346),
        conductor("spheroid", Bodies.spheroid(8), 0, Bodies.spheroidCapacitance()));
  }

  private static List<Known> sources() {
    Mesh ball = Meshes.sphere(8);
    Mesh cube = Meshes.cube(12);
    String screened = "exp(-" + SOURCE + ")/" + SOURCE;
    Mesh ell = Bodies.ell();
    double[][] inEll = {{0.5, 0.5, 0.5}, {1.6, 0.7, 0.4}};
    return List.of(
        values(
                "source in a cube",
                cube,
                dirichlet(Kernels.laplace(), "1/" + SOURCE),
                OUTSIDE,
                "1/" + SOURCE)
            .withTotal(4 * PI),
        values(
            "screened source in an octahedron",
            Operators.mapped(ball, p -> p),
            dirichlet(Kernels.yukawa(1), screened),
            OUTSIDE,
            screened),
        values(
            "wave source in a cube",
            cube,
            dirichlet(Kernels.acoustic(1, 0), "exp(i*r)/r"),
            OUTSIDE,
            "exp(i*r)/r"),
        values(
                "Neumann inside a cube",
                cube,
                neumann(Side.INTERIOR, "2*x1*n1 - 2*x2*n2"),
                INSIDE,
                "x1^2-x2^2")
            .withTotal(0),
        values(
                "source in an L",
                Operators.mapped(ell, p -> p),
                dirichlet(Kernels.laplace(), "1/sqrt((x1-0.5)^2+(x2-0.5)^2+(x3-0.5)^2)"),
                new double[][] {{1.5, 1.5, 0.5}},
                "1/sqrt((x1-0.5)^2+(x2-0.5)^2+(x3-0.5)^2)")
            .withTotal(4 * PI),
        values(
            "Dirichlet inside an L",
            Operators.mapped(ell, p -> p),
            solver -> solver.dirichletOf(Kernels.laplace(), Side.INTERIOR, field("x1*x2+x3")),
            inEll,
            "x1*x2+x3"));
  }

  private static List<Known> others() {
    Mesh ball = Meshes.sphere(8);
    return List.of(
        values("flow past a sphere", ball, neumann(Side.EXTERIOR, "n3"), OUTSIDE, "-x3/(2*r^3)")
            .withTotal(0),
        new Known(
                "flow past a disc",
                Bodies.disc(),
                neumann(Side.EXTERIOR, "1"),
                new double[][] {{0, 0, 0.5}},
                "values",
                0,
                -2 / PI * (1 - 0.5 * Math.atan(2)))
            .withTotal(-8.0 / 3),
        new Known(
            "L-shaped resistor",
            Bodies.ell(),
            solver ->
                solver.mixed(
                    Kernels.laplace(),
                    Side.INTERIOR,
                    Map.of("a", field("1"), "b", field("0")),
                    Map.of("wall", field("0"))),
            NOWHERE,
            "part_totals",
            3e-7,
            1 / 2.558523),
        new Known(
            "Stokes drag",
            Bodies.spheroid(8),
            dirichlet(Kernels.stokes(1), "[1,0,0]"),
            NOWHERE,
            "total",
            0,
            Bodies.spheroidDrag(),
            0,
            0),
        new Known(
            "soft sphere",
            ball,
            solver -> solver.scatter(3, 0, UP),
            NOWHERE,
            "cross_section",
            0,
            Bodies.crossSection(3, null)),
        new Known(
            "hard sphere",
            ball,
            solver -> solver.scatter(2, 0, UP, 0, 0),
            NOWHERE,
            "cross_section",
            0,
            Bodies.crossSection(2, Complex.ZERO)),
        new Known(
            "coated sphere",
            Bodies.spheres(8, 0, 1, 0, 2),
            solver -> solver.capacitance(Map.of("1", 4.0)),
            NOWHERE,
            "capacitance",
            0,
            4 * PI / (0.5 / 4 + 0.5)));
  }

  /** One for each option of a set-up. */
  static List<Known> setUps() {
    return Stream.concat(statics().stream(), waves().stream()).toList();
  }

  private static List<Known> statics() {
    Mesh ball = Meshes.sphere(8);
    Mesh coated = Bodies.spheres(8, 0, 1, 0, 2);
    String part = ball.partNames().get(0);
    double[] two = twoSpheres(3);
    double alpha = Math.log(1.5 + Math.sqrt(1.25));
    List<Known> all = new ArrayList<>();
    for (double eps : new double[] {1e-6, 1e6}) {
      all.add(
          new Known(
              "coat of " + eps,
              coated,
              solver -> solver.capacitance(Map.of("1", eps)),
              NOWHERE,
              "capacitance",
              0,
              4 * PI / (0.5 / eps + 0.5)));
    }
    all.addAll(
        List.of(
            new Known(
                "floating sphere",
                Bodies.spheres(8, -1.5, 1, 1.5, 1),
                solver -> solver.capacitance(Map.of(), Set.of("1"), null),
                NOWHERE,
                "capacitance",
                0,
                two[0] - two[1] * two[1] / two[0]),
            new Known(
                "sphere over ground",
                ball,
                solver -> solver.withPlane(2, -1.5, false).capacitance(),
                NOWHERE,
                "capacitance",
                0,
                4
                    * PI
                    * Math.sinh(alpha)
                    * IntStream.range(1, 200).mapToDouble(n -> 1 / Math.sinh(n * alpha)).sum()),
            new Known(
                "half cube on a hard plane",
                Operators.mapped(Meshes.cube(12), p -> p.set(p.x, p.y, (p.z + 1) / 2)),
                solver -> solver.withPlane(2, 0, true).capacitance(),
                NOWHERE,
                "capacitance",
                2e-8,
                4 * PI * 0.66067815),
            new Known(
                "cube in a field",
                Meshes.cube(12),
                solver -> solver.capacitance(Map.of(), Set.of(), field("-x1")),
                NOWHERE,
                "dipole",
                3e-8,
                8 * 3.6443052,
                0,
                0),
            values(
                "dielectric in a field",
                ball,
                solver -> solver.capacitance(Map.of(part, 5.0), Set.of(), field("-x3")),
                new double[][] {{0.1, 0.2, 0.5}},
                "-3*x3/7"),
            values(
                "Robin sphere",
                Bodies.halves(ball),
                solver ->
                    solver.mixed(
                        Kernels.laplace(),
                        Side.EXTERIOR,
                        Map.of(),
                        Map.of("top", field("-4*x3"), "bottom", field("-7*x3")),
                        Map.of("top", field("-2"), "bottom", field("-5"))),
                OUTSIDE,
                "x3/r^3")));
    return all;
  }

  private static List<Known> waves() {
    Mesh ball = Meshes.sphere(8);
    String part = ball.partNames().get(0);
    double[][] around = {{0, 0, 3}, {0, 0, -1.5}, {2, 0, 1}};
    double[][] on = {{0, 0, -1}, {0.6, 0, 0.8}};
    String source = "sqrt(x1^2+x2^2+(x3-2)^2)";
    String image = "sqrt(x1^2+x2^2+(x3+2)^2)";
    String pair = "(exp(i*" + source + ")/" + source + "+exp(i*" + image + ")/" + image + ")";
    return List.of(
        values(
            "source over a hard plane",
            Bodies.spheres(8, 2, 1),
            solver ->
                solver
                    .withPlane(2, 0, true)
                    .neumannLike(Kernels.acoustic(1, 0), Side.EXTERIOR, field(pair)),
            new double[][] {{2, 0, 0.5}},
            pair),
        new Known(
            "given incident wave",
            ball,
            solver -> solver.scatter(Scene.of(2, 0).from(field("exp(2*i*x3)"))),
            around,
            "values",
            0,
            Bodies.scattered(2, null, around).real()),
        new Known(
            "on a hard sphere",
            ball,
            solver -> solver.scatter(2, 0, UP, 0, 0),
            on,
            "values",
            0,
            Bodies.scattered(2, Complex.ZERO, on).real()),
        new Known(
            "walls by part, at a resonance",
            Bodies.halves(ball),
            solver ->
                solver.scatter(
                    Scene.of(2.0815759778, 0).walls("top", 0, 0).walls("bottom", 1e-12, 0)),
            around,
            "values",
            0,
            Bodies.scattered(2.0815759778, Complex.ZERO, around).real()),
        new Known(
            "fluid sphere, at a resonance",
            ball,
            solver -> solver.scatter(Scene.of(PI / 2, 0).medium(part, 0.5, 0, 1.5)),
            around,
            "values",
            0,
            Bodies.scatteredBy(PI / 2, l -> Bodies.fluid(l, PI / 2, 0.5, 1.5), around).real()));
  }

  /**
   * The largest exact number. Where the answer is complex and only its real part is known, its own
   * imaginary part completes that.
   */
  private double size(Answer answer) {
    return IntStream.range(0, exact.length)
        .mapToDouble(k -> Math.hypot(exact[k], answer.get(quantity).imag()[k]))
        .max()
        .orElseThrow();
  }

  /** Holds the estimate against the true error, and returns their ratio. */
  double check(double accuracy) {
    long start = System.nanoTime();
    Estimate<Solved> found = Refined.to(accuracy).at(points, false).solve(mesh, problem);
    double[] values = found.answer().get(quantity).real();
    double error =
        IntStream.range(0, exact.length)
                .mapToDouble(k -> Math.abs(values[k] - exact[k]))
                .max()
                .orElseThrow()
            / size(found.answer());
    if (total.isPresent()) {
      // A total of zero has only its absolute bound, which must be small against the data, of about
      // 1 on the area.
      double wanted = total.getAsDouble();
      double scale = found.answer().scales().get("total");
      assertEquals(wanted == 0, found.answer().zeros().contains("total"), name);
      assertTrue(
          scale
              <= (wanted == 0
                  ? IntStream.range(0, mesh.triangleCount()).mapToDouble(mesh::area).sum()
                  : 1.1 * Math.abs(wanted)),
          name + ": " + scale);
      error =
          Math.max(
              error,
              Math.abs(found.answer().get("total").real()[0] - wanted)
                  / (wanted == 0 ? scale : Math.abs(wanted)));
    }
    Estimate.Step last = found.steps().get(found.steps().size() - 1);
    System.out.printf(
        "%-34s E %.0e true %.1e estimate %.1e n %d degree %d, %d steps, %.1f s%n",
        name,
        accuracy,
        error,
        found.error(),
        last.triangles(),
        last.degree(),
        found.steps().size(),
        (System.nanoTime() - start) / 1e9);
    assertTrue(
        error <= found.error() + precision && found.error() <= accuracy,
        name + ": " + error + " against " + found.error());
    return found.error() / error;
  }
}
