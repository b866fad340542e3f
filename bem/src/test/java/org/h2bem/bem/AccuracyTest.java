package org.h2bem.bem;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.h2bem.bem.BoundarySolver.Side;
import org.h2bem.core.Tolerance;
import org.h2bem.mesh.Mesh;
import org.h2bem.mesh.Meshes;
import org.joml.Vector3d;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Refinements against known answers. */
class AccuracyTest {
  private static final double[][] NOWHERE = {};
  private static final double[][] OUTSIDE = {{2, 0, 0.5}, {0, 0.3, 1.3}};
  private static final double[][] INSIDE = {{0.3, 0.1, 0.2}, {0, 0.7, -0.4}};
  private static final String SOURCE = "sqrt((x1-0.2)^2+x2^2+(x3-0.1)^2)";

  /** The first real numbers of a quantity are known. */
  private record Known(
      String name,
      Mesh mesh,
      Function<BoundarySolver, Solved> problem,
      double[][] points,
      String quantity,
      double... exact) {}

  private static Field field(String formula) {
    return Field.of(formula, Map.of());
  }

  private static Function<BoundarySolver, Solved> dirichlet(Kernel kernel, String data) {
    return solver -> solver.dirichlet(kernel, Side.EXTERIOR, field(data).means(solver.mesh()));
  }

