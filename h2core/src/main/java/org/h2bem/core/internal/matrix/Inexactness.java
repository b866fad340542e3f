package org.h2bem.core.internal.matrix;

/**
 * How far a matrix may be from the one that it stands for, after all steps that made it.
 *
 * @param error the estimate, in the Frobenius norm; a matrix holds a relative one
 * @param tolerance the largest tolerance among those steps
 */
public record Inexactness(double error, double tolerance) {
  public static final Inexactness NONE = new Inexactness(0, 0);

  /** A truncation uses about this share of its tolerance, since dense blocks stay exact. */
  private static final double SHARE = 0.1;

  /** For a file that holds a measured error at most. */
  public static Inexactness ofMeasured(double error) {
    return Double.isNaN(error) ? NONE : new Inexactness(error, error / SHARE);
  }

  /** The sum of the relative errors, as in a product. */
  public Inexactness plus(Inexactness other) {
    return new Inexactness(error + other.error, Math.max(tolerance, other.tolerance));
  }

  /** The same error against another norm, or as an absolute one. */
  public Inexactness times(double factor) {
    return new Inexactness(Double.isFinite(factor) ? factor * error : error, tolerance);
  }

  public Inexactness truncated(double toTolerance) {
    return plus(new Inexactness(SHARE * toTolerance, toTolerance));
  }
}
