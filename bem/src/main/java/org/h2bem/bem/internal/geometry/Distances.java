package org.h2bem.bem.internal.geometry;

import java.util.List;
import org.joml.Vector3d;
import org.joml.Vector3dc;

/** Distances between points, segments and flat convex polygons. */
public final class Distances {
  private Distances() {}

  /** The distance of two polygons that do not cross. Each may be a segment or a point. */
  public static double between(List<Vector3dc> first, List<Vector3dc> second) {
    double square = Math.min(squareToFace(first, second), squareToFace(second, first));
    for (int i = 0; i < edges(first); i++) {
      for (int j = 0; j < edges(second); j++) {
        square =
            Math.min(
                square,
                squareOfSegments(
                    first.get(i),
                    first.get((i + 1) % first.size()),
                    second.get(j),
                    second.get((j + 1) % second.size())));
      }
    }
    return Math.sqrt(square);
  }

  private static int edges(List<Vector3dc> polygon) {
    return polygon.size() > 2 ? polygon.size() : 1;
  }

  /** The least squared height of those points whose foot lies inside the face. */
  private static double squareToFace(List<Vector3dc> points, List<Vector3dc> face) {
    double square = Double.POSITIVE_INFINITY;
    int n = face.size();
    if (n < 3) {
      return square;
    }
    Vector3d along = new Vector3d();
    Vector3d offset = new Vector3d();
    Vector3d normal =
        face.get(2).sub(face.get(0), new Vector3d()).cross(face.get(3 % n).sub(face.get(1), along));
    for (Vector3dc p : points) {
      boolean inside = normal.lengthSquared() > 0;
      for (int k = 0; k < n && inside; k++) {
        face.get((k + 1) % n).sub(face.get(k), along);
        inside = along.cross(p.sub(face.get(k), offset)).dot(normal) >= 0;
      }
      if (inside) {
        double height = offset.dot(normal);
        square = Math.min(square, height * height / normal.lengthSquared());
      }
    }
    return square;
  }

  /** min |p + s u − q − t v|² over s and t in [0, 1], for u = p′ − p and v = q′ − q. */
  private static double squareOfSegments(Vector3dc p, Vector3dc pEnd, Vector3dc q, Vector3dc qEnd) {
    Vector3d u = pEnd.sub(p, new Vector3d());
    Vector3d v = qEnd.sub(q, new Vector3d());
    Vector3d w = q.sub(p, new Vector3d());
    Vector3d normal = u.cross(v, new Vector3d());
    double s = clamped(w.cross(v, new Vector3d()).dot(normal), normal.lengthSquared());
    double t = clamped(s * u.dot(v) - w.dot(v), v.lengthSquared());
    s = clamped(t * u.dot(v) + w.dot(u), u.lengthSquared());
    return w.fma(t, v).fma(-s, u).lengthSquared();
  }

  private static double clamped(double numerator, double denominator) {
    return numerator <= 0 ? 0 : numerator >= denominator ? 1 : numerator / denominator;
  }
}
