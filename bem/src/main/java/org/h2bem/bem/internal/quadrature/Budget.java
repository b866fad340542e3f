package org.h2bem.bem.internal.quadrature;

import org.h2bem.bem.internal.geometry.Panels;
import org.h2bem.bem.internal.kernel.ListBatch;

/**
 * The error that a block may have: accuracy · level in the mean of each pair. A rule's error
 * follows the kernel's envelope, so half of the budget is spent in proportion to that, and half
 * evenly.
 *
 * @param level the mean of |f| over the block
 * @param share the level over the mean of the envelope
 */
record Budget(double level, double share) {
  /** Each pair relative to its own envelope. */
  static final Budget OF_ONE_PAIR = new Budget(0, 2);

  /** A kernel that is this much smaller than its envelope has cancelled, and so have its errors. */
  private static final double MAX_CANCELLATION = 100;

  /**
   * From the centres of some pairs. Of the means for the plain norm and for the norm scaled by the
   * diagonal, the smaller counts.
   */
  static Budget of(Setting setting, int[] xs, int[] ys, ListBatch batch) {
    Panels panels = setting.panels();
    batch.start(xs.length, panels.origin());
    for (int k = 0; k < xs.length; k++) {
      panels.copyCentres(xs[k], ys[k], batch, k);
    }
    double[][] values = setting.integrand().evaluate(batch);
    double[] r = batch.distances();
    // For each norm: the sums of the weights, of |f| and of the envelope.
    double[] sums = new double[6];
    for (int k = 0; k < xs.length; k++) {
      double size = 0;
      for (double[] channel : values) {
        size += Math.abs(channel[k]);
      }
      // Centres that are closer than the triangles are long say nothing about the mean.
      boolean apart =
          2 * r[k] > panels.half(xs[k]) + panels.half(ys[k]) && size < Double.POSITIVE_INFINITY;
      double envelope =
          apart ? Math.max(size, setting.envelope(r[k], setting.tilt(xs[k], ys[k]))) : 0;
      double areas = panels.area(xs[k]) * panels.area(ys[k]);
      for (int at = 0; at < sums.length; at += 3) {
        double weight = at == 0 ? areas * areas : Math.sqrt(areas);
        sums[at] += weight;
        sums[at + 1] += apart ? weight * size : 0;
        sums[at + 2] += weight * envelope;
      }
    }
    double share = sums[2] == 0 ? 1 : Math.min(sums[1] / sums[2], sums[4] / sums[5]);
    return new Budget(
        Math.min(sums[1] / sums[0], sums[4] / sums[3]),
        share > 1 / MAX_CANCELLATION ? share : 1 / MAX_CANCELLATION);
  }

  /** The multiple of the accuracy that a pair with this envelope may err by, relative to it. */
  double relativeTo(double envelope) {
    return (share + (level == 0 ? 0 : level / envelope)) / 2;
  }
}
