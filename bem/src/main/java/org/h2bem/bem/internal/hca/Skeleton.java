package org.h2bem.bem.internal.hca;

import java.util.Arrays;
import org.h2bem.bem.Layer;
import org.h2bem.bem.internal.kernel.Channels;
import org.h2bem.bem.internal.kernel.Integrand;
import org.h2bem.bem.internal.kernel.NormalUse;
import org.h2bem.bem.internal.kernel.Points;
import org.h2bem.bem.internal.quadrature.Setting;
import org.h2bem.core.internal.cross.CrossApproximation;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.tree.Cluster;
import org.jspecify.annotations.Nullable;

/**
 * Pivots ξ, η with g(x, y) ≈ g(x, η) g(ξ, η)⁻¹ g(ξ, y) on two boxes, from a cross approximation on
 * their Chebyshev points. A pivot is a point with one of its components.
 */
final class Skeleton {
  /** The cross approximation's first accuracy, relative to the tolerance. */
  private static final double CROSS_SHARE = 0.02;

  /** Most blocks that fail their check miss it narrowly, so each try is a small step. */
  private static final double TIGHTENING = 0.07;

  /** The points only have to offer good pivots, so fewer do than interpolation would need. */
  private static final double POINT_SHARE = 0.72;

  /** An entry of a dense block costs about as much as so many operations of a cross. */
  private static final double ENTRY_WORK = 150;

  private final CrossApproximation cross;
  private final Pivots xs;
  private final Pivots ys;

  /** The distinct points, and for each pivot its point among them and its component. */
  record Pivots(Points points, int[] point, int[] component) {
    static Pivots of(Points grid, int[] pivots, int group) {
      int[] distinct = new int[pivots.length];
      Pivots found = new Pivots(grid, new int[pivots.length], new int[pivots.length]);
      int count = 0;
      for (int k = 0; k < pivots.length; k++) {
        int p = group == 1 ? count : 0;
        while (p < count && distinct[p] != pivots[k] / group) {
          p++;
        }
        distinct[p] = pivots[k] / group;
        count = Math.max(count, p + 1);
        found.point[k] = p;
        found.component[k] = pivots[k] % group;
      }
      return new Pivots(grid.select(Arrays.copyOf(distinct, count)), found.point, found.component);
    }

    /**
     * From the channels for these points (rows) and some items: each item's components by pivots.
     */
    Matrix gather(Matrix[] values, Channels channels, boolean areX) {
      int d = channels.group();
      if (d == 1) {
        return values[0].rowRange(0, point.length).transpose().copy();
      }
      int items = values[0].columns();
      int width = channels.complex() ? 2 : 1;
      Matrix gathered = Matrix.zeros(d * items, point.length, channels.complex());
      double[] out = gathered.data();
      for (int k = 0; k < point.length; k += width) {
        for (int other = 0; other < d; other++) {
          int a = areX ? component[k] : other;
          int b = areX ? other : component[k];
          Matrix channel = values[channels.at(a, b)];
          double[] in = channel.data();
          double sign = channels.sign(a, b);
          for (int i = 0, from = channel.index(point[k], 0), to = gathered.index(other, k);
              i < items;
              i++) {
            out[to + d * i] = sign * in[from + i * channel.columnStride()];
          }
        }
      }
      return gathered;
    }
  }

  /**
   * A cluster of triangles or points, with a box that may be tighter than its own.
   *
   * @param padded whether its factor is differentiated across the surface
   * @param cost of its functions in a dense block, against constants
   */
  record Boxed(Cluster cluster, TightBox tight, boolean padded, double cost) {}

  private Skeleton(CrossApproximation cross, Pivots xs, Pivots ys) {
    this.cross = cross;
    this.xs = xs;
    this.ys = ys;
  }

  /**
   * Null if the rank is too high, or the block is cheaper entry by entry. More effort takes more
   * points and a smaller tolerance.
   *
   * @param pivoted the function that stands for g; a derivative needs a flat s
   * @param derivatives about how many digits the derivatives of the outer factors lose
   */
  static @Nullable Skeleton of(
      Setting setting,
      Integrand pivoted,
      Boxed t,
      Boxed s,
      double derivatives,
      double relative,
      int effort) {
    double accuracy =
        Math.max(
            relative * CROSS_SHARE * Math.pow(TIGHTENING, effort) * Math.pow(0.1, derivatives),
            4 * Dense.ULP);
    double digits = -POINT_SHARE * Math.log(accuracy);
    double distance = t.cluster.box().distance(s.cluster.box());
    double wave = setting.profile().waveNumber();
    boolean hollow = effort == 0 && pivoted.isFreeSpace();
    Points xs = t.tight.chebyshevPoints(t.cluster.box(), distance, digits, wave, t.padded, hollow);
    Points ys = s.tight.chebyshevPoints(s.cluster.box(), distance, digits, wave, s.padded, hollow);
    // A box of p³ points has a rank of about p²/2, and each cross is reduced by all before it.
    double rank = Math.pow(Math.min(xs.size(), ys.size()), 2.0 / 3) / 2;
    if (rank * rank * (xs.size() + ys.size())
        > ENTRY_WORK * t.cost * t.cluster.size() * s.cost * s.cluster.size()) {
      return null;
    }
    ys.face(s.tight.normal());
    NormalUse normals = setting.profile().normals();
    xs = normals.atX() ? xs.facing(t.tight.normals(setting.panels().slack())) : xs;
    ys = normals.atY() ? ys.facing(s.tight.normals(setting.panels().slack())) : ys;
    PointGrid grid = new PointGrid(pivoted, xs, ys, setting.panels().origin());
    int maxRank = Math.min(CrossApproximation.MAX_RANK, Math.min(grid.rows(), grid.columns()));
    double negligible =
        pivoted.has(Layer.SINGLE) && !pivoted.needsNormals()
            ? setting.profile().negligible(Layer.SINGLE) / 100
            : setting.noise(distance);
    CrossApproximation cross =
        CrossApproximation.of(
            setting.dense().over(pivoted.channels().complex()),
            grid,
            grid.nearestRow(s.cluster.box()),
            accuracy,
            negligible,
            maxRank);
    return !cross.converged() && maxRank == CrossApproximation.MAX_RANK
        ? null
        : new Skeleton(
            cross,
            Pivots.of(xs, cross.rowPivots(), grid.group()),
            Pivots.of(ys, cross.columnPivots(), grid.group()));
  }

  boolean isEmpty() {
    return xs.point.length == 0;
  }

  /** ξ. */
  Pivots xs() {
    return xs;
  }

  /** η. */
  Pivots ys() {
    return ys;
  }

  /** L of g(ξ, η)⁻¹ = L Rᵀ. */
  Matrix left() {
    return cross.leftFromColumns();
  }

  /** R. */
  Matrix right() {
    return cross.rightFromRows();
  }
}
