package org.h2bem.core.internal.functions;

import java.util.Locale;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.matrix.NestedMatrix;
import org.h2bem.core.internal.parallel.Phase;

/** exp(A) = exp(A/2ˢ)^(2ˢ), with a Taylor polynomial for the scaled matrix. */
public final class Exponential {
  /** The check takes some ten products with vectors for each unit of the norm. */
  private static final double MAX_NORM = 1e5;

  private static final double SCALED_NORM = 0.5;
  private static final int ATTEMPTS = 3;
  private static final int PROBES = 3;

  private Exponential() {}

  /**
   * The exponential with its relative error on random vectors.
   *
   * @throws ArithmeticException if it overflows, or the tolerance is out of reach
   */
  public static Algebra.Measured of(NestedMatrix a, double tolerance, Algebra algebra) {
    double norm = 1.1 * algebra.norm(a);
    if (!(norm <= MAX_NORM)) {
      throw new ArithmeticException(
          String.format(
              Locale.ROOT,
              "the exponential takes matrices with a norm up to %.0e; this one has %.1e",
              MAX_NORM,
              norm));
    }
    Matrix probes = Algebra.random(PROBES, a.rows());
    Matrix images = images(a, norm, probes, algebra);
    int squarings = Math.max(0, Math.getExponent(norm / SCALED_NORM) + 1);
    double error = Double.NaN;
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
      NestedMatrix x =
          approximate(a, norm, squarings, 0.3 * tolerance * Math.pow(0.02, attempt), algebra);
      error =
          algebra.dense().frobenius(algebra.dense().minus(algebra.apply(x, probes), images))
              / algebra.dense().frobenius(images);
      if (error <= tolerance) {
        return new Algebra.Measured(x, error);
      }
    }
    throw Algebra.missed("the exponential", tolerance, error);
  }

  private static NestedMatrix approximate(
      NestedMatrix a, double norm, int squarings, double accuracy, Algebra algebra) {
    double scale = Math.scalb(1.0, -squarings);
    int degree = 1;
    for (double term = Math.pow(norm * scale, 2) / 2;
        term > accuracy * scale;
        term *= norm * scale / (degree + 1)) {
      degree++;
    }
    try (Phase phase = algebra.workers().phase("taking the exponential", degree + squarings)) {
      // Horner's rule: X ← I + A X · scale / k
      NestedMatrix x = algebra.affine(scale / degree, a, 1);
      for (int k = degree - 1; k > 0; k--) {
        x =
            algebra.affine(
                scale / k,
                algebra.times(a, x, accuracy * scale, accuracy / 10, a.isSymmetric()),
                1);
        phase.advance(1);
      }
      // Each squaring doubles the relative error.
      for (int left = squarings - 1; left >= 0; left--) {
        double share = Math.scalb(accuracy, -left);
        x = algebra.times(x, x, share, share / 100 * Math.pow(algebra.norm(x), 2), a.isSymmetric());
        phase.advance(1);
      }
      return x;
    }
  }

  /** exp(A) v, by Taylor series to rounding in steps of norm 2. */
  private static Matrix images(NestedMatrix a, double norm, Matrix vectors, Algebra algebra) {
    Dense dense = algebra.dense();
    int steps = 1 + (int) (norm / 2);
    Matrix sum = vectors.copy();
    try (Phase phase = algebra.workers().phase("preparing the exponential's check", steps)) {
      for (int step = 0; step < steps; step++) {
        Matrix term = sum;
        for (int k = 1; dense.frobenius(term) > Dense.ULP * dense.frobenius(sum); k++) {
          term = algebra.apply(a, term).scale(1.0 / steps / k);
          dense.add(1, term, sum);
        }
        double size = dense.frobenius(sum);
        if (!(size < 1e140 && size > 1e-140)) {
          throw new ArithmeticException(
              "the exponential "
                  + (size < 1 ? "underflows" : "overflows")
                  + "; scale or shift the matrix");
        }
        phase.advance(1);
      }
    }
    return sum;
  }
}
