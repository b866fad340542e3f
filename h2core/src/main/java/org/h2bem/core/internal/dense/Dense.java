package org.h2bem.core.internal.dense;

import java.util.function.Supplier;

/**
 * Dense arithmetic on one back end, with real or with complex numbers. Any dimension may be zero. A
 * complex operand may go into a real result, as its {@link RealForm}.
 */
public final class Dense {
  /** The spacing of doubles at 1. */
  public static final double ULP = Math.ulp(1.0);

  /** Norms below this count as zero: their reciprocals would come close to overflow. */
  public static final double NEGLIGIBLE = 1e-280;

  private final DenseKernels kernels;
  private final Lapack lapack;
  private final boolean usesGram;

  private final boolean complex;

  Dense(DenseKernels kernels, Lapack lapack, boolean usesGram) {
    this(kernels, lapack, usesGram, false);
  }

  private Dense(DenseKernels kernels, Lapack lapack, boolean usesGram, boolean complex) {
    this.complex = complex;
    this.kernels = kernels;
    this.lapack = lapack;
    this.usesGram = usesGram;
  }

  /** This back end with other loops, such as ones that count their operations. */
  public Dense with(DenseKernels other) {
    return new Dense(other, lapack, usesGram, complex);
  }

  /** This back end making complex matrices, or real ones. */
  public Dense over(boolean complexNumbers) {
    return new Dense(kernels, lapack, usesGram, complexNumbers);
  }

  public boolean isComplex() {
    return complex;
  }

  /** The rows, and the columns, that one number takes. */
  public int width() {
    return complex ? 2 : 1;
  }

  public Matrix zeros(int rows, int columns) {
    return Matrix.zeros(rows, columns, complex);
  }

  /** Zeros that are {@linkplain Matrix#padded(int, int) padded}. */
  public Matrix padded(int rows, int columns) {
    return Matrix.padded(rows, columns, complex);
  }

  public Matrix identity(int rows, int columns) {
    return Matrix.identity(rows, columns, complex);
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
    Matrix c = Matrix.zeros(a.rows(), b.columns(), a.isComplex() && b.isComplex());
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
    if (a.isComplex() != c.isComplex() || b.isComplex() != c.isComplex()) {
      Arena.temporary(() -> addMixedProduct(alpha, a, b, c));
    } else if (c.isTransposed()) {
      kernels.addProduct(alpha, b.transpose(), a.transpose(), c.transpose());
    } else {
      kernels.addProduct(alpha, a, b, c);
    }
  }

  private void addMixedProduct(double alpha, Matrix a, Matrix b, Matrix c) {
    if (c.isComplex()) {
      throw new IllegalArgumentException("a complex matrix cannot hold a real one");
    }
    if (c.rows() == 1 && c.columnStride() == 1) {
      Matrix x = a.copy().scale(alpha);
      addImage(x.data(), x.offset(), b, c.data(), c.offset());
    } else {
      addProduct(alpha, RealForm.written(a), RealForm.written(b), c);
    }
  }

  /** y += Bᵀ x for two stretches of arrays. Nothing outside y's stretch is written. */
  public void addImage(double[] x, int from, Matrix b, double[] y, int to) {
    if (b.isComplex()) {
      RealForm.addImage(kernels, x, from, b, y, to);
    } else {
      kernels.addImage(x, from, b, y, to);
    }
  }

  /** out += α A. */
  public void add(double alpha, Matrix a, Matrix out) {
    if (out.isTransposed()) {
      add(alpha, a.transpose(), out.transpose());
    } else if (a.isTransposed() || a.isComplex() != out.isComplex()) {
      Matrix fitting = Matrix.zeros(a.rows(), a.columns(), out.isComplex());
      fitting.assign(a);
      add(alpha, fitting, out);
    } else if (!out.isEmpty()) {
      kernels.add(alpha, a.stored(), out.stored());
    }
  }

  /** A − B. */
  public Matrix minus(Matrix a, Matrix b) {
    Matrix difference = a.copy();
    add(-1, b, difference);
    return difference;
  }

  /** The Frobenius norm of the real or complex numbers, safe from overflow and underflow. */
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
    Matrix stored = a.stored();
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
    Matrix tall = RealForm.written(a.rows() < a.columns() ? a.transpose() : a);
    return a.isEmpty() ? 0 : lapack.svd(lapack.triangularFactor(tall)).values()[0];
  }

  /** Does some work, which is booked to a stage if the kernels count. */
  public <T> T during(Stage stage, Supplier<T> work) {
    if (!(kernels() instanceof CountingKernels counter)) {
      return work.get();
    }
    Stage before = counter.enter(stage);
    T result = work.get();
    counter.enter(before);
    return result;
  }

  public void during(Stage stage, Runnable work) {
    during(
        stage,
        () -> {
          work.run();
          return stage;
        });
  }
}
