package org.h2bem.core;

/** A function of two points that is smooth where they are far apart. Several threads call it. */
@FunctionalInterface
public interface PointKernel {
  /** The finite matrix entry for two points, also where they coincide. It must not change them. */
  double value(double[] x, double[] y);

  /** Whether k(x, y) = k(y, x)ᵀ. A real matrix of one set of points is then stored once. */
  default boolean isSymmetric() {
    return false;
  }

  /** A function of two points with several values. */
  @FunctionalInterface
  interface Values {
    /** Writes the values for two points to {@code out}, which holds zeros. */
    void values(double[] x, double[] y, double[] out);
  }

  /** The same kernel, declared symmetric. */
  static PointKernel symmetric(PointKernel kernel) {
    DeclaredKernel known = DeclaredKernel.of(kernel);
    return new DeclaredKernel(
        known.all(), known.scalar(), known.dimension(), known.complex(), true);
  }

  /** A complex kernel, which writes its real part and then its imaginary part. */
  static PointKernel complex(Values kernel) {
    return DeclaredKernel.of(kernel, 1, true);
  }

  /**
   * A kernel whose value is a square matrix, written row by row. Point i has the rows from i ·
   * dimension.
   */
  static PointKernel matrix(int dimension, Values kernel) {
    return DeclaredKernel.of(kernel, dimension, false);
  }

  /** The same with complex entries, each as its real part and then its imaginary part. */
  static PointKernel complexMatrix(int dimension, Values kernel) {
    return DeclaredKernel.of(kernel, dimension, true);
  }
}
