package org.h2bem.mesh.internal;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.joml.Vector3d;
import org.joml.Vector3dc;

/**
 * Finds triangles that pass through each other: each meets the other's plane in a chord, and the
 * chords overlap. Where a surface crosses exactly along one of its edges, the two triangles at that
 * edge count if they lie on opposite sides.
 */
public final class Crossings {
  /** Depths below this share of a triangle's size are touching, as in files of single precision. */
  private static final double TOUCHING = 1e-6;

  private final double[] coordinates;
  private final int[] corners;
  private final BoxTree.Pairs action;
  private final Map<EdgeOnFace, Integer> halves = new HashMap<>();
  private final Set<Long> found = new HashSet<>();

  /** An edge that lies in a triangle, and the side of that triangle on which it has a neighbour. */
  private record EdgeOnFace(long edge, int face, boolean above) {}

  private Crossings(double[] coordinates, int[] corners, BoxTree.Pairs action) {
    this.coordinates = coordinates;
    this.corners = corners;
    this.action = action;
  }

  public static long count(double[] coordinates, int[] corners) {
    long[] count = {0};
    forEach(coordinates, corners, (first, second) -> count[0]++);
    return count[0];
  }

  static void forEach(double[] coordinates, int[] corners, BoxTree.Pairs action) {
    BoxTree.forEachClosePair(
        coordinates, corners, new Crossings(coordinates, corners, action)::examine);
  }

  private void examine(int a, int b) {
    int common = 0;
    for (int k = 0; k < 9; k++) {
      common += corners[3 * a + k / 3] == corners[3 * b + k % 3] ? 1 : 0;
    }
    if (common >= 2) {
      return;
    }
    Vector3d[] first = triangle(a);
    Vector3d[] second = triangle(b);
    double slack = TOUCHING * Math.min(size(first), size(second));
    Vector3d firstNormal = Polygons.cross(first[0], first[1], first[2]).normalize();
    double[] secondHeights = heights(second, first[0], firstNormal, slack);
    if (!hasChord(secondHeights)) {
      return;
    }
    Vector3d secondNormal = Polygons.cross(second[0], second[1], second[2]).normalize();
    double[] firstHeights = heights(first, second[0], secondNormal, slack);
    if (!hasChord(firstHeights)) {
      return;
    }
    Vector3d line = firstNormal.cross(secondNormal).normalize();
    double[] mine = chord(first, firstHeights, first[0], line);
    double[] theirs = chord(second, secondHeights, first[0], line);
    if (!(Math.min(mine[1], theirs[1]) - Math.max(mine[0], theirs[0]) > 100 * slack)) {
      return;
    }
    if (straddles(firstHeights) && straddles(secondHeights)) {
      action.accept(a, b);
    } else {
      noteEdge(a, firstHeights, b);
      noteEdge(b, secondHeights, a);
    }
  }

  private void noteEdge(int triangle, double[] heights, int face) {
    for (int k = 0; k < 3; k++) {
      if (heights[(k + 1) % 3] == 0 && heights[(k + 2) % 3] == 0) {
        long edge =
            Refinement.edgeKey(
                corners[3 * triangle + (k + 1) % 3], corners[3 * triangle + (k + 2) % 3]);
        halves.put(new EdgeOnFace(edge, face, heights[k] > 0), triangle);
        Integer opposite = halves.get(new EdgeOnFace(edge, face, heights[k] < 0));
        for (int crossing : opposite == null ? new int[0] : new int[] {triangle, opposite}) {
          if (found.add(Refinement.edgeKey(crossing, face))) {
            action.accept(crossing, face);
          }
        }
      }
    }
  }

  private Vector3d[] triangle(int t) {
    return new Vector3d[] {vertex(3 * t), vertex(3 * t + 1), vertex(3 * t + 2)};
  }

  private Vector3d vertex(int corner) {
    int at = 3 * corners[corner];
    return new Vector3d(coordinates[at], coordinates[at + 1], coordinates[at + 2]);
  }

  private static double size(Vector3d[] triangle) {
    return triangle[0].distance(triangle[1]) + triangle[0].distance(triangle[2]);
  }

  private static double[] heights(
      Vector3d[] triangle, Vector3dc origin, Vector3dc normal, double slack) {
    double[] heights = new double[3];
    for (int k = 0; k < 3; k++) {
      double height = triangle[k].sub(origin, new Vector3d()).dot(normal);
      heights[k] = Math.abs(height) > slack ? height : 0;
    }
    return heights;
  }

  private static boolean straddles(double[] h) {
    return h[0] * h[1] < 0 || h[1] * h[2] < 0 || h[2] * h[0] < 0;
  }

  private static boolean hasChord(double[] h) {
    return straddles(h) || (h[0] == 0 ? 1 : 0) + (h[1] == 0 ? 1 : 0) + (h[2] == 0 ? 1 : 0) == 2;
  }

  /** The interval of the line on which the triangle has the height 0. */
  private static double[] chord(Vector3d[] triangle, double[] h, Vector3dc origin, Vector3dc line) {
    double[] interval = {Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY};
    for (int k = 0; k < 3; k++) {
      int next = (k + 1) % 3;
      if (h[k] == 0 || h[k] * h[next] < 0) {
        double at =
            triangle[k]
                .lerp(triangle[next], h[k] == 0 ? 0 : h[k] / (h[k] - h[next]), new Vector3d())
                .sub(origin)
                .dot(line);
        interval[0] = Math.min(interval[0], at);
        interval[1] = Math.max(interval[1], at);
      }
    }
    return interval;
  }
}
