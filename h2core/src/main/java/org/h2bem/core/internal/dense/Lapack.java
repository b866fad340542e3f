package org.h2bem.core.internal.dense;

import java.util.Arrays;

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
    Matrix sample = Matrix.zeros(4, 3);
    Arrays.setAll(sample.data(), i -> 1.0 / (1 + i * i));
    svd(triangularFactor(sample));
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
    Matrix packed = a.copy();
    double[] work = new double[BLOCK_SIZE * n];
    intW info = new intW(0);
    lapack.dgeqrf(m, n, packed.data(), m, new double[r.rows()], work, work.length, info);
    check("dgeqrf", info);
    for (int j = 0; j < n; j++) {
      for (int i = 0; i <= Math.min(j, m - 1); i++) {
        r.set(i, j, packed.get(i, j));
      }
    }
    return r;
  }

  /** The thin singular value decomposition, without the right vectors. */
  public Svd svd(Matrix a) {
    int m = a.rows();
    int n = a.columns();
    Svd svd = new Svd(Matrix.zeros(m, Math.min(m, n)), new double[Math.min(m, n)]);
    if (a.isEmpty()) {
      return svd;
    }
    if (!Double.isFinite(a.maxAbs())) {
      throw new ArithmeticException("a matrix holds NaN or infinity");
    }
    double[] work = new double[BLOCK_SIZE * (m + n)];
    intW info = new intW(0);
    lapack.dgesvd(
        "S", "N", m, n, a.copy().data(), m, svd.values, svd.left.data(), m, new double[n], 1,
        work, work.length, info);
    check("dgesvd", info);
    return svd;
  }

  private static void check(String routine, intW info) {
    if (info.val != 0) {
      throw new ArithmeticException("LAPACK's " + routine + " failed with info = " + info.val);
    }
  }
}
