package org.h2bem.core.internal.dense;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Two matrices that turn a square D into the identity: left · D · rightᵀ = I. They are the inverted
 * factors of a Cholesky or a pivoted LU factorisation, so that applying them is a plain product.
 *
 * <p>Both factorisations work by column operations on D with I stacked below it, which leave L
 * above and U⁻¹ below.
 *
 * @param left L⁻¹
 * @param right U⁻ᵀ, which is {@code left} for Cholesky
 * @param logDeterminant log |det D|
 * @param sign the sign of det D
 */
public record Scaling(Matrix left, Matrix right, double logDeterminant, int sign) {
  /** Columns that are updated together, by one product. */
  private static final int PANEL = 16;

  /** Null unless D, of which the lower half is read, is positive definite beyond rounding. */
  public static @Nullable Scaling cholesky(Dense dense, Matrix d) {
    int n = d.rows();
    Matrix work = aboveIdentity(d);
    Matrix weights = Matrix.zeros(PANEL, 1);
    double logDeterminant = 0;
    for (int from = 0; from < n; from += PANEL) {
      int to = Math.min(n, from + PANEL);
      Matrix rows = work.rowRange(from, n + to);
      Matrix done = rows.columnRange(0, from);
      dense.addProduct(
          -1, done, done.rowRange(0, to - from).transpose(), rows.columnRange(from, to));
      for (int j = from; j < to; j++) {
        for (int p = from; p < j; p++) {
          weights.set(p - from, 0, work.get(j, p));
        }
        Matrix column = rows.columnRange(j, j + 1);
        dense.addProduct(-1, rows.columnRange(from, j), weights.rowRange(0, j - from), column);
        double pivot = work.get(j, j);
        if (!(pivot > 8 * Dense.ULP * Math.abs(d.get(j, j)))) {
          return null;
        }
        column.scale(1 / Math.sqrt(pivot));
        logDeterminant += Math.log(pivot);
      }
    }
    Matrix inverse = work.rowRange(n, 2 * n).transpose().copy();
    return new Scaling(inverse, inverse, logDeterminant, 1);
  }

  /** With partial pivoting, and each pivot shared evenly. Null if D is singular to rounding. */
  public static @Nullable Scaling lu(Dense dense, Matrix d) {
    int n = d.rows();
    Matrix work = aboveIdentity(d);
    Matrix weights = Matrix.zeros(n, 1);
    Matrix inverse = Matrix.identity(n, n);
    double logDeterminant = 0;
    int sign = 1;
    for (int j = 0; j < n; j++) {
      int best = j;
      for (int k = j + 1; k < n; k++) {
        best = Math.abs(work.get(j, k)) > Math.abs(work.get(j, best)) ? k : best;
      }
      double pivot = work.get(j, best);
      if (!(Math.abs(pivot) > 8 * Dense.ULP * d.rowRange(j, j + 1).maxAbs() + Dense.NEGLIGIBLE)) {
        return null;
      }
      for (int i = j; best != j && i < 2 * n; i++) {
        double moved = work.get(i, j);
        work.set(i, j, work.get(i, best));
        work.set(i, best, moved);
      }
      sign *= (pivot < 0) == (best != j) ? 1 : -1;
      logDeterminant += Math.log(Math.abs(pivot));
      double root = Math.sqrt(Math.abs(pivot));
      Matrix rows = work.rowRange(j, 2 * n);
      Matrix column = rows.columnRange(j, j + 1).scale(root / pivot);
      for (int k = 0; k < n; k++) {
        weights.set(k, 0, work.get(j, k) / root);
      }
      dense.addProduct(
          -1, column, weights.rowRange(j + 1, n).transpose(), rows.columnRange(j + 1, n));
      // Column j of L⁻ᵀ, from row j of L.
      Matrix upper = inverse.rowRange(0, j + 1);
      dense.addProduct(
          -1,
          upper.columnRange(0, j),
          weights.rowRange(0, j),
          upper.columnRange(j, j + 1).scale(1 / root));
    }
    return new Scaling(
        inverse.transpose().copy(),
        work.rowRange(n, 2 * n).transpose().copy(),
        logDeterminant,
        sign);
  }

  /** The scaling of size · I. */
  public static Scaling uniform(int n, double size) {
    Matrix root = Matrix.identity(n, n).scale(1 / Math.sqrt(size));
    return new Scaling(root, root, n * Math.log(size), 1);
  }

  private static Matrix aboveIdentity(Matrix d) {
    Matrix work = Matrix.zeros(2 * d.rows(), d.rows());
    work.rowRange(0, d.rows()).assign(d);
    for (int j = 0; j < d.rows(); j++) {
      work.set(d.rows() + j, j, 1);
    }
    return work;
  }

  /** What acts on the rows of D (0) or of Dᵀ (1). */
  public Matrix of(int side) {
    return side == 0 ? left : right;
  }

  /**
   * The same followed by an orthogonal Qᵀ on both sides, where the first columns of Q span an
   * isometric basis. Q is a product of Householder reflections.
   */
  public Scaling rotatedTo(Dense dense, Matrix basis) {
    int n = basis.rows();
    int rank = basis.columns();
    Matrix work = basis.widened(rank + (left == right ? n : 2 * n));
    Matrix first = work.columnRange(rank, rank + n);
    Matrix second = work.columnRange(work.columns() - n, work.columns());
    first.assign(left);
    second.assign(right);
    double[] mirror = new double[work.columnStride()];
    double[] coefficients = new double[work.columns()];
    for (int j = 0; j < rank; j++) {
      Arrays.fill(mirror, 0, j, 0);
      System.arraycopy(work.data(), work.index(j, j), mirror, j, n - j);
      mirror[j] +=
          Math.copySign(
              Math.sqrt(dense.kernels().dot(mirror, 0, mirror, 0, mirror.length)), mirror[j]);
      // I − v vᵀ is a reflection for |v|² = 2.
      double scale = Math.sqrt(2 / dense.kernels().dot(mirror, 0, mirror, 0, mirror.length));
      for (int i = j; i < n; i++) {
        mirror[i] *= scale;
      }
      dense.kernels().deflate(work.columnRange(j + 1, work.columns()), mirror, coefficients);
    }
    return new Scaling(first, left == right ? first : second, logDeterminant, sign);
  }

  /** A compact copy outside the {@link Arena}. */
  public Scaling lasting() {
    Matrix kept = Arena.lasting(left::copy);
    return new Scaling(
        kept, left == right ? kept : Arena.lasting(right::copy), logDeterminant, sign);
  }
}
