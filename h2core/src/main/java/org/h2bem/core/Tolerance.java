package org.h2bem.core;

/** A relative accuracy ε that holds for each block of a matrix, in the spectral norm. */
public final class Tolerance {
  private static final double SMALLEST = 1e-14;

  private final double value;

  private Tolerance(double value) {
    this.value = value;
  }

  /**
   * The tolerance ε.
   *
   * @throws IllegalArgumentException unless 1e-14 ≤ ε &lt; 1
   */
  public static Tolerance of(double epsilon) {
    if (!(epsilon >= SMALLEST && epsilon < 1)) {
      throw new IllegalArgumentException(
          "a tolerance must be at least 1e-14 and below 1, such as 1e-4; got " + epsilon);
    }
    return new Tolerance(epsilon);
  }

  /** ε. */
  public double value() {
    return value;
  }

  @Override
  public String toString() {
    return Double.toString(value);
  }
}
