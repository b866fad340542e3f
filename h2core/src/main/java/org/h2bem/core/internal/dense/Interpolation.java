package org.h2bem.core.internal.dense;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * An interpolative decomposition B ≈ B|skeleton · T, by a pivoted Cholesky factorisation of BᵀB. A
 * Gram matrix keeps only half of the digits, so a tighter tolerance decomposes the residual in its
 * turn. All the large work is then in products.
 *
 * @param skeleton the chosen columns, a complex one as one
 * @param t the matrix T, with the identity in the skeleton's columns
 * @param root a matrix with as many rows as T, and about the Gram matrix of B
 */
public record Interpolation(int[] skeleton, Matrix t, Matrix root) {
  /** One factorisation goes on until this share of the squares is left. */
  private static final double REACH = 1e-13;

  /**
   * With ‖(B − B|skeleton · T) diag(weights)‖ ≤ error in the Frobenius norm, or down to rounding.
   *
   * @param weights one for each column
   */
  public static Interpolation of(Dense dense, Matrix b, double[] weights, double error) {
    Interpolation found = empty(dense, b.columns());
    double floor = 0;
    for (Matrix gram = GramFactor.gram(dense, b); ; gram = found.gramOfResidual(dense, b)) {
      double total = 0;
      for (int j = 0; j < gram.columns(); j += dense.width()) {
        total += Math.pow(weights[j / dense.width()], 2) * gram.get(j, j);
      }
      floor = Math.max(floor, Math.max(error * error, 16 * Dense.ULP * Dense.ULP * total));
      Interpolation more =
          cholesky(dense, RealForm.written(gram), weights, Math.max(floor, REACH * total));
      found = found.skeleton.length == 0 ? more : found.then(more, dense);
      if (floor >= REACH * total || more.skeleton.length == 0) {
        return found;
      }
    }
  }

  /** That of a matrix without rows. */
  public static Interpolation empty(Dense dense, int columns) {
    return new Interpolation(new int[0], dense.zeros(0, columns), dense.zeros(0, columns));
  }

  /**
   * That of B − B|skeleton · T, whose columns in the skeleton vanish and are left out of the
   * products.
   */
  private Matrix gramOfResidual(Dense dense, Matrix b) {
    int n = b.columns() / dense.width();
    BitSet chosen = Arrays.stream(skeleton).collect(BitSet::new, BitSet::set, BitSet::or);
    int[] others = IntStream.range(0, n).filter(j -> !chosen.get(j)).toArray();
    Matrix rest = dense.zeros(b.rows(), dense.width() * (others.length + 1));
    Matrix left = rest.columnRange(0, dense.width() * others.length);
    left.assign(b.select(null, others));
    dense.addProduct(-1, b.select(null, skeleton), t.select(null, others), left);
    // The skeleton's columns all take the last one, which is zero.
    int[] places =
        IntStream.range(0, n)
            .map(j -> chosen.get(j) ? others.length : Arrays.binarySearch(others, j))
            .toArray();
    return GramFactor.gram(dense, rest).select(places, places);
  }

  public Interpolation copy() {
    return new Interpolation(skeleton, t.copy(), root.copy());
  }

  /** With E = B − B|S T ≈ E|S′ T′, it is B ≈ B|S (T − T|S′ T′) + B|S′ T′. */
  private Interpolation then(Interpolation more, Dense dense) {
    Matrix first = t.copy();
    dense.addProduct(-1, t.select(null, more.skeleton), more.t, first);
    return new Interpolation(
        IntStream.concat(Arrays.stream(skeleton), Arrays.stream(more.skeleton)).toArray(),
        Matrix.stack(List.of(first, more.t)),
        Matrix.stack(List.of(root, more.root)));
  }

  /** On the real form, in which the two columns of a complex number are taken together. */
  private static Interpolation cholesky(
      Dense dense, Matrix gram, double[] weights, double allowed) {
    int n = gram.rows();
    int width = dense.width();
    Matrix factor = Matrix.padded(n, n);
    double[] data = factor.data();
    double[] left = new double[n];
    Arrays.setAll(left, j -> gram.get(j, j));
    double[] column = new double[factor.columnStride()];
    double[] row = new double[n];
    int[] pivots = new int[n];
    int rank = 0;
    for (; rank < n; rank++) {
      int pivot = rank % width == 1 ? pivots[rank - 1] + 1 : pivot(left, weights, width, allowed);
      if (pivot < 0) {
        break;
      }
      System.arraycopy(gram.data(), gram.index(0, pivot), column, 0, n);
      for (int k = 0; k < rank; k++) {
        row[k] = data[factor.index(pivot, k)];
      }
      dense.kernels().addCombination(-1, factor.columnRange(0, rank), row, column);
      for (int k = 0; k < rank; k++) {
        column[pivots[k]] = 0;
      }
      column[pivot] = left[pivot];
      double scale = 1 / Math.sqrt(left[pivot]);
      for (int j = 0, at = factor.index(0, rank); j < n; j++) {
        data[at + j] = column[j] * scale;
        left[j] -= data[at + j] * data[at + j];
      }
      left[pivot] = 0;
      pivots[rank] = pivot;
    }
    UnaryOperator<Matrix> kind = m -> (dense.isComplex() ? RealForm.nearest(m) : m).transpose();
    return new Interpolation(
        IntStream.range(0, rank / width).map(k -> pivots[width * k] / width).toArray(),
        kind.apply(solved(dense, factor.columnRange(0, rank), pivots)),
        kind.apply(factor.columnRange(0, rank)));
  }

  /** The column with the largest weighted square that is left; −1 if their sum is allowed. */
  private static int pivot(double[] left, double[] weights, int width, double allowed) {
    int best = -1;
    double largest = 0;
    double sum = 0;
    for (int j = 0; j < weights.length; j++) {
      double square = weights[j] * weights[j] * left[width * j];
      sum += square;
      if (square > largest) {
        largest = square;
        best = width * j;
      }
    }
    return sum > allowed ? best : -1;
  }

  /**
   * L L₁⁻¹, where the triangular L₁ is the pivots' rows of L, from the last column to the first.
   */
  private static Matrix solved(Dense dense, Matrix factor, int[] pivots) {
    int rank = factor.columns();
    Matrix solved = Matrix.padded(factor.rows(), rank);
    double[] column = new double[factor.columnStride()];
    double[] known = new double[rank];
    for (int k = rank - 1; k >= 0; k--) {
      System.arraycopy(factor.data(), factor.index(0, k), column, 0, column.length);
      for (int later = k + 1; later < rank; later++) {
        known[later - k - 1] = column[pivots[later]];
      }
      double scale = 1 / column[pivots[k]];
      dense.kernels().addCombination(-1, solved.columnRange(k + 1, rank), known, column);
      for (int j = 0, at = solved.index(0, k); j < factor.rows(); j++) {
        solved.data()[at + j] = column[j] * scale;
      }
    }
    return solved;
  }
}
