package org.h2bem.core.internal.dense;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A dense matrix or a view of one: entry (i, j) is {@code data[offset + i·rowStride +
 * j·columnStride]}. New matrices are stored by columns. Views share their entries and cost O(1).
 *
 * <p>A complex matrix has the shape and the entries of its {@link RealForm}, so its transpose is
 * the adjoint and its ranges are even. Only every second column is {@link #stored}: the numbers
 * themselves, each as two parts.
 *
 * <p>Every array ends in spare entries, so that a vector load may run past the last column. Two
 * threads must not write to one array at the same time, not even to different entries.
 */
public final class Matrix {
  /** The widest vector, in doubles. */
  public static final int PADDING = 8;

  private final double[] data;
  private final int offset;
  private final int rows;
  private final int columns;
  private final int leading;
  private final boolean transposed;

  /** 1 if the matrix is complex, otherwise 0: column j is stored as number j >> shift. */
  private final int shift;

  Matrix(double[] data, int offset, int rows, int columns, int leading, boolean transposed) {
    this(data, offset, rows, columns, leading, transposed, 0);
  }

  private Matrix(
      double[] data,
      int offset,
      int rows,
      int columns,
      int leading,
      boolean transposed,
      int shift) {
    this.shift = shift;
    this.data = data;
    this.offset = offset;
    this.rows = rows;
    this.columns = columns;
    this.leading = leading;
    this.transposed = transposed;
  }

  /** Zeros, on the heap or in the {@link Arena}. */
  public static Matrix zeros(int rows, int columns) {
    return Arena.allocate(rows, columns, rows);
  }

  public static Matrix zeros(int rows, int columns, boolean complex) {
    return complex ? zeros(rows, columns / 2).asComplex() : zeros(rows, columns);
  }

  /** Zeros whose columns are filled up with further zeros to whole vectors. */
  public static Matrix padded(int rows, int columns) {
    return Arena.allocate(rows, columns, paddedLength(rows));
  }

  static Matrix padded(int rows, int columns, boolean complex) {
    return complex ? padded(rows, columns / 2).asComplex() : padded(rows, columns);
  }

  /** The matrix with these entries, column by column. */
  public static Matrix of(int rows, int columns, double[] entries) {
    Matrix matrix = zeros(rows, columns);
    System.arraycopy(entries, 0, matrix.data, matrix.offset, rows * columns);
    return matrix;
  }

  /** A copy of the entries, column by column. */
  public double[] toArray() {
    double[] entries = new double[rows * columns];
    new Matrix(entries, 0, rows, columns, rows, false).assign(this);
    return entries;
  }

  /** Columns of whole vectors in an array that the caller owns. */
  public static Matrix wrapPadded(double[] data, int rows, int columns) {
    return new Matrix(data, 0, rows, columns, paddedLength(rows), false);
  }

  /** Columns that lie so far apart in an array that the caller owns, with room behind the last. */
  public static Matrix wrap(double[] data, int rows, int columns, int stride) {
    return new Matrix(data, 0, rows, columns, stride, false);
  }

  public static int paddedLength(int length) {
    return (length + PADDING - 1) & -PADDING;
  }

  /** Ones on the diagonal, zeros elsewhere. */
  public static Matrix identity(int rows, int columns) {
    return identity(rows, columns, false);
  }

  static Matrix identity(int rows, int columns, boolean complex) {
    Matrix identity = zeros(rows, columns, complex);
    for (int i = 0; i < Math.min(rows, columns); i++) {
      identity.set(i, i, 1);
    }
    return identity;
  }

  /** The parts one below the other; there is at least one. */
  public static Matrix stack(List<Matrix> parts) {
    int rows = 0;
    for (Matrix part : parts) {
      rows += part.rows;
    }
    Matrix stacked = zeros(rows, parts.get(0).columns, parts.get(0).isComplex());
    int row = 0;
    for (Matrix part : parts) {
      stacked.rowRange(row, row + part.rows).assign(part);
      row += part.rows;
    }
    return stacked;
  }

  public int rows() {
    return rows;
  }

  public int columns() {
    return columns;
  }

  /** How many numbers are stored. */
  public long entries() {
    return ((long) rows * columns) >> shift;
  }

  public boolean isComplex() {
    return shift == 1;
  }

  /** The complex matrix whose columns are those of this real one, which is stored by columns. */
  public Matrix asComplex() {
    return new Matrix(data, offset, rows, 2 * columns, leading, false, 1);
  }

  /** The numbers as they lie in memory, as a real matrix that is stored by columns. */
  public Matrix stored() {
    return transposed
        ? new Matrix(data, offset, columns, rows >> shift, leading, false)
        : new Matrix(data, offset, rows, columns >> shift, leading, false);
  }

  /** Columns 0, 2, 4, … of a real matrix that is stored by columns. */
  Matrix evenColumns() {
    return new Matrix(data, offset, rows, columns / 2, 2 * leading, false);
  }

  public boolean isEmpty() {
    return rows == 0 || columns == 0;
  }

  public double[] data() {
    if (Arena.CHECKED) {
      Arena.requireLive(data);
    }
    return data;
  }

  public int offset() {
    return offset;
  }

  /** Whether the rows, not the columns, are contiguous. */
  public boolean isTransposed() {
    return transposed;
  }

  /** The distance to the next real or complex number in a column. */
  public int rowStride() {
    return transposed ? leading : 1 << shift;
  }

  public int columnStride() {
    return transposed ? 1 << shift : leading;
  }

  /** The place of an entry that is stored. */
  public int index(int i, int j) {
    return transposed ? offset + (i >> shift) * leading + j : offset + i + (j >> shift) * leading;
  }

  public double get(int i, int j) {
    int odd = (transposed ? i : j) & shift;
    double entry = data()[index(i ^ odd, j ^ odd)];
    return odd == 1 && (i & 1) != (j & 1) ? -entry : entry;
  }

  /** In a complex matrix, that sets the other entry which holds the same part too. */
  public void set(int i, int j, double value) {
    int odd = (transposed ? i : j) & shift;
    data()[index(i ^ odd, j ^ odd)] = odd == 1 && (i & 1) != (j & 1) ? -value : value;
  }

  public Matrix transpose() {
    return new Matrix(data, offset, columns, rows, leading, !transposed, shift);
  }

  public Matrix rowRange(int from, int to) {
    assert ((from | to) & shift) == 0 : "a range splits a complex number";
    return new Matrix(data, index(from, 0), to - from, columns, leading, transposed, shift);
  }

  public Matrix columnRange(int from, int to) {
    assert ((from | to) & shift) == 0 : "a range splits a complex number";
    return new Matrix(data, index(0, from), rows, to - from, leading, transposed, shift);
  }

  /** A copy of some rows and columns, of which a complex one counts as one. Null takes all. */
  public Matrix select(int @Nullable [] someRows, int @Nullable [] someColumns) {
    if (transposed) {
      return transpose().select(someColumns, someRows).transpose();
    }
    Matrix parts =
        zeros(
            someRows == null ? rows : someRows.length << shift,
            someColumns == null ? columns >> shift : someColumns.length);
    double[] in = data();
    for (int j = 0; j < parts.columns; j++) {
      int from = offset + (someColumns == null ? j : someColumns[j]) * leading;
      int to = parts.index(0, j);
      if (someRows == null) {
        System.arraycopy(in, from, parts.data, to, rows);
      }
      for (int i = 0; someRows != null && i < parts.rows; i++) {
        parts.data[to + i] = in[from + (someRows[i >> shift] << shift) + (i & shift)];
      }
    }
    return isComplex() ? parts.asComplex() : parts;
  }

  /** A compact copy, stored by columns. */
  public Matrix copy() {
    Matrix copy = zeros(rows, columns, isComplex());
    copy.assign(this);
    return copy;
  }

  public Matrix paddedCopy() {
    return widened(columns);
  }

  /** A padded copy with room for more columns. */
  public Matrix widened(int moreColumns) {
    Matrix wider = padded(rows, moreColumns, isComplex());
    wider.columnRange(0, columns).assign(this);
    return wider;
  }

  /** Overwrites this matrix with one of the same shape, which is complex if this one is. */
  public void assign(Matrix source) {
    if (isEmpty()) {
      return;
    }
    if (transposed) {
      transpose().assign(source.transpose());
    } else if (isComplex() || source.isComplex()) {
      RealForm.assign(source, this);
    } else if (source.transposed) {
      assignTransposed(source.data(), source.offset, source.leading);
    } else if (leading == rows && source.leading == rows) {
      System.arraycopy(source.data(), source.offset, data(), offset, rows * columns);
    } else {
      for (int j = 0; j < columns; j++) {
        System.arraycopy(source.data(), source.index(0, j), data(), index(0, j), rows);
      }
    }
  }

  private void assignTransposed(double[] source, int from, int stride) {
    int j = 0;
    for (; j + 4 <= columns; j += 4) {
      for (int i = 0, in = from + j, out = index(0, j); i < rows; i++, in += stride, out++) {
        data[out] = source[in];
        data[out + leading] = source[in + 1];
        data[out + 2 * leading] = source[in + 2];
        data[out + 3 * leading] = source[in + 3];
      }
    }
    for (; j < columns; j++) {
      for (int i = 0, out = index(0, j); i < rows; i++) {
        data[out + i] = source[from + j + i * stride];
      }
    }
  }

  /** Scales in place and returns this matrix. */
  public Matrix scale(double factor) {
    Matrix stored = stored();
    double[] entries = data();
    boolean compact = leading == stored.rows;
    for (int j = 0; j < (compact ? 1 : stored.columns); j++) {
      for (int i = stored.index(0, j),
              end = i + (compact ? stored.rows * stored.columns : stored.rows);
          i < end;
          i++) {
        entries[i] *= factor;
      }
    }
    return this;
  }

  /** Replaces a square matrix by (A + Aᵀ)/2, without conjugation, and returns it. */
  public Matrix symmetrise() {
    for (int j = 0; j < columns; j += 1 << shift) {
      for (int i = 0; i < j; i++) {
        int part = i & shift;
        double mean = (get(i, j) + get(j + part, i - part)) / 2;
        set(i, j, mean);
        set(j + part, i - part, mean);
      }
    }
    return this;
  }

  /** The largest absolute entry; NaN if there is a NaN. */
  public double maxAbs() {
    double max = 0;
    for (int j = 0; j < columns; j++) {
      for (int i = 0; i < rows; i++) {
        max = Math.max(max, Math.abs(get(i, j)));
      }
    }
    return max;
  }

  /** Whether all entries are zero; stops at the first that is not. */
  public boolean isZero() {
    for (int j = 0; j < columns; j++) {
      for (int i = 0; i < rows; i++) {
        if (get(i, j) != 0) {
          return false;
        }
      }
    }
    return true;
  }
}
