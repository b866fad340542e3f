package org.h2bem.bem.internal.kernel;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.h2bem.bem.Kernel;
import org.h2bem.bem.Kernels;
import org.h2bem.bem.Layer;
import org.h2bem.bem.internal.formula.FormulaKernel;
import org.h2bem.core.internal.dense.Matrix;
import org.jspecify.annotations.Nullable;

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

  /**
   * What is evaluated in place of the two layers, if they are no plain derivative along one normal.
   */
  private final @Nullable PaddedKernel written;

  private Integrand(Kernel kernel, Complex alpha, Complex beta, boolean complex, boolean mixes) {
    this(
        kernel,
        alpha,
        beta,
        complex,
        mixes,
        kernel instanceof Kelvin kelvin && !beta.isZero() ? kelvin.sum(alpha, beta) : null);
  }

  private Integrand(
      Kernel kernel,
      Complex alpha,
      Complex beta,
      boolean complex,
      boolean mixes,
      @Nullable PaddedKernel written) {
    this.kernel = kernel;
    this.alpha = alpha;
    this.beta = beta;
    this.mixes = mixes;
    this.written = written;

    valueWeight = alpha.abs();
    slopeWeight = beta.abs() * Kelvin.modulus(kernel);
    Channels own = Channels.of(kernel);
    channels =
        written != null ? written.channels() : mixes ? Channels.all(own.dimension(), complex) : own;
    ofValue = mixture(own, alpha);
    ofSlope = mixture(own, beta);
  }

  /** A matrix whose rows are all ∇g in x, for g = exp(ikr)/(4πr). */
  public static Integrand gradient(Complex k) {
    Map<String, Double> parameters = new HashMap<>();
    FormulaKernel.put(parameters, "k", k, k.im() != 0);
    String row = "[x1-y1, x2-y2, x3-y3]";
    return new Integrand(
        Kernels.acoustic(k.re(), k.im()),
        Complex.ZERO,
        Complex.ONE,
        true,
        false,
        new FormulaKernel(
            "["
                + String.join(", ", row, row, row)
                + "]*(exp(i*k*r)*((i*k*r-1)*(1/(4*pi)*(1/r)^3)))",
            parameters));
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
        WithNormals.ifRead(kernel),
        alpha,
        beta,
        kernel.isComplex() || alpha.im() != 0 || beta.im() != 0,
        !pure);
  }

  private double[][] mixture(Channels own, Complex factor) {
    double[][] mixture = new double[channels.count()][own.count()];
    int width = channels.complex() ? 2 : 1;
    for (int c = 0; c < mixture.length && written == null; c++) {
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
        widened || (written == null && channels.count() != Channels.of(kernel).count()));
  }

  public Kernel kernel() {
    return kernel;
  }

  public Channels channels() {
    return channels;
  }

  /** Whether a batch must hold the normals. */
  public boolean needsNormals() {
    return has(Layer.DOUBLE) || PaddedKernel.readsNormals(kernel);
  }

  /** Whether it is a traction, whose integral on a triangle is only a principal value. */
  public boolean isTraction() {
    return kernel instanceof Kelvin && has(Layer.DOUBLE);
  }

  /** About the factor of the kernel's size, or of its gradient's. */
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
    return kernel instanceof Laplace && written == null;
  }

  /** Whether it is known to solve Laplace's, Yukawa's or Helmholtz's equation in each point. */
  public boolean isFreeSpace() {
    return kernel instanceof Laplace || kernel instanceof Yukawa || kernel instanceof Acoustic;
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
    if (written != null) {
      return batch.evaluate(written, Layer.SINGLE);
    }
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

  /** Whether it is evaluated as its two layers, so that a series of the kernel gives one of it. */
  public boolean isLayered() {
    return written == null;
  }

  /** If it is a real sum of Kelvin's solution and its traction. */
  public Optional<Kelvin.Weights> kelvin() {
    return kernel instanceof Kelvin solid && !channels.complex()
        ? Optional.of(solid.weights(alpha.re(), beta.re()))
        : Optional.empty();
  }
}
