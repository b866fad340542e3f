package org.h2bem.mesh.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.joml.Vector3d;
import org.joml.Vector3dc;

/**
 * A triangle or a quadrangle with equally spaced nodes, in Gmsh's numbering: the corners, each edge
 * in turn, and then the inner nodes as a smaller face. Without those, the edges are blended.
 *
 * @param corners 3 or 4
 */
public record CurvedFace(int corners, int order, List<Vector3d> nodes) {
  private static final Map<Integer, List<int[]>> STEPS = new ConcurrentHashMap<>();

  /** For each node of a complete face, its steps along the two axes. */
  public static List<int[]> steps(int corners, int order) {
    return STEPS.computeIfAbsent(
        8 * order + corners,
        key -> {
          List<int[]> steps = new ArrayList<>();
          int[][] ways =
              corners == 3
                  ? new int[][] {{0, 0}, {1, 0}, {0, 1}}
                  : new int[][] {{0, 0}, {1, 0}, {1, 1}, {0, 1}};
          for (int ring = 0, m = order; m >= 0; ring++, m -= corners == 3 ? 3 : 2) {
            for (int k = 0; k < Math.max(1, corners * m); k++) {
              int edge = k < corners ? k : (k - corners) / (m - 1);
              int along = k < corners ? 0 : 1 + (k - corners) % (m - 1);
              int[] from = ways[edge];
              int[] to = ways[(edge + 1) % corners];
              steps.add(
                  new int[] {
                    ring + (m - along) * from[0] + along * to[0],
                    ring + (m - along) * from[1] + along * to[1]
                  });
            }
          }
          return steps;
        });
  }

  /** The degree of its map on a triangle between three of its corners. */
  int degree() {
    return corners == 3 ? order : 2 * order;
  }

  /** The place on the face of a point in a flat triangle between three of its corners. */
  Vector3d point(Vector3d[] triangle, Vector3dc flat) {
    Vector3d normal = Polygons.cross(triangle[0], triangle[1], triangle[2]);
    double u = 0;
    double v = 0;
    for (int k = 0; k < 3; k++) {
      double hat =
          Polygons.cross(flat, triangle[(k + 1) % 3], triangle[(k + 2) % 3]).dot(normal)
              / normal.lengthSquared();
      int[] steps = steps(corners, 1).get(nodes.indexOf(triangle[k]));
      u += hat * (corners == 3 ? steps[0] : 2 * steps[0] - 1);
      v += hat * (corners == 3 ? steps[1] : 2 * steps[1] - 1);
    }
    double[] weights = corners == 3 ? onTriangle(new double[] {1 - u - v, u, v}) : onSquare(u, v);
    Vector3d point = new Vector3d();
    for (int k = 0; k < nodes.size(); k++) {
      point.fma(weights[k], nodes.get(k));
    }
    return point;
  }

  /** The node (i, j, k) has the weight Π binomial(order · λ, steps) over the three hats λ. */
  private double[] onTriangle(double[] hats) {
    List<int[]> steps = steps(3, order);
    if (nodes.size() < steps.size()) {
      return blended(hats);
    }
    double[][] binomials = new double[3][order + 1];
    for (int k = 0; k < 3; k++) {
      binomials[k][0] = 1;
      for (int i = 0; i < order; i++) {
        binomials[k][i + 1] = binomials[k][i] * (order * hats[k] - i) / (i + 1);
      }
    }
    double[] weights = new double[nodes.size()];
    for (int node = 0; node < weights.length; node++) {
      int[] at = steps.get(node);
      weights[node] =
          binomials[0][order - at[0] - at[1]] * binomials[1][at[0]] * binomials[2][at[1]];
    }
    return weights;
  }

  /** An edge that departs from its chord by t(1 − t) f(t) adds λ_a λ_b f((1 + λ_b − λ_a)/2). */
  private double[] blended(double[] hats) {
    double[] weights = Arrays.copyOf(hats, nodes.size());
    for (int node = 3; node < weights.length; node++) {
      int a = (node - 3) / (order - 1);
      int b = (a + 1) % 3;
      int i = 1 + (node - 3) % (order - 1);
      double t = (double) i / order;
      weights[node] =
          hats[a] * hats[b] / (t * (1 - t)) * lagrange(i, 1, order - 1, hats[b] - hats[a]);
      weights[a] -= (1 - t) * weights[node];
      weights[b] -= t * weights[node];
    }
    return weights;
  }

  /** On [−1, 1]². Without inner nodes, the two ruled surfaces less the bilinear one. */
  private double[] onSquare(double u, double v) {
    List<int[]> steps = steps(4, order);
    double[] alongU = IntStream.rangeClosed(0, order).mapToDouble(i -> onLine(i, u)).toArray();
    double[] alongV = IntStream.rangeClosed(0, order).mapToDouble(j -> onLine(j, v)).toArray();
    double[] weights = new double[nodes.size()];
    for (int node = 0; node < weights.length; node++) {
      int i = steps.get(node)[0];
      int j = steps.get(node)[1];
      double endU = i == 0 ? (1 - u) / 2 : i == order ? (1 + u) / 2 : 0;
      double endV = j == 0 ? (1 - v) / 2 : j == order ? (1 + v) / 2 : 0;
      weights[node] =
          nodes.size() == steps.size()
              ? alongU[i] * alongV[j]
              : order == 2
                  ? alongU[i] * alongV[j] + (node < 4 ? -0.25 : 0.5) * alongU[1] * alongV[1]
                  : alongU[i] * endV + endU * alongV[j] - endU * endV;
    }
    return weights;
  }

  /**
   * The ids of stored results hash points of the second order, so its formulas keep their rounding.
   */
  private double onLine(int node, double t) {
    return order == 2 && node == 1 ? 1 - t * t : lagrange(node, 0, order, t);
  }

  /** Among the nodes from first to last on [−1, 1], the polynomial that is 1 at one alone. */
  private double lagrange(int node, int first, int last, double t) {
    double product = 1;
    for (int other = first; other <= last; other++) {
      product *=
          other == node ? 1 : (t - (2.0 * other / order - 1)) / (2.0 * (node - other) / order);
    }
    return product;
  }
}
