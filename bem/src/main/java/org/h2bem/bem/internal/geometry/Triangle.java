package org.h2bem.bem.internal.geometry;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ObjDoubleConsumer;
import java.util.function.ToDoubleFunction;
import org.h2bem.core.internal.dense.Dense;
import org.joml.Intersectiond;
import org.joml.Vector3d;
import org.joml.Vector3dc;

/**
 * A triangle with its corners in a chosen order. The normal is the mesh's, whatever that order. A
 * point a + u(b − a) + v(c − a) has the barycentric coordinates, or hats, (1 − u − v, u, v).
 */
public record Triangle(Vector3dc a, Vector3dc b, Vector3dc c, Vector3dc normal, double area) {
  public static final Triangle UNIT =
      new Triangle(
          new Vector3d(), new Vector3d(1, 0, 0), new Vector3d(0, 1, 0), new Vector3d(0, 0, 1), 0.5);

  public Vector3dc corner(int index) {
    return switch (index % 3) {
      case 0 -> a;
      case 1 -> b;
      default -> c;
    };
  }

  public Triangle minus(Vector3dc origin) {
    return new Triangle(
        a.sub(origin, new Vector3d()),
        b.sub(origin, new Vector3d()),
        c.sub(origin, new Vector3d()),
        normal,
        area);
  }

  public double longestEdge() {
    return Math.sqrt(
        Math.max(a.distanceSquared(b), Math.max(b.distanceSquared(c), c.distanceSquared(a))));
  }

  public List<Vector3dc> corners() {
    return List.of(a, b, c);
  }

  /** Where the rim meets a plane: two points if the triangle meets it in a segment. */
  List<Vector3dc> chord(Vector3dc point, Vector3dc up, double slack) {
    ToDoubleFunction<Vector3dc> height =
        p ->
            (p.x() - point.x()) * up.x()
                + (p.y() - point.y()) * up.y()
                + (p.z() - point.z()) * up.z();
    List<Vector3dc> chord = new ArrayList<>();
    walk(
        corners(),
        height,
        slack,
        (p, h) -> {
          if (h == 0) {
            chord.add(p);
          }
        });
    return chord;
  }

  /** The part of a convex polygon with a positive height; empty if it has no area. */
  static List<Vector3dc> clip(
      List<Vector3dc> polygon, ToDoubleFunction<Vector3dc> height, double slack) {
    List<Vector3dc> kept = new ArrayList<>();
    if (polygon.stream().anyMatch(p -> height.applyAsDouble(p) > slack)) {
      walk(
          polygon,
          height,
          slack,
          (p, h) -> {
            if (h >= 0) {
              kept.add(p);
            }
          });
    }
    return kept;
  }

  /** Visits the corners with their heights, and between them the points where the sign changes. */
  private static void walk(
      List<Vector3dc> polygon,
      ToDoubleFunction<Vector3dc> height,
      double slack,
      ObjDoubleConsumer<Vector3dc> visit) {
    for (int k = 0; k < polygon.size(); k++) {
      Vector3dc next = polygon.get((k + 1) % polygon.size());
      double here = height.applyAsDouble(polygon.get(k));
      double there = height.applyAsDouble(next);
      visit.accept(polygon.get(k), Math.abs(here) > slack ? here : 0);
      if (here * there < 0 && Math.min(Math.abs(here), Math.abs(there)) > slack) {
        visit.accept(polygon.get(k).lerp(next, here / (here - there), new Vector3d()), 0);
      }
    }
  }

  /** A convex polygon in this triangle's plane, as triangles around its first corner. */
  List<Triangle> fan(List<Vector3dc> polygon) {
    List<Triangle> fan = new ArrayList<>();
    for (int k = 1; k + 1 < polygon.size(); k++) {
      Vector3dc apex = polygon.get(0);
      double piece =
          polygon
                  .get(k)
                  .sub(apex, new Vector3d())
                  .cross(polygon.get(k + 1).sub(apex, new Vector3d()))
                  .length()
              / 2;
      if (piece > Dense.ULP * area) {
        fan.add(new Triangle(apex, polygon.get(k), polygon.get(k + 1), normal, piece));
      }
    }
    return fan;
  }

  /** The least altitude. */
  public double width() {
    return 2 * area / longestEdge();
  }

  /** The corner opposite the shortest edge. */
  public int sharpestCorner() {
    double first = b.distanceSquared(c);
    double second = c.distanceSquared(a);
    double third = a.distanceSquared(b);
    return first <= second && first <= third ? 0 : second <= third ? 1 : 2;
  }

  /** The signed distance of a point from the plane. */
  public double height(Vector3dc p) {
    return (p.x() - a.x()) * normal.x()
        + (p.y() - a.y()) * normal.y()
        + (p.z() - a.z()) * normal.z();
  }

  /** The point with these hats. */
  public Vector3d point(double[] hats) {
    return new Vector3d(a).mul(hats[0]).fma(hats[1], b).fma(hats[2], c);
  }

  /** The hat of a corner at the foot of a point. */
  public double hat(int corner, Vector3dc p) {
    Vector3d edge = corner(corner + 2).sub(corner(corner + 1), new Vector3d());
    Vector3d across = edge.cross(normal);
    return p.sub(corner(corner + 1), new Vector3d()).dot(across)
        / corner(corner).sub(corner(corner + 1), new Vector3d()).dot(across);
  }

  public Vector3d nearestPoint(Vector3dc p) {
    Vector3d nearest = new Vector3d();
    Intersectiond.findClosestPointOnTriangle(
        a.x(), a.y(), a.z(), b.x(), b.y(), b.z(), c.x(), c.y(), c.z(), p.x(), p.y(), p.z(),
        nearest);
    return nearest;
  }

  /** Two unequal parts, cut from a corner to the opposite edge. */
  public List<Triangle> halves(int corner) {
    double share = 0.382;
    Vector3d cut = corner(corner + 1).lerp(corner(corner + 2), share, new Vector3d());
    return List.of(
        new Triangle(corner(corner), corner(corner + 1), cut, normal, share * area),
        new Triangle(corner(corner), cut, corner(corner + 2), normal, (1 - share) * area));
  }

  /**
   * Whether a plane cannot meet this triangle in a segment, since two corners lie on one side and
   * none on the other.
   */
  boolean avoids(Triangle plane, double slack) {
    int above = 0;
    int below = 0;
    for (int k = 0; k < 3; k++) {
      double height = plane.height(corner(k));
      above += height > slack ? 1 : 0;
      below += height < -slack ? 1 : 0;
    }
    return above * below == 0 && above + below != 1;
  }
}
