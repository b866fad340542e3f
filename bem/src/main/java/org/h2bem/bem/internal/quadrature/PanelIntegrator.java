package org.h2bem.bem.internal.quadrature;

import java.util.Arrays;
import org.h2bem.bem.Layer;
import org.h2bem.bem.internal.geometry.Panels;
import org.h2bem.bem.internal.kernel.GridBatch;
import org.h2bem.bem.internal.kernel.Integrand;
import org.h2bem.bem.internal.kernel.Laplace;
import org.h2bem.bem.internal.kernel.Points;
import org.h2bem.bem.internal.kernel.Scratch;
import org.h2bem.bem.internal.polynomial.Shapes;
import org.h2bem.bem.internal.space.Unknowns;
import org.h2bem.core.internal.dense.Arena;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.tree.Box;
import org.h2bem.core.internal.tree.Cluster;
import org.jspecify.annotations.Nullable;

/**
 * Integrals over one triangle for many fixed points that lie apart from it. One instance serves one
 * thread.
 */
public final class PanelIntegrator {
  /** The errors of these rules are smooth, and add up over a block where those of pairs cancel. */
  private static final double MARGIN = 2;

  public static final int MAX_DEGREE = 23;

  private final Setting setting;
  private final Panels panels;
  private final GridBatch batch = new GridBatch();
  private final Scratch scratch = new Scratch();
  private final double[] normal = new double[3];
  private @Nullable ElementPoints elements;

  public PanelIntegrator(Setting setting) {
    this.setting = setting;
    panels = setting.panels();
  }

  /**
   * The degree for points that are this far from a triangle's centre; may be {@link Degrees#NONE}.
   */
  int degree(int i, double distance, Integrand integrand) {
    double half = panels.half(i);
    double gap = distance - half;
    return gap <= 0
        ? Degrees.NONE
        : Degrees.needed(
            Degrees.decay(half, gap, half),
            setting.profile().rateAt(distance) * half,
            setting.isSteep(integrand),
            setting.accuracy() / MARGIN);
  }

  /**
   * By channel: for fixed points in another cluster's box (rows), the integrals with each function
   * of a cluster (columns).
   *
   * @param overY whether the functions are those of y or of x
   * @param effort each step adds two degrees
   */
  public Matrix[] integrals(
      Unknowns space,
      Cluster cluster,
      boolean overY,
      Integrand integrand,
      Points points,
      Box other,
      int effort) {
    int shapes = space.slots();
    Shapes basis = (Shapes) space.basis();
    Matrix[] integrals = new Matrix[integrand.channels().count()];
    Arrays.setAll(integrals, c -> Matrix.zeros(points.size(), cluster.size()));
    Unknowns.Patch patch = space.patch(cluster);
    double least = cluster.box().distance(other);
    for (int k = 0; k < patch.panels().length; k++) {
      int i = patch.panels()[k];
      double distance = Math.max(least + panels.half(i) + panels.sag(i), panels.distance(i, other));
      if (!space.isLowest()) {
        TriangleRule rule =
            TriangleRule.ofDegree(
                Math.min(
                        elements().degree(i, distance, basis.degree(), integrand),
                        MAX_DEGREE + basis.degree())
                    + 2 * effort);
        int first = shapes * k;
        Arena.temporary(
            () ->
                scatter(
                    elements().apart(i, rule, basis, points, overY, integrand),
                    patch.rows(),
                    first,
                    integrals));
        continue;
      }
      int degree = degree(i, distance, integrand);
      double[][] values =
          integrate(
              i,
              TriangleRule.ofDegree(Math.min(degree, MAX_DEGREE) + shapes / 3 + 2 * effort),
              shapes,
              points,
              overY,
              integrand);
      for (int m = 0; m < values.length; m++) {
        int column = patch.rows()[shapes * k + m % shapes];
        if (column >= 0) {
          Matrix target = integrals[m / shapes];
          double[] out = target.data();
          if (shapes == 1) {
            System.arraycopy(values[m], 0, out, target.index(0, column), points.size());
          }
          for (int p = 0, at = target.index(0, column); shapes > 1 && p < points.size(); p++) {
            out[at + p] += values[m][p];
          }
        }
      }
    }
    return integrals;
  }

  /** For curved triangles and higher degrees. */
  public ElementPoints elements() {
    if (elements == null) {
      elements = new ElementPoints(setting);
    }
    return elements;
  }

  private void scatter(Matrix[] values, int[] columns, int first, Matrix[] integrals) {
    for (int c = 0; c < values.length; c++) {
      for (int shape = 0; shape < values[c].columns(); shape++) {
        int column = columns[first + shape];
        if (column >= 0) {
          setting
              .dense()
              .kernels()
              .add(
                  1,
                  values[c].columnRange(shape, shape + 1),
                  integrals[c].columnRange(column, column + 1));
        }
      }
    }
  }

  /** By channel and shape, the integral for each point, in arrays that the next call overwrites. */
  double[][] integrate(
      int i, TriangleRule rule, int shapes, Points points, boolean overY, Integrand integrand) {
    double[] nodes = scratch.array(0, 4 * rule.size());
    double[][] sums = new double[integrand.channels().count() * shapes][];
    for (int m = 0; m < sums.length; m++) {
      sums[m] = scratch.array(1 + m, points.size());
    }
    panels.copyNormal(i, normal);
    if (integrand.isFused() && shapes == 1) {
      rule.place(panels, i, nodes, 4);
      for (int k = 0; k < rule.size(); k++) {
        nodes[4 * k + 3] = panels.area(i) * rule.weights()[k];
      }
      Laplace.sum(
          integrand.has(Layer.DOUBLE) ? Layer.DOUBLE : Layer.SINGLE,
          nodes,
          rule.size(),
          overY ? normal : null,
          points,
          sums[0]);
      return sums;
    }
    rule.place(panels, i, nodes, 3);
    double[][] values =
        integrand.evaluate(
            batch
                .pair(nodes, rule.size(), overY ? normal : null, points, panels.origin())
                .facing(normal));
    double[] weights = new double[rule.size()];
    for (int a = 0; a < shapes; a++) {
      for (int k = 0; k < weights.length; k++) {
        weights[k] = panels.area(i) * rule.weights()[k] * rule.shape(shapes, a, k);
      }
      for (int c = 0; c < values.length; c++) {
        Scratch.LANES.weigh(
            values[c], weights, sums[c * shapes + a], Matrix.paddedLength(points.size()));
      }
    }
    return sums;
  }
}
