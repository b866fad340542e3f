package org.h2bem.core;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.h2bem.core.internal.RandomMatrices;
import org.h2bem.core.internal.dense.Backends;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.matrix.BlockErrors;
import org.h2bem.core.internal.parallel.Workers;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class H2MatrixTest {
  private static final PointKernel SKEW =
      (x, y) -> (1 + x[0]) / (0.05 + Math.hypot(x[0] - y[0], x[1] - y[1]));
  private static final Tolerance TOLERANCE = Tolerance.of(1e-7);

  private static double[][] points(int count, long seed) {
    Random random = new Random(seed);
    return Stream.generate(() -> random.doubles(2).toArray()).limit(count).toArray(double[][]::new);
  }

  private static H2Matrix matrix(double[][] rows, double[][] columns, Compute compute) {
    return H2Matrix.ofPoints(rows, columns, SKEW, TOLERANCE, Partitioning.standard(), compute);
  }

  private static double[] apply(
      double[][] rows, double[][] columns, PointKernel kernel, double[] x) {
    return Arrays.stream(rows)
        .mapToDouble(
            p ->
                IntStream.range(0, x.length)
                    .mapToDouble(j -> kernel.value(p, columns[j]) * x[j])
                    .sum())
        .toArray();
  }

  @Test
  void vectorsAndEntriesAreInTheCallersOrder() {
    double[][] rows = points(900, 1);
    double[][] columns = points(1300, 2);
    H2Matrix g = matrix(rows, columns, Compute.standard());
    double[][] vectors =
        Stream.of(3, 4, 5)
            .map(seed -> new Random(seed).doubles(1300).toArray())
            .toArray(double[][]::new);
    for (int v = 0; v < vectors.length; v++) {
      assertArrayEquals(apply(rows, columns, SKEW, vectors[v]), g.apply(vectors)[v], 1e-3);
    }
    double[] x = new Random(6).doubles(900).toArray();
    assertArrayEquals(
        apply(columns, rows, (p, q) -> SKEW.value(q, p), x), g.transpose().apply(x), 1e-3);
    assertEquals(SKEW.value(rows[17], columns[1200]), g.toDense()[17][1200], 1e-5);
    assertTrue(g.storageBytes() < 8L * 900 * 1300 * 0.7);
  }

  @Test
  void powerIterationFindsTheNormAndTheError() {
    H2Matrix g = matrix(points(500, 1), points(500, 1), Compute.standard());
    Matrix dense = RandomMatrices.dense(g.nested());
    assertEquals(1, g.norm() / RandomMatrices.DENSE.spectralNorm(dense), 1e-6);
    Product product = g.multiply(g, Tolerance.of(1e-3), ProductMethod.BASIS_TREE);
    Matrix exact = RandomMatrices.times(dense, dense);
    double error =
        RandomMatrices.DENSE.spectralNorm(
            RandomMatrices.minus(exact, RandomMatrices.dense(product.matrix().nested())));
    assertEquals(
        0.95, product.relativeError(1) * RandomMatrices.DENSE.spectralNorm(exact) / error, 0.051);
  }

  @ParameterizedTest
  @EnumSource
  @Tag("long")
  void resultsDoNotDependOnTheThreads(ProductMethod method) {
    double[][] points = points(2500, 1);
    List<double[][]> results = new ArrayList<>();
    for (int threads : new int[] {1, 2, 5}) {
      H2Matrix g = matrix(points, points, Compute.of(Blas.AUTO, threads));
      results.add(g.multiply(g, Tolerance.of(1e-4), method).matrix().toDense());
    }
    assertArrayEquals(results.get(0), results.get(1));
    assertArrayEquals(results.get(0), results.get(2));
  }

  @ParameterizedTest
  @EnumSource
  @Tag("long")
  void everyBackEndKeepsTheContract(Blas blas) {
    assumeTrue(
        blas != Blas.NATIVE || Backends.system().isPresent(), "this system has no native BLAS");
    double[][] points = points(1400, 1);
    H2Matrix g = matrix(points, points, Compute.of(blas, 2));
    for (ProductMethod method : List.of(ProductMethod.BASIS_TREE, ProductMethod.LINEAR)) {
      H2Matrix z = g.multiply(g.transpose(), Tolerance.of(1e-5), method).matrix();
      double[] errors =
          BlockErrors.of(
              g.nested(), g.transpose().nested(), z.nested(), RandomMatrices.DENSE, new Workers(1));
      assertTrue(Arrays.stream(errors).allMatch(error -> error <= 1e-5));
    }
  }

  @Test
  void manyIdenticalPointsStayCheap() {
    double[][] points =
        IntStream.range(0, 20_000)
            .mapToObj(i -> new double[] {i % 4 == 0 ? 1 : 0, 0})
            .toArray(double[][]::new);
    H2Matrix g = H2Matrix.ofPoints(points, (x, y) -> 1 + Math.abs(x[0] - y[0]), TOLERANCE);
    double[] ones = new double[points.length];
    Arrays.fill(ones, 1);
    assertEquals(25_000, g.apply(ones)[1], 1e-6);
    assertEquals(15_000 * 25_000.0 + 2 * 5_000 * 35_000.0, g.times(g, TOLERANCE).apply(ones)[1], 1);
    assertTrue(g.storageBytes() < 1 << 20);
  }

  @Test
  void badInputNamesItsCause() {
    double[][] points = points(300, 1);
    ArithmeticException singular =
        assertThrows(
            ArithmeticException.class,
            () -> H2Matrix.ofPoints(points, (x, y) -> 1 / (x[0] - y[0]), TOLERANCE));
    assertTrue(singular.getMessage().startsWith("the kernel is Infinity at x = ["));
    H2Matrix g = H2Matrix.ofPoints(points, SKEW, TOLERANCE);
    H2Matrix other = H2Matrix.ofPoints(points(300, 2), SKEW, TOLERANCE);
    assertThrows(IllegalArgumentException.class, () -> g.times(other, TOLERANCE));
    assertThrows(IllegalArgumentException.class, () -> g.apply(new double[299]));
    assertThrows(
        IllegalArgumentException.class,
        () -> H2Matrix.ofPoints(new double[][] {{Double.NaN}}, SKEW, TOLERANCE));
    DoubleStream.of(0, -1, 1, Double.NaN)
        .forEach(eps -> assertThrows(IllegalArgumentException.class, () -> Tolerance.of(eps)));
  }
}
