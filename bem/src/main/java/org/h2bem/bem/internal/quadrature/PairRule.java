package org.h2bem.bem.internal.quadrature;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.h2bem.bem.Layer;
import org.h2bem.bem.internal.kernel.ListBatch;
import org.h2bem.core.internal.dense.Arena;
import org.h2bem.core.internal.dense.Matrix;

/**
 * A rule for a pair of triangles in Sauter–Schwab coordinates. A point is x = (u, v) on the first
 * triangle and y = (u + du, v + dv) on the second.
 *
 * @param points a padded matrix with the columns u, v, du, dv and 1
 * @param weights for each point, with the Jacobian; they add up to 1
 */
record PairRule(Matrix points, double[] weights) {
  private static final Map<List<Integer>, PairRule> WHOLE = new ConcurrentHashMap<>();

  static PairRule empty(int size) {
    return new PairRule(Arena.lasting(() -> Matrix.padded(size, 5)), new double[size]);
  }

  /** Tensor Gauss rules on all regions, one after the other. */
  static PairRule whole(int common, int radial, int angular) {
    return WHOLE.computeIfAbsent(
        List.of(common, radial, angular),
        key -> {
          int perRegion = radial * angular * angular * angular;
          PairRule rule = empty(SauterSchwab.regions(common) * perRegion);
          double[] at = new double[4];
          for (int p = 0; p < rule.weights.length; p++) {
            double weight = 1;
            for (int axis = 0, rest = p; axis < 4; axis++) {
              int order = axis == 0 ? radial : angular;
              at[axis] = GaussRule.legendre(order).nodes()[rest % order];
              weight *= GaussRule.legendre(order).weights()[rest % order];
              rest /= order;
            }
            rule.set(p, common, p / perRegion, at, weight);
          }
          return rule;
        });
  }

  /** Sets a point from its place in a region's cube, which is overwritten. */
  void set(int p, int common, int region, double[] at, double weight) {
    weights[p] = 4 * weight * SauterSchwab.map(common, region, at[0], at[1], at[2], at[3], at);
    points.set(p, 0, at[0]);
    points.set(p, 1, at[1]);
    points.set(p, 2, at[2] - at[0]);
    points.set(p, 3, at[3] - at[1]);
    points.set(p, 4, 1);
  }

  /** Fills a batch with the first points of this rule on a pair. */
  void place(TrianglePair pair, int count, Setting setting, ListBatch batch) {
    batch.start(count, setting.panels().absolute(pair.origin()));
    Matrix first = points.rowRange(0, count);
    for (int axis = 0; axis < 3; axis++) {
      double along = pair.x().b().get(axis);
      double across = pair.x().c().get(axis) - along;
      double offset = pair.y().a().get(axis);
      double yAlong = pair.y().b().get(axis) - offset;
      double yAcross = pair.y().c().get(axis) - pair.y().b().get(axis);
      combine(
          first.columnRange(0, 2),
          new double[] {along, across},
          batch.starts().positions()[axis],
          setting);
      // Common edges drop out exactly, so y − x keeps its digits however small it is.
      combine(
          first,
          new double[] {yAlong - along, yAcross - across, yAlong, yAcross, offset},
          batch.steps().positions()[axis],
          setting);
      if (setting.layer() == Layer.DOUBLE) {
        Arrays.fill(batch.steps().normals()[axis], 0, count, pair.y().normal().get(axis));
      }
    }
  }

  private static void combine(Matrix columns, double[] factors, double[] out, Setting setting) {
    Arrays.fill(out, 0, Matrix.paddedLength(columns.rows()), 0);
    setting.dense().kernels().addCombination(1, columns, factors, out);
  }
}
