package org.h2bem.bem;

import java.util.stream.DoubleStream;
import org.h2bem.bem.internal.kernel.Complex;
import org.h2bem.bem.internal.space.Entries;
import org.h2bem.core.H2Matrix;
import org.h2bem.core.LinearOperator;
import org.h2bem.core.SparseMatrix;
import org.h2bem.core.Tolerance;
import org.jspecify.annotations.Nullable;

/**
 * A matrix that knows its spaces. What does not fit is refused with an {@link
 * IllegalArgumentException} that names them.
 *
 * @param test the space of the rows; null for rows that belong to no surface, as those of finite
 *     elements
 * @param trial the same for the columns
 * @param matrix an {@link H2Matrix}, a {@link SparseMatrix} or any other operator
 */
public record BoundaryOperator(@Nullable Space test, @Nullable Space trial, LinearOperator matrix) {
  /** The tolerance of a sum of exact matrices. */
  private static final double EXACT = 1e-13;

  /** Each function of a space has the same number of rows or columns. */
  public BoundaryOperator {
    if ((test != null && matrix.rows() % test.size() != 0)
        || (trial != null && matrix.columns() % trial.size() != 0)) {
      throw new IllegalArgumentException(
          "a matrix of "
              + matrix.rows()
              + " x "
              + matrix.columns()
              + " does not fit the "
              + test
              + " and the "
              + trial);
    }
  }

  /** The space that two sides share. One that is not known fits any other. */
  public static @Nullable Space common(
      @Nullable Space first, @Nullable Space second, String sides) {
    if (first != null && second != null && !first.equals(second)) {
      throw new IllegalArgumentException(
          sides
              + " belong to the "
              + first
              + " and to the "
              + second
              + (first.mesh().equals(second.mesh()) ? "" : " on another mesh")
              + ", but must share one space");
    }
    return first == null ? second : first;
  }

  /**
   * The sum. That of H²-matrices, or of one and a sparse matrix, is formed, so that it can be
   * factored.
   */
  public BoundaryOperator plus(BoundaryOperator other) {
    Space rows = common(test, other.test, "the rows of a sum's terms");
    Space columns = common(trial, other.trial, "the columns of a sum's terms");
    if (matrix instanceof H2Matrix first && other.matrix instanceof H2Matrix second) {
      double tolerance =
          DoubleStream.of(first.tolerance(), second.tolerance())
              .filter(known -> known > 0)
              .min()
              .orElse(EXACT);
      return new BoundaryOperator(rows, columns, first.plus(second, Tolerance.of(tolerance)));
    }
    if (matrix instanceof SparseMatrix && other.matrix instanceof H2Matrix) {
      return other.plus(this);
    }
    return new BoundaryOperator(
        rows,
        columns,
        matrix instanceof H2Matrix first && other.matrix instanceof SparseMatrix second
            ? first.plus(second)
            : LinearOperator.sum(matrix, other.matrix));
  }

  /** The product, which is applied factor by factor. */
  public BoundaryOperator times(BoundaryOperator other) {
    common(
        trial, other.test, "the columns of a product's left factor and the rows of its right one");
    return new BoundaryOperator(test, other.trial, LinearOperator.product(matrix, other.matrix));
  }

  /** (real + i · imag) times this. */
  public BoundaryOperator scaled(double real, double imag) {
    return new BoundaryOperator(
        test,
        trial,
        matrix instanceof H2Matrix stored
            ? Entries.times(stored, new Complex(real, imag))
            : LinearOperator.multiple(real, imag, matrix));
  }

  /** The transpose of an H²-matrix, without conjugation: K′ from K. */
  public BoundaryOperator transpose() {
    if (!(matrix instanceof H2Matrix stored)) {
      throw new IllegalArgumentException(
          "only an H2Matrix can be transposed; transpose the terms or the factors");
    }
    return new BoundaryOperator(trial, test, stored.transpose());
  }
}
