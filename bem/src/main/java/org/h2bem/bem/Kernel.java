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
    Differences.normalDerivatives(this, pairs, new double[][] {out});
  }

  /**
   * The rows of the kernel's value: 1, unless it is a {@link MatrixKernel} or a formula with rows.
   */
  default int dimension() {
    return 1;
  }

  /** Whether the values are complex, as for a {@link ComplexKernel} or a formula with i. */
  default boolean isComplex() {
    return false;
  }

  /**
   * Sets one array for each real number in the value or its normal derivative: the entries row by
   * row, and for a complex one its real and then its imaginary part.
   */
  default void components(PointPairs pairs, Layer layer, double[][] out) {
    if (layer == Layer.SINGLE) {
      values(pairs, out[0]);
    } else if (out.length == 1) {
      normalDerivatives(pairs, out[0]);
    } else {
      Differences.normalDerivatives(this, pairs, out);
    }
  }

  /** Whether g(x, y) = g(y, x)ᵀ. Half of the single layer is then assembled. */
  default boolean isSymmetric() {
    return false;
  }
}
