package org.h2bem.core.internal.dense;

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

  /** out[i] = Σ w_k (p_i − q_k) · d / |p_i − q_k|³, with one d for all points or a d_i for each. */
  void dipoles(
      double[][] points,
      double[][] directions,
      boolean shared,
      double[] nodes,
      int count,
      double[] out,
      int n);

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

  /** out = cos(a − quarterTurns · π/2): the cosine for 0 and the sine for 1. */
  void cos(double[] a, int quarterTurns, double[] out, int n);
}
