package org.h2bem.bem.internal.kernel;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.h2bem.bem.Kernel;
import org.h2bem.bem.Layer;
import org.h2bem.core.internal.dense.Matrix;

/**
 * α g + β ∂g/∂n(y) for a kernel g, in real channels. Both terms come from one pass over a batch, so
 * that they share r and all that the kernel makes of it.
 */
public final class Integrand {
  private final Kernel kernel;
  private final Complex alpha;
  private final Complex beta;
  private final Channels channels;

  /** Channel c is Σ ofValue[c][k] g_k + ofSlope[c][k] ∂g_k/∂n over the kernel's own channels k. */
  private final double[][] ofValue;

  private final double[][] ofSlope;
  private final boolean mixes;
  private final double valueWeight;
  private final double slopeWeight;

  private Integrand(Kernel kernel, Complex alpha, Complex beta, boolean complex, boolean mixes) {
    this.kernel = kernel;
    this.alpha = alpha;
    this.beta = beta;
    this.mixes = mixes;
    valueWeight = alpha.abs();
    slopeWeight = beta.abs();
    Channels own = Channels.of(kernel);
    int numbers = own.dimension() * own.dimension() * (complex ? 2 : 1);
    channels =
        mixes ? new Channels(own.dimension(), complex, IntStream.range(0, numbers).toArray()) : own;
    ofValue = mixture(own, alpha);
    ofSlope = mixture(own, beta);
  }

  /** g itself, or its normal derivative. */
  public static Integrand of(Kernel kernel, Layer layer) {
    return layer == Layer.SINGLE
        ? of(kernel, Complex.ONE, Complex.ZERO)
        : of(kernel, Complex.ZERO, Complex.ONE);
  }

  public static Integrand of(Kernel kernel, Complex alpha, Complex beta) {
    boolean pure = alpha.plus(beta).equals(Complex.ONE) && (alpha.isZero() || beta.isZero());
    return new Integrand(
        kernel, alpha, beta, kernel.isComplex() || alpha.im() != 0 || beta.im() != 0, !pure);
  }

  private double[][] mixture(Channels own, Complex factor) {
    double[][] mixture = new double[channels.count()][own.count()];
    int width = channels.complex() ? 2 : 1;
    for (int c = 0; c < mixture.length; c++) {
      if (!mixes) {
        mixture[c][c] = factor.re();
        continue;
      }
      boolean real = c % width == 0;
      int entry = c / width * (own.complex() ? 2 : 1);
      mixture[c][own.ofComponent()[entry]] += real ? factor.re() : factor.im();
      if (own.complex()) {
        mixture[c][own.ofComponent()[entry + 1]] += real ? -factor.im() : factor.re();
      }
    }
    return mixture;
  }

  /** The same with a channel of its own for each component. */
  public Integrand withAllChannels() {
    return IntStream.range(0, channels.ofComponent().length)
            .allMatch(c -> channels.ofComponent()[c] == c)
        ? this
        : new Integrand(kernel, alpha, beta, channels.complex(), true);
  }

  /** α ∂g/∂n(y). */
  public Integrand derivative() {
    return new Integrand(kernel, Complex.ZERO, alpha, channels.complex(), mixes);
  }

  /** g alone, with as many real unknowns to a point as this has. */
  public Integrand plain() {
    boolean widened = channels.complex() != kernel.isComplex();
    return new Integrand(
        kernel,
        Complex.ONE,
        Complex.ZERO,
        channels.complex(),
        widened || channels.count() != Channels.of(kernel).count());
  }

  public Kernel kernel() {
    return kernel;
  }

  public Channels channels() {
    return channels;
  }

  /** |α| or |β|. */
  public double weight(Layer layer) {
    return layer == Layer.SINGLE ? valueWeight : slopeWeight;
  }

  public boolean has(Layer layer) {
    return weight(layer) > 0;
  }

  /** Whether exchanging x and y transposes the value. */
  public boolean isSymmetric() {
    return beta.isZero() && kernel.isSymmetric();
  }

  /** Whether the kernel is 1/(4πr), whose integrals over a triangle have closed forms. */
  public boolean hasClosedForms() {
    return kernel instanceof Laplace;
  }

  /** Whether a {@link Laplace#sum fused loop} gives this integrand. */
  public boolean isFused() {
    return hasClosedForms() && !mixes;
  }

  /** What numbers for the kernel's own channels become in one of the two terms. */
  public double[] mixed(Layer layer, double[] own) {
    return Arrays.stream(layer == Layer.SINGLE ? ofValue : ofSlope)
        .mapToDouble(row -> IntStream.range(0, own.length).mapToDouble(k -> row[k] * own[k]).sum())
        .toArray();
  }

  /** The channels, in arrays that the batch's next evaluation overwrites. */
  public double[][] evaluate(Batch batch) {
    if (!mixes) {
      return batch.evaluate(kernel, beta.isZero() ? Layer.SINGLE : Layer.DOUBLE);
    }
    if (kernel instanceof Acoustic wave) {
      double[][] sum = batch.outputs(0, 2);
      wave.evaluateSum(batch, alpha, beta, sum);
      return sum;
    }
    int own = ofValue[0].length;
    boolean both = !alpha.isZero() && !beta.isZero();
    double[][] parts =
        both
            ? batch.evaluateBoth(kernel)
            : batch.evaluate(kernel, beta.isZero() ? Layer.SINGLE : Layer.DOUBLE);
    double[][] out = batch.outputs(2 * own, channels.count());
    for (int c = 0; c < out.length; c++) {
      Arrays.fill(out[c], 0, Matrix.paddedLength(batch.size()), 0);
      for (int k = 0; k < parts.length; k++) {
        double factor = (k >= own || alpha.isZero() ? ofSlope : ofValue)[c][k % own];
        if (factor != 0) {
          Scratch.LANES.add(out[c], factor, parts[k], out[c], batch.size());
        }
      }
    }
    return out;
  }
}
