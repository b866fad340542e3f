package org.h2bem.bem.internal.hca;

import org.h2bem.bem.internal.kernel.Channels;
import org.h2bem.bem.internal.kernel.GridBatch;
import org.h2bem.bem.internal.kernel.Integrand;
import org.h2bem.bem.internal.kernel.Points;
import org.h2bem.core.internal.cross.CrossApproximation;
import org.h2bem.core.internal.tree.Box;

/** A layer's function on two sets of points, for the cross approximation. */
final class PointGrid implements CrossApproximation.Entries {

  private static final ThreadLocal<GridBatch> ROW_BATCH = ThreadLocal.withInitial(GridBatch::new);
  private static final ThreadLocal<GridBatch> COLUMN_BATCH =
      ThreadLocal.withInitial(GridBatch::new);

  private final Integrand integrand;

  private final Points xs;
  private final Points ys;
  private final double[] origin;
  private final Channels channels;
  private final Line rows = new Line(true);
  private final Line columns = new Line(false);

  /** The channels for one point and all of the other set, which serve all rows of that point. */
  private final class Line {
    private final boolean ofX;
    private int point = -1;
    private double[][] values = {};

    Line(boolean ofX) {
      this.ofX = ofX;
    }

    void copy(int index, double[] out) {
      int d = channels.group();
      Points others = ofX ? ys : xs;
      if (point != index / d) {
        point = index / d;
        values =
            integrand.evaluate(
                (ofX ? ROW_BATCH : COLUMN_BATCH)
                    .get()
                    .pair(
                        (ofX ? xs : ys).get(point),
                        1,
                        ofX ? null : ys.normal(point),
                        others,
                        origin)
                    .facing((ofX ? xs : ys).normal(point)));
      }
      if (d == 1) {
        System.arraycopy(values[0], 0, out, 0, out.length);
        return;
      }
      for (int k = 0; k < d; k++) {
        int a = ofX ? index % d : k;
        int b = ofX ? k : index % d;
        double[] channel = values[channels.at(a, b)];
        double sign = channels.sign(a, b);
        for (int p = 0; p < others.size(); p++) {
          out[d * p + k] = sign * channel[p];
        }
      }
    }
  }

  PointGrid(Integrand integrand, Points xs, Points ys, double[] origin) {
    this.integrand = integrand;

    channels = integrand.channels();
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
    return group() * best;
  }

  @Override
  public int group() {
    return channels.group();
  }

  @Override
  public int rows() {
    return group() * xs.size();
  }

  @Override
  public int columns() {
    return group() * ys.size();
  }

  @Override
  public void row(int i, double[] out) {
    rows.copy(i, out);
  }

  @Override
  public void column(int j, double[] out) {
    columns.copy(j, out);
  }
}
