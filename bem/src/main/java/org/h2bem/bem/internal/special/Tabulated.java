package org.h2bem.bem.internal.special;

import org.h2bem.bem.Kernel;
import org.h2bem.bem.Layer;
import org.h2bem.bem.PointPairs;
import org.h2bem.bem.internal.kernel.Differences;
import org.h2bem.bem.internal.kernel.ListBatch;

/** A costly kernel of r alone, whose values come from a {@link Table}. */
public final class Tabulated implements Kernel {
  private final Kernel kernel;
  private final Table table;

  public Tabulated(Kernel kernel) {
    this.kernel = kernel;
    table =
        new Table(
            (distances, count, out) -> {
              ListBatch pairs = new ListBatch().start(count, new double[3]);
              System.arraycopy(distances, 0, pairs.steps().positions()[0], 0, count);
              kernel.components(pairs, Layer.SINGLE, out);
            });
  }

  @Override
  public void values(PointPairs pairs, double[] out) {
    components(pairs, Layer.SINGLE, new double[][] {out});
  }

  @Override
  public void components(PointPairs pairs, Layer layer, double[][] out) {
    if (layer == Layer.SINGLE) {
      table.values(pairs.distances(), pairs.size(), out);
    } else {
      Differences.normalDerivatives(this, pairs, out);
    }
  }

  @Override
  public int dimension() {
    return kernel.dimension();
  }

  @Override
  public boolean isComplex() {
    return kernel.isComplex();
  }

  @Override
  public boolean isSymmetric() {
    return kernel.isSymmetric();
  }
}
