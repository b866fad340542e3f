package org.h2bem.bem;

import java.util.Comparator;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.h2bem.mesh.Mesh;
import org.joml.Vector2d;
import org.joml.Vector3d;

/**
 * Integrals over a pair of mapped triangles that share nothing with the product: the inner one in
 * polar coordinates around the nearest point, both by the double-exponential rule, and tangents by
 * differences.
 */
record CurvedOracle(Mesh flat, UnaryOperator<Vector3d> map) {
  private static final double STEP = 0.14;
  private static final double[][] RULE =
      IntStream.rangeClosed(-17, 17)
          .mapToObj(
              k -> {
                double inner = Math.PI / 2 * Math.sinh(k * STEP);
                return new double[] {
                  1 / (1 + Math.exp(-2 * inner)),
                  STEP * Math.PI / 4 * Math.cosh(k * STEP) / Math.pow(Math.cosh(inner), 2)
                };
              })
          .toArray(double[][]::new);

  /** Of x − y and the normal at y. */
  interface Integrand {
    double at(Vector3d difference, Vector3d normal);
  }

  private Vector3d before(int t, double u, double v) {
    return flat.vertex(flat.corner(t, 0))
        .mul(1 - u - v)
        .fma(u, flat.vertex(flat.corner(t, 1)))
        .fma(v, flat.vertex(flat.corner(t, 2)));
  }

  private Vector3d point(int t, double u, double v) {
    return map.apply(before(t, u, v));
  }

  /** Central differences are exact for maps of the second degree. */
  private Vector3d areaNormal(int t, double u, double v) {
    return point(t, u + 0.5, v)
        .sub(point(t, u - 0.5, v))
        .cross(point(t, u, v + 0.5).sub(point(t, u, v - 0.5)));
  }

  /** ∫∫ f(x) g(x, y) f(y), where f is a function on the flat triangles. */
  double pair(int i, int j, ToDoubleFunction<Vector3d> f, Integrand g) {
    double sum = 0;
    for (double[] a : RULE) {
      for (double[] b : RULE) {
        double u = a[0];
        double v = (1 - u) * b[0];
        Vector3d x = point(i, u, v);
        sum +=
            a[1]
                * b[1]
                * (1 - u)
                * areaNormal(i, u, v).length()
                * f.applyAsDouble(before(i, u, v))
                * inner(x, j, i == j ? new Vector2d(u, v) : nearest(x, j), f, g);
      }
    }
    return sum;
  }

  private Vector2d nearest(Vector3d x, int j) {
    Vector2d best = new Vector2d(0.25);
    for (double step = 0.25; step > 1e-9; ) {
      double size = step;
      Vector2d from = best;
      best =
          Stream.of(
                  new Vector2d(),
                  new Vector2d(1, 0),
                  new Vector2d(0, 1),
                  new Vector2d(1, -1),
                  new Vector2d(-1, 0),
                  new Vector2d(0, -1),
                  new Vector2d(-1, 1))
              .map(move -> move.mul(size).add(from))
              .filter(p -> p.x >= 0 && p.y >= 0 && p.x + p.y <= 1)
              .min(Comparator.comparingDouble(p -> point(j, p.x, p.y).distance(x)))
              .orElseThrow();
      step = best.equals(from) ? step / 2 : step;
    }
    return best;
  }

  private double inner(
      Vector3d x, int j, Vector2d pole, ToDoubleFunction<Vector3d> f, Integrand g) {
    Vector2d[] corners = {new Vector2d(), new Vector2d(1, 0), new Vector2d(0, 1)};
    double sum = 0;
    for (int k = 0; k < 6; k++) {
      Vector2d a = corners[k / 2];
      Vector2d b = corners[(k / 2 + 1) % 3];
      // Each side is split where it comes nearest to the pole.
      Vector3d du = point(j, pole.x + 0.5, pole.y).sub(point(j, pole.x - 0.5, pole.y));
      Vector3d dv = point(j, pole.x, pole.y + 0.5).sub(point(j, pole.x, pole.y - 0.5));
      Vector3d along = new Vector3d(du).mul(b.x - a.x).fma(b.y - a.y, dv);
      double share =
          new Vector3d(du).mul(pole.x - a.x).fma(pole.y - a.y, dv).dot(along)
              / along.lengthSquared();
      Vector2d foot = a.lerp(b, Math.max(0, Math.min(1, share)), new Vector2d()).sub(pole);
      Vector2d end = new Vector2d(k % 2 == 0 ? a : b).sub(pole);
      double area = Math.abs(foot.x * end.y - foot.y * end.x);
      for (int q = 0; q < RULE.length * RULE.length && area > 0; q++) {
        double[] radial = RULE[q / RULE.length];
        double[] angular = RULE[q % RULE.length];
        Vector2d p = foot.lerp(end, angular[0], new Vector2d()).mul(radial[0]).add(pole);
        Vector3d normal = areaNormal(j, p.x, p.y);
        Vector3d difference = point(j, p.x, p.y).sub(x).negate();
        if (difference.length() > 1e-7) {
          sum +=
              radial[1]
                  * angular[1]
                  * radial[0]
                  * area
                  * normal.length()
                  * f.applyAsDouble(before(j, p.x, p.y))
                  * g.at(difference, normal.normalize());
        }
      }
    }
    return sum;
  }
}
