package org.h2bem.bem;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.h2bem.bem.BoundarySolver.Side;
import org.h2bem.bem.internal.kernel.Complex;
import org.h2bem.bem.internal.space.Entries;
import org.h2bem.core.ComplexVector;
import org.h2bem.core.H2Matrix;
import org.h2bem.core.Partitioning;
import org.h2bem.core.Tolerance;
import org.h2bem.mesh.Mesh;
import org.h2bem.mesh.Meshes;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** K, K′ and W of Stokes and Kelvin, and the problems with tractions, against closed forms. */
class TractionsTest {
  private static final Tolerance EPS = Tolerance.of(1e-4);
  private static final String RIGID = "[1+2*x2-x3, -2*x1+0.5*x3, 3+x1-0.5*x2]";

  private static double length(ComplexVector x) {
    return Entries.norm(x, Entries.filled(x.size(), 1));
  }

  private static Mesh skewed(int n) {
    return Operators.mapped(
        Meshes.sphere(n), p -> p.mul(1 + 0.2 * Math.sin(5 * p.x + 3 * p.y)).mul(1, 0.7, 1.3));
  }

  @ParameterizedTest
  @CsvSource({"0.3, 32, 1", "0.5, 32, 1", "-0.5, 8, 2"})
  void rigidMotionsGiveNothing(double nu, int n, int degree) {
    Space space = Space.continuous(skewed(n), degree);
    Galerkin galerkin = Galerkin.on(space, space);
    Kernel kernel = Kernels.elasticity(3, nu);
    ComplexVector u = Known.field(RIGID).values(space);
    ComplexVector half =
        galerkin.identity(3).scaled(0.5, 0).matrix().apply(new ComplexVector[] {u})[0];
    assertEquals(
        0,
        length(Entries.plus(half, galerkin.doubleLayer(kernel, EPS).apply(u))),
        1e-4 * length(half));
    H2Matrix w = galerkin.hypersingular(kernel, EPS);
    assertEquals(0, length(w.apply(u)), 1e-4 * w.norm() * length(u));
  }

  /** A linear displacement lies in the spaces, so W u = (M/2 − K′) t holds up to the tolerance. */
  @ParameterizedTest
  @ValueSource(doubles = {0.3, -0.4})
  void aUniformStrainMeetsCalderonsIdentity(double nu) {
    Mesh mesh = skewed(32);
    Space hats = Space.linear(mesh);
    Space constants = Space.constant(mesh);
    Kernel kernel = Kernels.elasticity(2, nu);
    Field traction =
        Field.of("[(l+4)*n1+6*n2, 6*n1+l*n2, l*n3]", Map.of("l", 4 * nu / (1 - 2 * nu)));
    ComplexVector right =
        Entries.minus(
            Entries.times(traction.integrals(hats), new Complex(0.5, 0)),
            Galerkin.on(hats, constants)
                .adjointDoubleLayer(kernel, EPS)
                .apply(traction.values(constants)));
    ComplexVector left =
        Galerkin.on(hats, hats)
            .hypersingular(kernel, EPS)
            .apply(Known.field("[x1+3*x2, 0, 0]").values(hats));
    assertEquals(0, length(Entries.minus(left, right)), 3e-4 * length(right));
  }

  @Test
  void theDoubleLayerOfARigidMotionIsHalfOfItOnTheSurface() {
    Space space = Space.continuous(Meshes.cube(12), 1);
    double[][] points = {{0.2, 0.1, 0.5}, {0.3, -0.4, 1}, {0.3, 0.3, 1}, {0.3, -0.4, 1 + 1e-7}};
    double[] exact =
        Entries.weighted(
                Known.field(RIGID).at(points),
                Entries.repeated(new double[] {-1, -0.5, -0.5, 0}, 3))
            .real();
    assertArrayEquals(
        exact,
        Galerkin.on(space, space)
            .potential(
                Layer.DOUBLE,
                Kernels.elasticity(5, 0.2),
                Known.field(RIGID).values(space).real(),
                points,
                EPS),
        3e-4);
  }

