package org.h2bem.bem.internal.special;

/** E₁(x) = ∫ exp(−t)/t dt from x to ∞. */
public final class ExponentialIntegral {
  private static final double EULER = 0.5772156649015329;

  private ExponentialIntegral() {}

  /** By its series up to 1, and by its continued fraction beyond. NaN for x &lt; 0. */
  public static double of(double x) {
    double tail = 0;
    if (x > 1) {
      for (int k = 10 + (int) (110 / x); k > 0; k--) {
        tail = (double) k * k / (x + 2 * k + 1 - tail);
      }
      return Math.exp(-x) / (x + 1 - tail);
    }
    for (int k = 20; k > 0; k--) {
      tail = x / k * (1.0 / k - tail);
    }
    return tail - EULER - Math.log(x);
  }
}
