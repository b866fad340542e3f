package org.h2bem.core.internal.factor;

import java.lang.ref.SoftReference;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.matrix.Nearfield;
import org.h2bem.core.internal.matrix.NestedMatrix;
import org.h2bem.core.internal.matrix.PowerIteration;
import org.h2bem.core.internal.matrix.VectorProduct;
import org.h2bem.core.internal.parallel.Workers;
import org.jspecify.annotations.Nullable;

/**
 * A factorisation with its measured error.
 *
 * @param factors F
 * @param error ‖I − F⁻¹A‖₂ by the power iteration
 */
public record CheckedFactors(Factors factors, double error) {
  /** The measured error is a lower bound, so it has to be well below the 10 ε that is promised. */
  private static final double ACCEPTED = 5;

  /** The error is usually some ten times the threshold, and a second attempt doubles the time. */
  private static final double FIRST_SHARE = 0.3;

  /** Beyond this size the errors of ever more levels add up, so the threshold starts lower. */
  private static final double DEEP_SIZE = 100_000;

  private static final double USELESS = 0.5;

  /** What the threshold is multiplied by when an attempt tells nothing of the right one. */
  private static final double DRASTIC = 1e-3;

  /** If Cholesky breaks down below this threshold, the matrix itself is taken for indefinite. */
  private static final double HARMLESS = 1e-7;

  private static final int ATTEMPTS = 4;
  private static final double SMALLEST_THRESHOLD = 1e-15;

  /** The growth that is allowed at first, and after a useless result. */
  private static final double LAX_GROWTH = 1e7;

  private static final double STRICT_GROWTH = 1e3;

  /**
   * Tries Cholesky or LDLᵀ for a symmetric matrix, and LU if that breaks down. While the error is
   * too large, the threshold is lowered; the best result is returned once rounding stops the error
   * from falling.
   *
   * @throws ArithmeticException if the matrix is singular
   */
  public static CheckedFactors of(NestedMatrix a, double tolerance, Dense dense, Workers workers) {
    NestedMatrix matrix = Nearfield.onDiagonal(a, dense);
    Pivoting pivoting =
        new Pivoting(
            matrix.isStoredOnce() ? 1 : 2,
            Math.min(FIRST_SHARE * tolerance, 0.03)
                / Math.sqrt(Math.max(1, matrix.rows() / DEEP_SIZE)),
            LAX_GROWTH,
            dense);
    // Two factorisations may not fit in the heap, so the best one so far gives way to the next.
    SoftReference<CheckedFactors> kept = new SoftReference<>(null);
    double least = USELESS;
    CheckedFactors best = null;
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
      kept = best == null ? kept : new SoftReference<>(best);
      best = null;
      Factors factors = attempt(matrix, pivoting, workers);
      if (factors == null
          && pivoting.sides() == 1
          && !dense.isComplex()
          && pivoting.threshold() > HARMLESS) {
        // What was dropped may have made a definite matrix indefinite, and LU stores far more.
        Pivoting finer =
            new Pivoting(1, DRASTIC * pivoting.threshold(), pivoting.maxGrowth(), dense);
        factors = attempt(matrix, finer, workers);
        pivoting = factors == null ? pivoting : finer;
      }
      if (factors == null) {
        if (pivoting.sides() == 2) {
          break;
        }
        pivoting = new Pivoting(2, pivoting.threshold(), pivoting.maxGrowth(), dense);
        continue;
      }
      Factors found = factors;
      UnaryOperator<Matrix> defect =
          v ->
              dense.minus(
                  v, found.solve(VectorProduct.of(matrix, v, dense, workers), 0, dense, workers));
      UnaryOperator<Matrix> adjoint =
          v ->
              dense.minus(
                  v,
                  VectorProduct.of(
                      matrix.transpose(), found.solve(v, 1, dense, workers), dense, workers));
      double error =
          new PowerIteration(dense, workers, matrix.rows() < 10_000 ? 8 : 3, 1)
              .norm(matrix.rows(), defect, adjoint);
      if (error <= Math.min(ACCEPTED * tolerance, USELESS)) {
        return new CheckedFactors(factors, error);
      }
      boolean stalled = least < USELESS && !(error < least / 2);
      best = kept.get();
      if (error < (best == null ? USELESS : best.error)) {
        best = new CheckedFactors(factors, error);
      }
      least = error < least ? error : least;
      if (stalled || (least == USELESS && hasNullVector(matrix, defect, dense, workers))) {
        break;
      }
      double lower =
          pivoting.threshold()
              * (error < USELESS ? tolerance / error : Math.min(DRASTIC, tolerance));
      pivoting =
          new Pivoting(
              pivoting.isComplexSymmetric() && !(error < USELESS) ? 2 : pivoting.sides(),
              Math.max(SMALLEST_THRESHOLD, lower),
              error < USELESS ? pivoting.maxGrowth() : STRICT_GROWTH,
              dense);
    }
    best = best == null ? kept.get() : best;
    if (best == null) {
      throw new ArithmeticException(
          "the matrix is singular to working precision, so it has no factorisation; if it should not be, make it with a smaller tolerance");
    }
    if (best.error > 2 * ACCEPTED * tolerance) {
      workers.notice(
          String.format(
              Locale.ROOT,
              "the matrix is ill-conditioned: its factorisation reaches the error %.1e, not %.1e",
              best.error,
              tolerance));
    }
    return best;
  }

  /** Null if it breaks down. */
  private static @Nullable Factors attempt(
      NestedMatrix matrix, Pivoting pivoting, Workers workers) {
    try {
      return Skeletonization.of(matrix, pivoting, workers);
    } catch (Breakdown breakdown) {
      workers.recover();
      return null;
    }
  }

  /** I − F⁻¹A leaves a null vector as it is, and damps the rest. */
  private static boolean hasNullVector(
      NestedMatrix matrix, UnaryOperator<Matrix> defect, Dense dense, Workers workers) {
    Matrix v =
        Matrix.of(
            1, matrix.rows(), new SplittableRandom(1).doubles(matrix.rows(), -1, 1).toArray());
    double size =
        dense.frobenius(VectorProduct.of(matrix, v.scale(1 / dense.frobenius(v)), dense, workers));
    for (int step = 0; step < 8; step++) {
      v = defect.apply(v);
      v.scale(1 / dense.frobenius(v));
    }
    return dense.frobenius(VectorProduct.of(matrix, v, dense, workers)) <= 64 * Dense.ULP * size;
  }
}
