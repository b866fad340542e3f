package org.h2bem.benchmarks;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.h2bem.bem.internal.kernel.Complex;
import org.joml.Vector3d;

/** The wave exp(ikz) at the unit sphere, by its series. */
final class SphereSeries {
  private static final int TERMS = 30;

  private SphereSeries() {}

  /** j_l + i y_l, by the power series of j and the recurrence of y. */
  private static Complex hankel(int l, double x) {
    double term =
        IntStream.rangeClosed(1, l).mapToDouble(k -> x / (2 * k + 1)).reduce(1, (a, b) -> a * b);
    double j = 0;
    for (int k = 1; k < 3 * TERMS; k++) {
      j += term;
      term *= -x * x / (2 * k * (2 * l + 2 * k + 1));
    }
    double[] y = {Math.sin(x) / x, -Math.cos(x) / x};
    for (int k = 0; k < l; k++) {
      y = new double[] {y[1], (2 * k + 1) / x * y[1] - y[0]};
    }
    return new Complex(j, y[1]);
  }

  /** The real and the imaginary part at each point. */
  static double[] softField(double k, double[][] points) {
    return Arrays.stream(points)
        .map(Vector3d::new)
        .flatMapToDouble(
            x -> {
              Complex sum = Complex.ZERO;
              double[] legendre = {0, 1};
              for (int l = 0; l < TERMS; l++) {
                sum =
                    sum.plus(
                        new Complex(0, l * Math.PI / 2)
                            .exp()
                            .times(hankel(l, k).reciprocal())
                            .times(hankel(l, k * x.length()))
                            .times(-(2 * l + 1) * hankel(l, k).re() * legendre[1]));
                legendre =
                    new double[] {
                      legendre[1],
                      ((2 * l + 1) * x.z / x.length() * legendre[1] - l * legendre[0]) / (l + 1)
                    };
              }
              return DoubleStream.of(sum.re(), sum.im());
            })
        .toArray();
  }

  static double hardCrossSection(double k) {
    return IntStream.range(0, TERMS)
        .mapToDouble(
            l -> {
              Complex slope = hankel(l, k).times(l / k).plus(hankel(l + 1, k).times(-1));
              return 4 * Math.PI / (k * k) * (2 * l + 1) * Math.pow(slope.re() / slope.abs(), 2);
            })
        .sum();
  }
}
