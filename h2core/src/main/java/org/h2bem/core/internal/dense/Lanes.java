package org.h2bem.core.internal.dense;

import org.jspecify.annotations.Nullable;

/**
 * Elementwise loops for kernel functions. Arrays are {@linkplain Matrix#paddedLength padded}: a
 * loop may read and write up to the next multiple of the vector width. An output may be one of the
 * inputs.
 */
public interface Lanes {
  /**
   * out[at + i] = |p_i − q|² for points p given by axis, and q = (q[from], q[from + 1], q[from +
   * 2]).
   */
  void squaredDistances(double[][] points, double[] q, int from, double[] out, int at, int n);

  /** out[at + i] = (p_i − q) · d_i. */
  void projections(
      double[][] points, double[][] directions, double[] q, int from, double[] out, int at, int n);

  /** out[at + i] = (q − p_i) · d. */
  void projections(
      double[][] points, double[] direction, double[] q, int from, double[] out, int at, int n);

  /** out[i] = Σ w_k / |p_i − q_k| for nodes (q_k, w_k), four numbers each. */
  void charges(double[][] points, double[] nodes, int count, double[] out, int n);

  /**
   * out[i] = Σ w_k (p_i − q_k) · d / |p_i − q_k|³, with a shared d or else a d_i for each point.
   */
  void dipoles(
      double[][] points,
      double[][] directions,
      double @Nullable [] shared,
      double[] nodes,
      int count,
      double[] out,
      int n);

  /**
   * Multiplies re + i·im by (a + (b + c/r) h/r)/r, for complex a, b and c, given by their parts.
   */
  void sphericalWave(double[] r, double[] h, double[] parts, double[] re, double[] im, int n);

  /** out = factor · a + shift. */
  void affine(double[] a, double factor, double shift, double[] out, int n);

  /** out = a + factor · b. */
  void add(double[] a, double factor, double[] b, double[] out, int n);

  void multiply(double[] a, double[] b, double[] out, int n);

  void divide(double[] a, double[] b, double[] out, int n);

  /** out = numerator / a. */
  void reciprocal(double numerator, double[] a, double[] out, int n);

  void sqrt(double[] a, double[] out, int n);

  void exp(double[] a, double[] out, int n);

  /** Both from one reduction of the argument, each to about 2e-16. */
  void sineAndCosine(double[] a, double[] sines, double[] cosines, int n);

  void log(double[] a, double[] out, int n);

  /** out = atan2(y, x), but 0 for y = 0: the principal value of a solid angle in the plane. */
  void angle(double[] y, double[] x, double[] out, int n);

  /** The numbers in a vector. The loops below work on rows of n numbers, a multiple of this. */
  int width();

  /** Row p of out = corner + u[p] · toB + v[p] · toC. */
  void place(
      double[] corner, double[] toB, double[] toC, double[] u, double[] v, double[] out, int n);

  /** Row p · yRows + q of out = row p of x − row q of y. */
  void pairDifferences(double[] x, int xRows, double[] y, int yRows, double[] out, int n);

  /** The same for the distances of points, which are given by axis. */
  void pairDistances(double[][] x, int xRows, double[][] y, int yRows, double[] out, int n);

  /** out = Σ weights[k] · row k. */
  void weigh(double[] rows, double[] weights, double[] out, int n);
}