  private static Function<BoundarySolver, Solved> neumann(Side side, String data) {
    return solver -> solver.neumann(Kernels.laplace(), side, field(data).means(solver.mesh()));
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

  private static List<Known> table() {
    Mesh ball = Meshes.sphere(8);
    Mesh cube = Meshes.cube(12);
    Mesh octahedron = Operators.mapped(ball, p -> p);
    double pi = Math.PI;
    Vector3d up = new Vector3d(0, 0, 1);
    return List.of(
        new Known(
            "cube", cube, BoundarySolver::capacitance, NOWHERE, "capacitance", 8 * pi * 0.66067815),
        new Known(
            "square",
            Bodies.square(),
            BoundarySolver::capacitance,
            NOWHERE,
            "capacitance",
            4 * pi * 0.366787),
        new Known("sphere", ball, BoundarySolver::capacitance, NOWHERE, "capacitance", 4 * pi),
        new Known("disc", Bodies.disc(), BoundarySolver::capacitance, NOWHERE, "capacitance", 8),
        new Known(
            "close spheres",
            Bodies.spheres(8, -1.01, 1, 1.01, 1),
            BoundarySolver::capacitance,
            NOWHERE,
            "capacitance",
            twoSpheres(2.02)),
        new Known(
            "source in a cube",
            cube,
            dirichlet(Kernels.laplace(), "1/" + SOURCE),
            OUTSIDE,
            "values",
            field("1/" + SOURCE).at(OUTSIDE).real()),
        new Known(
            "screened source in an octahedron",
            octahedron,
            dirichlet(Kernels.yukawa(1), "exp(-" + SOURCE + ")/" + SOURCE),
            OUTSIDE,
            "values",
            field("exp(-" + SOURCE + ")/" + SOURCE).at(OUTSIDE).real()),
        new Known(
            "Neumann inside a cube",
            cube,
            neumann(Side.INTERIOR, "2*x1*n1 - 2*x2*n2"),
            INSIDE,
            "values",
            field("x1^2-x2^2").at(INSIDE).real()),
        new Known(
            "flow past a sphere",
            ball,
            neumann(Side.EXTERIOR, "n3"),
            OUTSIDE,
            "values",
            field("-x3/(2*r^3)").at(OUTSIDE).real()),
        new Known(
            "Stokes drag",
            ball,
            dirichlet(Kernels.stokes(1), "[1,0,0]"),
            NOWHERE,
            "total",
            6 * pi,
            0,
            0),
        new Known(
            "soft sphere",
            ball,
            solver -> solver.scatter(1, 0, up),
            NOWHERE,
            "cross_section",
            Bodies.crossSection(1, null)),
        new Known(
            "coated sphere",
            Bodies.spheres(8, 0, 1, 0, 2),
            solver -> solver.capacitance(Map.of("1", 4.0)),
            NOWHERE,
            "capacitance",
            4 * pi / (0.5 / 4 + 0.5)));
  }

  private static void assertTable(double... accuracies) {
    double[] ratios =
        Arrays.stream(accuracies)
            .boxed()
            .flatMap(accuracy -> estimatesOverErrors(accuracy).stream())
            .mapToDouble(ratio -> ratio)
            .sorted()
            .toArray();
    assertTrue(ratios[ratios.length / 2] <= 10, Arrays.toString(ratios));
  }

  private static List<Double> estimatesOverErrors(double accuracy) {
    List<Double> ratios = new ArrayList<>();
    for (Known known : table()) {
      long start = System.nanoTime();
      Estimate<Solved> found =
          Refined.to(accuracy).at(known.points, false).solve(known.mesh, known.problem);
      double[] values = found.answer().get(known.quantity).real();
      double error =
          IntStream.range(0, known.exact.length)
                  .mapToDouble(k -> Math.abs(values[k] - known.exact[k]))
                  .max()
                  .orElseThrow()
              / Arrays.stream(known.exact).map(Math::abs).max().orElseThrow();
      System.out.printf(
          "%-34s E %.0e true %.1e estimate %.1e n %d, %.1f s%n",
          known.name,
          accuracy,
          error,
          found.error(),
          found.mesh().triangleCount(),
          (System.nanoTime() - start) / 1e9);
      assertTrue(error <= accuracy && found.error() <= accuracy, known.name + ": " + error);
      ratios.add(found.error() / error);
    }
    return ratios;
  }

  @Test
  void knownAnswersAreMetToOnePercent() {
    assertTable(1e-2);
  }

  @Test
  @Tag("long")
  void knownAnswersAreMetMoreClosely() {
    assertTable(1e-2, 1e-3, 1e-4);
  }

  @Test
  void gradientsMatchAPointSource() {
    Answer answer =
        Refined.to(1e-2)
            .at(OUTSIDE, true)
            .solve(Meshes.cube(12), dirichlet(Kernels.laplace(), "1/r"))
            .answer();
    double[] exact = field("-[x1,x2,x3]/r^3").at(OUTSIDE).real();
    assertArrayEquals(exact, answer.get("gradients").real(), 1e-2 * Math.abs(exact[5]));
  }

  @Test
  void aMissedAccuracyNamesItsCauseAndKeepsTheBestAnswer() {
    Mesh cube = Meshes.cube(12);
    Map<String, Refined> causes =
        Map.of(
            "more than 500 triangles",
            Refined.to(1e-6).withMaxTriangles(500),
            "alone leave an error",
            Refined.to(1e-6).with(Tolerance.of(1e-3), Tolerance.of(1e-2), null));
    causes.forEach(
        (cause, refined) -> {
          AccuracyException missed =
              assertThrows(
                  AccuracyException.class, () -> refined.solve(cube, BoundarySolver::capacitance));
          assertTrue(missed.getMessage().contains(cause), missed.getMessage());
          assertEquals(
              0.66067815,
              missed.best().answer().get("total").real()[0] / (8 * Math.PI),
              missed.best().error());
        });
    Mesh halves =
        cube.withParts(List.of("a", "b"), IntStream.range(0, 12).map(t -> t / 6).toArray());
    assertTrue(
        assertThrows(
                AccuracyException.class,
                () -> Refined.to(1e-2).solve(halves, BoundarySolver::capacitance))
            .getMessage()
            .contains("touch"));
  }

  /** Each level is the last one for some accuracy, also one whose value is good by chance. */
  @Test
  @Tag("long")
  void noAccuracyStopsTooEarly() {
    for (Known known : table().subList(0, 3)) {
      for (double accuracy = 4e-3; accuracy > 2e-5; accuracy /= 2) {
        assertEquals(
            known.exact[0],
            Refined.to(accuracy)
                .solve(known.mesh, known.problem)
                .answer()
                .get(known.quantity)
                .real()[0],
            accuracy * known.exact[0],
            known.name + " at " + accuracy);
      }
    }
  }

  @Test
  void flowPastADiscMatchesItsClosedForm() {
    double exact = -2 / Math.PI * (1 - 0.5 * Math.atan(2));
    assertEquals(
        exact,
        Refined.to(1e-2)
            .at(new double[][] {{0, 0, 0.5}}, false)
            .solve(Bodies.disc(), neumann(Side.EXTERIOR, "1"))
            .answer()
            .get("values")
            .real()[0],
        -1e-2 * exact);
  }
}
