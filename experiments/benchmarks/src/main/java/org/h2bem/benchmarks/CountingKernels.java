package org.h2bem.benchmarks;

import org.h2bem.core.internal.dense.DenseKernels;
import org.h2bem.core.internal.dense.Matrix;

/** Counts the additions and multiplications that one thread asks of a back end, without padding. */
final class CountingKernels implements DenseKernels {
  private final DenseKernels kernels;
  private long operations;

  CountingKernels(DenseKernels kernels) {
    this.kernels = kernels;
  }

  long operations() {
    return operations;
  }

  @Override
  public String name() {
    return kernels.name();
  }

  @Override
  public void addProduct(double alpha, Matrix a, Matrix b, Matrix c) {
    operations += 2L * c.entries() * a.columns();
    kernels.addProduct(alpha, a, b, c);
  }

  @Override
  public void deflate(Matrix work, double[] q, double[] coefficients) {
    operations += 4L * work.entries();
    kernels.deflate(work, q, coefficients);
  }

  @Override
  public void add(double alpha, Matrix a, Matrix out) {
    operations += 2L * a.entries();
    kernels.add(alpha, a, out);
  }

  @Override
  public double dot(double[] x, int xFrom, double[] y, int yFrom, int length) {
    operations += 2L * length;
    return kernels.dot(x, xFrom, y, yFrom, length);
  }

  @Override
  public void rotate(Matrix work, int first, int second, double cos, double sin) {
    operations += 6L * work.rows();
    kernels.rotate(work, first, second, cos, sin);
  }

  @Override
  public void addCombination(double alpha, Matrix a, double[] weights, double[] out) {
    operations += 2L * a.entries();
    kernels.addCombination(alpha, a, weights, out);
  }
}
