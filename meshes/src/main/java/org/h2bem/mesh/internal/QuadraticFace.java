package org.h2bem.mesh.internal;

import java.util.List;
import org.joml.Vector3d;
import org.joml.Vector3dc;

/**
 * A face of second order in Gmsh's numbering: the corners, the middles of the edges and, for nine
 * nodes, the centre.
 *
 * @param nodes 6 for a triangle, 8 or 9 for a quadrangle
 */
record QuadraticFace(List<Vector3d> nodes) {
  private static final double[][] TRIANGLE = {{0, 0}, {1, 0}, {0, 1}};
  private static final double[][] SQUARE = {
    {-1, -1}, {1, -1}, {1, 1}, {-1, 1}, {0, -1}, {1, 0}, {0, 1}, {-1, 0}, {0, 0}
  };

  /** The place on the face of a point in a flat triangle between three of its corners. */
  Vector3d point(Vector3d[] corners, Vector3dc flat) {
    Vector3d normal =
        corners[1]
            .sub(corners[0], new Vector3d())
            .cross(corners[2].sub(corners[0], new Vector3d()));
    double[][] reference = nodes.size() == 6 ? TRIANGLE : SQUARE;
    double u = 0;
    double v = 0;
    for (int k = 0; k < 3; k++) {
      double hat =
          corners[(k + 1) % 3]
                  .sub(flat, new Vector3d())
                  .cross(corners[(k + 2) % 3].sub(flat, new Vector3d()))
                  .dot(normal)
              / normal.lengthSquared();
      int node = nodes.indexOf(corners[k]);
      u += hat * reference[node][0];
      v += hat * reference[node][1];
    }
    Vector3d point = new Vector3d();
    for (int k = 0; k < nodes.size(); k++) {
      point.fma(
          nodes.size() == 6 ? onTriangle(k, new double[] {1 - u - v, u, v}) : onSquare(k, u, v),
          nodes.get(k));
    }
    return point;
  }

  private static double onTriangle(int node, double[] hats) {
    return node < 3 ? hats[node] * (2 * hats[node] - 1) : 4 * hats[node - 3] * hats[(node - 2) % 3];
  }

  /** Without a centre, its function is shared out so that the term u²v² vanishes. */
  private double onSquare(int node, double u, double v) {
    double own = lagrange(SQUARE[node][0], u) * lagrange(SQUARE[node][1], v);
    return nodes.size() == 9
        ? own
        : own + (node < 4 ? -0.25 : 0.5) * lagrange(0, u) * lagrange(0, v);
  }

  private static double lagrange(double node, double t) {
    return node == 0 ? 1 - t * t : t * (t + node) / 2;
  }
}
