package org.h2bem.bem.internal.quadrature;

/** Gives the local moments of pairs of triangles. One instance serves one thread. */
public interface PairMoments {
  /**
   * Those of all pairs (xs[i], ys[j]), as pair i + j · xs.length.
   *
   * @param lower whether only the pairs with i ≥ j are wanted
   */
  Moments block(int[] xs, int[] ys, boolean lower);

  /** Those of the pairs (xs[k], ys[k]), each to the accuracy relative to its own envelope. */
  Moments list(int[] xs, int[] ys);
}
