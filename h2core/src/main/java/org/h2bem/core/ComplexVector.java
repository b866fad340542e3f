package org.h2bem.core;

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
}
