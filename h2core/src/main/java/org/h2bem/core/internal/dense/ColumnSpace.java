package org.h2bem.core.internal.dense;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The columns of a wide matrix M = (w₁M₁ … wₘMₘ), gathered to find its leading left singular
 * vectors. All questions are about M Mᵀ, on a scale where 1 is the error allowed.
 *
 * <p>While the rounding error of M Mᵀ is far below 1, the tuned back end factors that Gram matrix
 * by pivoted Cholesky and Jacobi rotations. Otherwise it is LAPACK's QR and SVD of M itself.
 */
public final class ColumnSpace {
  /** The most rounding error that a Gram matrix may carry. */
  private static final double GRAM_NOISE = 0.05;

  /** The trace that the Cholesky factorisation may leave behind. */
  private static final double CHOLESKY_REST = 0.1;

  /** What is left for truncating the {@link #leadingPart}. */
  private static final double QR_ERROR = Math.sqrt(1 - CHOLESKY_REST / 2 - GRAM_NOISE);

  /** A column whose square exceeds this is kept without a closer look. */
  private static final double SURELY_KEPT = 100;

  /** Rows of the Gram matrix computed at a time, so that most of the upper half is skipped. */
  private static final int STRIP = 24;

  private final Dense dense;
  private final int rows;
  private final List<Part> parts = new ArrayList<>();

  private record Part(Matrix matrix, double weight) {}

  public ColumnSpace(Dense dense, int rows) {
    this.dense = dense;
    this.rows = rows;
  }

  public void add(Matrix matrix, double weight) {
    if (weight != 0 && !matrix.isEmpty()) {
      parts.add(new Part(matrix, weight));
    }
  }

  /** An isometric Q with few columns and ‖M − QQᵀM‖₂ ≤ 1. */
  public Matrix dominantBasis() {
    if (parts.isEmpty()) {
      return dense.zeros(rows, 0);
    }
    if (dense.isComplex()) {
      return PivotedQr.of(dense, leadingPart().paddedCopy(), 0, QR_ERROR).q();
    }
    Matrix gram = accurateGram();
    if (gram == null) {
      Lapack.Svd svd = dense.lapack().svd(householderFactor());
      int rank = (int) Arrays.stream(svd.values()).filter(value -> value > 1).count();
      return svd.left().columnRange(0, rank).copy();
    }
    double noise = noise(gram);
    double[] rest = diagonal(gram);
    Matrix factor = cholesky(gram, rest, CHOLESKY_REST);
    int rank = 0;
    while (rank < factor.columns() && dense.columnProduct(factor, rank, rank) > SURELY_KEPT) {
      orthonormalise(factor, rank++);
    }
    Matrix close = factor.columnRange(rank, factor.columns());
    int kept = Jacobi.leadingColumns(dense, close, 1 - noise - trace(rest));
    Matrix basis = factor.columnRange(0, rank + kept);
    while (rank < basis.columns()) {
      orthonormalise(basis, rank++);
    }
    return basis.copy();
  }

  /**
   * A bound of ‖B − QQᵀB‖₂ for some weighted columns B of M and the {@link #dominantBasis} Q, from
   * the Frobenius norms of B and QᵀB. It is their difference where rounding allows, and never above
   * 1.
   */
  public static double residualBound(double norm, double projectedNorm) {
    double squares = (norm - projectedNorm) * (norm + projectedNorm) + 64 * Dense.ULP * norm * norm;
    return Math.sqrt(Math.max(0, Math.min(1, squares)));
  }

  /** A matrix L with at most as many columns as rows and L Lᵀ ⪰ M Mᵀ, close to equality. */
  public Matrix condensed() {
    if (parts.isEmpty()) {
      return dense.zeros(rows, 0);
    }
    Matrix gram = accurateGram();
    if (gram == null) {
      return householderFactor();
    }
    double shift = noise(gram);
    for (int i = 0; i < rows; i += dense.width()) {
      gram.set(i, i, gram.get(i, i) + shift);
    }
    return cholesky(gram, diagonal(gram), 0);
  }

  /** A matrix L with few columns whose L Lᵀ is M Mᵀ, up to an error far below 1. */
  public Matrix leadingPart() {
    if (parts.isEmpty()) {
      return dense.zeros(rows, 0);
    }
    Matrix gram = accurateGram();
    return gram == null ? householderFactor() : cholesky(gram, diagonal(gram), CHOLESKY_REST / 2);
  }

