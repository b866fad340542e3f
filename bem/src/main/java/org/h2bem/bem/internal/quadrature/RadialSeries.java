package org.h2bem.bem.internal.quadrature;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.h2bem.bem.Layer;
import org.h2bem.bem.internal.kernel.Laplace;
import org.h2bem.bem.internal.kernel.ListBatch;
import org.h2bem.core.internal.dense.Dense;

/**
 * A kernel of r alone as Σ bⱼ rʲ⁻¹/(4π) on 0 &lt; r ≤ D, from Chebyshev's series of 4πr · g. Each
 * power has closed forms on a triangle, so thin gaps and slivers cost no more than they do for
 * Laplace's kernel.
 *
 * @param powers for each j, the integrand's two layers of that power
 * @param cancellation how many times the sum its terms are
 */
record RadialSeries(List<LaplacePart> powers, double cancellation) {
  private static final int NODES = 24;
  private static final int MAX_DEGREE = 16;
  private static final double MAX_CANCELLATION = 100;

  /** The share of the accuracy for the terms that are left out. */
  private static final double SHARE = 0.25;

  /** Empty if the kernel is not analytic enough, or varies too much over that distance. */
  static Optional<RadialSeries> of(Setting setting, double reach) {
    // A bounded kernel is expanded itself, so that no error of the series is singular.
    int shift = LaplacePart.of(setting).isZero() ? 1 : 0;
    ListBatch batch = new ListBatch().start(NODES, new double[3]);
    double[] r = batch.steps().positions()[0];
    Arrays.setAll(r, k -> reach * (1 + Math.cos(Math.PI * (k + 0.5) / NODES)) / 2);
    double[][] chebyshev =
        Arrays.stream(batch.evaluate(setting.integrand().kernel(), Layer.SINGLE))
            .map(
                g ->
                    IntStream.range(0, NODES)
                        .mapToDouble(
                            n ->
                                IntStream.range(0, NODES)
                                        .mapToDouble(
                                            k ->
                                                (shift == 0 ? r[k] : 1)
                                                    * g[k]
                                                    * Math.cos(Math.PI * n * (k + 0.5) / NODES))
                                        .sum()
                                    * (n == 0 ? 1 : 2)
                                    / NODES
                                    / Laplace.INV_FOUR_PI)
                        .toArray())
            .toArray(double[][]::new);
    // Most points of a close pair lie about a third of its extent apart.
    double typical = reach / 3;
    double whole =
        setting.profile().sizeAt(typical) * (shift == 0 ? typical : 1) / Laplace.INV_FOUR_PI;
    double size =
        shift == 0 || !setting.isSteep()
            ? whole
            : Math.min(
                whole, setting.profile().gradientAt(typical) * typical / Laplace.INV_FOUR_PI);
    int degree = NODES - 1;
    for (double tail = 0; degree > 0; degree--) {
      int n = degree;
      double term =
          Math.max(
              0,
              Arrays.stream(chebyshev).mapToDouble(own -> Math.abs(own[n])).sum()
                  - 16 * Dense.ULP * whole);
      tail += term * (setting.isSteep() ? 2 * n : 1);
      if (!(tail <= SHARE * setting.accuracy() * size)) {
        break;
      }
    }
    List<LaplacePart> powers = new ArrayList<>();
    if (shift > 0) {
      powers.add(LaplacePart.of(setting.integrand(), new double[chebyshev.length]));
    }
    double terms = 0;
    for (int j = 0; j <= degree; j++) {
      int power = j;
      int last = degree;
      double[] own =
          Arrays.stream(chebyshev)
              .mapToDouble(series -> monomial(series, last, power) / Math.pow(reach, power))
              .toArray();
      terms +=
          j < shift && !setting.integrand().has(Layer.SINGLE)
              ? 0
              : Cubature.size(own) * Math.pow(reach / 2, j);
      powers.add(LaplacePart.of(setting.integrand(), own));
    }
    return Optional.of(new RadialSeries(powers, Math.max(1, terms / size)))
        .filter(
            series -> powers.size() <= MAX_DEGREE + 1 && series.cancellation <= MAX_CANCELLATION);
  }

  /** The coefficient of tʲ in Σ cₙ Tₙ(2t − 1) up to a degree. */
  private static double monomial(double[] series, int degree, int j) {
    double sum = 0;
    for (int n = j; n <= degree; n++) {
      double coefficient = n % 2 == 0 ? 1 : -1;
      for (int k = 0; k < j; k++) {
        coefficient *= -2.0 * (n * n - k * k) / ((2 * k + 1) * (k + 1));
      }
      sum += series[n] * coefficient;
    }
    return sum;
  }
}
