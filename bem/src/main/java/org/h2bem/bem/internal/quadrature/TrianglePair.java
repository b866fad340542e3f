package org.h2bem.bem.internal.quadrature;

import org.joml.Vector3d;
import org.joml.Vector3dc;

/**
 * Two triangles with their common corners first and in the same order, relative to the first corner
 * of the x triangle.
 *
 * @param x the triangle of the test function
 * @param y the triangle of the trial function, whose normal the double layer uses
 * @param common the number of common corners
 * @param origin the point that the corners are relative to
 */
record TrianglePair(Triangle x, Triangle y, int common, Vector3dc origin) {
  static TrianglePair of(Triangle first, Triangle second) {
    Vector3dc[] mine = {first.a(), first.b(), first.c()};
    Vector3dc[] theirs = {second.a(), second.b(), second.c()};
    int common = 0;
    for (int i = 0; i < 3; i++) {
      for (int j = common; j < 3; j++) {
        if (mine[i].equals(theirs[j].x(), theirs[j].y(), theirs[j].z())) {
          swap(mine, i, common);
          swap(theirs, j, common++);
          break;
        }
      }
    }
    Vector3dc origin = mine[0];
    return new TrianglePair(
        new Triangle(mine[0], mine[1], mine[2], first.normal(), first.area()).minus(origin),
        new Triangle(theirs[0], theirs[1], theirs[2], second.normal(), second.area()).minus(origin),
        common,
        origin);
  }

  private static void swap(Vector3dc[] corners, int i, int j) {
    Vector3dc kept = corners[i];
    corners[i] = corners[j];
    corners[j] = kept;
  }

  /** Whether the corners of one triangle lie within this distance of the larger one's plane. */
  boolean isCoplanar(double slack) {
    Triangle plane = x.area() >= y.area() ? x : y;
    Triangle other = plane == x ? y : x;
    for (int k = 0; k < 3; k++) {
      if (Math.abs(other.corner(k).dot(plane.normal()) - plane.a().dot(plane.normal())) > slack) {
        return false;
      }
    }
    return true;
  }

  double size() {
    return Math.max(x.longestEdge(), y.longestEdge());
  }

  /** The same pair, where the coordinates so far were relative to this point. */
  TrianglePair shifted(Vector3dc by) {
    return new TrianglePair(x, y, common, origin.add(by, new Vector3d()));
  }
}