  @Tag("long")
  @ParameterizedTest
  @CsvSource({"0.3, 392, -1", "0.5, 8, 1"})
  void blocksKeepTheirTolerance(double nu, int n, int degree) {
    Space space =
        degree < 0 ? Space.linear(skewed(n)) : Space.continuous(Bodies.spheroid(n), degree + 1);
    Galerkin galerkin = Galerkin.on(space, space).with(Partitioning.of(16, 4));
    for (Operator operator : List.of(Operator.DOUBLE, Operator.HYPERSINGULAR)) {
      Kernel kernel = Kernels.elasticity(1e9, nu);
      assertEquals(
          0,
          Operators.worstBlock(
              operator.assemble(galerkin, kernel, Tolerance.of(1e-3)),
              operator.assemble(galerkin, kernel, Tolerance.of(2e-5))),
          1e-3,
          operator.name());
    }
  }

  /** The displacement is p/(4μr²), and the radial stress −p/r³. */
  @Tag("long")
  @Test
  void aCavityUnderPressureMeetsItsClosedForm() {
    new Known(
            "cavity",
            Meshes.sphere(8),
            solver ->
                solver.neumannOf(
                    Kernels.elasticity(2, 0.3), Side.EXTERIOR, Known.field("-[n1,n2,n3]")),
            Known.OUTSIDE,
            "values",
            0,
            Known.field("[x1,x2,x3]/(8*r^3)").at(Known.OUTSIDE).real())
        .check(1e-5);
  }

  /**
   * A sphere that moves with the speed 1 has the traction −3μ/2, and the pressure 3μ x₁/(2r³)
   * around it.
   */
  @Test
  void aMovingSphereHasStokessPressure() {
    double[][] points = {{2, 0, 0}};
    Answer answer =
        Answer.of(
            BoundarySolver.on(Galerkin.on(Meshes.sphere(8)), Tolerance.of(1e-3))
                .withDegree(1)
                .neumannOf(Kernels.stokes(4), Side.EXTERIOR, Known.field("[-6,0,0]")),
            points,
            true);
    assertArrayEquals(new double[] {11.0 / 16, 0, 0}, answer.get("values").real(), 2e-3);
    assertEquals(1.5, answer.get("pressure").real()[0], 5e-3);
    assertEquals(-1.5 + 8 * (-3.0 / 8 + 3.0 / 32), answer.get("stress").real()[0], 1e-2);
  }

  @Test
  void aBarUnderTensionHasItsStress() {
    Mesh cube = Meshes.cube(12);
    Mesh bar =
        cube.withParts(
            List.of("foot", "rest"),
            IntStream.range(0, 12).map(t -> cube.normal(t).z < -0.5 ? 0 : 1).toArray());
    Field exact = Known.field("[-0.25*x1, -0.25*x2, x3]/5e9");
    BoundarySolver solver = BoundarySolver.on(Galerkin.on(bar), EPS);
    BoundarySolver linear = solver.withDegree(1);
    Kernel steel = Kernels.elasticity(2e9, 0.25);
    double[][] points = {{0.3, 0.2, 0.1}};
    for (BoundarySolution solution :
        List.of(
            solver.mixed(
                steel,
                Side.INTERIOR,
                Map.of("foot", exact),
                Map.of("rest", Known.field("[0,0,n3]"))),
            linear.neumannLike(steel, Side.INTERIOR, exact))) {
      assertArrayEquals(
          new double[] {0, 0, 0, 0, 0, 0, 0, 0, 1},
          Answer.of(solution, points, true).get("stress").real(),
          1e-3);
      assertArrayEquals(exact.at(points).real(), solution.valuesAt(points).real(), 1e-3 / 5e9);
    }
    assertTrue(
        assertThrows(
                IllegalArgumentException.class,
                () -> solver.neumannOf(steel, Side.INTERIOR, Known.field("[-x2,x1,0]")))
            .getMessage()
            .contains("torque"));
  }

  /**
   * Under the pressure 1, a penny-shaped crack opens by 4(1 − ν)/(πμ) · √(1 − r²), so its volume is
   * 8(1 − ν)/(3μ).
   */
  @Tag("long")
  @Test
  void aCrackOpensAsSneddonFound() {
    new Known(
            "crack",
            Bodies.disc(),
            solver ->
                solver.neumannOf(
                    Kernels.elasticity(1, 0.25), Side.EXTERIOR, Known.field("[0,0,-1]")),
            Known.NOWHERE,
            "total",
            0,
            0,
            0,
            2)
        .check(1e-2);
  }

  private static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("h2bem.draws", 3))
        .map(k -> k + Integer.getInteger("h2bem.seed", 600));
  }

  @Tag("long")
  @ParameterizedTest
  @MethodSource("seeds")
  void pointForcesAndDipolesAreMet(int seed) {
    RandomSources.checkVector(seed);
  }
}
