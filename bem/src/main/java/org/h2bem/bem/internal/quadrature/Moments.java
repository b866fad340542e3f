package org.h2bem.bem.internal.quadrature;

/**
 * The local moments ∫∫ φ_a(x) f_c(x, y) ψ_b(y) of some pairs of triangles, for the shapes φ and ψ
 * and the integrand's channels f: one for each channel with constants, and up to nine with hats.
 *
 * @param values by {@link Setting#moment}, one number for each pair
 */
public record Moments(double[][] values) {
  static Moments zero(Setting setting, int pairs) {
    return new Moments(new double[setting.moments()][pairs]);
  }

  void set(int pair, double[] moments) {
    for (int m = 0; m < values.length; m++) {
      values[m][pair] = moments[m];
    }
  }

  /** The moments of one pair. */
  public double[] of(int pair) {
    double[] moments = new double[values.length];
    for (int m = 0; m < values.length; m++) {
      moments[m] = values[m][pair];
    }
    return moments;
  }
}
