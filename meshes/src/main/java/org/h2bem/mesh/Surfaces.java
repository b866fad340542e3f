package org.h2bem.mesh;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.h2bem.mesh.internal.Curvature;
import org.h2bem.mesh.internal.Mapping;
import org.h2bem.mesh.internal.Polygons;
import org.joml.Vector2d;
import org.joml.Vector3d;
import org.joml.Vector3dc;

/**
 * A mesh's surface by reference coordinates: (u, v) on the triangle ABC stands for A + u(B − A) +
 * v(C − A).
 */
public final class Surfaces {
  private Surfaces() {}

  /** Whether it has a surface other than its flat triangles. */
  public static boolean isCurved(Mesh mesh) {
    return mesh.provenance().curvature() != null;
  }

  /** The degree of the triangles' maps: 1 if they are flat, and 0 if they are no polynomials. */
  public static int order(Mesh mesh) {
    Curvature curvature = mesh.provenance().curvature();
    return curvature == null ? 1 : curvature.order();
  }

  /** The points of the surface at some places on a triangle. */
  public static List<Vector3d> points(Mesh mesh, int triangle, List<Vector2d> places) {
    Curvature curvature = mesh.provenance().curvature();
    List<Vector3d> flat = flatPoints(mesh, triangle, places);
    return curvature == null ? flat : curvature.points(triangle, flat);
  }

  private static List<Vector3d> flatPoints(Mesh mesh, int triangle, List<Vector2d> places) {
    Vector3d a = mesh.vertex(mesh.corner(triangle, 0));
    Vector3d toB = mesh.vertex(mesh.corner(triangle, 1)).sub(a);
    Vector3d toC = mesh.vertex(mesh.corner(triangle, 2)).sub(a);
    List<Vector3d> flat = new ArrayList<>(places.size());
    for (Vector2d place : places) {
      flat.add(new Vector3d(toB).mul(place.x).fma(place.y, toC).add(a));
    }
    return flat;
  }

  /** The reference coordinates of a point in a flat triangle. */
  public static Vector2d place(Mesh mesh, int triangle, Vector3dc flat) {
    Vector3d a = mesh.vertex(mesh.corner(triangle, 0));
    Vector3d b = mesh.vertex(mesh.corner(triangle, 1));
    Vector3d c = mesh.vertex(mesh.corner(triangle, 2));
    Vector3d normal = Polygons.cross(a, b, c);
    return new Vector2d(
            Polygons.cross(a, flat, c).dot(normal), Polygons.cross(a, b, flat).dot(normal))
        .div(normal.lengthSquared());
  }

  /** Each vertex on the surface. A refinement leaves its new ones on the flat triangles. */
  public static List<Vector3d> vertices(Mesh mesh) {
    Vector3d[] vertices = new Vector3d[mesh.vertexCount()];
    Curvature curvature = mesh.provenance().curvature();
    for (int k = 0; curvature != null && k < 3 * mesh.triangleCount(); k++) {
      int vertex = mesh.corner(k / 3, k % 3);
      if (vertices[vertex] == null) {
        Vector3d flat = mesh.vertex(vertex);
        Vector3d curved = curvature.point(k / 3, flat);
        // One that lies on the surface already keeps its last digits.
        vertices[vertex] = curved.distance(flat) <= 1e-14 * flat.length() ? flat : curved;
      }
    }
    Arrays.setAll(vertices, v -> vertices[v] == null ? mesh.vertex(v) : vertices[v]);
    return List.of(vertices);
  }

  /** The points (i/m, j/m) with i + j ≤ m, row by row. */
  public static List<Vector2d> lattice(int m) {
    List<Vector2d> places = new ArrayList<>();
    for (int j = 0; j <= m; j++) {
      for (int i = 0; i + j <= m; i++) {
        places.add(new Vector2d(i, j).div(m));
      }
    }
    return places;
  }

