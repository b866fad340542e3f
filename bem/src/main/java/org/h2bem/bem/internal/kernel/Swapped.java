package org.h2bem.bem.internal.kernel;

import org.h2bem.bem.Kernel;
import org.h2bem.bem.Layer;
import org.h2bem.bem.PointPairs;

/** g(y, x), whose double layer is the transpose of g's adjoint double layer. */
public record Swapped(Kernel kernel) implements Kernel {
  @Override
  public void values(PointPairs pairs, double[] out) {
    components(pairs, Layer.SINGLE, new double[][] {out});
  }

  @Override
  public boolean isComplex() {
    return kernel.isComplex();
  }

  @Override
  public int dimension() {
    return kernel.dimension();
  }

  @Override
  public void components(PointPairs pairs, Layer layer, double[][] out) {
    if (layer == Layer.DOUBLE) {
      Differences.normalDerivatives(this, pairs, out);
      return;
    }
    ListBatch swapped = new ListBatch().start(pairs.size(), new double[3]);
    for (int axis = 0; axis < 3; axis++) {
      System.arraycopy(pairs.y(axis), 0, swapped.starts().positions()[axis], 0, pairs.size());
      System.arraycopy(
          pairs.difference(axis), 0, swapped.steps().positions()[axis], 0, pairs.size());
    }
    kernel.components(swapped, Layer.SINGLE, out);
  }
}
