package org.h2bem.bem.internal.quadrature;

import java.util.Arrays;
import org.h2bem.bem.internal.polynomial.GaussRule;
import org.joml.Vector3dc;

/**
 * A composite Gauss rule on [0, 1] for a function whose singularities t ± iδ are known. On an
 * interval, n points err by about ϱ⁻²ⁿ, where ϱ belongs to the largest ellipse around it that holds
 * none of them. Intervals are cut towards the singularities until ϱ is about 2, or until they are
 * too short to matter. No estimate is involved, so none can be fooled.
 */
final class GradedRule {
  private static final double CONSTANT = 0.3;

  /** A cut leaves each side at least this share. */
  private static final double GRADING = 0.2;

  private static final int MAX_SINGULARITIES = 12;

  private final double[] places = new double[MAX_SINGULARITIES];
  private final double[] squares = new double[MAX_SINGULARITIES];
  private int singularities;
  private double[] nodes = new double[64];
  private double[] weights = new double[64];
  private int size;

  /** Starts without singularities. */
  void clear() {
    singularities = 0;
  }

  /** Adds the two complex t at which the length of c + t d vanishes. */
  void avoidZeroOf(Vector3dc c, Vector3dc d) {
    double length = d.lengthSquared();
    if (length > 0) {
      double t = -c.dot(d) / length;
      double x = c.x() + t * d.x();
      double y = c.y() + t * d.y();
      double z = c.z() + t * d.z();
      places[singularities] = t;
      squares[singularities++] = (x * x + y * y + z * z) / length;
    }
  }

  /**
   * Places the nodes.
   *
   * @param peak the shortest length on which the integral may be concentrated
   * @param degree that of the polynomials that multiply the function
   */
  void build(double relative, double peak, int degree) {
    size = 0;
    cover(0, 1, relative / CONSTANT, Math.min(1, peak), degree);
  }

  private void cover(double from, double to, double relative, double peak, int degree) {
    double width = to - from;
    double axis = 1e6 * width;
    double place = from;
    for (int k = 0; k < singularities; k++) {
      double left = places[k] - from;
      double right = places[k] - to;
      double sum = Math.sqrt(left * left + squares[k]) + Math.sqrt(right * right + squares[k]);
      if (sum < axis) {
        axis = sum;
        place = places[k];
      }
    }
    axis /= width;
    double digits = Math.log(Math.min(1, width / peak) / relative);
    double points =
        digits <= 0
            ? 1
            : (digits / Math.log(axis + Math.sqrt(Math.max(1e-30, axis * axis - 1))) + degree) / 2;
    if (!(points >= 0
            && points <= Math.min(GaussRule.MAX_POINTS, 0.7 * Math.max(0, digits) + degree + 2))
        && width > 1e-15) {
      double cut = Math.max(from + GRADING * width, Math.min(to - GRADING * width, place));
      cover(from, cut, relative, peak, degree);
      cover(cut, to, relative, peak, degree);
      return;
    }
    GaussRule gauss =
        GaussRule.legendre(
            width > 1e-15 ? (int) points + 1 - (int) points / GaussRule.MAX_POINTS : 1);
    if (size + GaussRule.MAX_POINTS > nodes.length) {
      nodes = Arrays.copyOf(nodes, 2 * nodes.length);
      weights = Arrays.copyOf(weights, nodes.length);
    }
    for (int p = 0; p < gauss.nodes().length; p++) {
      nodes[size] = from + width * gauss.nodes()[p];
      weights[size++] = width * gauss.weights()[p];
    }
  }

  int size() {
    return size;
  }

  double node(int p) {
    return nodes[p];
  }

  double weight(int p) {
    return weights[p];
  }
}
