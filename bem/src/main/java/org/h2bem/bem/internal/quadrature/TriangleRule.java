package org.h2bem.bem.internal.quadrature;

import java.util.List;
import java.util.stream.IntStream;
import org.h2bem.mesh.Mesh;
import org.joml.Vector3d;

/**
 * A rule of order q, exact up to degree 2q − 1, at the points A + u(B − A) + v(C − A). Its weights
 * add up to 1.
 */
public record TriangleRule(double[] u, double[] v, double[] weights) {
  public static final int MAX_ORDER = GaussRule.MAX_POINTS;

  private static final List<TriangleRule> RULES =
      IntStream.rangeClosed(0, MAX_ORDER).mapToObj(q -> q == 3 ? radon() : collapsed(q)).toList();

  public static TriangleRule of(int order) {
    return RULES.get(Math.min(order, MAX_ORDER));
  }

  public int size() {
    return weights.length;
  }

  private static TriangleRule empty(int size) {
    return new TriangleRule(new double[size], new double[size], new double[size]);
  }

  /** A tensor Gauss rule on the square, with one side collapsed to the corner A. */
  private static TriangleRule collapsed(int q) {
    GaussRule radial = GaussRule.jacobi(q, 1);
    GaussRule across = GaussRule.legendre(q);
    TriangleRule rule = empty(q * q);
    for (int p = 0; p < q * q; p++) {
      rule.v[p] = radial.nodes()[p / q] * across.nodes()[p % q];
      rule.u[p] = radial.nodes()[p / q] - rule.v[p];
      rule.weights[p] = 2 * radial.weights()[p / q] * across.weights()[p % q];
    }
    return rule;
  }

  /** Radon's seven points of degree 5. */
  private static TriangleRule radon() {
    TriangleRule rule = empty(7);
    for (int p = 0; p < 6; p++) {
      double root = p < 3 ? Math.sqrt(15) : -Math.sqrt(15);
      double twice = (6 + root) / 21;
      rule.u[p] = p % 3 == 0 ? 1 - 2 * twice : twice;
      rule.v[p] = p % 3 == 1 ? 1 - 2 * twice : twice;
      rule.weights[p] = (155 + root) / 1200;
    }
    rule.u[6] = 1.0 / 3;
    rule.v[6] = 1.0 / 3;
    rule.weights[6] = 9.0 / 40;
    return rule;
  }

  /** The rule's sum of the values from a position on. */
  double weigh(double[] values, int from) {
    double sum = 0;
    for (int p = 0; p < weights.length; p++) {
      sum += weights[p] * values[from + p];
    }
    return sum;
  }

  /** One of the rule's points on a triangle of a mesh. */
  public Vector3d point(Mesh mesh, int triangle, int node) {
    return mesh.vertex(mesh.corner(triangle, 0))
        .mul(1 - u[node] - v[node])
        .fma(u[node], mesh.vertex(mesh.corner(triangle, 1)))
        .fma(v[node], mesh.vertex(mesh.corner(triangle, 2)));
  }
}
