package org.h2bem.core.internal.dense;

import java.util.Arrays;
import java.util.function.UnaryOperator;

/**
 * For a matrix B with few, independent columns: a triangular T with T Tᵀ = BᵀB, so that A T has the
 * same left singular vectors and values as A Bᵀ.
 *
 * @param factor T
 * @param inverse T⁻¹
 * @param norm a lower bound of ‖B‖₂
 */
public record GramFactor(Matrix factor, Matrix inverse, double norm) {
  /** Keeps the factorisation from breaking down; it can only make T Tᵀ larger. */
  private static final double SHIFT = 1e-12;

  private static final double FLOOR = 1e-60;

  private static final int STRIP = 12;

  private static final Lanes LANES = Backends.lanes();

  /** From so many columns on, vector loops and a copy for the register tiles pay. */
  private static final int WIDE = 40;

  /** The rows that are taken at a time, and then stay in the cache. */
  private static final int PANEL = 128;

  private static final int POWER_STEPS = 3;

  /** B has norm about 1 and comes from a pivoted QR, so it is well conditioned once scaled. */
  public static GramFactor of(Dense dense, Matrix b) {
    int n = b.columns();
    int width = b.isComplex() ? 2 : 1;
    double[] g = gram(dense.over(b.isComplex()), b).toArray();
    double[] u = new double[n * n + Matrix.PADDING];
    double[] w = new double[n * n + Matrix.PADDING];
    boolean wide = n > WIDE;
    double[] ones = new double[wide ? Matrix.paddedLength(n) : 0];
    Arrays.fill(ones, 1);
    for (int j = 0; j < n; j += width) {
      for (int i = 0; i <= j; i++) {
        double sum = g[i + j * n] - (wide ? dense.kernels().dot(u, i * n, u, j * n, i) : 0);
        for (int p = 0; p < i && !wide; p++) {
          sum -= u[p + i * n] * u[p + j * n];
        }
        u[i + j * n] =
            i < j ? sum * w[i + i * n] : Math.sqrt(Math.abs(sum) + SHIFT * g[j + j * n] + FLOOR);
      }
      w[j + j * n] = 1 / u[j + j * n];
      for (int p = 0; p < j; p++) {
        double weight = u[p + j * n] * w[j + j * n];
        if (wide) {
          LANES.addProducts(-weight, w, p * n, ones, 0, w, j * n, p + 1);
          continue;
        }
        for (int i = 0; i <= p; i++) {
          w[i + j * n] -= w[i + p * n] * weight;
        }
      }
      if (b.isComplex()) {
        RealForm.turn(u, j * n, u, (j + 1) * n, j + 2);
        RealForm.turn(w, j * n, w, (j + 1) * n, j + 2);
      }
    }
    // The Cholesky factor of a real form is one itself.
    UnaryOperator<Matrix> kind = b.isComplex() ? RealForm::nearest : UnaryOperator.identity();
    return new GramFactor(
        kind.apply(Matrix.of(n, n, u)).transpose(),
        kind.apply(Matrix.of(n, n, w)).transpose(),
        lowerBound(g, n));
  }

  /** BᵀB, in strips that skip most of the lower half. */
  static Matrix gram(Dense dense, Matrix b) {
    int n = b.columns();
    Matrix gram = dense.zeros(n, n);
    for (int first = 0; first < b.rows(); first += PANEL) {
      Matrix panel = b.rowRange(first, Math.min(b.rows(), first + PANEL));
      Arena.temporary(() -> addUpperHalf(dense, panel, gram));
    }
    for (int from = STRIP; from < n; from += STRIP) {
      int to = Math.min(n, from + STRIP);
      gram.rowRange(from, to)
          .columnRange(0, from)
          .assign(gram.columnRange(from, to).rowRange(0, from).transpose());
    }
    return gram;
  }

  private static void addUpperHalf(Dense dense, Matrix b, Matrix gram) {
    int n = b.columns();

    boolean copied = b.isComplex() || (n > STRIP && b.rows() < 64) || n > WIDE;
    Matrix adjoint = copied ? b.transpose().copy() : b.transpose();
    for (int from = 0; from < n; from += STRIP) {
      int to = Math.min(n, from + STRIP);
      dense.addProduct(
          adjoint.rowRange(0, to),
          b.columnRange(from, to),
          gram.columnRange(from, to).rowRange(0, to));
    }
  }

  /** ‖Gx‖ ≤ ‖G‖₂ for each unit vector x of the power iteration. */
  private static double lowerBound(double[] gram, int n) {
    double[] x = new double[n];
    x[0] = 1;
    double length = 1;
    for (int step = 0; step < POWER_STEPS; step++) {
      double[] y = new double[n];
      double squares = 0;
      for (int j = 0; j < n; j++) {
        double sum = 0;
        for (int i = 0; i < n; i++) {
          sum += gram[i + j * n] * x[i];
        }
        y[j] = sum / length;
        squares += y[j] * y[j];
      }
      length = Math.sqrt(squares);
      x = y;
    }
    return Math.sqrt(length);
  }
}
