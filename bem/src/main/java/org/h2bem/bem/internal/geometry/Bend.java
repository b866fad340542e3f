package org.h2bem.bem.internal.geometry;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.h2bem.mesh.Mesh;
import org.h2bem.mesh.Surfaces;
import org.joml.Vector2d;
import org.joml.Vector3d;

/**
 * How the true surface turns at an edge of its mesh.
 *
 * @param angle 0 where it is smooth, and π at a rim or where more than two triangles meet
 * @param border whether parts meet there
 * @param curved whether a triangle beside it is
 */
public record Bend(double angle, double length, boolean border, boolean curved) {
  /** From this angle on, an edge is meant as one. */
  public static final double SHARP = Math.toRadians(30);

  private static final double STEP = 1e-4;

  /** Off the middle, where a kink may vanish by symmetry. */
  private static final double[] PLACES = {0.15, 0.4, 0.8};

  public static List<Bend> all(Mesh mesh) {
    List<Bend> bends = new ArrayList<>();
    for (List<Integer> sides : MeshEdges.sides(mesh, t -> true).values()) {
      int side = sides.get(0);
      int from = MeshEdges.vertex(mesh, side, 0);
      double angle = sides.size() == 2 ? 0 : Math.PI;
      boolean curved = false;
      for (int k = 0; k < (Surfaces.isCurved(mesh) ? PLACES.length : 1) && sides.size() == 2; k++) {
        Vector3d[] inward = {
          inward(mesh, side, from, PLACES[k]), inward(mesh, sides.get(1), from, PLACES[k])
        };
        angle =
            Math.max(
                angle,
                Math.atan2(
                    inward[0].cross(inward[1], new Vector3d()).length(),
                    -inward[0].dot(inward[1])));
        curved |=
            Math.abs(inward[0].dot(mesh.normal(side / 3)))
                    + Math.abs(inward[1].dot(mesh.normal(sides.get(1) / 3)))
                > 1e-7;
      }
      bends.add(
          new Bend(
              angle,
              mesh.vertex(from).distance(mesh.vertex(MeshEdges.vertex(mesh, side, 1))),
              sides.stream().anyMatch(other -> mesh.part(other / 3) != mesh.part(side / 3)),
              curved));
    }
    return bends;
  }

  /** The unit tangent across a side into its triangle, by differences of the second order. */
  private static Vector3d inward(Mesh mesh, int side, int from, double share) {
    Vector2d[] corners = {new Vector2d(), new Vector2d(1, 0), new Vector2d(0, 1)};
    Vector2d along = new Vector2d(corners[(side + 1) % 3]).sub(corners[side % 3]);
    Vector2d at =
        new Vector2d(corners[side % 3])
            .fma(MeshEdges.vertex(mesh, side, 0) == from ? share : 1 - share, along);
    Vector2d across = new Vector2d(corners[(side + 2) % 3]).sub(at);
    double step = Surfaces.isCurved(mesh) ? STEP : 0.1;
    List<Vector3d> p =
        Surfaces.points(
            mesh,
            side / 3,
            List.of(
                at,
                new Vector2d(at).fma(step, across),
                new Vector2d(at).fma(2 * step, across),
                new Vector2d(at).fma(step, along),
                new Vector2d(at).fma(-step, along)));
    Vector3d tangent = p.get(3).sub(p.get(4)).normalize();
    Vector3d inward = p.get(1).sub(p.get(0)).mul(4).sub(p.get(2).sub(p.get(0)));
    return inward.fma(-inward.dot(tangent), tangent).normalize();
  }

  /**
   * About how far curved elements of an order q lie from the smooth body that they stand for,
   * relative to its size. A kink θ along an edge h long goes with a mean distance of θh/(4q²) in
   * the triangles beside it. It cannot tell a blunt edge that is meant from a kink.
   */
  public static double geometryError(Mesh mesh) {
    int order = Surfaces.order(mesh);
    double area = IntStream.range(0, mesh.triangleCount()).mapToDouble(mesh::area).sum();
    return order < 2
        ? 0
        : all(mesh).stream()
                .filter(bend -> bend.curved && bend.angle < SHARP)
                .mapToDouble(
                    bend ->
                        bend.angle
                            * bend.length
                            / (4 * order * order)
                            * 0.3
                            * bend.length
                            * bend.length)
                .sum()
            / area
            / Math.sqrt(area / (4 * Math.PI));
  }
}
