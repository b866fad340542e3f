package org.h2bem.bem.internal.geometry;

import org.joml.Vector2d;
import org.joml.Vector3d;
import org.joml.Vector3dc;

/**
 * A polynomial map from the reference triangle into space, relative to an origin.
 *
 * @param coefficients of the powers of u − 1/3 and v − 1/3, as {@link Lanes#surface} takes them
 */
public record Chart(Vector3dc origin, int degree, double[] coefficients) {
  private static final int STEPS = 30;

  /** The point, and its derivatives in u and in v. */
  public Vector3d[] frame(double u, double v) {
    double[] frame = new double[9];
    double s = u - 1.0 / 3;
    double t = v - 1.0 / 3;
    for (int axis = 0; axis < 3; axis++) {
      for (int j = 0, at = axis; j <= degree; j++) {
        double line = 0;
        double slope = 0;
        for (int i = 0; i <= j; i++, at += 3) {
          slope = slope * s + line;
          line = line * s + coefficients[at];
        }
        frame[6 + axis] = frame[6 + axis] * t + frame[axis];
        frame[3 + axis] = frame[3 + axis] * t + slope;
        frame[axis] = frame[axis] * t + line;
      }
    }
    return new Vector3d[] {
      new Vector3d(frame),
      new Vector3d(frame[3], frame[4], frame[5]),
      new Vector3d(frame[6], frame[7], frame[8])
    };
  }

  public Vector3d point(double u, double v) {
    double s = u - 1.0 / 3;
    double t = v - 1.0 / 3;
    Vector3d point = new Vector3d();
    for (int j = 0, at = 0; j <= degree; j++) {
      double x = 0;
      double y = 0;
      double z = 0;
      for (int i = 0; i <= j; i++, at += 3) {
        x = x * s + coefficients[at];
        y = y * s + coefficients[at + 1];
        z = z * s + coefficients[at + 2];
      }
      point.set(point.x * t + x, point.y * t + y, point.z * t + z);
    }
    return point;
  }

  /** The same map relative to another origin. */
  public Chart from(Vector3dc other) {
    double[] moved = coefficients.clone();
    for (int axis = 0; axis < 3; axis++) {
      moved[moved.length - 3 + axis] += origin.get(axis) - other.get(axis);
    }
    return new Chart(other, degree, moved);
  }

  /** The place nearest to a point, by steps to its foot on the tangent triangle. */
  public Vector2d foot(Vector3dc p) {
    Vector2d best = new Vector2d(1.0 / 3);
    double least = point(best.x, best.y).distanceSquared(p);
    for (int step = 0; step < (degree == 1 ? 1 : STEPS); step++) {
      Vector3d[] frame = frame(best.x, best.y);
      Vector3d a = new Vector3d(frame[0]).fma(-best.x, frame[1]).fma(-best.y, frame[2]);
      Vector3d normal = frame[1].cross(frame[2], new Vector3d());
      Triangle tangent =
          new Triangle(
              a,
              frame[1].add(a),
              frame[2].add(a),
              normal.normalize(new Vector3d()),
              normal.length() / 2);
      Vector3d foot = tangent.nearestPoint(p);
      Vector2d next = new Vector2d(tangent.hat(1, foot), tangent.hat(2, foot));
      // Far from a bent triangle, a whole step overshoots.
      for (int halving = 0;
          halving < 4 && !(point(next.x, next.y).distanceSquared(p) < least);
          halving++) {
        next.lerp(best, 0.5);
      }
      double square = point(next.x, next.y).distanceSquared(p);
      boolean settled = !(square < least * (1 - 1e-6));
      best = square < least ? next : best;
      least = square < least ? square : least;
      if (settled) {
        break;
      }
    }
    return best;
  }
}
