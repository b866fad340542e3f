package org.h2bem.bem.internal.quadrature;

import java.util.Arrays;
import org.h2bem.bem.Layer;
import org.h2bem.bem.internal.kernel.Channels;
import org.h2bem.bem.internal.kernel.GridBatch;
import org.h2bem.bem.internal.kernel.Laplace;
import org.h2bem.bem.internal.kernel.Points;
import org.h2bem.bem.internal.kernel.Scratch;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.tree.Box;
import org.h2bem.core.internal.tree.Cluster;

/**
 * Integrates a kernel's channels over triangles, with orders that follow the accuracy. One instance
 * serves one thread.
 */
public final class Integrator {
  /** The order of pairs that are too close for a fixed rule. */
  static final int CLOSE = Integer.MAX_VALUE / 2;

  /** The highest order chosen by distance; closer pairs are integrated adaptively. */
  private static final int MAX_REGULAR_ORDER = 12;

  /** c in the error model of the regular rules; the tests hold it against much higher orders. */
  private static final double ERROR_CONSTANT = 0.3;

  private final Setting setting;
  private final Panels panels;
  private final ClosePairs close;
  private final GridBatch batch = new GridBatch();
  private final Scratch scratch = new Scratch();
  private final Points gathered = new Points();
  private final double[] normal = new double[3];
  private final double[][] normalLanes = new double[3][Matrix.PADDING];
  private final double[][] sums;

  /** By order: the gap, in radii, from which that order is enough. */
  private final double[] reach = new double[MAX_REGULAR_ORDER + 1];

  public Integrator(Setting setting) {
    this.setting = setting;
    panels = setting.panels();
    close = new ClosePairs(setting);
    sums = new double[Channels.of(setting.kernel()).count()][];
    for (int order = 1; order <= MAX_REGULAR_ORDER; order++) {
      // A Gauss rule errs by about c·ρ^(−2q), where ρ = z + √(z² + 1) for a pole z radii away.
      double constant = ERROR_CONSTANT * (setting.layer() == Layer.SINGLE ? 1 : 4 * order);
      double rho = Math.pow(constant / setting.accuracy(), 0.5 / order);
      reach[order] = Math.max(0.25, (rho - 1 / rho) / 2 - 0.5);
    }
  }

  int channels() {
    return sums.length;
  }

  /** The order for a triangle that is this many radii away from the singularity; may be CLOSE. */
  int order(double gap) {
    for (int order = 1; order <= MAX_REGULAR_ORDER; order++) {
      if (gap >= reach[order]) {
        return order;
      }
    }
    return CLOSE;
  }

  /** The gap, in radii, from which an order is enough. */
  double reach(int order) {
    return reach[Math.min(order, MAX_REGULAR_ORDER)];
  }

  int order(int i, int j) {
    return order(panels.gap(i, j) / Math.max(panels.radius(i), panels.radius(j)));
  }

  /** One entry by channel, with some orders more than the distance asks for. */
  public double[] entry(int i, int j, int extra) {
    int order = order(i, j) + extra;
    if (order > TriangleRule.MAX_ORDER) {
      return close.entry(i, j);
    }
    double[] value = byRule(i, j, order);
    return Double.isFinite(Cubature.size(value)) ? value : close.entry(i, j);
  }

  /** The integral by a fixed rule on both triangles. */
  double[] byRule(int i, int j, int order) {
    TriangleRule rule = TriangleRule.of(order);
    panels.append(j, rule, gathered.resize(0));
    double[][] values = integrate(i, rule, gathered.pad(), false, setting.layer());
    double[] entry = new double[values.length];
    for (int c = 0; c < entry.length; c++) {
      entry[c] = rule.weigh(values[c], 0) * panels.area(j);
    }
    return entry;
  }

  /**
   * By channel: for fixed points in the other cluster's box (rows), the integrals over each
   * triangle (columns).
   *
   * @param overY whether the triangles hold y or x
   */
  public Matrix[] integrals(
      Cluster cluster, boolean overY, Layer layer, Points points, Box other, int boost) {
    Matrix[] integrals = new Matrix[sums.length];
    Arrays.setAll(integrals, c -> Matrix.zeros(points.size(), cluster.size()));
    double least = cluster.box().distance(other);
    for (int i = cluster.start(); i < cluster.end(); i++) {
      double gap = Math.max(least, panels.distance(i, other) - panels.radius(i)) / panels.radius(i);
      TriangleRule rule = TriangleRule.of(Math.min(order(gap), MAX_REGULAR_ORDER) + boost);
      double[][] values = integrate(i, rule, points, overY, layer);
      for (int c = 0; c < values.length; c++) {
        System.arraycopy(
            values[c],
            0,
            integrals[c].data(),
            integrals[c].index(0, i - cluster.start()),
            points.size());
      }
    }
    return integrals;
  }

  /** ∫ g over triangle i for each of the points, in arrays that the next call overwrites. */
  double[][] integrate(int i, TriangleRule rule, Points points, boolean overY, Layer layer) {
    double[] nodes = scratch.array(0, 4 * rule.size());
    if (overY) {
      panels.copyNormal(i, normal);
    }
    if (setting.kernel() == Laplace.INSTANCE) {
      sums[0] = scratch.array(1, points.size());
      integrateLaplace(i, rule, points, overY, layer, nodes);
      return sums;
    }
    panels.place(i, rule, nodes, 3);
    double[][] values =
        batch
            .pair(nodes, rule.size(), overY ? normal : null, points, panels.origin())
            .evaluate(setting.kernel(), layer);
    for (int c = 0; c < sums.length; c++) {
      sums[c] = scratch.array(1 + c, points.size());
      Arrays.fill(sums[c], 0, Matrix.paddedLength(points.size()), 0);
      setting
          .dense()
          .kernels()
          .addCombination(
              panels.area(i),
              Matrix.wrapPadded(values[c], points.size(), rule.size()),
              rule.weights(),
              sums[c]);
    }
    return sums;
  }

  /** The kernel and the rule's sum in one loop. */
  private void integrateLaplace(
      int i, TriangleRule rule, Points points, boolean overY, Layer layer, double[] nodes) {
    panels.place(i, rule, nodes, 4);
    double factor =
        (layer == Layer.DOUBLE && !overY ? -1 : 1) * Laplace.QUARTER_PI * panels.area(i);
    for (int k = 0; k < rule.size(); k++) {
      nodes[4 * k + 3] = factor * rule.weights()[k];
    }
    if (layer == Layer.SINGLE) {
      Scratch.LANES.charges(points.positions(), nodes, rule.size(), sums[0], points.size());
      return;
    }
    for (int axis = 0; overY && axis < 3; axis++) {
      Arrays.fill(normalLanes[axis], normal[axis]);
    }
    Scratch.LANES.dipoles(
        points.positions(),
        overY ? normalLanes : points.normals(),
        overY,
        nodes,
        rule.size(),
        sums[0],
        points.size());
  }
}
