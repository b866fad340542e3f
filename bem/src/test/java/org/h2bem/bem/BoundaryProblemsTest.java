package org.h2bem.bem;

import static org.h2bem.bem.BoundarySolver.Side.EXTERIOR;
import static org.h2bem.bem.BoundarySolver.Side.INTERIOR;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.h2bem.bem.internal.quadrature.TriangleRule;
import org.h2bem.core.ComplexVector;
import org.h2bem.core.Tolerance;
import org.h2bem.mesh.Mesh;
import org.h2bem.mesh.Meshes;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BoundaryProblemsTest {
  private static final Tolerance FINE = Tolerance.of(1e-5);

  private static BoundarySolver solver(Mesh mesh) {
    return BoundarySolver.on(Galerkin.on(mesh), FINE);
  }

  private static Field field(String formula) {
    return Field.of(formula, Map.of());
  }

  static double error(ComplexVector exact, ComplexVector computed) {
    return IntStream.range(0, exact.size())
            .mapToDouble(
                i ->
                    Math.hypot(
                        exact.real()[i] - computed.real()[i], exact.imag()[i] - computed.imag()[i]))
            .max()
            .orElseThrow()
        / IntStream.range(0, exact.size())
            .mapToDouble(i -> Math.hypot(exact.real()[i], exact.imag()[i]))
            .max()
            .orElseThrow();
  }

  /** Richardson's extrapolation for the error h² of the sphere's flat triangles. */
  private static double limit(IntToDoubleFunction ofSize) {
    return (4 * ofSize.applyAsDouble(2048) - ofSize.applyAsDouble(512)) / 3;
  }

  @Test
  void capacitancesHaveTheirClosedForms() {
    assertEquals(
        1, limit(n -> solver(Meshes.sphere(n)).capacitance().matrix()[0][0]) / (4 * Math.PI), 1e-4);
    Map<Integer, double[]> rows = new HashMap<>();
    IntFunction<double[]> row =
        n ->
            rows.computeIfAbsent(
                n,
                key ->
                    solver(
                            Operators.union(
                                Meshes.sphere(n),
                                Operators.mapped(Meshes.sphere(n), p -> p.add(3, 0, 0))))
                        .capacitance()
                        .matrix()[0]);
    assertEquals(1.1462874, limit(n -> row.apply(n)[0]) / (4 * Math.PI), 2e-4);
    assertEquals(-0.3890831, limit(n -> row.apply(n)[1]) / (4 * Math.PI), 2e-4);
    // The upper half of the sphere, pressed flat, is a disk that is graded towards its rim.
    Mesh sphere = Meshes.sphere(2048);
    Mesh flat = Operators.mapped(sphere, p -> p.mul(1, 1, 0));
    Mesh disk =
        Mesh.of(
            IntStream.range(0, 3 * flat.vertexCount())
                .mapToDouble(k -> flat.vertex(k / 3).get(k % 3))
                .toArray(),
            IntStream.range(0, 3 * 2048)
                .filter(k -> sphere.normal(k / 3).z > 0)
                .map(k -> sphere.corner(k / 3, k % 3))
                .toArray());
    assertEquals(2 / Math.PI, solver(disk).capacitance().matrix()[0][0] / (4 * Math.PI), 2e-3);
  }

  @Test
  @Tag("long")
  void everyPublicMeshHasACapacitance() throws IOException {
    List<String> lines = Files.readAllLines(Operators.shared("index.tsv"));
    for (String line : lines.subList(1, lines.size())) {
      Mesh mesh = Meshes.read(Operators.shared(line.split("\t", -1)[0]));
      if (mesh.crossingPairs() > 0) {
        assertTrue(
            assertThrows(IllegalArgumentException.class, () -> solver(mesh).capacitance())
                .getMessage()
                .contains("crosses itself"));
      } else {
        Capacitance c = joinedIfTouching(mesh);
        // The density of all parts at the potential 1 must give that potential, by another way than
        // the matrix.
        double[] density =
            IntStream.range(0, mesh.triangleCount())
                .mapToDouble(t -> Arrays.stream(c.densities()).mapToDouble(part -> part[t]).sum())
                .toArray();
        TriangleRule rule = TriangleRule.ofDegree(9);
        double[][] nodes =
            IntStream.range(0, rule.size() * mesh.triangleCount())
                .mapToObj(k -> rule.point(mesh, k / rule.size(), k % rule.size()))
                .map(p -> new double[] {p.x, p.y, p.z})
                .toArray(double[][]::new);
        double[] potential =
            Galerkin.on(mesh)
                .potential(Layer.SINGLE, Kernels.laplace(), density, nodes, Tolerance.of(1e-3));
        double energy =
            IntStream.range(0, nodes.length)
                .mapToDouble(
                    k ->
                        potential[k]
                            * rule.weights()[k % rule.size()]
                            * mesh.area(k / rule.size())
                            * density[k / rule.size()])
                .sum();
        double total = Arrays.stream(c.matrix()).flatMapToDouble(Arrays::stream).sum();
        assertEquals(total, energy, 2e-3 * total, line);
        Optional<String> tabulated =
            Files.readAllLines(Operators.shared("operators.tsv")).stream()
                .filter(row -> row.startsWith(line.split("\t", -1)[0]))
                .findFirst();
        tabulated.ifPresent(
            row ->
                assertEquals(
                    Double.parseDouble(row.split("\t", -1)[5]), total, 1e-4 * total, line));
        assertEquals(
            c.matrix()[0][c.parts().size() - 1],
            c.matrix()[c.parts().size() - 1][0],
            1e-6 * c.matrix()[0][0]);
      }
    }
  }

  private static Capacitance joinedIfTouching(Mesh mesh) {
    try {
      return solver(mesh).capacitance();
    } catch (IllegalArgumentException refusal) {
      assertTrue(refusal.getMessage().contains(" touch, "), refusal.getMessage());
      return solver(Meshes.join(mesh, "all", mesh.partNames())).capacitance();
    }
  }

  @ParameterizedTest
  @CsvSource({"1/(4*pi*r), 1", "exp(-2*r)/(4*pi*r), exp(-2*R)", "exp(i*r)/r, exp(i*R)"})
  @Tag("long")
  void aPointSourceOnTheOtherSideIsRecovered(String formula, String numerator) {
    Kernel kernel = Kernels.formula(formula, Map.of());
    for (BoundarySolver.Side side : BoundarySolver.Side.values()) {
      String distance =
          side == INTERIOR ? "sqrt((x1-3)^2+x2^2+(x3-1)^2)" : "sqrt((x1-0.2)^2+x2^2+(x3-0.1)^2)";
      Field exact = field((numerator + "/R").replace("R", distance));
      double[][] points =
          side == INTERIOR
              ? new double[][] {{0, 0, 0}, {0.5, -0.3, 0.4}}
              : new double[][] {{2, 0, 0}, {-1, 1.5, 2}};
      double[] errors = new double[4];
      for (int level = 0; level < 2; level++) {
        Mesh mesh = Meshes.cube(level == 0 ? 192 : 768);
        errors[level] =
            error(
                exact.at(points),
                solver(mesh).dirichlet(kernel, side, exact.means(mesh)).valuesAt(points));
        errors[2 + level] =
            error(
                exact.at(points),
                solver(mesh)
                    .neumann(kernel, side, exact.normalDerivatives(mesh), exact.means(mesh))
                    .valuesAt(points));
      }
      assertTrue(
          errors[1] < Math.min(5e-3, errors[0] / 2) && errors[3] < Math.min(2e-2, errors[2] / 2),
          side + Arrays.toString(errors));
    }
  }

  @Test
  void aShellAndASecondBodyHaveTheirOwnConstants() {
    Field exact = field("x1*x2 + x3");
    double[][] points = {{0.5, 0.5, 0}, {4.2, 0.3, 0.1}};
    double[] errors =
        IntStream.of(1, 4)
            .mapToDouble(
                m -> {
                  Mesh shell =
                      Operators.union(
                          Meshes.sphere(128 * m),
                          Operators.mapped(Meshes.sphere(72 * m), p -> p.mul(-0.4)));
                  Mesh mesh =
                      Operators.union(
                          shell, Operators.mapped(Meshes.cube(192 * m), p -> p.add(4, 0, 0)));
                  return error(
                      exact.at(points),
                      solver(mesh)
                          .neumann(
                              Kernels.laplace(),
                              INTERIOR,
                              exact.normalDerivatives(mesh),
                              exact.means(mesh))
                          .valuesAt(points));
                })
            .toArray();
    assertTrue(errors[1] < 2e-2 && errors[1] < errors[0] / 3, Arrays.toString(errors));
  }

  @Test
  void whatDoesNotSuitTheProblemIsRefused() {
    Mesh sphere = Meshes.sphere(128);
    Mesh sheet = Mesh.of(new double[] {0, 0, 0, 1, 0, 0, 0, 1, 0}, new int[] {0, 1, 2});
    Map<String, Runnable> faults =
        Map.of(
            "sum to zero",
                () ->
                    solver(sphere)
                        .neumann(Kernels.laplace(), INTERIOR, field("1 + x1").means(sphere)),
            "closed surface",
                () -> solver(sheet).dirichlet(Kernels.laplace(), INTERIOR, field("1").means(sheet)),
            "crosses itself",
                () ->
                    solver(
                            Operators.union(
                                sphere, Operators.mapped(sphere, p -> p.add(0.7, 0.1, 0))))
                        .capacitance(),
            "flow through",
                () ->
                    solver(sphere)
                        .dirichlet(
                            Kernels.stokes(1), EXTERIOR, field("[x1, x2, x3]").means(sphere)),
            "need 3 each",
                () ->
                    solver(sphere)
                        .dirichlet(Kernels.stokes(1), EXTERIOR, field("1").means(sphere)));
    faults.forEach(
        (cause, run) ->
            assertTrue(
                assertThrows(IllegalArgumentException.class, run::run).getMessage().contains(cause),
                cause));
  }

  @ParameterizedTest
  @CsvSource({"0.5, 6", "0.25, 5.142857142857143"})
  void theForcesOnASphereConverge(double nu, double factor) {
    double[] errors =
        IntStream.of(128, 512)
            .mapToDouble(
                n -> {
                  Mesh mesh = Meshes.sphere(n);
                  double[] force =
                      solver(mesh)
                          .dirichlet(
                              nu == 0.5 ? Kernels.stokes(2) : Kernels.elasticity(2, nu),
                              EXTERIOR,
                              field("[1, 0, 0]").means(mesh))
                          .total()
                          .real();
                  assertEquals(0, force[1], 1e-3);
                  return Math.abs(force[0] / (2 * Math.PI * factor) - 1);
                })
            .toArray();
    assertTrue(errors[1] < 1e-2 && errors[1] < errors[0] / 3.5, Arrays.toString(errors));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-3, 1e-7})
  @Tag("long")
  void potentialsHoldAtAnyDistance(double eps) {
    Mesh mesh = Meshes.cube(1200);
    Random random = new Random(1);
    double[][] points =
        IntStream.range(0, 20_000)
            .mapToObj(k -> random.doubles(3, -2, 2).toArray())
            .toArray(double[][]::new);
    IntStream.range(0, 300)
        .forEach(
            k ->
                points[k] =
                    new double[] {
                      1 + Math.pow(-0.1, 1 + k % 11),
                      points[k][1] / 2,
                      k % 2 == 0 ? 0.2 : points[k][2] / 2
                    });
    double[] ones = field("1").means(mesh).real();
    Galerkin galerkin = Galerkin.on(mesh);
    double[] winding =
        galerkin.potential(Layer.DOUBLE, Kernels.laplace(), ones, points, Tolerance.of(eps));
    for (int p = 0; p < points.length; p++) {
      assertEquals(
          Arrays.stream(points[p]).allMatch(x -> Math.abs(x) < 1) ? -1 : 0,
          winding[p],
          eps + (p < 300 ? 1e-4 * Math.pow(10, p % 11 - 10) : 0));
    }
    // The Stokeslet's potential of the normals vanishes everywhere.
    double[] normals =
        IntStream.range(0, 3600).mapToDouble(k -> mesh.normal(k / 3).get(k % 3)).toArray();
    assertArrayEquals(
        new double[6000],
        galerkin.potential(
            Layer.SINGLE,
            Kernels.stokes(1),
            normals,
            Arrays.copyOf(points, 2000),
            Tolerance.of(eps)),
        eps);
  }
}
