package org.h2bem.bem;

import org.h2bem.bem.internal.kernel.Differences;

/**
 * A kernel whose value is a real d × d matrix. It has a single layer only, though it may read the
 * normals. There, triangle i has the rows and columns from d·i.
 */
public interface MatrixKernel extends Kernel {
  /** d, from 2 to 9. */
  @Override
  int dimension();

  /** Sets out[d·a + b][i] to the entry (a, b) of g(xᵢ, yᵢ) for each pair. */
  void entries(PointPairs pairs, double[][] out);

  /** The first entry alone. */
  @Override
  default void values(PointPairs pairs, double[] out) {
    double[][] all = new double[dimension() * dimension()][out.length];
    all[0] = out;
    entries(pairs, all);
  }

  @Override
  default void components(PointPairs pairs, Layer layer, double[][] out) {
    if (layer == Layer.SINGLE) {
      entries(pairs, out);
    } else {
      Differences.normalDerivatives(this, pairs, out);
    }
  }
}
