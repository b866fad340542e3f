package org.h2bem.core;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Kernels on which plain cross approximation misses entries, against the kernel itself. */
class PointKernelsTest {
  private static double[][] points(int sites, int copies, int dimension, double scale, long seed) {
    Random random = new Random(seed);
    double[][] distinct =
        Stream.generate(() -> random.doubles(dimension, 0, scale).toArray())
            .limit(sites)
            .toArray(double[][]::new);
    return IntStream.range(0, sites * copies)
        .mapToObj(i -> distinct[i % sites])
        .toArray(double[][]::new);
  }

  private static double square(double[] x, double[] y, double lastWeight) {
    double sum = 0;
    for (int axis = 0; axis < x.length; axis++) {
      double d = (x[axis] - y[axis]) * (axis == x.length - 1 ? lastWeight : 1);
      sum += d * d;
    }
    return sum;
  }

  private static PointKernel radial(DoubleUnaryOperator f) {
    return (x, y) -> f.applyAsDouble(Math.sqrt(square(x, y, 1)));
  }

  static Stream<Arguments> faults() {
    double[][] square = points(3000, 1, 2, 1, 1);
    return Stream.of(
        fault(square, 1e-6, (x, y) -> Math.exp(-Math.abs(x[0] - y[0]))),
        fault(square, 1e-6, (x, y) -> Math.exp(-Math.abs(x[0] - y[0]) - Math.abs(x[1] - y[1]))),
        fault(points(3000, 1, 3, 1, 2), 1e-4, (x, y) -> Math.exp(-Math.sqrt(square(x, y, 100)))),
        fault(square, 1e-6, (x, y) -> Math.exp(-square(x, y, 200) / 2)),
        fault(points(150, 20, 2, 1, 3), 1e-6, radial(r -> Math.exp(-r))),
        fault(points(300, 10, 2, 1, 4), 1e-6, radial(r -> Math.exp(-12.5 * r * r))),
        fault(
            points(3000, 1, 1, 100, 5),
            1e-6,
            radial(r -> Math.exp(-500 * Math.pow(Math.sin(Math.PI * r / 7.1), 2)))),
        fault(square, 1e-6, radial(r -> r < 0.25 ? 1 - 6 * r + 32 * r * r * r : 0)));
  }

  private static Arguments fault(double[][] points, double eps, PointKernel kernel) {
    return Arguments.of(eps, kernel, points);
  }

  /** On every so-manyth column. */
  private static double error(H2Matrix matrix, double[][] points, PointKernel kernel, int stride) {
    double[][] units = new double[points.length / stride][points.length];
    for (int k = 0; k < units.length; k++) {
      units[k][k * stride] = 1;
    }
    double[][] columns = stride == 1 ? matrix.transpose().toDense() : matrix.apply(units);
    double error = 0;
    double norm = 0;
    for (int k = 0; k < units.length; k++) {
      for (int i = 0; i < points.length; i++) {
        double exact = kernel.value(points[i], points[k * stride]);
        error += (columns[k][i] - exact) * (columns[k][i] - exact);
        norm += exact * exact;
      }
    }
    return Math.sqrt(error / norm);
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("faults")
  @Tag("long")
  void roughKernelsAndRepeatedPointsMeetTheTolerance(
      double eps, PointKernel kernel, double[][] points) {
    H2Matrix matrix = H2Matrix.ofPoints(points, PointKernel.symmetric(kernel), Tolerance.of(eps));
    double error = error(matrix, points, kernel, 1);
    assertTrue(error <= eps, "off by " + error);
    assertTrue(matrix.measuredError().orElseThrow() <= eps);
  }

  /** Too many points to compute every entry from the start. */
  @ParameterizedTest
  @ValueSource(ints = {200, 3000})
  @Tag("long")
  void aRidgeIsFoundAmongManyPoints(int stretch) {
    double[][] points = points(5000, 1, 2, 1, stretch);
    PointKernel kernel = PointKernel.symmetric((x, y) -> Math.exp(-square(x, y, stretch) / 2));
    assertTrue(
        error(H2Matrix.ofPoints(points, kernel, Tolerance.of(1e-4)), points, kernel, 1) <= 1e-4);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 20})
  @Tag("long")
  void aSmoothKernelStaysCheapOnManyPoints(int copies) {
    double[][] points = points(20_000 / copies, copies, 2, 1, 6);
    PointKernel kernel = radial(r -> Math.exp(-r));
    LongAdder calls = new LongAdder();
    H2Matrix matrix =
        H2Matrix.ofPoints(
            points,
            (x, y) -> {
              calls.increment();
              return kernel.value(x, y);
            },
            Tolerance.of(1e-6));
    assertTrue(calls.sum() < 0.3 * 20_000 * 20_000, calls + " entries");
    assertTrue(error(matrix, points, kernel, 500) <= 1e-6);
  }

  @Test
  @Tag("long")
  void aRoughKernelOnTooManyPointsIsRefused() {
    String message =
        assertThrows(
                ArithmeticException.class,
                () ->
                    H2Matrix.ofPoints(
                        points(40_000, 1, 2, 1, 7),
                        (x, y) -> Math.exp(-Math.abs(x[0] - y[0])),
                        Tolerance.of(1e-6)))
            .getMessage();
    assertTrue(message.contains("not smooth") && message.contains("x = ["), message);
  }

  @Test
  void aSymmetricMatrixIsStoredOnceAndAFalseClaimIsFound() {
    double[][] points = points(400, 3, 2, 1, 8);
    PointKernel kernel = radial(r -> 1 / (0.1 + r));
    H2Matrix half = H2Matrix.ofPoints(points, PointKernel.symmetric(kernel), Tolerance.of(1e-6));
    assertTrue(half.isSymmetric() && error(half, points, kernel, 1) <= 1e-6);
    assertTrue(
        half.storageBytes()
            < 0.6 * H2Matrix.ofPoints(points, kernel, Tolerance.of(1e-6)).storageBytes());
    PointKernel skew = PointKernel.symmetric((x, y) -> (1 + x[0]) * kernel.value(x, y));
    assertTrue(
        assertThrows(
                ArithmeticException.class,
                () -> H2Matrix.ofPoints(points, skew, Tolerance.of(1e-6)))
            .getMessage()
            .contains("not symmetric"));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void aListenerHearsTheProgressAndAnInterruptionStopsIt(int threads) {
    double[][] points = points(20_000, 1, 2, 1, 9);
    Thread caller = Thread.currentThread();
    List<Double> heard = new CopyOnWriteArrayList<>();
    Compute compute =
        Compute.of(Blas.AUTO, threads)
            .with(
                (phase, fraction) -> {
                  heard.add(fraction);
                  if (fraction > 0.05 && fraction < 1) {
                    caller.interrupt();
                  }
                });
    assertThrows(
        CancellationException.class,
        () ->
            H2Matrix.ofPoints(
                points,
                points,
                radial(r -> Math.exp(-r)),
                Tolerance.of(1e-6),
                Partitioning.standard(),
                compute));
    assertTrue(Thread.interrupted());
    assertEquals(0, heard.get(0));
    assertEquals(heard.stream().sorted().toList(), heard);
    assertTrue(heard.get(heard.size() - 2) < 0.9);
  }
}
