package org.h2bem.core;

import java.util.Arrays;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.skeleton.EntrySource;

/**
 * A point kernel with what was declared about it. Its single value is the first of all.
 *
 * @param all writes the kernel's matrix row by row, with real and imaginary parts in turn
 * @param scalar the value of a real scalar kernel
 */
record DeclaredKernel(
    Values all, PointKernel scalar, int dimension, boolean complex, boolean isSymmetric)
    implements PointKernel {
  private static final int MAX_DIMENSION = 9;

  static DeclaredKernel of(PointKernel kernel) {
    return kernel instanceof DeclaredKernel declared
        ? declared
        : new DeclaredKernel(
            (x, y, out) -> out[0] = kernel.value(x, y), kernel, 1, false, kernel.isSymmetric());
  }

  static DeclaredKernel of(Values kernel, int dimension, boolean complex) {
    if (dimension < 1 || dimension > MAX_DIMENSION) {
      throw new IllegalArgumentException(
          "a kernel's matrix has 1 to " + MAX_DIMENSION + " rows; got " + dimension);
    }
    PointKernel first =
        (x, y) -> {
          double[] out = new double[2 * dimension * dimension];
          kernel.values(x, y, out);
          return out[0];
        };
    return new DeclaredKernel(kernel, first, dimension, complex, false);
  }

  @Override
  public double value(double[] x, double[] y) {
    return scalar.value(x, y);
  }

  /** The kernel's matrix on two sets of points. */
  EntrySource between(double[][] rowPoints, double[][] columnPoints) {
    return new EntrySource(
        rowPoints,
        columnPoints,
        new EntrySource.Shape(
            dimension,
            dimension,
            complex,
            isSymmetric && Arrays.deepEquals(rowPoints, columnPoints)),
        EntrySource.Nature.KERNEL,
        (rowOrder, columnOrder) -> {
          double[][] x = EntrySource.ordered(rowPoints, rowOrder);
          double[][] y = EntrySource.ordered(columnPoints, columnOrder);
          return dimension == 1 && !complex
              ? new EntrySource.Blocks() {
                @Override
                public Matrix of(int[] rows, int[] columns) {
                  return scalars(x, rows, y, columns);
                }

                @Override
                public int run() {
                  return 2;
                }
              }
              : EntrySource.byPoints(dimension, (rows, columns) -> groups(x, rows, y, columns));
        });
  }

  /** The longer side runs innermost, and lies side by side in memory. */
  private Matrix scalars(double[][] x, int[] rows, double[][] y, int[] columns) {
    boolean tall = rows.length >= columns.length;
    int[] inner = tall ? rows : columns;
    int[] outer = tall ? columns : rows;
    double[][] many = new double[inner.length][];
    Arrays.setAll(many, k -> (tall ? x : y)[inner[k]]);
    Matrix block = Matrix.zeros(inner.length, outer.length);
    for (int j = 0; j < outer.length; j++) {
      line((tall ? y : x)[outer[j]], many, tall, block.data(), block.index(0, j));
    }
    return tall ? block : block.transpose();
  }

  private void line(double[] one, double[][] many, boolean manyAreX, double[] out, int at) {
    for (int i = 0; i < many.length; i++) {
      out[at + i] = manyAreX ? scalar.value(many[i], one) : scalar.value(one, many[i]);
    }
  }

  private Matrix groups(double[][] x, int[] rows, double[][] y, int[] columns) {
    int width = complex ? 2 : 1;
    Matrix parts = Matrix.zeros(width * dimension * rows.length, dimension * columns.length);
    double[] values = new double[width * dimension * dimension];
    for (int j = 0; j < columns.length; j++) {
      for (int i = 0; i < rows.length; i++) {
        Arrays.fill(values, 0);
        all.values(x[rows[i]], y[columns[j]], values);
        for (int k = 0; k < values.length; k++) {
          parts.set(
              width * (dimension * i + k / width / dimension) + k % width,
              dimension * j + k / width % dimension,
              values[k]);
        }
      }
    }
    return complex ? parts.asComplex() : parts;
  }
}
