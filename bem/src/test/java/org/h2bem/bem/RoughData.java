package org.h2bem.bem;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.h2bem.bem.BoundarySolver.Side;
import org.h2bem.mesh.Meshes;
import org.joml.Vector3d;

/**
 * Seeded data with offsets, jumps, kinks and peaks on the unit sphere. Each feature depends on c =
 * x · axis alone, so Poisson's integral, and Neumann's, is a series of Legendre polynomials.
 */
final class RoughData {
  private static final int TERMS = 250;

  /** A function of c that is smooth from one c up to 1, and zero or negligible below it. */
  private record Feature(String formula, Vector3d axis, double from, DoubleUnaryOperator profile) {
    /** (2l + 1)/2 ∫ f Pₗ dc, by the midpoint rule in the angle, extrapolated once. */
    double[] coefficients() {
      double[] sums = new double[TERMS];
      for (int n : new int[] {20_000, 40_000}) {
        double step = Math.acos(from) / n;
        for (int k = 0; k < n; k++) {
          double angle = (k + 0.5) * step;
          double weight = profile.applyAsDouble(Math.cos(angle)) * Math.sin(angle) * step;
          double[] p = legendre(Math.cos(angle));
          for (int l = 0; l < TERMS; l++) {
            sums[l] += (n == 20_000 ? -1 : 4) / 3.0 * (l + 0.5) * weight * p[l];
          }
        }
      }
      return sums;
    }
  }

  private RoughData() {}

  private static double[] legendre(double c) {
    double[] p = new double[TERMS];
    p[0] = 1;
    p[1] = c;
    for (int l = 2; l < TERMS; l++) {
      p[l] = ((2 * l - 1) * c * p[l - 1] - (l - 1) * p[l - 2]) / l;
    }
    return p;
  }

  private static Vector3d direction(Random random) {
    return new Vector3d(random.nextGaussian(), random.nextGaussian(), random.nextGaussian())
        .normalize();
  }

  private static Feature feature(Random random) {
    Vector3d d = direction(random);
    String c = String.format(Locale.ROOT, "((%s)*x1+(%s)*x2+(%s)*x3)", d.x, d.y, d.z);
    double rim = 1 - 1.8 * Math.pow(10, -4 * Math.pow(random.nextDouble(), 2));
    double width = Math.pow(10, -0.7 - 3 * random.nextDouble());
    double height = (random.nextBoolean() ? 1 : -1) * Math.pow(10, -1.5 * random.nextDouble());
    double cap = height / (1 - rim);
    double peak = height / (width * width);
    double low = Math.max(-1, 1 - 20 * width * width);
    DoubleUnaryOperator bell = x -> peak * Math.exp(2 * (x - 1) / (width * width));
    return switch (random.nextInt(5)) {
      case 0, 1 ->
          new Feature("(" + cap + ")*(1+sign(" + c + "-(" + rim + ")))/2", d, rim, x -> cap);
      case 2 ->
          new Feature(
              "(" + cap / (1 - rim) + ")*max(0," + c + "-(" + rim + "))",
              d,
              rim,
              x -> cap * (x - rim) / (1 - rim));
      case 3 -> new Feature("(" + peak + ")*exp(2*(" + c + "-1)/" + width + "^2)", d, low, bell);
      default ->
          new Feature(
              String.format(
                  Locale.ROOT,
                  "(%s)*exp(-((x1-(%s))^2+(x2-(%s))^2+(x3-(%s))^2)/%s^2)",
                  peak,
                  d.x,
                  d.y,
                  d.z,
                  width),
              d,
              low,
              bell);
    };
  }

  /** Holds the values and the gradients against their ±, and returns the worst error over it. */
  static double check(int seed) {
    Random random = new Random(0x9E3779B97F4A7C15L * seed);
    List<Feature> features = new ArrayList<>();
    for (int k = random.nextInt(2); k < 2; k++) {
      features.add(feature(random));
    }
    int kind = random.nextInt(3);
    boolean inside = kind == 0;
    boolean neumann = kind == 2;
    double offset =
        random.nextBoolean() ? 0 : Math.pow(10, (inside ? 3 : 0.5) * random.nextDouble());
    double[][] points = new double[1 + random.nextInt(3)][];
    for (int p = 0; p < points.length; p++) {
      double radius = 1.2 + 2 * Math.pow(random.nextDouble(), 2);
      Vector3d x =
          direction(random)
              .fma(p == 0 ? 3 * random.nextDouble() : 0, features.get(0).axis)
              .normalize(inside ? 1 / radius : radius);
      points[p] = new double[] {x.x, x.y, x.z};
    }
    boolean gradients = random.nextInt(3) == 0;
    double accuracy = Math.pow(10, -2 - 1.3 * random.nextDouble());
    String formula =
        offset + features.stream().map(f -> "+" + f.formula).collect(Collectors.joining());
    Side side = inside ? Side.INTERIOR : Side.EXTERIOR;
    long start = System.nanoTime();
    Estimate<BoundarySolution> found =
        Refined.to(accuracy)
            .at(points, gradients)
            .solve(
                Meshes.sphere(8),
                solver ->
                    neumann
                        ? solver.neumannOf(Kernels.laplace(), side, Known.field(formula))
                        : solver.dirichletOf(Kernels.laplace(), side, Known.field(formula)));
    List<double[]> series = features.stream().map(Feature::coefficients).toList();
    series.get(0)[0] += offset;
    ToDoubleFunction<Vector3d> exact =
        x -> {
          double sum = 0;
          for (int k = 0; k < features.size(); k++) {
            double[] p = legendre(x.dot(features.get(k).axis) / x.length());
            for (int l = 0; l < TERMS; l++) {
              sum +=
                  series.get(k)[l]
                      * p[l]
                      * Math.pow(x.length(), inside ? l : -l - 1)
                      / (neumann ? -l - 1 : 1);
            }
          }
          return sum;
        };
    double worst = 0;
    for (int p = 0; p < points.length; p++) {
      Vector3d x = new Vector3d(points[p]);
      Answer answer = found.answer();
      worst =
          Math.max(
              worst,
              Math.abs(answer.get("values").real()[p] - exact.applyAsDouble(x))
                  / answer.scales().get("values"));
      for (int axis = 0; gradients && axis < 3; axis++) {
        Vector3d step = new Vector3d().setComponent(axis, 1e-4);
        double slope =
            (exact.applyAsDouble(new Vector3d(x).add(step))
                    - exact.applyAsDouble(new Vector3d(x).sub(step)))
                / 2e-4;
        worst =
            Math.max(
                worst,
                Math.abs(answer.get("gradients").real()[3 * p + axis] - slope)
                    / answer.scales().get("gradients"));
      }
    }
    Estimate.Step last = found.steps().get(found.steps().size() - 1);
    System.out.printf(
        "rough data %d: kind %d, E %.0e, true %.1e, estimate %.1e, ratio %.2f, n %d, degree %d, %.1f s%n",
        seed,
        kind,
        accuracy,
        worst,
        found.error(),
        worst / found.error(),
        last.triangles(),
        last.degree(),
        (System.nanoTime() - start) / 1e9);
    assertTrue(
        worst <= found.error(), seed + ": " + formula + " at " + Arrays.deepToString(points));
    return worst / found.error();
  }
}
