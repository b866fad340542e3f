package org.h2bem.bem.internal.geometry;

import java.util.List;
import org.joml.Vector3d;
import org.joml.Vector3dc;

/**
 * Two triangles with their common corners first and in the same order, relative to the first corner
 * of the x triangle. {@link Triangle#hat} leads from these corners back to the mesh's.
 *
 * @param x the triangle of the test function
 * @param y the triangle of the trial function, whose normal the double layer uses
 * @param common the number of common corners
 * @param origin the point that the corners are relative to
 */
public record TrianglePair(Triangle x, Triangle y, int common, Vector3dc origin) {
  public static TrianglePair of(Triangle first, Triangle second) {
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
  public boolean isCoplanar(double slack) {
    Triangle plane = x.area() >= y.area() ? x : y;
    Triangle other = plane == x ? y : x;
    for (int k = 0; k < 3; k++) {
      if (Math.abs(plane.height(other.corner(k))) > slack) {
        return false;
      }
    }
    return true;
  }

  public double size() {
    return Math.max(x.longestEdge(), y.longestEdge());
  }

  /** The pair of two pieces, which are given relative to this pair's origin. */
  public TrianglePair piece(Triangle ofX, Triangle ofY) {
    TrianglePair piece = of(ofX, ofY);
    return new TrianglePair(
        piece.x, piece.y, piece.common, piece.origin.add(origin, new Vector3d()));
  }

  /** The four pairs of halves. A common edge is cut at the same point on both sides. */
  public List<TrianglePair> quarters() {
    int cut = common >= 2 ? 2 : 0;
    return x.halves(cut).stream()
        .flatMap(ofX -> y.halves(cut).stream().map(ofY -> piece(ofX, ofY)))
        .toList();
  }
}
