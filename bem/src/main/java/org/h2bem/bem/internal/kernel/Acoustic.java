package org.h2bem.bem.internal.kernel;

import static org.h2bem.bem.internal.kernel.Scratch.LANES;

import org.h2bem.bem.Kernel;
import org.h2bem.bem.Layer;

/** exp(ikr)/(4πr) for a complex k, with any sum of its two layers in one loop. */
public final class Acoustic extends PaddedKernel {
  private static final Channels PARTS = new Channels(1, true, new int[] {0, 1});

  /** ik. */
  private final Complex rate;

  public Acoustic(double real, double imag) {
    rate = new Complex(-imag, real);
  }

  /** k of this built-in kernel, for Maxwell's equations. */
  public static Complex waveNumber(Kernel kernel) {
    if (kernel instanceof Acoustic wave && !wave.rate.isZero()) {
      return wave.rate.times(new Complex(0, -1));
    }
    throw new IllegalArgumentException(
        "Maxwell's equations take the kernel acoustic, with a k that is not 0");
  }

  public Complex rate() {
    return rate;
  }

  @Override
  public Channels channels() {
    return PARTS;
  }

  @Override
  public boolean isRadial() {
    return true;
  }

  @Override
  public void evaluate(Batch pairs, Layer layer, double[][] out) {
    evaluateSum(
        pairs,
        layer == Layer.SINGLE ? Complex.ONE : Complex.ZERO,
        layer == Layer.SINGLE ? Complex.ZERO : Complex.ONE,
        out);
  }

  /** α g + β ∂g/∂n = g · (α + β (ik − 1/r) (y − x)·n / r). */
  void evaluateSum(Batch pairs, Complex alpha, Complex beta, double[][] out) {
    int n = pairs.size();
    double[] r = pairs.distances();
    double[] work = Scratch.ofThread().array(0, n);
    LANES.affine(r, rate.im(), 0, work, n);
    LANES.sineAndCosine(work, out[1], out[0], n);
    if (rate.re() != 0) {
      LANES.affine(r, rate.re(), 0, work, n);
      LANES.exp(work, work, n);
      LANES.multiply(out[0], work, out[0], n);
      LANES.multiply(out[1], work, out[1], n);
    }
    if (!beta.isZero()) {
      pairs.fillProjections(work);
    }
    Complex a = alpha.times(Laplace.INV_FOUR_PI);
    Complex c = beta.times(-Laplace.INV_FOUR_PI);
    Complex b = c.times(rate).times(-1);
    LANES.sphericalWave(
        r, work, new double[] {a.re(), a.im(), b.re(), b.im(), c.re(), c.im()}, out[0], out[1], n);
  }
}
