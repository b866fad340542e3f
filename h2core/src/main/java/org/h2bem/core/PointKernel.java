package org.h2bem.core;

/** A function of two points that is smooth where they are far apart. Several threads call it. */
@FunctionalInterface
public interface PointKernel {
  /** The finite matrix entry for two points, also where they coincide. It must not change them. */
  double value(double[] x, double[] y);

  /** Whether k(x, y) = k(y, x). The matrix of one set of points is then stored once. */
  default boolean isSymmetric() {
    return false;
  }

  /** The same kernel, declared symmetric. */
  static PointKernel symmetric(PointKernel kernel) {
    return new PointKernel() {
      @Override
      public double value(double[] x, double[] y) {
        return kernel.value(x, y);
      }

      @Override
      public boolean isSymmetric() {
        return true;
      }
    };
  }
}
