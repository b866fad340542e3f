package org.h2bem.bem.internal.kernel;

/** A complex coefficient. */
public record Complex(double re, double im) {
  public static final Complex ZERO = new Complex(0, 0);
  public static final Complex ONE = new Complex(1, 0);

  /** −0 becomes 0, so that equal numbers are equal records. */
  public Complex {
    re += 0.0;
    im += 0.0;
  }

  public Complex plus(Complex other) {
    return new Complex(re + other.re, im + other.im);
  }

  public Complex times(Complex other) {
    return new Complex(re * other.re - im * other.im, re * other.im + im * other.re);
  }

  public Complex times(double factor) {
    return new Complex(factor * re, factor * im);
  }

  public Complex reciprocal() {
    return new Complex(re, -im).times(1 / abs()).times(1 / abs());
  }

  public double abs() {
    return Math.hypot(re, im);
  }

  public boolean isZero() {
    return re == 0 && im == 0;
  }

  public Complex conjugate() {
    return new Complex(re, -im);
  }

  public Complex exp() {
    return new Complex(Math.cos(im), Math.sin(im)).times(Math.exp(re));
  }

  public Complex log() {
    return new Complex(Math.log(abs()), Math.atan2(im, re));
  }

  public Complex minus(Complex other) {
    return new Complex(re - other.re, im - other.im);
  }
}
