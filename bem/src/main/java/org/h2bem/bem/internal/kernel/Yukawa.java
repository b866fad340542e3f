package org.h2bem.bem.internal.kernel;

import static org.h2bem.bem.internal.kernel.Scratch.LANES;

/** exp(−κr)/(4πr). */
public final class Yukawa extends RadialKernel {
  private final double kappa;

  public Yukawa(double kappa) {
    this.kappa = kappa;
  }

  @Override
  void profile(double[] r, double[] out, int n) {
    LANES.affine(r, -kappa, Math.log(QUARTER_PI), out, n);
    LANES.exp(out, out, n);
    LANES.divide(out, r, out, n);
  }

  /** f′ = −(κ + 1/r) f. */
  @Override
  void slope(double[] r, double[] out, int n) {
    profile(r, out, n);
    double[] factor = Scratch.ofThread().array(0, n);
    LANES.reciprocal(-1, r, factor, n);
    LANES.affine(factor, 1, -kappa, factor, n);
    LANES.multiply(out, factor, out, n);
  }
}
