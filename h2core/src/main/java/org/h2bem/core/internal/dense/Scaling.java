package org.h2bem.core.internal.dense;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Two matrices that turn a square D into the identity: left · D · rightᵀ = I. They are the inverted
 * factors of a Cholesky or a pivoted LU factorisation, so that applying them is a plain product.
 *
 * <p>Both factorisations work by column operations on D with I stacked below it, which leave L
 * above and U⁻¹ below.
 *
 * @param left L⁻¹
 * @param right U⁻ᵀ, which is {@code left} for Cholesky; for a complex symmetric D, {@code left}
 *     stands for its conjugate here
 * @param logDeterminant log |det D|
 * @param sign the sign of det D
 */
public record Scaling(Matrix left, Matrix right, double logDeterminant, int sign) {
  /** Columns that are updated together, by one product. */
  private static final int PANEL = 16;

  /**
   * D = L Lᵀ without conjugation and without pivoting, from the lower half of D. Null unless a real
   * D is positive definite beyond rounding, or if a pivot of a complex one vanishes.
   */
  public static @Nullable Scaling symmetric(Dense dense, Matrix d) {
    int n = d.rows();
    int width = dense.width();
    Matrix work = aboveIdentity(d);
    Matrix weights = dense.zeros(PANEL, width);
    double logDeterminant = 0;
    for (int from = 0; from < n; from += PANEL) {
      int to = Math.min(n, from + PANEL);
      Matrix rows = work.rowRange(from, n + to);
      Matrix done = rows.columnRange(0, from);
      dense.addProduct(
          -1,
          done,
          RealForm.plainTranspose(done.rowRange(0, to - from)),
          rows.columnRange(from, to));
      for (int j = from; j < to; j += width) {
        for (int p = from; p < j; p++) {
          weights.set(p - from, 0, work.get(j + p % width, p & -width));
        }
        Matrix column = rows.columnRange(j, j + width);
        dense.addProduct(-1, rows.columnRange(from, j), weights.rowRange(0, j - from), column);
        double pivot =
            dense.isComplex() ? Math.hypot(work.get(j, j), work.get(j + 1, j)) : work.get(j, j);
        if (!(pivot > 8 * Dense.ULP * modulus(d.rowRange(j, j + width), j))) {
          return null;
        }
        if (dense.isComplex()) {
          double angle = Math.atan2(work.get(j + 1, j), work.get(j, j)) / 2;
          RealForm.scale(
              column, Math.cos(angle) / Math.sqrt(pivot), -Math.sin(angle) / Math.sqrt(pivot));
        } else {
          column.scale(1 / Math.sqrt(pivot));
        }
        logDeterminant += width * Math.log(pivot);
      }
    }
    Matrix inverse = RealForm.plainTranspose(work.rowRange(n, 2 * n)).copy();
    return new Scaling(inverse, inverse, logDeterminant, 1);
  }

  /**
   * With rook pivoting, and each pivot shared evenly. Partial pivoting would bound only one factor,
   * and the other's inverse would lose the digits of an ill-conditioned D. Null if D is singular to
   * rounding.
   */
  public static @Nullable Scaling lu(Dense dense, Matrix d) {
    int n = d.rows();
    Matrix work = aboveIdentity(d);
    int width = dense.width();
    Matrix weights = dense.zeros(n, width);
    Matrix inverse = dense.identity(n, n);
    double logDeterminant = 0;
    int sign = 1;
    int[] rowOfD = IntStream.range(0, n).toArray();
    for (int j = 0; j < n; j += width) {
      int next = j + width;
      int chosen = rookRow(work.rowRange(0, n), j, width);
      Matrix row = work.rowRange(j, next);
      swap(row.stored(), work.rowRange(chosen, chosen + width).stored());
      int origin = rowOfD[chosen];
      rowOfD[chosen] = rowOfD[j];
      rowOfD[j] = origin;
      int best = largestFrom(row, j);
      double size = modulus(row, best);
      if (!(size
          > 8 * Dense.ULP * d.rowRange(origin, origin + width).maxAbs() + Dense.NEGLIGIBLE)) {
        return null;
      }
      Matrix rows = work.rowRange(j, 2 * n);
      Matrix column = rows.columnRange(j, next);
      swap(column.stored(), rows.columnRange(best, best + width).stored());
      logDeterminant += width * Math.log(size);
      double root = Math.sqrt(size);
      if (dense.isComplex()) {
        RealForm.scale(column, row.get(0, j) / size / root, -row.get(1, j) / size / root);
      } else {
        sign *= (row.get(0, j) < 0) ^ (best != j) ^ (chosen != j) ? -1 : 1;
        column.scale(root / row.get(0, j));
      }
      weights.assign(row.transpose());
      weights.scale(1 / root);
      dense.addProduct(
          -1, column, weights.rowRange(next, n).transpose(), rows.columnRange(next, n));
      // Column j of L⁻ᵀ, from row j of L.
      Matrix upper = inverse.rowRange(0, next);
      dense.addProduct(
          -1,
          upper.columnRange(0, j),
          weights.rowRange(0, j),
          upper.columnRange(j, next).scale(1 / root));
    }
    // The left scaling is L⁻¹ P, for the permutation P of the rows.
    Matrix left = dense.zeros(n, n);
    for (int j = 0; j < n; j += width) {
      left.columnRange(rowOfD[j], rowOfD[j] + width)
          .assign(inverse.rowRange(j, j + width).transpose());
    }
    return new Scaling(left, work.rowRange(n, 2 * n).transpose().copy(), logDeterminant, sign);
  }