  /** M Mᵀ, or null where QR has to be used. */
  private @Nullable Matrix accurateGram() {
    if (!dense.usesGram()) {
      return null;
    }
    Matrix gram = dense.padded(rows, rows);
    for (int from = 0; from < rows; ) {
      int to = rows - from < STRIP + Matrix.PADDING ? rows : from + STRIP;
      Matrix strip = gram.rowRange(from, to).columnRange(0, to);
      for (Part part : parts) {
        Matrix m = part.matrix;
        dense.addProduct(
            part.weight * part.weight, m.rowRange(from, to), m.rowRange(0, to).transpose(), strip);
      }
      gram.rowRange(0, from).columnRange(from, to).assign(strip.columnRange(0, from).transpose());
      from = to;
    }
    return noise(gram) <= GRAM_NOISE ? gram : null;
  }

  private static double noise(Matrix gram) {
    return 4 * Dense.ULP * trace(diagonal(gram));
  }

  private Matrix householderFactor() {
    int width = parts.stream().mapToInt(part -> part.matrix.columns()).sum();
    Matrix tall = dense.padded(/* rows= */ width, /* columns= */ rows);
    int at = 0;
    for (Part part : parts) {
      Matrix target = tall.rowRange(at, at + part.matrix.columns());
      target.assign(part.matrix.transpose());
      target.scale(part.weight);
      at += target.rows();
    }
    Matrix r =
        dense.isComplex()
            ? PivotedQr.of(dense, tall, 0, 0).r()
            : dense.lapack().triangularFactor(tall);
    return r.transpose().copy();
  }

  /** Pivoted Cholesky, until the diagonal {@code rest} of G − L Lᵀ sums to at most the limit. */
  private Matrix cholesky(Matrix gram, double[] rest, double limit) {
    Matrix factor = Matrix.padded(rows, rows);
    double[] column = new double[gram.columnStride()];
    double[] pivotRow = new double[rows];
    int rank = 0;
    int width = dense.width();
    for (; rank < rows && trace(rest) > width * limit; rank += width) {
      int pivot = PivotedQr.largest(rest) & -width;
      System.arraycopy(gram.data(), gram.index(0, pivot), column, 0, column.length);
      for (int j = 0; j < rank; j++) {
        pivotRow[j] = factor.get(pivot, j);
      }
      dense.kernels().addCombination(-1, factor.columnRange(0, rank), pivotRow, column);
      double scale = 1 / Math.sqrt(rest[pivot]);
      double[] out = factor.data();
      for (int i = 0, at = factor.index(0, rank); i < rows; i++) {
        double entry = rest[i] > 0 ? column[i] * scale : 0;
        out[at + i] = entry;
        rest[i] -= entry * entry;
      }
      rest[pivot] = 0;
      if (dense.isComplex()) {
        // With a column l goes il, and both rows of a number have the same rest.
        RealForm.turn(out, factor.index(0, rank), out, factor.index(0, rank + 1), rows);
        for (int i = 0, at = factor.index(0, rank); i < rows; i += 2) {
          rest[i] -= out[at + i + 1] * out[at + i + 1];
          rest[i + 1] = rest[i];
        }
      }
    }
    Matrix found = factor.columnRange(0, rank);
    return dense.isComplex() ? found.evenColumns().asComplex() : found;
  }

  /** Scales a column to length 1 and removes its direction from the later columns. */
  private void orthonormalise(Matrix work, int column) {
    work.columnRange(column, column + 1)
        .scale(1 / Math.sqrt(dense.columnProduct(work, column, column)));
    double[] direction =
        Arrays.copyOfRange(work.data(), work.index(0, column), work.index(0, column + 1));
    Matrix later = work.columnRange(column + 1, work.columns());
    dense.kernels().deflate(later, direction, new double[later.columns()]);
  }

  private static double[] diagonal(Matrix gram) {
    double[] diagonal = new double[gram.rows()];
    for (int i = 0; i < diagonal.length; i++) {
      diagonal[i] = gram.get(i, i);
    }
    return diagonal;
  }

  private static double trace(double[] diagonal) {
    double sum = 0;
    for (double entry : diagonal) {
      sum += entry > 0 ? entry : 0;
    }
    return sum;
  }
}
