package org.h2bem.core;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Seeded points and kernels, with every block held against the kernel itself. */
class SkeletonsTest {
  private static final long FIRST_SEED = Long.getLong("h2bem.seed", 7000);

  static LongStream few() {
    return LongStream.range(FIRST_SEED, FIRST_SEED + 8);
  }

  static LongStream many() {
    return LongStream.range(FIRST_SEED, FIRST_SEED + Long.getLong("h2bem.draws", 12));
  }

  /**
   * In turn: clusters of very different widths, repeated points, points on a line, and a plain box.
   */
  private static double[][] points(int n, long seed, Random random) {
    int dimension = 2 + random.nextInt(2);
    double[][] sites =
        Stream.generate(() -> random.doubles(dimension).toArray())
            .limit(n)
            .toArray(double[][]::new);
    return IntStream.range(0, n)
        .mapToObj(
            i ->
                IntStream.range(0, dimension)
                    .mapToDouble(
                        axis ->
                            switch ((int) (seed % 4)) {
                              case 0 ->
                                  sites[i % 7][axis]
                                      + Math.pow(0.2, 1 + i % 7) * random.nextGaussian();
                              case 1 -> sites[i % (n / 5)][axis];
                              case 2 -> sites[i][0] * sites[0][axis];
                              default -> sites[i][axis];
                            })
                    .toArray())
        .toArray(double[][]::new);
  }

  private static double distance(double[] x, double[] y) {
    double square = 0;
    for (int axis = 0; axis < x.length; axis++) {
      square += (x[axis] - y[axis]) * (x[axis] - y[axis]);
    }
    return Math.sqrt(square);
  }

  private static PointKernel kernel(Random random) {
    double length = 0.05 + random.nextDouble();
    DoubleUnaryOperator f =
        switch (random.nextInt(5)) {
          case 0 -> r -> r == 0 ? 0 : 1 / r;
          case 1 -> r -> r == 0 ? 0 : Math.log(r);
          case 2 -> r -> Math.exp(-r / length);
          case 3 -> r -> Math.exp(-r * r / (length * length));
          default -> r -> Math.sqrt(length * length + r * r);
        };
    return random.nextBoolean()
        ? PointKernel.symmetric((x, y) -> f.applyAsDouble(distance(x, y)))
        : (x, y) -> (2 + x[0] - y[1] / 2) * f.applyAsDouble(distance(x, y));
  }

  /** The largest relative error of a block in the Frobenius norm. */
  private static double worstBlock(H2Matrix matrix, double[][] points, PointKernel kernel) {
    double[][] dense = matrix.toDense();
    int[] order = matrix.structure().rowOrder();
    return matrix.structure().blocks().parallelStream()
        .mapToDouble(
            block -> {
              double missed = 0;
              double norm = Double.MIN_NORMAL;
              for (int i = block.rowStart(); i < block.rowEnd(); i++) {
                for (int j = block.columnStart(); j < block.columnEnd(); j++) {
                  double exact = kernel.value(points[order[i]], points[order[j]]);
                  missed += Math.pow(dense[order[i]][order[j]] - exact, 2);
                  norm += exact * exact;
                }
              }
              return Math.sqrt(missed / norm);
            })
        .max()
        .orElseThrow();
  }

  private static void holds(int n, long seed) {
    Random random = new Random(seed * 7919);
    double[][] points = points(n, seed, random);
    PointKernel kernel = kernel(random);
    double eps = Math.pow(10, -2 - 8 * random.nextDouble());
    double worst = worstBlock(H2Matrix.ofPoints(points, kernel, Tolerance.of(eps)), points, kernel);
    assertTrue(worst <= eps, "a block is off by " + worst / eps + " times " + eps);
  }

  @ParameterizedTest
  @MethodSource("few")
  void everyBlockHolds(long seed) {
    holds(900, seed);
  }

  /** Too many points for the construction to look at every entry itself. */
  @ParameterizedTest
  @MethodSource("many")
  @Tag("long")
  void everyBlockHoldsFromSamples(long seed) {
    holds(5000, seed);
  }

  @Test
  @Tag("long")
  void anIslandIsFound() {
    Random random = new Random(1);
    double[][] points =
        Stream.generate(() -> random.doubles(2).toArray()).limit(6000).toArray(double[][]::new);
    double[] here = {0.2, 0.3};
    double[] there = {0.8, 0.7};
    PointKernel kernel =
        (x, y) ->
            Math.exp(-distance(x, y))
                + (distance(x, here) < 0.06 && distance(y, there) < 0.06 ? 1 : 0);
    assertTrue(
        worstBlock(H2Matrix.ofPoints(points, kernel, Tolerance.of(1e-5)), points, kernel) <= 1e-5);
  }

  @Test
  void entriesComeInTheCallersOrder() {
    double[][] points =
        new Random(1).doubles(800).mapToObj(t -> new double[] {t}).toArray(double[][]::new);
    H2Matrix matrix =
        H2Matrix.ofEntries(
            (rows, columns, out) -> {
              for (int k = 0; k < rows.length * columns.length; k++) {
                int j = columns[k % columns.length];
                out[k] = (1 + j % 3) / (1 + distance(points[rows[k / columns.length]], points[j]));
              }
            },
            points,
            Tolerance.of(1e-8));
    assertEquals(
        3 / (1 + distance(points[7], points[500])),
        matrix.entries(new int[] {7}, new int[] {500})[0].real()[0],
        1e-7);
  }
}
