package org.h2bem.bem.internal.kernel;

import static org.h2bem.bem.internal.kernel.Scratch.LANES;

import org.h2bem.bem.PointPairs;

/** A kernel f(r). Its normal derivative is f′(r) ∂r/∂n. */
public abstract class RadialKernel extends PaddedKernel {
  /** 1/(4π). */
  public static final double QUARTER_PI = 1 / (4 * Math.PI);

  /** out = f(r). */
  abstract void profile(double[] r, double[] out, int n);

  /** out = f′(r). */
  abstract void slope(double[] r, double[] out, int n);

  @Override
  public final boolean isRadial() {
    return true;
  }

  @Override
  protected final void evaluate(PointPairs pairs, Layer layer, double[] out) {
    if (layer == Layer.SINGLE) {
      profile(pairs.distances(), out, pairs.size());
    } else {
      slope(pairs.distances(), out, pairs.size());
      LANES.multiply(out, pairs.distanceDerivatives(), out, pairs.size());
    }
  }
}
