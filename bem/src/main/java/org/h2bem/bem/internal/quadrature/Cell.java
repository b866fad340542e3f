package org.h2bem.bem.internal.quadrature;

import org.h2bem.bem.internal.polynomial.GaussRule;
import org.joml.Vector2d;
import org.joml.Vector3dc;

/**
 * A box in the unit cube of a {@link Cone}, with the cone's simplices in the reference triangles of
 * the two elements.
 *
 * @param x S and A as u and v of each corner; y has S and B
 */
record Cell(Cone cone, double[][] x, double[][] y, double[] lower, double[] width) {
  /**
   * @param ofX the reference coordinates of the corners that the cone's hats refer to
   */
  static Cell of(Cone cone, Vector2d[] ofX, Vector2d[] ofY) {
    return new Cell(
        cone,
        new double[][] {places(cone.common(), ofX), places(cone.a(), ofX)},
        new double[][] {places(cone.common(), ofY), places(cone.b(), ofY)},
        new double[4],
        new double[] {1, 1, 1, 1});
  }

  /** A simplex of fewer corners repeats its last. */
  private static double[] places(Simplex simplex, Vector2d[] corners) {
    double[] places = new double[6];
    for (int k = 0; k < 6 && simplex.dimension() >= 0; k++) {
      Vector3dc hats = simplex.hats().get(Math.min(k / 2, simplex.dimension()));
      places[k] =
          hats.x() * corners[0].get(k % 2)
              + hats.y() * corners[1].get(k % 2)
              + hats.z() * corners[2].get(k % 2);
    }
    return places;
  }

  /** Coordinate 0 or 1 of a + α (b − a + β (c − b)). */
  static double place(double[] simplex, int coordinate, double alpha, double beta) {
    double b = simplex[2 + coordinate];
    return simplex[coordinate]
        + alpha * (b - simplex[coordinate] + beta * (simplex[4 + coordinate] - b));
  }

  /** The point at a share of the box along an axis. An axis beyond the cube has none. */
  double at(int axis, double share) {
    return axis < 4 ? lower[axis] + share * width[axis] : 0;
  }

  Cell half(int axis, int which) {
    Cell half = new Cell(cone, x, y, lower.clone(), width.clone());
    half.width[axis] /= 2;
    half.lower[axis] += which * half.width[axis];
    return half;
  }

  /** A bound of its share of the pair's volume. */
  double volume() {
    return cone.share()
        * width[0]
        * width[1]
        * width[2]
        * width[3]
        * (cone.hasRadius() ? Math.pow(at(0, 1), cone.baseDimension()) : 1);
  }

  /**
   * Of a tensor Gauss rule on a simplex whose axes start at one of the cube's: u, v and the weight
   * of each node.
   */
  double[] nodes(double[] simplex, int dimension, int axis, int[] orders) {
    GaussRule along = GaussRule.legendre(dimension < 1 ? 1 : orders[axis]);
    GaussRule across = GaussRule.legendre(dimension < 2 ? 1 : orders[axis + 1]);
    double[] nodes = new double[3 * along.nodes().length * across.nodes().length];
    for (int p = 0, at = 0; p < along.nodes().length; p++) {
      double alpha = dimension < 1 ? 0 : at(axis, along.nodes()[p]);
      double weight =
          dimension < 1
              ? 1
              : along.weights()[p]
                  * width[axis]
                  * (dimension < 2 ? 1 : 2 * alpha * width[axis + 1]);
      for (int q = 0; q < across.nodes().length; q++) {
        double beta = dimension < 2 ? 0 : at(axis + 1, across.nodes()[q]);
        nodes[at++] = place(simplex, 0, alpha, beta);
        nodes[at++] = place(simplex, 1, alpha, beta);
        nodes[at++] = weight * across.weights()[q];
      }
    }
    return nodes;
  }
}
