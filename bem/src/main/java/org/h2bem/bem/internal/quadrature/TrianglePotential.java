package org.h2bem.bem.internal.quadrature;

import org.h2bem.bem.internal.kernel.Laplace;
import org.joml.Vector3d;
import org.joml.Vector3dc;

/**
 * Closed forms for ∫ 1/(4π|p − y|) dy over a triangle and for its gradient. With the height h of p
 * over the plane, the signed solid angle Ω and, for each edge, its outward direction ν, the
 * distance d of p's foot from it and L = ∫ 1/|p − y| along it: 4π times the potential is Σ d L − h
 * Ω, and 4π times its gradient is −Σ ν L − Ω n.
 */
final class TrianglePotential {
  private final Triangle triangle;
  private final Vector3d[] outward = new Vector3d[3];
  private final double[] lengths = new double[3];
  private final Vector3d[] toCorner = {new Vector3d(), new Vector3d(), new Vector3d()};
  private final double[] distances = new double[3];
  private final double[] products = new double[3];
  private final Vector3d cross = new Vector3d();

  TrianglePotential(Triangle triangle) {
    this.triangle = triangle;
    for (int edge = 0; edge < 3; edge++) {
      outward[edge] = triangle.outward(edge);
      lengths[edge] = triangle.corner(edge).distance(triangle.corner(edge + 1));
    }
  }

  double value(Vector3dc p) {
    double height = locate(p);
    double sum = height == 0 ? 0 : -height * solidAngle(height);
    for (int edge = 0; edge < 3; edge++) {
      sum += outward[edge].dot(toCorner[edge]) * edgeIntegral(edge);
    }
    return Laplace.QUARTER_PI * sum;
  }

  /** The derivative of the potential in a direction. */
  double derivative(Vector3dc p, Vector3dc direction) {
    double sum = -solidAngle(locate(p)) * direction.dot(triangle.normal());
    for (int edge = 0; direction != triangle.normal() && edge < 3; edge++) {
      sum -= outward[edge].dot(direction) * edgeIntegral(edge);
    }
    return Laplace.QUARTER_PI * sum;
  }

  /** Prepares the vectors to the corners, and returns the height. */
  private double locate(Vector3dc p) {
    int nearest = 0;
    for (int k = 0; k < 3; k++) {
      distances[k] = triangle.corner(k).sub(p, toCorner[k]).length();
      nearest = distances[k] < distances[nearest] ? k : nearest;
    }
    for (int k = 0; k < 3; k++) {
      products[k] = toCorner[k].dot(toCorner[(k + 1) % 3]);
    }
    return -toCorner[nearest].dot(triangle.normal());
  }

  /**
   * L = ln((s + l)/(s − l)) with s = |a| + |b|, and s² − l² = 2(|a||b| + a·b) without cancellation.
   */
  private double edgeIntegral(int edge) {
    int next = (edge + 1) % 3;
    double both = distances[edge] * distances[next];
    double gap =
        products[edge] > -0.5 * both
            ? both + products[edge]
            : toCorner[edge].cross(toCorner[next], cross).lengthSquared() / (both - products[edge]);
    double sum = distances[edge] + distances[next] + lengths[edge];
    return Math.log(sum * sum / (2 * gap + 1e-40 * sum * sum));
  }

  /** The formula of van Oosterom and Strackee. */
  private double solidAngle(double height) {
    double denominator =
        distances[0] * distances[1] * distances[2]
            + products[0] * distances[2]
            + products[1] * distances[0]
            + products[2] * distances[1];
    return 2 * Arctangent.of(2 * triangle.area() * height, denominator);
  }

  Triangle triangle() {
    return triangle;
  }
}
