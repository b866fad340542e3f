package org.h2bem.core.internal.dense;

/** Dense arithmetic on one back end. Any dimension may be zero. */
public final class Dense {
  /** The spacing of doubles at 1. */
  public static final double ULP = Math.ulp(1.0);

  /** Norms below this count as zero: their reciprocals would come close to overflow. */
  public static final double NEGLIGIBLE = 1e-280;

  private final DenseKernels kernels;
  private final Lapack lapack;
  private final boolean usesGram;

  Dense(DenseKernels kernels, Lapack lapack, boolean usesGram) {
    this.kernels = kernels;
    this.lapack = lapack;
    this.usesGram = usesGram;
  }

  /** This back end with other loops, such as ones that count their operations. */
  public Dense with(DenseKernels other) {
    return new Dense(other, lapack, usesGram);
  }

  public String name() {
    return kernels.name() + "; " + lapack.name();
  }

  public DenseKernels kernels() {
    return kernels;
  }

  public Lapack lapack() {
    return lapack;
  }

  /** Whether a Gram matrix may stand in for QR and SVD where the tolerance allows it. */
  boolean usesGram() {
    return usesGram;
  }

  /** A B. */
  public Matrix times(Matrix a, Matrix b) {
    Matrix c = Matrix.zeros(a.rows(), b.columns());
    addProduct(1, a, b, c);
    return c;
  }

  /** (A B) C. */
  public Matrix times(Matrix a, Matrix b, Matrix c) {
    return times(times(a, b), c);
  }

  /** C += A B. */
  public void addProduct(Matrix a, Matrix b, Matrix c) {
    addProduct(1, a, b, c);
  }

  /** C += α A B. */
  public void addProduct(double alpha, Matrix a, Matrix b, Matrix c) {
    if (a.rows() != c.rows() || a.columns() != b.rows() || b.columns() != c.columns()) {
      throw new IllegalArgumentException("the shapes of a dense product do not fit");
    }
    if (c.isEmpty() || a.columns() == 0) {
      return;
    }
    if (c.isTransposed()) {
      kernels.addProduct(alpha, b.transpose(), a.transpose(), c.transpose());
    } else {
      kernels.addProduct(alpha, a, b, c);
    }
  }

  /** out += α A. */
  public void add(double alpha, Matrix a, Matrix out) {
    if (out.isTransposed()) {
      add(alpha, a.transpose(), out.transpose());
    } else if (!out.isEmpty()) {
      kernels.add(alpha, a.isTransposed() ? a.copy() : a, out);
    }
  }

  /** A − B. */
  public Matrix minus(Matrix a, Matrix b) {
    Matrix difference = a.copy();
    add(-1, b, difference);
    return difference;
  }

  /** The Frobenius norm, safe from overflow and underflow. */
  public double frobenius(Matrix a) {
    double squares = squares(a);
    if (isSafeSquare(squares)) {
      return Math.sqrt(squares);
    }
    double max = a.maxAbs();
    return max < NEGLIGIBLE ? 0 : max * Math.sqrt(squares(a.copy().scale(1 / max)));
  }

  /** Whether a sum of squares is far enough from overflow and underflow to compute with. */
  static boolean isSafeSquare(double squares) {
    return squares > 1e-140 && squares < 1e140;
  }

  private double squares(Matrix a) {
    Matrix stored = a.isTransposed() ? a.transpose() : a;
    if (stored.columnStride() == stored.rows()) {
      return kernels.dot(a.data(), a.offset(), a.data(), a.offset(), (int) a.entries());
    }
    double sum = 0;
    for (int j = 0; j < stored.columns(); j++) {
      int at = stored.index(0, j);
      sum += kernels.dot(a.data(), at, a.data(), at, stored.rows());
    }
    return sum;
  }

  /** The inner product of two columns of a padded matrix. */
  double columnProduct(Matrix work, int first, int second) {
    double[] data = work.data();
    return kernels.dot(
        data, work.index(0, first), data, work.index(0, second), work.columnStride());
  }

  /** The spectral norm, by a singular value decomposition. */
  public double spectralNorm(Matrix a) {
    Matrix tall = a.rows() < a.columns() ? a.transpose() : a;
    return a.isEmpty() ? 0 : lapack.svd(lapack.triangularFactor(tall)).values()[0];
  }
}
