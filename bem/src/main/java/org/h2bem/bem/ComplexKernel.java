package org.h2bem.bem;

import org.h2bem.bem.internal.kernel.Differences;

/** A kernel with complex values. Its operators are complex matrices. */
@FunctionalInterface
public interface ComplexKernel extends Kernel {
  /** Sets both parts of g(xᵢ, yᵢ) for each pair. */
  void values(PointPairs pairs, double[] real, double[] imag);

  /** The real parts alone. */
  @Override
  default void values(PointPairs pairs, double[] out) {
    values(pairs, out, new double[out.length]);
  }

  /** Sets both parts of ∂g/∂n(y). Unless it is overridden, it takes central differences. */
  default void normalDerivatives(PointPairs pairs, double[] real, double[] imag) {
    Differences.normalDerivatives(this, pairs, new double[][] {real, imag});
  }

  @Override
  default boolean isComplex() {
    return true;
  }

  @Override
  default void components(PointPairs pairs, Layer layer, double[][] out) {
    if (layer == Layer.SINGLE) {
      values(pairs, out[0], out[1]);
    } else {
      normalDerivatives(pairs, out[0], out[1]);
    }
  }
}
