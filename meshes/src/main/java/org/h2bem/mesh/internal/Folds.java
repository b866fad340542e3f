package org.h2bem.mesh.internal;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.h2bem.mesh.Mesh;
import org.joml.Vector2d;
import org.joml.Vector3d;
import org.joml.Vector3dc;

/**
 * Finds where a curved surface doubles back: neighbours in a lattice on a triangle then face
 * opposite ways.
 */
public final class Folds {
  /** About so many cells are looked at, and from 4 to 144 on each triangle. */
  private static final double CELLS = 2e5;

  private Folds() {}

  /** Names the first fold inside a triangle. */
  public static Optional<String> find(Mesh mesh) {
    int m = (int) Math.max(2, Math.min(12, Math.sqrt(CELLS / mesh.triangleCount())));
    List<Vector2d> places = Surfaces.lattice(m);
    List<int[]> cells = Surfaces.cells(m);
    for (int t = 0; t < mesh.triangleCount() && Surfaces.isCurved(mesh); t++) {
      List<Vector3d> points = Surfaces.points(mesh, t, places);
      List<Vector3d> normals =
          cells.stream()
              .map(
                  cell ->
                      Polygons.cross(points.get(cell[0]), points.get(cell[1]), points.get(cell[2])))
              .toList();
      for (int first = 0, row = 2 * m - 1; row > 1; first += row, row -= 2) {
        for (int down = first + 1; down < first + row; down += 2) {
          for (int other : new int[] {down - 1, down + 1, down + row - 1}) {
            if (!(normals.get(down).dot(normals.get(other)) > 0)) {
              return Optional.of(
                  "triangle " + t + " folds over near " + text(points.get(cells.get(down)[0])));
            }
          }
        }
      }
    }
    return Optional.empty();
  }

  /** Names an edge at which a map has laid two neighbours onto each other. */
  static Optional<String> atEdges(Mesh before, Mesh after) {
    Edges edges = Edges.of(before);
    for (int edge = 0; edge < edges.count(); edge++) {
      int first = edges.side(edge, 0);
      int second = edges.side(edge, edges.valence(edge) - 1);
      if (first != second
          && inward(after, first).distance(inward(after, second)) < 1e-4
          && inward(before, first).distance(inward(before, second)) > 0.1) {
        return Optional.of(
            "triangles "
                + first / 3
                + " and "
                + second / 3
                + " fold onto each other near "
                + text(after.vertex(edges.from(first))));
      }
    }
    return Optional.empty();
  }

  /**
   * On the surface, the direction from the middle of the side 3t + k straight into its triangle.
   */
  public static Vector3d inward(Mesh mesh, int side) {
    List<Vector2d> corners = Surfaces.lattice(1);
    Vector2d middle = corners.get(side % 3).lerp(corners.get((side + 1) % 3), 0.5, new Vector2d());
    List<Vector3d> points =
        Surfaces.points(
            mesh,
            side / 3,
            Stream.of(0, 1, 2)
                .map(k -> middle.lerp(corners.get((side + k) % 3), 1e-5, new Vector2d()))
                .toList());
    Vector3d along = points.get(1).sub(points.get(0), new Vector3d()).normalize();
    Vector3d across = points.get(2).sub(points.get(0), new Vector3d());
    return across.fma(-across.dot(along), along).normalize();
  }

  static String text(Vector3dc p) {
    return String.format(Locale.ROOT, "(%.4g, %.4g, %.4g)", p.x(), p.y(), p.z());
  }
}
