package org.h2bem.core.internal.dense;

import java.util.concurrent.atomic.LongAdder;

/** Counts the additions and multiplications of dense products and Gram–Schmidt steps. */
public final class CountingKernels implements DenseKernels {
  private final DenseKernels kernels;
  private final LongAdder operations = new LongAdder();

  public CountingKernels(DenseKernels kernels) {
    this.kernels = kernels;
  }

  public long operations() {
    return operations.sum();
  }

  @Override
  public String name() {
    return kernels.name();
  }

  @Override
  public void addProduct(double alpha, Matrix a, Matrix b, Matrix c) {
    operations.add(2L * c.entries() * a.columns());
    kernels.addProduct(alpha, a, b, c);
  }

  @Override
  public void deflate(Matrix work, double[] q, double[] coefficients) {
    operations.add(4L * work.entries());
    kernels.deflate(work, q, coefficients);
  }

  @Override
  public void add(double alpha, Matrix a, Matrix out) {
    kernels.add(alpha, a, out);
  }

  @Override
  public double dot(double[] x, int xFrom, double[] y, int yFrom, int length) {
    return kernels.dot(x, xFrom, y, yFrom, length);
  }

  @Override
  public void rotate(Matrix work, int first, int second, double cos, double sin) {
    kernels.rotate(work, first, second, cos, sin);
  }

  @Override
  public void addCombination(double alpha, Matrix a, double[] weights, double[] out) {
    kernels.addCombination(alpha, a, weights, out);
  }

  @Override
  public void addImage(double[] x, int from, Matrix b, double[] y, int to) {
    operations.add(2 * b.entries());
    kernels.addImage(x, from, b, y, to);
  }
}
