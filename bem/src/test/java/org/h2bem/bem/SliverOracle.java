package org.h2bem.bem;

import java.util.function.DoubleUnaryOperator;
import org.joml.Vector3d;

/**
 * Laplace's two layers on two triangles by polar coordinates and nested adaptive Simpson rules. It
 * shares no code with the product.
 */
final class SliverOracle {
  private SliverOracle() {}

  /**
   * The outer integral runs over x, from its first corner; y has the normal of its corners' order.
   */
  static double entry(Vector3d[] x, Vector3d[] y, boolean doubleLayer, double tolerance) {
    Vector3d u = new Vector3d(x[1]).sub(x[0]);
    Vector3d v = new Vector3d(x[2]).sub(x[1]);
    double twiceArea = new Vector3d(u).cross(v).length();
    double error = tolerance / twiceArea;
    return twiceArea
        * integral(
            t ->
                integral(
                    s -> s * inner(new Vector3d(x[0]).fma(s, u).fma(s * t, v), y, doubleLayer),
                    error / 4),
            error);
  }

  /** Sectors from the foot of p to each edge, with their signs. */
  private static double inner(Vector3d p, Vector3d[] y, boolean doubleLayer) {
    Vector3d normal = new Vector3d(y[1]).sub(y[0]).cross(new Vector3d(y[2]).sub(y[0])).normalize();
    double height = new Vector3d(p).sub(y[0]).dot(normal);
    double h = Math.abs(height);
    double logs = 0;
    double angle = 0;
    for (int k = 0; k < 3; k++) {
      Vector3d along = new Vector3d(y[(k + 1) % 3]).sub(y[k]).normalize();
      double d = new Vector3d(y[k]).sub(p).dot(new Vector3d(along).cross(normal));
      for (int end = 0; end < 2 && d != 0; end++) {
        double s = new Vector3d(y[(k + end) % 3]).sub(p).dot(along);
        double r = Math.sqrt(s * s + d * d + h * h);
        logs +=
            (2 * end - 1)
                * d
                * Math.signum(s)
                * Math.log((Math.abs(s) + r) / Math.sqrt(d * d + h * h));
        angle += (2 * end - 1) * Math.atan(d * s / (d * d + h * h + h * r));
      }
    }
    return (doubleLayer ? Math.signum(height) * angle : logs - h * angle) / (4 * Math.PI);
  }

  /** Over (0, 1), with a substitution that crowds the points at both ends and keeps off them. */
  private static double integral(DoubleUnaryOperator f, double error) {
    DoubleUnaryOperator g =
        w ->
            w == 0 || w == 1
                ? 0
                : 30
                    * Math.pow(w * (1 - w), 2)
                    * f.applyAsDouble(w * w * w * (10 - 15 * w + 6 * w * w));
    double sum = 0;
    for (int k = 0; k < 16; k++) {
      double a = k / 16.0;
      sum +=
          simpson(
              g,
              a,
              1 / 16.0,
              g.applyAsDouble(a),
              g.applyAsDouble(a + 1 / 32.0),
              g.applyAsDouble(a + 1 / 16.0),
              error / 16);
    }
    return sum;
  }

  private static double simpson(
      DoubleUnaryOperator f,
      double a,
      double width,
      double left,
      double middle,
      double right,
      double error) {
    double first = f.applyAsDouble(a + width / 4);
    double second = f.applyAsDouble(a + 3 * width / 4);
    double coarse = width / 6 * (left + 4 * middle + right);
    double fine = width / 12 * (left + 4 * first + 2 * middle + 4 * second + right);
    return Math.abs(fine - coarse) <= error || width < 1e-9
        ? fine
        : simpson(f, a, width / 2, left, first, middle, error / 1.5)
            + simpson(f, a + width / 2, width / 2, middle, second, right, error / 1.5);
  }
}