  /** A row, from the first on, whose largest number is also about the largest of its column. */
  private static int rookRow(Matrix schur, int first, int width) {
    for (int i = first; ; ) {
      Matrix row = schur.rowRange(i, i + width);
      int k = largestFrom(row, first);
      Matrix column = schur.columnRange(k, k + width).transpose();
      int rival = largestFrom(column, first);
      if (!(modulus(column, rival) > 2 * modulus(row, k))) {
        return i;
      }
      i = rival;
    }
  }

  /** The column, from this one on, with the largest number in a real or complex row. */
  private static int largestFrom(Matrix row, int first) {
    int best = first;
    double largest = 0;
    for (int k = first; k < row.columns(); k += row.rows()) {
      double size = Math.abs(row.get(0, k)) + Math.abs(row.get(row.rows() - 1, k));
      if (size > largest) {
        largest = size;
        best = k;
      }
    }
    return best;
  }

  private static double modulus(Matrix row, int column) {
    return row.isComplex()
        ? Math.hypot(row.get(0, column), row.get(1, column))
        : Math.abs(row.get(0, column));
  }

  private static void swap(Matrix first, Matrix second) {
    for (int j = 0; first.offset() != second.offset() && j < first.columns(); j++) {
      for (int i = 0; i < first.rows(); i++) {
        double moved = first.get(i, j);
        first.set(i, j, second.get(i, j));
        second.set(i, j, moved);
      }
    }
  }

  /** The scaling of size · I. */
  public static Scaling uniform(Dense dense, int n, double size) {
    Matrix root = dense.identity(n, n).scale(1 / Math.sqrt(size));
    return new Scaling(root, root, n * Math.log(size), 1);
  }

  private static Matrix aboveIdentity(Matrix d) {
    Matrix work = Matrix.zeros(2 * d.rows(), d.rows(), d.isComplex());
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
    int width = dense.width();
    for (int j = 0; j < rank; j += width) {
      Arrays.fill(mirror, 0, j, 0);
      System.arraycopy(work.data(), work.index(j, j), mirror, j, n - j);
      // v = x + |x| e₁ with the sign, or the phase, of x₁.
      double length = Math.sqrt(dense.kernels().dot(mirror, 0, mirror, 0, mirror.length));
      double head = modulus(work.rowRange(j, j + width), j);
      for (int i = j; i < j + width; i++) {
        mirror[i] += head > Dense.NEGLIGIBLE ? length * (mirror[i] / head) : i == j ? length : 0;
      }
      // I − v vᵀ is a reflection for |v|² = 2.
      double scale = Math.sqrt(2 / dense.kernels().dot(mirror, 0, mirror, 0, mirror.length));
      for (int i = j; i < n; i++) {
        mirror[i] *= scale;
      }
      Matrix later = work.columnRange(j + width, work.columns()).stored();
      dense.kernels().deflate(later, mirror, coefficients);
      if (dense.isComplex()) {
        RealForm.turn(mirror);
        dense.kernels().deflate(later, mirror, coefficients);
      }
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
