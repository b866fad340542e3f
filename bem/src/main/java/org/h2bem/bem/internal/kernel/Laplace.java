package org.h2bem.bem.internal.kernel;

import static org.h2bem.bem.internal.kernel.Scratch.LANES;

/** 1/(4πr). */
public final class Laplace extends RadialKernel {
  public static final Laplace INSTANCE = new Laplace();

  private Laplace() {}

  @Override
  void profile(double[] r, double[] out, int n) {
    LANES.reciprocal(QUARTER_PI, r, out, n);
  }

  @Override
  void slope(double[] r, double[] out, int n) {
    LANES.multiply(r, r, out, n);
    LANES.reciprocal(-QUARTER_PI, out, out, n);
  }
}
