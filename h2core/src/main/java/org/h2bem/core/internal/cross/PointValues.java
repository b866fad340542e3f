package org.h2bem.core.internal.cross;

import java.util.function.ToDoubleBiFunction;

/**
 * The real entries that a kernel gives for two points.
 *
 * @param function writes the kernel's matrix row by row, with real and imaginary parts in turn
 * @param scalar the entry of a real scalar kernel
 * @param dimension the rows of the kernel's matrix
 * @param complex whether its entries are complex
 * @param symmetric whether the whole matrix is symmetric
 */
public record PointValues(
    Function function,
    ToDoubleBiFunction<double[], double[]> scalar,
    int dimension,
    boolean complex,
    boolean symmetric) {
  /** A kernel with several values. */
  public interface Function {
    void values(double[] x, double[] y, double[] out);
  }

  public int group() {
    return complex ? 2 * dimension : dimension;
  }

  double entry(double[] x, double[] y, int i, int j) {
    if (group() == 1) {
      return scalar.applyAsDouble(x, y);
    }
    double[] out = new double[group() * dimension];
    function.values(x, y, out);
    if (!complex) {
      return out[i * dimension + j];
    }
    boolean negative = j % 2 == 1 && i % 2 == 0;
    return (negative ? -1 : 1) * out[2 * (i / 2 * dimension + j / 2) + (i + j) % 2];
  }
}
