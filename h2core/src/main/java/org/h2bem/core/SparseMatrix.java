package org.h2bem.core;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A matrix as a list of its entries. Those at the same place add up. The arrays are shared, not
 * copied.
 *
 * @param rows the number of rows
 * @param columns the number of columns
 * @param rowIndices the row of each entry
 * @param columnIndices its column
 * @param values its value
 */
public record SparseMatrix(
    int rows, int columns, int[] rowIndices, int[] columnIndices, ComplexVector values)
    implements LinearOperator {
  /** Throws {@link IllegalArgumentException} for an entry that lies outside, or is not finite. */
  public SparseMatrix {
    if (rowIndices.length != values.size() || columnIndices.length != values.size()) {
      throw new IllegalArgumentException(
          "each of the " + values.size() + " values needs one row and one column");
    }
    for (int k = 0; k < values.size(); k++) {
      String fault =
          rowIndices[k] < 0
                  || rowIndices[k] >= rows
                  || columnIndices[k] < 0
                  || columnIndices[k] >= columns
              ? "lies outside the matrix"
              : Double.isFinite(values.real()[k]) && Double.isFinite(values.imag()[k])
                  ? ""
                  : "is not finite";
      if (!fault.isEmpty()) {
        throw new IllegalArgumentException(
            "the entry (" + rowIndices[k] + ", " + columnIndices[k] + ") " + fault);
      }
    }
  }

  /** A diagonal matrix. */
  public static SparseMatrix diagonal(ComplexVector values) {
    int[] indices = IntStream.range(0, values.size()).toArray();
    return new SparseMatrix(indices.length, indices.length, indices, indices, values);
  }

  @Override
  public boolean isComplex() {
    return values.isComplex();
  }

  @Override
  public ComplexVector[] apply(ComplexVector[] vectors) {
    return Arrays.stream(vectors).map(this::apply).toArray(ComplexVector[]::new);
  }

  private ComplexVector apply(ComplexVector x) {
    Vectors.requireLength(0, x.size(), columns);
    ComplexVector y = ComplexVector.of(new double[rows]);
    for (int k = 0; k < rowIndices.length; k++) {
      int j = columnIndices[k];
      y.real()[rowIndices[k]] += values.real()[k] * x.real()[j] - values.imag()[k] * x.imag()[j];
      y.imag()[rowIndices[k]] += values.real()[k] * x.imag()[j] + values.imag()[k] * x.real()[j];
    }
    return y;
  }
}
