package org.h2bem.bem;

import org.h2bem.bem.internal.kernel.Differences;

/**
 * A kernel function g(x, y), evaluated on whole batches by several threads at once. It must be
 * smooth for x ≠ y and grow more slowly than 1/r² as r = |x − y| shrinks. A batch may hold pairs
 * with x = y; their values are not used.
 */
@FunctionalInterface
public interface Kernel {
  /** Sets out[i] = g(xᵢ, yᵢ) for each pair. */
  void values(PointPairs pairs, double[] out);

  /**
   * Sets out[i] = ∂g/∂n(y) for each pair: the kernel of the double layer. Unless it is overridden,
   * it takes central differences, which cost four evaluations and keep about ten digits.
   */
  default void normalDerivatives(PointPairs pairs, double[] out) {
    Differences.normalDerivatives(this, pairs, out);
  }

  /** Whether g(x, y) = g(y, x). The single layer is then assembled and stored once. */
  default boolean isSymmetric() {
    return false;
  }
}
