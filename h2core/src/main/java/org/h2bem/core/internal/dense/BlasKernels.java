package org.h2bem.core.internal.dense;

import dev.ludovic.netlib.blas.BLAS;

/** Dense kernels on one of netlib's BLAS implementations. */
record BlasKernels(String name, BLAS blas) implements DenseKernels {
  @Override
  public void addProduct(double alpha, Matrix a, Matrix b, Matrix c) {
    if (c.isComplex()) {
      addProduct(
          alpha, RealForm.written(a), (b.isTransposed() ? b.copy() : b).stored(), c.stored());
      return;
    }
    Matrix left = fitting(a);
    Matrix right = fitting(b);
    Matrix out = fitting(c);
    blas.dgemm(
        layout(left),
        layout(right),
        c.rows(),
        c.columns(),
        a.columns(),
        alpha,
        left.data(),
        left.offset(),
        leading(left),
        right.data(),
        right.offset(),
        leading(right),
        1,
        out.data(),
        out.offset(),
        leading(out));
    if (out != c) {
      c.assign(out);
    }
  }

  /** netlib wants a whole leading dimension behind the start of a view's last column. */
  private static Matrix fitting(Matrix m) {
    long stored = m.isTransposed() ? m.rows() : m.columns();
    return m.offset() + stored * leading(m) <= m.data().length ? m : m.copy();
  }

  private static String layout(Matrix m) {
    return m.isTransposed() ? "T" : "N";
  }

  private static int leading(Matrix m) {
    return Math.max(m.rowStride(), m.columnStride());
  }

  @Override
  public void deflate(Matrix work, double[] q, double[] coefficients) {
    if (work.isEmpty()) {
      return;
    }
    int m = work.rows();
    int n = work.columns();
    int ld = work.columnStride();
    blas.dgemv("T", m, n, 1, work.data(), work.offset(), ld, q, 0, 1, 0, coefficients, 0, 1);
    blas.dger(m, n, -1, q, 0, 1, coefficients, 0, 1, work.data(), work.offset(), ld);
  }

  @Override
  public double dot(double[] x, int xFrom, double[] y, int yFrom, int length) {
    return length == 0 ? 0 : blas.ddot(length, x, xFrom, 1, y, yFrom, 1);
  }

  @Override
  public void rotate(Matrix work, int first, int second, double cos, double sin) {
    double[] data = work.data();
    blas.drot(work.rows(), data, work.index(0, first), 1, data, work.index(0, second), 1, cos, sin);
  }

  @Override
  public void addCombination(double alpha, Matrix a, double[] weights, double[] out) {
    if (!a.isEmpty()) {
      blas.dgemv(
          "N",
          a.rows(),
          a.columns(),
          alpha,
          a.data(),
          a.offset(),
          a.columnStride(),
          weights,
          0,
          1,
          1,
          out,
          0,
          1);
    }
  }

  @Override
  public void add(double alpha, Matrix a, Matrix out) {
    for (int j = 0; j < a.columns(); j++) {
      blas.daxpy(a.rows(), alpha, a.data(), a.index(0, j), 1, out.data(), out.index(0, j), 1);
    }
  }

  @Override
  public void addImage(double[] x, int from, Matrix b, double[] y, int to) {
    if (b.isEmpty()) {
      return;
    }
    Matrix a = fitting(b);
    Matrix stored = a.isTransposed() ? a.transpose() : a;
    blas.dgemv(
        a.isTransposed() ? "N" : "T",
        stored.rows(),
        stored.columns(),
        1,
        a.data(),
        a.offset(),
        leading(a),
        x,
        from,
        1,
        1,
        y,
        to,
        1);
  }
}
