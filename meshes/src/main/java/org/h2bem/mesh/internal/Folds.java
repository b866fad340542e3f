package org.h2bem.mesh.internal;

import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.h2bem.mesh.Mesh;
import org.h2bem.mesh.Surfaces;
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

  /** A CAD mesh is made finer where the area element varies more than this within a triangle. */
  private static final double DISTORTION = 6;

  /** Or where neighbours in the lattice turn by more than 35°. */
  private static final double KINK = Math.cos(Math.toRadians(35));

  /**
   * A map's fold is followed through so many halvings, which a sharp but smooth bend does not last.
   */
  private static final int ZOOMS = 20;

  private Folds() {}

  /** Names the first fold inside a triangle. */
  public static Optional<String> find(Mesh mesh) {
    return triangles(mesh)
        .boxed()
        .flatMap(
            t ->
                fault(mesh, t, 0, Double.POSITIVE_INFINITY)
                    .map(p -> "triangle " + t + " folds over near " + text(p))
                    .stream())
        .findFirst();
  }

  /** Those among some triangles that fold. */
  public static BitSet folded(Mesh mesh, IntPredicate among) {
    return faulty(mesh, among, 0, Double.POSITIVE_INFINITY);
  }

  /**
   * Those among some triangles that fold, or come so close to it that their integrals would be
   * slow.
   */
  public static BitSet distorted(Mesh mesh, IntPredicate among) {
    return faulty(mesh, among, KINK, DISTORTION);
  }

  private static IntStream triangles(Mesh mesh) {
    return IntStream.range(0, Surfaces.isCurved(mesh) ? mesh.triangleCount() : 0);
  }

  private static BitSet faulty(Mesh mesh, IntPredicate among, double cosine, double distortion) {
    return triangles(mesh)
        .filter(among)
        .filter(t -> fault(mesh, t, cosine, distortion).isPresent())
        .collect(BitSet::new, BitSet::set, BitSet::or);
  }

  /**
   * Where neighbouring cells' normals have less than a cosine, or the cells' areas more than a
   * ratio.
   */
  private static Optional<Vector3d> fault(Mesh mesh, int t, double cosine, double distortion) {
    int m = (int) Math.max(2, Math.min(12, Math.sqrt(CELLS / mesh.triangleCount())));
    List<Vector2d> places = Surfaces.lattice(m);
    List<int[]> cells = Surfaces.cells(m);
    List<Vector3d> points = Surfaces.points(mesh, t, places);
    List<Vector3d> normals =
        cells.stream()
            .map(
                cell ->
                    Polygons.cross(points.get(cell[0]), points.get(cell[1]), points.get(cell[2])))
            .toList();
    IntFunction<Vector2d> centre =
        c ->
            new Vector2d(places.get(cells.get(c)[0]))
                .add(places.get(cells.get(c)[1]))
                .add(places.get(cells.get(c)[2]))
                .div(3);
    for (int first = 0, row = 2 * m - 1; row > 1; first += row, row -= 2) {
      for (int down = first + 1; down < first + row; down += 2) {
        for (int other : new int[] {down - 1, down + 1, down + row - 1}) {
          if (!(normals.get(down).angleCos(normals.get(other)) > cosine)
              && (Surfaces.order(mesh) > 0
                  ? cosine > 0 || reverses(mesh, t, centre.apply(down), centre.apply(other))
                  : turnsAtOnce(mesh, t, centre.apply(down), centre.apply(other)))) {
            return Optional.of(points.get(cells.get(down)[0]));
          }
        }
      }
    }
    DoubleSummaryStatistics areas =
        normals.stream().mapToDouble(Vector3d::length).summaryStatistics();
    return areas.getMax() > distortion * areas.getMin()
        ? Optional.of(points.get(0))
        : Optional.empty();
  }

  /**
   * Whether the surface's own normals face opposite ways along the line through two places. Those
   * of the cells may do so without a fold, where slivers lie around a cylinder.
   */
  private static boolean reverses(Mesh mesh, int t, Vector2d first, Vector2d second) {
    Vector3d normal = normal(mesh, t, first);
    return DoubleStream.of(-0.9, -0.45, 0.5, 1, 1.45, 1.9)
        .anyMatch(
            share -> !(normal.dot(normal(mesh, t, first.lerp(second, share, new Vector2d()))) > 0));
  }

  /**
   * Whether the normal of an exact map reverses at one place, somewhere on the line through two.
   * The ends of a long spheroid turn it within a cell too, but smoothly.
   */
  private static boolean turnsAtOnce(Mesh mesh, int t, Vector2d first, Vector2d second) {
    Vector2d from = first.lerp(second, -0.45, new Vector2d());
    Vector2d to = first.lerp(second, 1.45, new Vector2d());
    for (int zoom = 0; zoom < ZOOMS; zoom++) {
      Vector2d middle = from.lerp(to, 0.5, new Vector2d());
      Vector3d normal = normal(mesh, t, middle);
      (normal.dot(normal(mesh, t, from)) < normal.dot(normal(mesh, t, to)) ? to : from).set(middle);
    }
    return !(normal(mesh, t, first.set(from).lerp(to, -2)).dot(normal(mesh, t, to.lerp(from, -2)))
        > 0);
  }

  private static Vector3d normal(Mesh mesh, int t, Vector2d at) {
    double step = 1e-8;
    List<Vector3d> p =
        Surfaces.points(
            mesh, t, List.of(at, new Vector2d(at).add(step, 0), new Vector2d(at).add(0, step)));
    return Polygons.cross(p.get(0), p.get(1), p.get(2)).normalize();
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
