package org.h2bem.benchmarks;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.h2bem.bem.Kernels;
import org.h2bem.bem.PointCloud;
import org.h2bem.core.Blas;
import org.h2bem.core.Compute;
import org.h2bem.core.H2Matrix;
import org.h2bem.core.Partitioning;
import org.h2bem.core.PointKernel;
import org.h2bem.core.Tolerance;

/**
 * Matrices from points, warm: beside a release's lambdas, on a million points, and on two threads.
 */
public final class PointsBenchmark {
  private static final int SIZE = 32_768;
  private static final String SINGULAR = "1/r";
  private static final String DECAYING = "exp(-r/0.3)";

  private PointsBenchmark() {}

  /**
   * A release's launcher and the groups, where none means all. The release runs this class with
   * "lambda", a kernel and a tolerance.
   */
  public static void main(String[] args) {
    Locale.setDefault(Locale.ROOT);
    if (args[0].equals("lambda")) {
      Trial trial = warm(lambda(args[1], Double.parseDouble(args[2])));
      System.out.println(trial.seconds() + " " + trial.megabytes() + " " + trial.error());
      return;
    }
    Predicate<String> wanted = group -> args.length == 1 || List.of(args).contains(group);
    if (wanted.test("released")) {
      beside(args[0], SINGULAR, 1e-4);
      beside(args[0], DECAYING, 1e-4);
      beside(args[0], SINGULAR, 1e-8);
    }
    if (wanted.test("growth")) {
      Supplier<H2Matrix> large = formula(SINGULAR, 1_000_000, 1e-4, 1);
      Supplier<H2Matrix> small = formula(SINGULAR, 30_000, 1e-4, 1);
      warm(small);
      Trial.compare(
          "a million points over 30 000, which is 33.3 if each costs the same",
          Trial.ROUNDS,
          "a million",
          () -> Trial.ofMatrix(large),
          "30 000",
          () -> warm(small));
      Supplier<H2Matrix> shared = formula(SINGULAR, 1_000_000, 1e-4, 2);
      Trial.compare(
          "a million points, one thread over two",
          Trial.ROUNDS,
          "one",
          () -> Trial.ofMatrix(large),
          "two",
          () -> Trial.ofMatrix(shared));
    }
  }

  private static void beside(String release, String kernel, double eps) {
    Trial released = released(release, kernel, eps);
    Trial.compare(
        kernel + " at " + eps + " as a formula",
        1,
        "the release's lambda",
        () -> released,
        "now",
        () -> warm(formula(kernel, SIZE, eps, 1)));
    Trial.compare(
        kernel + " at " + eps + " as a lambda",
        1,
        "released",
        () -> released,
        "now",
        () -> released(System.getProperty("h2bem.launcher"), kernel, eps));
  }

  /** The median of some turns, after as many for the compiler as take five seconds. */
  private static Trial warm(Supplier<H2Matrix> work) {
    double spent = 0;
    while (spent < 5) {
      spent += Trial.ofMatrix(work).seconds();
    }
    return Trial.median(Stream.generate(() -> Trial.ofMatrix(work)).limit(Trial.ROUNDS).toList());
  }

  /** In a process of its own, where no other lambda has been compiled. */
  private static Trial released(String launcher, String kernel, double eps) {
    try {
      Process process =
          new ProcessBuilder(launcher, "lambda", kernel, Double.toString(eps))
              .redirectError(ProcessBuilder.Redirect.INHERIT)
              .start();
      double[] figures =
          Arrays.stream(
                  new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8)
                      .strip()
                      .split(" ", -1))
              .mapToDouble(Double::parseDouble)
              .toArray();
      return new Trial(figures[0], figures[1], figures[2]);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** On the unit sphere for the singular kernel, and otherwise in the unit cube. */
  private static double[][] points(String kernel, int size) {
    Random random = new Random(1);
    return Stream.generate(
            () -> {
              if (!kernel.equals(SINGULAR)) {
                return random.doubles(3).toArray();
              }
              double[] x = {random.nextGaussian(), random.nextGaussian(), random.nextGaussian()};
              double length = distance(x, new double[3]);
              return Arrays.stream(x).map(coordinate -> coordinate / length).toArray();
            })
        .limit(size)
        .toArray(double[][]::new);
  }

  private static double distance(double[] x, double[] y) {
    return Math.sqrt(
        (x[0] - y[0]) * (x[0] - y[0])
            + (x[1] - y[1]) * (x[1] - y[1])
            + (x[2] - y[2]) * (x[2] - y[2]));
  }

  private static Supplier<H2Matrix> lambda(String kernel, double eps) {
    double[][] points = points(kernel, SIZE);
    PointKernel function =
        PointKernel.symmetric(
            kernel.equals(SINGULAR)
                ? (x, y) -> {
                  double r = distance(x, y);
                  return r == 0 ? 0 : 1 / r;
                }
                : (x, y) -> Math.exp(-distance(x, y) / 0.3));
    return () ->
        H2Matrix.ofPoints(
            points,
            points,
            function,
            Tolerance.of(eps),
            Partitioning.standard(),
            Compute.of(Blas.AUTO, 1));
  }

  private static Supplier<H2Matrix> formula(String kernel, int size, double eps, int threads) {
    PointCloud cloud = PointCloud.of(points(kernel, size)).with(Compute.of(Blas.AUTO, threads));
    return () ->
        (kernel.equals(SINGULAR) ? cloud.withDiagonal(0, 0) : cloud)
            .matrix(Kernels.formula(kernel, Map.of()), Tolerance.of(eps));
  }
}
