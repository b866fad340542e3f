package org.h2bem.bem.internal.quadrature;

import java.util.ArrayList;
import java.util.List;
import org.h2bem.bem.internal.geometry.Chart;
import org.h2bem.bem.internal.geometry.Distances;
import org.joml.Vector3d;
import org.joml.Vector3dc;

/** How long a {@link Cell} is in space along each axis, and how far its x lie from its y. */
final class CellExtent {
  /** Close to the tip, the cone sees the tangent planes at what the elements share. */
  private static final double TIP = 0.2;

  /** By axis of A and B, the largest length over the distance. */
  final double[] ratios = new double[4];

  final double[] lengths = new double[4];

  /** The least and the largest distance. */
  double near = Double.POSITIVE_INFINITY;

  double far;

  private final Cell cell;

  /** Both charts have one origin. */
  CellExtent(Cell cell, Chart x, Chart y) {
    this.cell = cell;
    Cone cone = cell.cone();
    sample(x, y, 1, 0, 0);
    for (int k = 0; x.degree() + y.degree() > 2 && k <= cone.common().dimension(); k++) {
      sample(x, y, TIP, Math.min(k, 1), k / 2);
    }
    if (cone.hasRadius()) {
      double outer = cell.at(0, 1);
      lengths[0] = cell.width()[0] * far;
      near *= cell.lower()[0];
      far *= outer;
      for (int axis = 1; axis < 4; axis++) {
        lengths[axis] =
            axis < cone.axisOfA() ? cell.width()[axis] * far / outer : outer * lengths[axis];
      }
    }
  }

  /** At one ρ and one corner of S, with all lengths over ρ. */
  private void sample(Chart x, Chart y, double rho, int alpha, int beta) {
    Cone cone = cell.cone();
    double[] sides = new double[5];
    List<Vector3dc> a =
        image(
            x,
            cell.x(),
            cone.a().dimension(),
            cone.axisOfA(),
            new double[] {rho, alpha, beta},
            sides);
    List<Vector3dc> b =
        image(
            y,
            cell.y(),
            cone.b().dimension(),
            cone.axisOfB(),
            new double[] {rho, alpha, beta},
            sides);
    double distance = Math.max(0, Distances.between(a, b) - sides[4]);
    near = Math.min(near, distance / rho);
    double longest = 0;
    for (int axis = cone.axisOfA(); axis < 4; axis++) {
      ratios[axis] = Math.max(ratios[axis], sides[axis] / distance);
      lengths[axis] = Math.max(lengths[axis], sides[axis] / rho);
    }
    for (Vector3dc p : a) {
      for (Vector3dc q : b) {
        longest = Math.max(longest, p.distanceSquared(q));
      }
    }
    far = Math.max(far, Math.sqrt(longest) / rho);
  }

  /**
   * The corners of one side's image, in order around it. Sets its lengths, and adds its sag to the
   * last of them.
   */
  private List<Vector3dc> image(
      Chart chart, double[][] simplices, int dimension, int axis, double[] outer, double[] sides) {
    List<Vector3dc> corners = new ArrayList<>(4);
    for (int k = 0; k < 1 << dimension; k++) {
      corners.add(
          point(
              chart,
              simplices,
              outer,
              dimension < 1 ? 0 : cell.at(axis, (k + 1) / 2 % 2),
              dimension < 2 ? 0 : cell.at(axis + 1, k >> 1)));
    }
    if (dimension > 0) {
      sides[axis] = corners.get(0).distance(corners.get(1));
    }
    if (dimension > 1) {
      sides[axis] = Math.max(sides[axis], corners.get(3).distance(corners.get(2)));
      sides[axis + 1] = corners.get(1).distance(corners.get(2));
    }
    if (dimension > 0 && chart.degree() > 1) {
      Vector3d middle =
          point(
              chart,
              simplices,
              outer,
              cell.at(axis, 0.5),
              dimension < 2 ? 0 : cell.at(axis + 1, 0.5));
      corners.forEach(corner -> middle.fma(-1.0 / corners.size(), corner));
      sides[4] += middle.length();
    }
    return corners;
  }

  private static Vector3d point(
      Chart chart, double[][] simplices, double[] outer, double alpha, double beta) {
    double rho = outer[0];
    return chart.point(
        (1 - rho) * Cell.place(simplices[0], 0, outer[1], outer[2])
            + rho * Cell.place(simplices[1], 0, alpha, beta),
        (1 - rho) * Cell.place(simplices[0], 1, outer[1], outer[2])
            + rho * Cell.place(simplices[1], 1, alpha, beta));
  }

  /** The axis with the largest length, from a first one on. */
  int longest(int from) {
    int longest = from;
    for (int axis = from; axis < 4; axis++) {
      longest = lengths[axis] > lengths[longest] ? axis : longest;
    }
    return longest;
  }
}
