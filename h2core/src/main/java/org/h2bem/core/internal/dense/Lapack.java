package org.h2bem.core.internal.dense;

import dev.ludovic.netlib.lapack.LAPACK;
import org.netlib.util.intW;

/** The LAPACK routines in use, with every {@code info} checked. */
public final class Lapack {
  private static final int BLOCK_SIZE = 32;

  private final String name;
  private final LAPACK lapack;

  /** Left singular vectors, and singular values in descending order. */
  public record Svd(Matrix left, double[] values) {}

  Lapack(String name, LAPACK lapack) {
    this.name = name;
    this.lapack = lapack;
    // F2J sets static machine constants at first use: let that happen before threads share it.
    svd(triangularFactor(Matrix.of(3, 3, new double[] {4, 1, 2, 1, 3, 1, 2, 0, 5})));
  }

  String name() {
    return name;
  }

  /** R of the Householder factorisation A = QR, with min(rows, columns) rows. */
  public Matrix triangularFactor(Matrix a) {
    int m = a.rows();
    int n = a.columns();
    Matrix r = Matrix.zeros(Math.min(m, n), n);
    if (a.isEmpty()) {
      return r;
    }
    double[] packed = a.toArray();
    double[] work = new double[BLOCK_SIZE * n];
    intW info = new intW(0);
    lapack.dgeqrf(m, n, packed, m, new double[r.rows()], work, work.length, info);
    check("dgeqrf", info);
    for (int j = 0; j < n; j++) {
      for (int i = 0; i <= Math.min(j, m - 1); i++) {
        r.set(i, j, packed[i + j * m]);
      }
    }
    return r;
  }

  /** The thin singular value decomposition, without the right vectors. */
  public Svd svd(Matrix a) {
    int m = a.rows();
    int n = a.columns();
    double[] values = new double[Math.min(m, n)];
    if (a.isEmpty()) {
      return new Svd(Matrix.zeros(m, 0), values);
    }
    double[] left = new double[m * values.length];
    if (!Double.isFinite(a.maxAbs())) {
      throw new ArithmeticException("a matrix holds NaN or infinity");
    }
    double[] work = new double[BLOCK_SIZE * (m + n)];
    intW info = new intW(0);
    lapack.dgesvd(
        "S", "N", m, n, a.toArray(), m, values, left, m, new double[n], 1, work, work.length, info);
    check("dgesvd", info);
    return new Svd(Matrix.of(m, values.length, left), values);
  }

  private static void check(String routine, intW info) {
    if (info.val != 0) {
      throw new ArithmeticException("LAPACK's " + routine + " failed with info = " + info.val);
    }
  }
}
