package org.h2bem.bem.internal.kernel;

import java.util.Arrays;
import org.h2bem.bem.Kernel;
import org.h2bem.bem.PointPairs;
import org.h2bem.core.internal.dense.Matrix;

/**
 * A kernel whose loops run over whole vectors. The assembly's own batches have room for that; pairs
 * or arrays from elsewhere are copied first.
 */
public abstract class PaddedKernel implements Kernel {
  /** Evaluates into an array with room for whole vectors. */
  protected abstract void evaluate(Batch pairs, Layer layer, double[] out);

  /** Whether the kernel depends on r alone, so that its double layer vanishes on a plane. */
  public abstract boolean isRadial();

  @Override
  public boolean isSymmetric() {
    return isRadial();
  }

  @Override
  public final void values(PointPairs pairs, double[] out) {
    evaluatePadded(pairs, Layer.SINGLE, out);
  }

  @Override
  public final void normalDerivatives(PointPairs pairs, double[] out) {
    evaluatePadded(pairs, Layer.DOUBLE, out);
  }

  private void evaluatePadded(PointPairs pairs, Layer layer, double[] out) {
    int n = pairs.size();
    if (pairs instanceof Batch batch && out.length >= Matrix.paddedLength(n)) {
      evaluate(batch, layer, out);
      return;
    }
    ListBatch copy = new ListBatch().start(n, new double[3]);
    for (int axis = 0; axis < 3; axis++) {
      double[] x = pairs.x(axis);
      double[] y = pairs.y(axis);
      System.arraycopy(x, 0, copy.starts().positions()[axis], 0, n);
      Arrays.setAll(copy.steps().positions()[axis], i -> i < n ? y[i] - x[i] : 1);
      if (layer == Layer.DOUBLE) {
        System.arraycopy(pairs.normal(axis), 0, copy.steps().normals()[axis], 0, n);
      }
    }
    System.arraycopy(copy.evaluate(this, layer), 0, out, 0, n);
  }
}
