package org.h2bem.core;

import java.util.Arrays;
import org.h2bem.core.internal.Internal;

/**
 * A complex vector, as two arrays of one length. They are shared, not copied.
 *
 * @param real the real parts
 * @param imag the imaginary parts
 */
public record ComplexVector(double[] real, double[] imag) {
  /** Throws {@link IllegalArgumentException} if the lengths differ. */
  public ComplexVector {
    if (real.length != imag.length) {
      throw new IllegalArgumentException(
          "there are " + real.length + " real parts, but " + imag.length + " imaginary ones");
    }
  }

  /** A real vector as a complex one. */
  public static ComplexVector of(double[] real) {
    return new ComplexVector(real, new double[real.length]);
  }

  /** The number of entries. */
  public int size() {
    return real.length;
  }

  /**
   * Not API: from real and imaginary parts in turn.
   *
   * @hidden
   */
  @Internal
  public static ComplexVector ofInterleaved(double[] parts) {
    ComplexVector z = of(new double[parts.length / 2]);
    for (int i = 0; i < z.size(); i++) {
      z.real[i] = parts[2 * i];
      z.imag[i] = parts[2 * i + 1];
    }
    return z;
  }

  /**
   * Not API: real and imaginary parts in turn.
   *
   * @hidden
   */
  @Internal
  public double[] interleaved() {
    double[] parts = new double[2 * size()];
    for (int i = 0; i < size(); i++) {
      parts[2 * i] = real[i];
      parts[2 * i + 1] = imag[i];
    }
    return parts;
  }

  /** Whether some imaginary part is not 0. */
  public boolean isComplex() {
    return Arrays.stream(imag).anyMatch(part -> part != 0);
  }
}
