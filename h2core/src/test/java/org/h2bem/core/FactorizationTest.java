package org.h2bem.core;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.ludovic.netlib.lapack.JavaLAPACK;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.netlib.util.intW;

/** Solves and determinants against LAPACK's dense LU. */
class FactorizationTest {
  private static final PointKernel COVARIANCE =
      PointKernel.symmetric((x, y) -> Math.exp(-3 * distance(x, y)));
  private static final PointKernel SKEW = (x, y) -> (1 + x[0] - y[1]) / (0.01 + distance(x, y));

  private static double distance(double[] x, double[] y) {
    return Math.sqrt((x[0] - y[0]) * (x[0] - y[0]) + (x[1] - y[1]) * (x[1] - y[1]));
  }

  /** Crowded towards a corner, so that the leaves lie on very different levels. */
  private static double[][] graded(int count, long seed) {
    Random random = new Random(seed);
    return Stream.generate(() -> random.doubles(2).map(x -> x * x).toArray())
        .limit(count)
        .toArray(double[][]::new);
  }

  private static H2Matrix matrix(double[][] points, PointKernel kernel, int leafSize) {
    return H2Matrix.ofPoints(
        points,
        points,
        kernel,
        Tolerance.of(1e-8),
        Partitioning.of(leafSize, 2),
        Compute.standard());
  }

  private static void assertAgreesWithLapack(H2Matrix a, double eps, boolean cholesky) {
    int n = a.rows();
    double[] lu = Arrays.stream(a.transpose().toDense()).flatMapToDouble(Arrays::stream).toArray();
    double[] b = new Random(n).doubles(n, -1, 1).toArray();
    double[] x = b.clone();
    int[] pivots = new int[n];
    JavaLAPACK.getInstance().dgesv(n, 1, lu, n, pivots, x, n, new intW(0));
    Factorization f = a.factor(Tolerance.of(eps));
    assertEquals(cholesky, f.isCholesky());
    assertTrue(f.error() <= 10 * eps, "measured " + f.error());
    assertTrue(difference(x, f.solve(b)) <= 10 * eps, "off by " + difference(x, f.solve(b)));
    assertEquals(
        IntStream.range(0, n).mapToDouble(i -> Math.log(Math.abs(lu[i * n + i]))).sum(),
        f.logDeterminant(),
        30 * eps + 1e-8);
    assertEquals(
        IntStream.range(0, n)
            .map(i -> (lu[i * n + i] < 0) == (pivots[i] != i + 1) ? 1 : -1)
            .reduce(1, (p, q) -> p * q),
        f.determinantSign());
  }

  private static double difference(double[] exact, double[] other) {
    return Math.sqrt(
        IntStream.range(0, exact.length).mapToDouble(i -> Math.pow(exact[i] - other[i], 2)).sum()
            / Arrays.stream(exact).map(x -> x * x).sum());
  }

  @ParameterizedTest
  @CsvSource({"1e-2, 5", "1e-4, 16", "1e-6, 64", "1e-8, 32", "1e-10, 24"})
  void choleskyAndLuHoldOnUnevenTrees(double eps, int leafSize) {
    double[][] points = graded(1100, leafSize);
    assertAgreesWithLapack(matrix(points, COVARIANCE, leafSize).plusDiagonal(0.1), eps, true);
    assertAgreesWithLapack(
        matrix(points, SKEW, leafSize).plusDiagonal(300).transpose(), eps, false);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 33, 70})
  void tinyMatricesWork(int n) {
    assertAgreesWithLapack(matrix(graded(n, n), COVARIANCE, 32).plusDiagonal(1), 1e-8, true);
  }

  @Test
  void indefiniteMatricesAndRepeatedPointsAreSolved() {
    assertAgreesWithLapack(matrix(graded(900, 1), COVARIANCE, 32).plusDiagonal(-0.7), 1e-6, false);
    assertAgreesWithLapack(
        matrix(graded(900, 2), PointKernel.symmetric(FactorizationTest::distance), 32),
        1e-4,
        false);
    double[][] sites = graded(9, 3);
    assertAgreesWithLapack(
        matrix(
                IntStream.range(0, 900).mapToObj(i -> sites[i % 9]).toArray(double[][]::new),
                COVARIANCE,
                32)
            .plusDiagonal(0.01),
        1e-8,
        true);
  }

  @Test
  void singularDiagonalBlocksWaitForTheirParents() {
    double[][] points =
        IntStream.range(0, 400)
            .mapToObj(i -> new double[] {i / 200 + i % 200 / 200.0, 0})
            .toArray(double[][]::new);
    assertAgreesWithLapack(
        H2Matrix.ofPoints(
            points,
            points,
            (x, y) -> Math.abs(Math.abs(x[0] - y[0]) - 1) < 1e-9 ? 1 + x[0] : 0,
            Tolerance.of(1e-8),
            Partitioning.of(50, 1e-9),
            Compute.standard()),
        1e-8,
        false);
  }

  @Test
  void aSingularMatrixIsAnError() {
    double[][] twins = graded(700, 4);
    twins[5] = twins[600];
    for (H2Matrix a :
        List.of(
            matrix(graded(700, 4), (x, y) -> 1 + x[0] * y[1], 32),
            matrix(graded(700, 4), (x, y) -> 0, 32),
            H2Matrix.ofPoints(twins, COVARIANCE, Tolerance.of(1e-13)))) {
      assertTrue(
          assertThrows(ArithmeticException.class, () -> a.factor(Tolerance.of(1e-4)))
              .getMessage()
              .contains("singular"));
    }
  }

  @Test
  @Tag("long")
  void theBitsDoNotDependOnTheThreads() {
    double[][] b = {new Random(1).doubles(5000).toArray(), new Random(2).doubles(5000).toArray()};
    for (PointKernel kernel : List.of(COVARIANCE, SKEW)) {
      H2Matrix a = H2Matrix.ofPoints(graded(5000, 5), kernel, Tolerance.of(1e-5)).plusDiagonal(500);
      List<double[][]> x =
          Stream.of(1, 2, 5)
              .map(
                  threads ->
                      a.on(Compute.of(Blas.AUTO, threads)).factor(Tolerance.of(1e-4)).solve(b))
              .toList();
      assertArrayEquals(x.get(0), x.get(1));
      assertArrayEquals(x.get(0), x.get(2));
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"AUTO", "REFERENCE"})
  void krylovMethodsReportTheTrueResidual(Blas blas) {
    H2Matrix a = matrix(graded(1200, 6), COVARIANCE, 32).plusDiagonal(0.01).on(Compute.of(blas, 2));
    Factorization f = a.factor(Tolerance.of(1e-2));
    double[][] b =
        IntStream.range(0, 19)
            .mapToObj(v -> new Random(v).doubles(1200).map(x -> v * x).toArray())
            .toArray(double[][]::new);
    for (IterativeSolver solver : List.of(IterativeSolver.cg(a, f), IterativeSolver.gmres(a, f))) {
      Solution<double[][]> solution = solver.withResidual(Tolerance.of(1e-9)).solve(b);
      double[][] images = a.apply(solution.x());
      double residual =
          IntStream.range(1, 19).mapToDouble(v -> difference(b[v], images[v])).max().orElseThrow();
      assertTrue(residual <= 1e-9 && solution.iterations() < 12, solution.toString());
      assertEquals(residual, solution.residual(), 1e-12);
      assertArrayEquals(b[0], solution.x()[0]);
      assertTrue(
          assertThrows(ArithmeticException.class, () -> solver.withMaxIterations(1).solve(b[1]))
              .getMessage()
              .contains("does not converge"));
    }
  }
}
