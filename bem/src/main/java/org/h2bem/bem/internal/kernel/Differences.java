package org.h2bem.bem.internal.kernel;

import java.util.Arrays;
import org.h2bem.bem.Kernel;
import org.h2bem.bem.Layer;
import org.h2bem.bem.PointPairs;

/** Normal derivatives by central differences of fourth order, with steps of r/1000. */
public final class Differences {
  private static final double STEP = 1e-3;
  private static final double[] OFFSETS = {1, 2};
  private static final double[] WEIGHTS = {8.0 / 12, -1.0 / 12};
  private static final ThreadLocal<ListBatch> SHIFTED = ThreadLocal.withInitial(ListBatch::new);

  private Differences() {}

  public static void normalDerivatives(Kernel kernel, PointPairs pairs, double[][] out) {
    int n = pairs.size();
    double[] r = pairs.distances();
    Arrays.stream(out).forEach(channel -> Arrays.fill(channel, 0, n, 0));
    double[][] forward = new double[out.length][n];
    for (int k = 0; k < OFFSETS.length; k++) {
      double[][] values = shifted(kernel, pairs, OFFSETS[k] * STEP);
      for (int c = 0; c < out.length; c++) {
        System.arraycopy(values[c], 0, forward[c], 0, n);
      }
      double[][] backward = shifted(kernel, pairs, -OFFSETS[k] * STEP);
      for (int c = 0; c < out.length; c++) {
        for (int i = 0; i < n; i++) {
          out[c][i] += WEIGHTS[k] * (forward[c][i] - backward[c][i]) / (STEP * r[i]);
        }
      }
    }
  }

  /** g(x, y + shift · r · n). */
  private static double[][] shifted(Kernel kernel, PointPairs pairs, double shift) {
    ListBatch batch = SHIFTED.get().start(pairs.size(), new double[3]);
    double[] r = pairs.distances();
    for (int axis = 0; axis < 3; axis++) {
      double[] x = pairs.x(axis);
      double[] normal = pairs.normal(axis);
      double[] step = batch.steps().positions()[axis];
      System.arraycopy(x, 0, batch.starts().positions()[axis], 0, pairs.size());
      if (pairs instanceof ListBatch list) {
        // Very close pairs come as lists, and y − x would lose their digits.
        System.arraycopy(list.steps().positions()[axis], 0, step, 0, pairs.size());
      } else {
        double[] y = pairs.y(axis);
        for (int i = 0; i < pairs.size(); i++) {
          step[i] = y[i] - x[i];
        }
      }
      for (int i = 0; i < pairs.size(); i++) {
        step[i] += shift * r[i] * normal[i];
      }
    }
    return batch.evaluate(kernel, Layer.SINGLE);
  }
}