  /**
   * The m² triangles between those points. Each second one of a row points down, and has three
   * neighbours.
   */
  public static List<int[]> cells(int m) {
    List<int[]> cells = new ArrayList<>();
    for (int j = 0, at = 0; j < m; j++, at++) {
      for (int i = 0, above = m + 1 - j; i + j < m; i++, at++) {
        cells.add(new int[] {at, at + 1, at + above});
        if (i + j + 1 < m) {
          cells.add(new int[] {at + above + 1, at + above, at + 1});
        }
      }
    }
    return cells;
  }

  /** The same triangles, as the surface themselves. */
  public static Mesh flattened(Mesh mesh) {
    return mesh.with(mesh.provenance().with(null));
  }

  /** Whether a curved surface is its flat triangles, up to rounding. */
  public static boolean isPolyhedron(Mesh mesh) {
    List<Vector2d> places =
        List.of(new Vector2d(0.21, 0.34), new Vector2d(0.62, 0.27), new Vector2d(0.09, 0.83));
    for (int t = 0; t < mesh.triangleCount() && isCurved(mesh); t++) {
      List<Vector3d> flat = flatPoints(mesh, t, places);
      List<Vector3d> curved = points(mesh, t, places);
      double slack = 1e-11 * (flat.get(0).distance(flat.get(1)) + 0.01 * flat.get(0).length());
      if (IntStream.range(0, places.size())
          .anyMatch(k -> !(flat.get(k).distance(curved.get(k)) <= slack))) {
        return false;
      }
    }
    return true;
  }

  /** The flat triangles between the vertices on the surface. */
  public static Mesh chords(Mesh mesh) {
    return mesh.divided(
        vertices(mesh).stream().flatMapToDouble(p -> DoubleStream.of(p.x, p.y, p.z)).toArray(),
        IntStream.range(0, 3 * mesh.triangleCount()).map(k -> mesh.corner(k / 3, k % 3)).toArray(),
        IntStream.range(0, mesh.triangleCount()).toArray(),
        false);
  }

  /** The same surface with its vertices on it, unless a flat triangle would then turn over. */
  public static Mesh lifted(Mesh mesh) {
    if (!isCurved(mesh)) {
      return mesh;
    }
    Mesh chords = chords(mesh);
    return IntStream.range(0, mesh.triangleCount())
            .anyMatch(t -> !(chords.normal(t).dot(mesh.normal(t)) > 0))
        ? mesh
        : chords.with(chords.provenance().with(new Mapping(mesh, chords, points -> points)));
  }

  /** The length of a flat triangle's longest edge. */
  public static double longestEdge(Mesh mesh, int triangle) {
    return IntStream.range(0, 3)
        .mapToDouble(
            k ->
                mesh.vertex(mesh.corner(triangle, k))
                    .distance(mesh.vertex(mesh.corner(triangle, (k + 1) % 3))))
        .max()
        .orElseThrow();
  }

  /**
   * A text that tells apart meshes with the same triangles: their regions, and where the surface
   * passes each triangle's centre.
   */
  public static String signature(Mesh mesh) {
    Curvature surface = mesh.provenance().curvature();
    return mesh.provenance().regions()
        + (surface == null
            ? ""
            : Arrays.toString(
                IntStream.range(0, mesh.triangleCount())
                    .mapToDouble(
                        t ->
                            surface
                                .point(
                                    t,
                                    mesh.vertex(mesh.corner(t, 0))
                                        .add(mesh.vertex(mesh.corner(t, 1)))
                                        .add(mesh.vertex(mesh.corner(t, 2)))
                                        .div(3))
                                .dot(1, 2, 4))
                    .toArray()));
  }

  /**
   * Whether most of the surface lies in triangles that are 8 times as long as wide, as on a wire.
   */
  public static boolean isSlender(Mesh mesh) {
    return IntStream.range(0, mesh.triangleCount())
            .mapToDouble(
                t ->
                    Math.signum(Math.pow(longestEdge(mesh, t), 2) - 16 * mesh.area(t))
                        * mesh.area(t))
            .sum()
        > 0;
  }
}
