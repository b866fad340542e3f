package org.h2bem.bem.internal.hca;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.h2bem.bem.internal.geometry.Panels;
import org.h2bem.bem.internal.kernel.NormalUse;
import org.h2bem.bem.internal.kernel.Points;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.tree.Box;
import org.joml.Matrix3d;
import org.joml.Vector3d;
import org.joml.Vector3dc;

/**
 * A box around a cluster, turned so that it is thin across the surface. A cross approximation on it
 * has a much lower rank than one on the axis-parallel box.
 *
 * @param centre the centre
 * @param axes the three directions; the last is the thinnest
 * @param halfWidths half the extent along each
 */
record TightBox(Vector3dc centre, List<Vector3dc> axes, double[] halfWidths) {
  /** The least thickness, relative to the longest side, for a normal derivative to be resolved. */
  private static final double PADDING = 0.05;

  private static final int MAX_POINTS_PER_AXIS = 24;

  /** The principal axes of the corners, or the coordinate axes if their box is no larger. */
  static TightBox of(Panels panels, int[] patch, Box box, Dense dense) {
    Vector3d middle = new Vector3d(box.centre(0), box.centre(1), box.centre(2));
    double[] moments = new double[9];
    Vector3d mean = new Vector3d();
    for (int i : patch) {
      mean.fma(1.0 / patch.length, panels.centre(i).sub(middle));
    }
    mean.add(middle);
    int stride = 1 + patch.length / 64;
    for (int i = 0; i < 3 * patch.length; i += stride) {
      Vector3d offset = panels.corner(patch[i / 3], i % 3).sub(mean);
      for (int k = 0; k < 9; k++) {
        moments[k] += offset.get(k / 3) * offset.get(k % 3);
      }
    }
    Matrix u = dense.lapack().svd(Matrix.of(3, 3, moments)).left();
    TightBox turned = around(panels, patch, middle, u);
    TightBox straight = around(panels, patch, middle, Matrix.identity(3, 3));
    return turned.bulk() < 0.9 * straight.bulk() ? turned : straight;
  }

  /** An axis-parallel box itself. */
  static TightBox of(Box box) {
    return new TightBox(
        new Vector3d(box.centre(0), box.centre(1), box.centre(2)),
        List.of(new Vector3d(1, 0, 0), new Vector3d(0, 1, 0), new Vector3d(0, 0, 1)),
        new double[] {box.extent(0) / 2, box.extent(1) / 2, box.extent(2) / 2});
  }

  private static TightBox around(Panels panels, int[] patch, Vector3dc middle, Matrix directions) {
    Matrix3d rotation = new Matrix3d().set(directions.toArray());
    Vector3d min = new Vector3d(Double.POSITIVE_INFINITY);
    Vector3d max = new Vector3d(Double.NEGATIVE_INFINITY);
    for (int i = 0; i < 3 * patch.length; i++) {
      Vector3d local = panels.corner(patch[i / 3], i % 3).sub(middle).mulTranspose(rotation);
      double sag = panels.sag(patch[i / 3]);
      min.min(local.sub(sag, sag, sag));
      max.max(local.add(2 * sag, 2 * sag, 2 * sag));
    }
    Vector3d half = max.sub(min, new Vector3d()).div(2);
    List<Vector3dc> axes = new ArrayList<>();
    double[] halfWidths = new double[3];
    for (int k = 0; k < 3; k++) {
      int axis = (half.minComponent() + 1 + k) % 3;
      axes.add(rotation.getColumn(axis, new Vector3d()));
      halfWidths[k] = half.get(axis);
    }
    return new TightBox(min.add(half).mul(rotation).add(middle), axes, halfWidths);
  }

  private double longest() {
    return Math.max(halfWidths[0], halfWidths[1]);
  }

  /** The volume, with a little thickness added so that flat boxes can be compared. */
  private double bulk() {
    return halfWidths[0] * halfWidths[1] * (halfWidths[2] + 0.01 * longest());
  }

  /** The direction in which the box is thinnest. */
  Vector3dc normal() {
    return axes.get(2);
  }

  /** Normals of which those of its triangles are affine combinations. */
  List<Vector3dc> normals(double slack) {
    return isCoplanar(this, 4 * slack)
        ? List.of(normal(), normal().negate(new Vector3d()))
        : NormalUse.SPANNING;
  }

  /** Whether both boxes lie in one plane, up to this distance. */
  boolean isCoplanar(TightBox other, double slack) {
    Vector3dc normal = normal();
    double extent = Math.abs(other.centre.sub(centre, new Vector3d()).dot(normal)) + halfWidths[2];
    for (int k = 0; k < 3; k++) {
      extent += other.halfWidths[k] * Math.abs(other.axes.get(k).dot(normal));
    }
    return extent <= slack;
  }

  /**
   * Tensor Chebyshev points with both ends, since flat faces lie on the sides of the box; as many
   * along each axis as interpolation needs for a singularity at this distance. They are pulled into
   * the axis-parallel box, since only that is known to be far away.
   *
   * @param digits the natural logarithm of the accuracy asked of the interpolation, negated
   * @param wave the kernel's wave number
   * @param padded whether to give the box some thickness
   * @param hollow whether to leave out the inner points, as for solutions that their boundary
   *     values fix
   */
  Points chebyshevPoints(
      Box bounds, double distance, double digits, double wave, boolean padded, boolean hollow) {
    double pad = padded ? Math.min(PADDING * longest(), distance / 4) : 0;
    double[][] nodes = new double[3][];
    for (int k = 0; k < 3; k++) {
      double half = Math.max(halfWidths[k], pad);
      double z = distance / half + 0.5;
      int count =
          Math.min(
              MAX_POINTS_PER_AXIS,
              (int) (digits / Math.log(z + Math.sqrt(z * z + 1)) + wave * half / 2)
                  + (padded ? 2 : 1));
      nodes[k] = new double[count];
      Arrays.setAll(nodes[k], i -> count == 1 ? 0 : half * Math.cos(Math.PI * i / (count - 1)));
    }
    Points points = new Points().resize(nodes[0].length * nodes[1].length * nodes[2].length);
    int at = 0;
    for (int axis = 0; axis < 3; axis++) {
      double lower = bounds.lower()[axis] - pad;
      double upper = bounds.upper()[axis] + pad;
      double[] out = points.positions()[axis];
      double along = axes.get(0).get(axis);
      at = 0;
      for (int k = 0; k < nodes[2].length; k++) {
        for (int j = 0; j < nodes[1].length; j++) {
          double base =
              centre.get(axis)
                  + nodes[1][j] * axes.get(1).get(axis)
                  + nodes[2][k] * axes.get(2).get(axis);
          boolean inner =
              hollow && j > 0 && j < nodes[1].length - 1 && k > 0 && k < nodes[2].length - 1;
          for (int i = 0; i < nodes[0].length; i += inner ? Math.max(1, nodes[0].length - 1) : 1) {
            double x = base + nodes[0][i] * along;
            out[at++] = x < lower ? lower : x > upper ? upper : x;
          }
        }
      }
    }
    return points.resize(at).pad();
  }
}
