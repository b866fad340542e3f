package org.h2bem.bem.internal.quadrature;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ObjDoubleConsumer;
import java.util.function.ToDoubleFunction;
import org.h2bem.core.internal.dense.Dense;
import org.joml.Vector3d;
import org.joml.Vector3dc;

/** A triangle with its corners in a chosen order. The normal is the mesh's, whatever that order. */
record Triangle(Vector3dc a, Vector3dc b, Vector3dc c, Vector3dc normal, double area) {
  Vector3dc corner(int index) {
    return switch (index % 3) {
      case 0 -> a;
      case 1 -> b;
      default -> c;
    };
  }

  Triangle minus(Vector3dc origin) {
    return new Triangle(
        a.sub(origin, new Vector3d()),
        b.sub(origin, new Vector3d()),
        c.sub(origin, new Vector3d()),
        normal,
        area);
  }

  /** The unit vector in the plane that leaves the triangle across the edge from this corner. */
  Vector3d outward(int edge) {
    Vector3d across = corner(edge + 1).sub(corner(edge), new Vector3d()).cross(normal).normalize();
    return across.dot(corner(edge + 2).sub(corner(edge), new Vector3d())) > 0
        ? across.negate()
        : across;
  }

  double longestEdge() {
    return Math.sqrt(
        Math.max(a.distanceSquared(b), Math.max(b.distanceSquared(c), c.distanceSquared(a))));
  }

  List<Vector3dc> corners() {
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

  /** This triangle in pieces, none of which reaches across a wall of the prism over the other. */
  List<Triangle> cutAlongWallsOf(Triangle other, double slack) {
    List<Triangle> pieces = new ArrayList<>();
    List<Vector3dc> inside = corners();
    for (int edge = 0; edge < 3; edge++) {
      Vector3dc point = other.corner(edge);
      Vector3dc out = other.outward(edge);
      pieces.addAll(fan(clip(inside, p -> p.sub(point, new Vector3d()).dot(out), slack)));
      inside = clip(inside, p -> point.sub(p, new Vector3d()).dot(out), slack);
    }
    pieces.addAll(fan(inside));
    return pieces.size() > 1 ? pieces : List.of(this);
  }
}
