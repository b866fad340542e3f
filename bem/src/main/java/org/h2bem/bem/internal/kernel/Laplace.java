package org.h2bem.bem.internal.kernel;

import static org.h2bem.bem.internal.kernel.Scratch.LANES;

import org.h2bem.bem.Kernel;
import org.h2bem.bem.Layer;

/** 1/(4πr). */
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
  protected void evaluate(Batch pairs, Layer layer, double[][] channels) {
    double[] out = channels[0];
    int n = pairs.size();
    LANES.reciprocal(layer == Layer.SINGLE ? QUARTER_PI : 1, pairs.distances(), out, n);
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

  /** A kernel's channels minus their multiples of this one, which is computed into {@code work}. */
  public static double[][] remainder(
      Kernel kernel, Layer layer, double[] multiples, Batch batch, double[] work) {
    double[][] values = batch.evaluate(kernel, layer);
    boolean known = false;
    for (int c = 0; c < values.length; c++) {
      if (multiples[c] != 0) {
        if (!known) {
          INSTANCE.evaluate(batch, layer, new double[][] {work});
          known = true;
        }
        LANES.add(values[c], -multiples[c], work, values[c], batch.size());
      }
    }
    return values;
  }
}
