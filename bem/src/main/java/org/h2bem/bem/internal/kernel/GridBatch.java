package org.h2bem.bem.internal.kernel;

import java.util.Arrays;
import org.h2bem.core.internal.dense.Matrix;
import org.jspecify.annotations.Nullable;

/**
 * Each of a few points paired with each of many: a padded matrix with one column for each of the
 * few.
 */
public final class GridBatch extends Batch {
  private Points many = new Points();
  private double[] few = {};
  private double[] fewNormal = {};
  private int count;
  private int stride;
  private int manyKind;
  private final double[] oneNormal = new double[3];

  /**
   * Starts a batch.
   *
   * @param points the few points, three coordinates each
   * @param normal null if the few points are x; if they are y, their common normal, or three
   *     numbers for each
   */
  public GridBatch pair(
      double[] points, int pointCount, double @Nullable [] normal, Points others, double[] origin) {
    few = points;
    count = pointCount;
    many = others;
    manyKind = normal == null ? Y : X;
    fewNormal = normal == null ? fewNormal : normal;
    stride = Matrix.paddedLength(others.size());
    reset(count * stride, origin);
    return this;
  }

  @Override
  void fill(int kind, int axis, double[] out) {
    for (int p = 0; p < count; p++) {
      if (kind == manyKind || (kind == NORMAL && manyKind == Y)) {
        System.arraycopy(
            (kind == NORMAL ? many.normals() : many.positions())[axis], 0, out, p * stride, stride);
      } else {
        Arrays.fill(
            out,
            p * stride,
            (p + 1) * stride,
            kind == NORMAL ? fewNormal[(3 * p + axis) % fewNormal.length] : few[3 * p + axis]);
      }
    }
  }

  @Override
  void fillDistances(double[] out) {
    for (int p = 0; p < count; p++) {
      Scratch.LANES.squaredDistances(many.positions(), few, 3 * p, out, p * stride, stride);
    }
    Scratch.LANES.sqrt(out, out, size());
  }

  @Override
  void fillProjections(double[] out) {
    for (int p = 0; p < count; p++) {
      if (manyKind == Y) {
        Scratch.LANES.projections(
            many.positions(), many.normals(), few, 3 * p, out, p * stride, stride);
      } else {
        System.arraycopy(fewNormal, 3 * p % fewNormal.length, oneNormal, 0, 3);
        Scratch.LANES.projections(many.positions(), oneNormal, few, 3 * p, out, p * stride, stride);
      }
    }
  }

  @Override
  void fillDifferences(int axis, double[] out) {
    double[] others = many.positions()[axis];
    double sign = manyKind == X ? 1 : -1;
    // The first column is filled last, and is the work space of the others until then.
    for (int p = count - 1; p >= 0; p--) {
      Scratch.LANES.affine(others, sign, -sign * few[3 * p + axis], out, stride);
      System.arraycopy(out, 0, out, p * stride, stride);
    }
  }

  /** Gives the few points their normals if they are x: one for all, or one each. */
  public GridBatch facing(double[] normals) {
    fewNormal = normals;
    return this;
  }

  @Override
  void fillNormalAtX(int axis, double[] out) {
    for (int p = 0; p < count; p++) {
      if (manyKind == X) {
        System.arraycopy(many.normals()[axis], 0, out, p * stride, stride);
      } else {
        Arrays.fill(
            out, p * stride, (p + 1) * stride, fewNormal[(3 * p + axis) % fewNormal.length]);
      }
    }
  }
}
