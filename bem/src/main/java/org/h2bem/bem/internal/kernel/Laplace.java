package org.h2bem.bem.internal.kernel;

import static org.h2bem.bem.internal.kernel.Scratch.LANES;

/** 1/(4πr), straight from r², with no square root or division. */
public final class Laplace extends PaddedKernel {
  public static final Laplace INSTANCE = new Laplace();

  /** 1/(4π). */
  public static final double QUARTER_PI = 1 / (4 * Math.PI);

  private Laplace() {}

  @Override
  public boolean isRadial() {
    return true;
  }

  @Override
  protected void evaluate(Batch pairs, Layer layer, double[] out) {
    int n = pairs.size();
    pairs.fillSquares(out);
    LANES.inverseRoot(layer == Layer.SINGLE ? QUARTER_PI : 1, out, out, n);
    if (layer == Layer.DOUBLE) {
      // −(y − x)·n / (4πr³)
      double[] factor = Scratch.ofThread().array(0, n);
      pairs.fillProjections(factor);
      LANES.affine(factor, -QUARTER_PI, 0, factor, n);
      LANES.multiply(factor, out, factor, n);
      LANES.multiply(factor, out, factor, n);
      LANES.multiply(factor, out, out, n);
    }
  }
}
