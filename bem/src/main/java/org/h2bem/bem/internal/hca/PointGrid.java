package org.h2bem.bem.internal.hca;

import org.h2bem.bem.Kernel;
import org.h2bem.bem.internal.kernel.GridBatch;
import org.h2bem.bem.internal.kernel.Layer;
import org.h2bem.bem.internal.kernel.Points;
import org.h2bem.core.internal.cross.CrossApproximation;
import org.h2bem.core.internal.tree.Box;

/** The kernel's values on two sets of points, for the cross approximation. */
final class PointGrid implements CrossApproximation.Entries {
  private static final double[] NO_NORMAL = new double[3];
  private static final ThreadLocal<GridBatch> BATCH = ThreadLocal.withInitial(GridBatch::new);

  private final Kernel kernel;
  private final Points xs;
  private final Points ys;
  private final double[] origin;
  private final GridBatch batch = BATCH.get();

  PointGrid(Kernel kernel, Points xs, Points ys, double[] origin) {
    this.kernel = kernel;
    this.xs = xs;
    this.ys = ys;
    this.origin = origin;
  }

  /** The x point nearest to a box. A kernel that dies out quickly is seen only from there. */
  int nearestRow(Box box) {
    int best = 0;
    double min = Double.POSITIVE_INFINITY;
    for (int i = 0; i < xs.size(); i++) {
      double distance = box.distance(xs.get(i), 0);
      if (distance < min) {
        min = distance;
        best = i;
      }
    }
    return best;
  }

  @Override
  public int rows() {
    return xs.size();
  }

  @Override
  public int columns() {
    return ys.size();
  }

  @Override
  public void row(int i, double[] out) {
    batch.pair(xs.get(i), 1, null, ys, origin);
    System.arraycopy(batch.evaluate(kernel, Layer.SINGLE), 0, out, 0, out.length);
  }

  @Override
  public void column(int j, double[] out) {
    batch.pair(ys.get(j), 1, NO_NORMAL, xs, origin);
    System.arraycopy(batch.evaluate(kernel, Layer.SINGLE), 0, out, 0, out.length);
  }
}
