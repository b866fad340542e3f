package org.h2bem.bem.internal.polynomial;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.h2bem.core.internal.dense.Arena;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
import org.joml.Vector2d;

/**
 * The coefficients of {@link Dubiner}'s polynomials from values at the nodes of a collapsed Gauss
 * rule.
 *
 * @param weights they add up to 1
 * @param values a row for each node, and a column for each polynomial
 * @param weighted the same times the weights
 */
public record Projection(List<Vector2d> nodes, double[] weights, Matrix values, Matrix weighted) {
  private static final Map<Integer, Projection> KNOWN = new ConcurrentHashMap<>();

  /** With so many nodes along each axis, which are more than the degree. */
  public static Projection of(int degree, int order) {
    return KNOWN.computeIfAbsent(
        100 * order + degree, key -> Arena.lasting(() -> make(degree, order)));
  }

  private static Projection make(int degree, int order) {
    GaussRule radial = GaussRule.jacobi(order, 1);
    GaussRule across = GaussRule.jacobi(order, 0);
    List<Vector2d> nodes = new ArrayList<>();
    double[] weights = new double[order * order];
    for (int p = 0; p < weights.length; p++) {
      double radius = radial.nodes()[p / order];
      nodes.add(new Vector2d(radius * across.nodes()[p % order], 1 - radius));
      weights[p] = 2 * radial.weights()[p / order] * across.weights()[p % order];
    }
    double[][] places = new double[2][Matrix.paddedLength(weights.length)];
    for (int p = 0; p < weights.length; p++) {
      places[0][p] = nodes.get(p).x;
      places[1][p] = nodes.get(p).y;
    }
    int n = places[0].length;
    double[] weighted = new double[n * Dubiner.count(degree) + Matrix.PADDING];
    Dubiner.evaluate(degree, places[0], places[1], Arrays.copyOf(weights, n), weighted, n);
    return new Projection(
        nodes,
        weights,
        Dubiner.at(degree, nodes),
        Matrix.wrap(weighted, weights.length, Dubiner.count(degree), n));
  }

  public int size() {
    return weights.length;
  }

  /** For each column of values at the nodes, a column of coefficients. */
  public Matrix apply(Matrix samples, Dense dense) {
    return dense.times(weighted.transpose(), samples);
  }
}
