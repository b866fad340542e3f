package org.h2bem.bem.internal.kernel;

import java.util.Arrays;
import org.h2bem.bem.Kernel;
import org.h2bem.bem.Layer;
import org.h2bem.bem.PointPairs;
import org.h2bem.core.internal.dense.Matrix;

/**
 * A kernel whose loops run over whole vectors. The assembly's own batches have room for that; pairs
 * or arrays from elsewhere are copied first.
 */
public abstract class PaddedKernel implements Kernel {
  /** Evaluates the channels into arrays with room for whole vectors. */
  public abstract void evaluate(Batch pairs, Layer layer, double[][] out);

  /** The channels of g into the first half of the arrays, and those of ∂g/∂n into the second. */
  protected void evaluateBoth(Batch pairs, double[][] out) {
    evaluate(pairs, Layer.SINGLE, Arrays.copyOf(out, out.length / 2));
    evaluate(pairs, Layer.DOUBLE, Arrays.copyOfRange(out, out.length / 2, out.length));
  }

  /** Whether the kernel is known to have no kink or ridge away from x = y. */
  public boolean isAnalytic() {
    return isRadial();
  }

  /** Whether the kernel depends on x − y alone. */
  public boolean isStationary() {
    return isRadial();
  }

  /** Whether the kernel depends on r alone, so that its double layer vanishes on a plane. */
  public abstract boolean isRadial();

  /** Whether its values depend on the normals. */
  public boolean usesNormals() {
    return false;
  }

  /** The same for any kernel that has passed {@link WithNormals#ifRead}. */
  public static boolean readsNormals(Kernel kernel) {
    return kernel instanceof PaddedKernel known && known.usesNormals();
  }

  public Channels channels() {
    return Channels.SCALAR;
  }

  @Override
  public boolean isSymmetric() {
    return isRadial();
  }

  @Override
  public final int dimension() {
    return channels().dimension();
  }

  @Override
  public final boolean isComplex() {
    return channels().complex();
  }

  @Override
  public final void values(PointPairs pairs, double[] out) {
    components(pairs, Layer.SINGLE, new double[][] {out});
  }

  @Override
  public final void normalDerivatives(PointPairs pairs, double[] out) {
    components(pairs, Layer.DOUBLE, new double[][] {out});
  }

  @Override
  public final void components(PointPairs pairs, Layer layer, double[][] out) {
    int n = pairs.size();
    double[][] values = new double[channels().count()][Matrix.paddedLength(n)];
    evaluate(pairs instanceof Batch batch ? batch : copy(pairs, layer), layer, values);
    for (int c = 0; c < out.length; c++) {
      System.arraycopy(values[channels().ofComponent()[c]], 0, out[c], 0, n);
    }
  }

  private Batch copy(PointPairs pairs, Layer layer) {
    int n = pairs.size();
    ListBatch copy = new ListBatch().start(n, new double[3]);
    for (int axis = 0; axis < 3; axis++) {
      double[] x = pairs.x(axis);
      double[] y = pairs.y(axis);
      System.arraycopy(x, 0, copy.starts().positions()[axis], 0, n);
      Arrays.setAll(copy.steps().positions()[axis], i -> i < n ? y[i] - x[i] : 1);
      if (layer == Layer.DOUBLE || usesNormals()) {
        System.arraycopy(pairs.normal(axis), 0, copy.steps().normals()[axis], 0, n);
      }
      if (usesNormals()) {
        System.arraycopy(pairs.normalAtX(axis), 0, copy.starts().normals()[axis], 0, n);
      }
    }
    return copy;
  }
}
