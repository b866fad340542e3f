package org.h2bem.bem.internal.special;

import static org.h2bem.bem.internal.kernel.Scratch.LANES;

import org.apache.commons.numbers.gamma.Gamma;
import org.h2bem.bem.Layer;
import org.h2bem.bem.internal.kernel.Batch;
import org.h2bem.bem.internal.kernel.Complex;
import org.h2bem.bem.internal.kernel.PaddedKernel;

/** Matérn's covariance M_ν(s) = 2 (s/2)^ν K_ν(s) / Γ(ν) in s = rate · r. It is 1 at r = 0. */
public final class Matern extends PaddedKernel {
  private static final double LARGE = 1e100;

  private final Table values;
  private final Table slopes;

  public Matern(double nu, double rate) {
    values = Table.of(r -> r == 0 ? 1 : value(nu, rate * r));
    slopes =
        Table.of(
            r ->
                -rate
                    * (nu > 1
                        ? rate * r / (2 * (nu - 1)) * value(nu - 1, rate * r)
                        : 2
                            * Math.pow(rate * r / 2, nu)
                            * Bessel.BESSELK.of(nu - 1, rate * r)
                            / Gamma.value(nu)));
  }

  /**
   * By M_(μ+1) = M_μ + s² M_(μ−1) / (4μ(μ − 1)), whose terms stay in range where K and Γ do not.
   */
  private static double value(double nu, double s) {
    double mu = nu + 1 - Math.ceil(nu);
    Complex[] k = Bessel.scaledPair(mu, new Complex(s, 0));
    double factor = 2 * Math.pow(s / 2, mu) / Gamma.value(mu);
    double low = factor * k[0].re();
    double high = factor * s / (2 * mu) * k[1].re();
    double exponent = -s;
    for (int step = 1; step < Math.ceil(nu); step++) {
      double next = high + s * s * low / (4 * (mu + step) * (mu + step - 1));
      double scale = next > LARGE ? 1 / LARGE : 1;
      low = high * scale;
      high = next * scale;
      exponent -= Math.log(scale);
    }
    return exponent > -700 ? low * Math.exp(exponent) : Math.exp(Math.log(low) + exponent);
  }

  @Override
  public boolean isRadial() {
    return true;
  }

  @Override
  public void evaluate(Batch pairs, Layer layer, double[][] out) {
    (layer == Layer.SINGLE ? values : slopes).values(pairs.distances(), pairs.size(), out);
    if (layer == Layer.DOUBLE) {
      LANES.multiply(out[0], pairs.distanceDerivatives(), out[0], pairs.size());
    }
  }
}
