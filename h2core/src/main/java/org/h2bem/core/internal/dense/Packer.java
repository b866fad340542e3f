package org.h2bem.core.internal.dense;

/** Places matrices one behind the other in long arrays, which the processor can prefetch. */
public final class Packer {
  private static final int CHUNK = 1 << 17;

  private double[] data = {};
  private int used;
  private long left;

  /** For matrices with about this many entries in all. */
  public Packer(long entries) {
    left = entries;
  }

  /** Zeros, stored by columns. */
  public Matrix next(int rows, int columns) {
    int size = Math.multiplyExact(rows, columns);
    if (data.length - Matrix.PADDING - used < size) {
      data = new double[(int) Math.max(size, Math.min(left, CHUNK)) + Matrix.PADDING];
      used = 0;
    }
    used += size;
    left -= size;
    return new Matrix(data, used - size, rows, columns, rows, false);
  }

  public Matrix copy(Matrix matrix) {
    Matrix copy =
        matrix.isComplex()
            ? next(matrix.rows(), matrix.columns() / 2).asComplex()
            : next(matrix.rows(), matrix.columns());
    copy.assign(matrix);
    return copy;
  }
}
