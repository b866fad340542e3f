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

  /** out += factor · a · b on stretches of n numbers. Nothing beyond them is written. */
  void addProducts(
      double factor, double[] a, int aFrom, double[] b, int bFrom, double[] out, int to, int n);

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

  /**
   * A map Σ c_ij uⁱ vʲ into space, and its two derivatives, by Horner's rule.
   *
   * @param coefficients three for each power, with j falling and within it i
   * @param out by axis: the points, then the derivatives in u, then those in v
   */
  void surface(double[] coefficients, int degree, double[] u, double[] v, double[][] out, int n);

  /**
   * From two tangents by axis, in frames[3] to frames[8]: the unit normals, and the lengths of the
   * cross products.
   */
  void normals(double[][] frames, double[][] normals, double[] lengths, int n);

  /**
   * Row (i + j)(i + j + 1)/2 + j of out = weights · ψ_ij(u, v), where ψ_00 = 1 and, with the three
   * numbers a, b, c of the new row,
   *
   * <pre>
   * ψ_(i+1)0 = a (2u + v − 1) ψ_i0 − c (1 − v)² ψ_(i−1)0,   ψ_i(j+1) = (a v + b) ψ_ij − c ψ_i(j−1).
   * </pre>
   */
  void shapes(
      double[] recurrence,
      int degree,
      double[] u,
      double[] v,
      double[] weights,
      double[] out,
      int n);

  /** Row p · yRows + q of out = (row q of y − row p of x) · row q of the directions. */
  void pairProjections(
      double[][] x, int xRows, double[][] y, double[][] directions, int yRows, double[] out, int n);

  /**
   * Sums over the many nodes of one side. With rows for few × many nodes in each channel c of
   * values, and for shapes × many in the table: row (c, j, a) of out = Σ_b row (a, b) of values[c]
   * · row (j, b) of the table.
   *
   * @param sizes few, many, shapes, and the strides of a and b in values by rows
   */
  void contract(double[][] values, double[] table, int[] sizes, double[] out, int n);

  /**
   * Points on the rays of a cone. Row p of out[0] and out[1] = outer[side + k] + outer[0] · rule[3p
   * + k], and of out[2] the weight rule[3p + 2], times outer[1] if the side is 2. The outer numbers
   * start at an index.
   */
  void cone(double[][] outer, int side, int from, double[] rule, double[][] out, int n);
}
