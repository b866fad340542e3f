package org.h2bem.core;

/** A function of two points that is smooth where they are far apart. Several threads call it. */
@FunctionalInterface
public interface PointKernel {
  /** The finite matrix entry for two points, also where they coincide. It must not change them. */
  double value(double[] x, double[] y);
}
