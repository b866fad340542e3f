package org.h2bem.bem;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.h2bem.bem.BoundarySolver.Side;
import org.h2bem.bem.internal.kernel.Complex;
import org.h2bem.core.Tolerance;
import org.h2bem.mesh.Mesh;
import org.h2bem.mesh.Meshes;
import org.joml.Vector3d;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Walls, mixed conditions and dielectrics against closed forms. */
class WallsAndMediaTest {
  private static BoundarySolver solver(Mesh mesh) {
    return BoundarySolver.on(Galerkin.on(mesh), Tolerance.of(1e-4));
  }

  private static Field field(String formula) {
    return Field.of(formula, Map.of());
  }

  private static void assertWalls(int triangles, double k, Complex admittance, double tolerance) {
    double exact = Bodies.crossSection(k, admittance);
    assertEquals(
        exact,
        solver(Meshes.sphere(triangles))
            .scatter(k, 0, new Vector3d(0, 0, 1), admittance.re(), admittance.im())
            .crossSection()
            .orElseThrow(),
        tolerance * exact);
  }

  @Test
  @Tag("long")
  void aHardAndAnAbsorbingSphereMatchTheirSeries() {
    assertWalls(512, 1, Complex.ZERO, 0.04);
    assertWalls(512, 1, new Complex(0.7, 0.3), 0.04);
  }

  /** At an interior Dirichlet eigenvalue, and at a Neumann one. */
  @ParameterizedTest
  @CsvSource({"3.14159, 0, 0", "2.08158, 0, 0", "3.14159, 1, -0.5", "2.08158, 0.5, 0"})
  @Tag("long")
  void wallsHaveNoSpuriousResonances(double k, double real, double imag) {
    assertWalls(3200, k, new Complex(real, imag), 0.01);
  }

  /** A small hard disc has the cross section 16 k⁴/(27π). */
  @Test
  @Tag("long")
  void aHardScreenScattersLikeADipole() {
    double k = 0.05;
    double exact = 16 * Math.pow(k, 4) / (27 * Math.PI);
    assertEquals(
        exact,
        Refined.to(2e-2)
            .solve(Bodies.disc(), solver -> solver.scatter(k, 0, new Vector3d(0, 0, 1), 0, 0))
            .answer()
            .get("cross_section")
            .real()[0],
        2e-2 * exact);
  }

  @Test
  @Tag("long")
  void theExteriorNeumannProblemWorksAtAResonance() {
    Mesh mesh = Meshes.sphere(512);
    Field source = field("exp(3.165*i*r)/r");
    double[][] points = {{0, 0, 2}};
    BoundarySolution wave =
        solver(mesh)
            .neumann(Kernels.acoustic(3.165), Side.EXTERIOR, source.normalDerivatives(mesh));
    assertFalse(wave.isResonant());
    assertEquals(source.at(points).real()[0], wave.valuesAt(points).real()[0], 0.005);
  }

  private static Mesh rod() {
    Mesh box = Operators.mapped(Meshes.cube(192), p -> p.mul(3, 1, 1));
    return box.withParts(
        List.of("left", "right", "sides"),
        IntStream.range(0, 192)
            .map(t -> box.normal(t).x < -0.5 ? 0 : box.normal(t).x > 0.5 ? 1 : 2)
            .toArray());
  }

  @Test
  void aRodHasOhmsResistance() {
    BoundarySolution flow =
        solver(rod())
            .mixed(
                Kernels.laplace(),
                Side.INTERIOR,
                Map.of("left", field("1"), "right", field("0")),
                Map.of("sides", field("0")));
    assertArrayEquals(new double[] {4.0 / 6, -4.0 / 6, 0}, flow.partTotals().real(), 1e-3);
    assertEquals(0.25, flow.valuesAt(new double[][] {{1.5, 0.2, 0.1}}).real()[0], 1e-3);
  }

  /** A source in the first of two balls, whose surface has Neumann data alone. */
  @Test
  void aBodyWithoutDirichletPartsGetsItsValues() {
    Mesh balls = Bodies.spheres(288, 0, 1, 4, 1);
    Field source = field("1/r");
    BoundarySolution outside =
        solver(balls)
            .mixed(
                Kernels.laplace(),
                Side.EXTERIOR,
                Map.of("1", source),
                Map.of("0", field("-(x1*n1+x2*n2+x3*n3)/r^3")));
    assertEquals(1, outside.surfaceValues().orElseThrow().real()[0], 0.02);
    assertEquals(0.5, outside.valuesAt(new double[][] {{0, 2, 0}}).real()[0], 0.005);
  }

  @Test
  void eachPartNeedsOneCondition() {
    Map<String, Field> one = Map.of("left", field("1"));
    for (Map<String, Field> neumann :
        List.of(one, Map.of("right", field("0")), Map.of("top", field("0")))) {
      assertTrue(
          assertThrows(
                  IllegalArgumentException.class,
                  () -> solver(rod()).mixed(Kernels.laplace(), Side.INTERIOR, one, neumann))
              .getMessage()
              .endsWith("left, right, sides"));
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {2, 1000})
  void aCoatedSphereMatchesItsClosedForm(double permittivity) {
    double exact = 4 * Math.PI / (0.5 / permittivity + 0.5);
    assertEquals(
        exact,
        solver(Bodies.spheres(800, 0, 1, 0, 2))
            .capacitance(Map.of("1", permittivity))
            .matrix()[0][0],
        0.01 * exact);
  }

  @Test
  @Tag("long")
  void nestedRegionsAreInSeries() {
    double exact = 4 * Math.PI / ((1 - 1 / 1.5) / 8 + (1 / 1.5 - 0.5) / 2 + 0.5);
    assertEquals(
        exact,
        solver(Bodies.spheres(648, 0, 1, 0, 1.5, 0, 2))
            .capacitance(Map.of("1", 8.0, "2", 2.0))
            .matrix()[0][0],
        0.01 * exact);
  }
}
