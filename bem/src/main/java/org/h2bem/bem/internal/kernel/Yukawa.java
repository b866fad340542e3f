package org.h2bem.bem.internal.kernel;

import static org.h2bem.bem.internal.kernel.Scratch.LANES;

import org.h2bem.bem.Layer;

/** exp(−κr)/(4πr). */
public final class Yukawa extends PaddedKernel {
  private final double kappa;

  public Yukawa(double kappa) {
    this.kappa = kappa;
  }

  public double kappa() {
    return kappa;
  }

  @Override
  public boolean isRadial() {
    return true;
  }

  @Override
  public void evaluate(Batch pairs, Layer layer, double[][] channels) {
    double[] out = channels[0];
    int n = pairs.size();
    double[] r = pairs.distances();
    LANES.affine(r, -kappa, Math.log(Laplace.INV_FOUR_PI), out, n);
    LANES.exp(out, out, n);
    LANES.divide(out, r, out, n);
    if (layer == Layer.DOUBLE) {
      // ∂g/∂n = −(κ + 1/r) g ∂r/∂n
      double[] factor = Scratch.ofThread().array(0, n);
      LANES.reciprocal(-1, r, factor, n);
      LANES.affine(factor, 1, -kappa, factor, n);
      LANES.multiply(out, factor, out, n);
      LANES.multiply(out, pairs.distanceDerivatives(), out, n);
    }
  }
}
