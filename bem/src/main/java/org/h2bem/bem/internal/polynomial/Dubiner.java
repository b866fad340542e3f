package org.h2bem.bem.internal.polynomial;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.h2bem.core.internal.dense.Backends;
import org.h2bem.core.internal.dense.Lanes;
import org.h2bem.core.internal.dense.Matrix;
import org.joml.Vector2d;

/**
 * Dubiner's orthogonal polynomials on the triangle u, v ≥ 0, u + v ≤ 1, each with the mean square
 * 1:
 *
 * <pre>ψ_ij = √((2i + 1)(i + j + 1)) · (1 − v)ⁱ P_i((2u + v − 1)/(1 − v)) · P_j^(2i+1,0)(2v − 1).
 * </pre>
 *
 * They are numbered by their degree i + j, so those of a lower degree come first, and ψ_00 = 1.
 */
public final class Dubiner {
  public static final int MAX_DEGREE = 24;

  /** For each polynomial, the three numbers of {@link Lanes#shapes}. */
  private static final double[] RECURRENCE = recurrence();

  private static final Lanes LANES = Backends.lanes();
  private static final Map<Integer, double[][]> MONOMIALS = new ConcurrentHashMap<>();

  private Dubiner() {}

  /** How many there are up to a degree. */
  public static int count(int degree) {
    return (degree + 1) * (degree + 2) / 2;
  }

  public static int degreeOf(int index) {
    return (int) ((Math.sqrt(8.0 * index + 1) - 1) / 2);
  }

  private static double[] recurrence() {
    double[] table = new double[3 * count(MAX_DEGREE)];
    for (int row = 1; row < count(MAX_DEGREE); row++) {
      int k = degreeOf(row);
      int j = row - count(k - 1);
      int i = k - j;
      if (j == 0) {
        table[3 * row] = (2.0 * i - 1) / i * norm(i, 0) / norm(i - 1, 0);
        table[3 * row + 2] = i == 1 ? 0 : (i - 1.0) / i * norm(i, 0) / norm(i - 2, 0);
        continue;
      }
      double a = 2 * i + 1;
      double c = 2 * j + a;
      double scale = norm(i, j) / (2 * j * (j + a) * (c - 2));
      table[3 * row] = 2 * (c - 1) * c * (c - 2) * scale / norm(i, j - 1);
      table[3 * row + 1] = (c - 1) * (a * a - c * (c - 2)) * scale / norm(i, j - 1);
      table[3 * row + 2] = j == 1 ? 0 : 2 * (j + a - 1) * (j - 1) * c * scale / norm(i, j - 2);
    }
    return table;
  }

  private static double norm(int i, int j) {
    return Math.sqrt((2.0 * i + 1) * (i + j + 1));
  }

  /** Column k of out = weights · ψ_k, for padded arrays and n a multiple of the vectors' width. */
  public static void evaluate(
      int degree, double[] u, double[] v, double[] weights, double[] out, int n) {
    LANES.shapes(RECURRENCE, degree, u, v, weights, out, n);
  }

  /** A row for each point, and a column for each polynomial. */
  public static Matrix at(int degree, List<Vector2d> points) {
    int n = Matrix.paddedLength(points.size());
    double[][] places = new double[3][n];
    for (int p = 0; p < points.size(); p++) {
      places[0][p] = points.get(p).x;
      places[1][p] = points.get(p).y;
      places[2][p] = 1;
    }
    double[] values = new double[n * count(degree) + Matrix.PADDING];
    evaluate(degree, places[0], places[1], places[2], values, n);
    return Matrix.wrap(values, points.size(), count(degree), n);
  }

  /**
   * Column k holds the coefficients of ∂ψ_k/∂u (axis 0) or ∂ψ_k/∂v. By parts, the mean of ψ_i ∂ψ_k
   * is an integral over two edges, since ψ_k is orthogonal to ∂ψ_i.
   */
  public static Matrix derivatives(int degree, int axis) {
    GaussRule rule = GaussRule.legendre(degree + 1);
    Matrix far =
        at(degree, Arrays.stream(rule.nodes()).mapToObj(t -> new Vector2d(1 - t, t)).toList());
    Matrix near =
        at(
            degree,
            Arrays.stream(rule.nodes())
                .mapToObj(t -> new Vector2d().setComponent(1 - axis, t))
                .toList());
    Matrix derivatives = Matrix.zeros(count(degree), count(degree));
    for (int k = 1; k < count(degree); k++) {
      for (int i = 0; i < count(degreeOf(k) - 1); i++) {
        double sum = 0;
        for (int p = 0; p <= degree; p++) {
          sum +=
              2
                  * rule.weights()[p]
                  * (far.get(p, i) * far.get(p, k) - near.get(p, i) * near.get(p, k));
        }
        derivatives.set(i, k, sum);
      }
    }
    return derivatives;
  }

  /**
   * Each polynomial in the powers of u − 1/3 and v − 1/3, in the order of {@link Lanes#surface}.
   * Those grow with the degree, but more slowly than the coefficients of a smooth map fall.
   */
  public static double[][] monomials(int degree) {
    return MONOMIALS.computeIfAbsent(
        degree,
        key -> {
          double[][] all = new double[count(degree)][];
          all[0] = new double[all.length];
          all[0][all.length - 1] = 1;
          for (int row = 1; row < all.length; row++) {
            int k = degreeOf(row);
            boolean first = row == count(k - 1);
            double a = RECURRENCE[3 * row];
            double c = -RECURRENCE[3 * row + 2];
            double[] before = all[Math.max(0, row - 2 * k + (first ? 1 : -1))];
            double[] rising =
                first
                    ? times(all[row - k], degree, 0, 2 * a, a)
                    : times(all[row - k - 1], degree, a / 3 + RECURRENCE[3 * row + 1], 0, a);
            double[] falling =
                first
                    ? times(times(before, degree, 2.0 / 3, 0, -1), degree, 2.0 / 3, 0, -1)
                    : before;
            for (int m = 0; m < rising.length; m++) {
              rising[m] += c * falling[m];
            }
            all[row] = rising;
          }
          return all;
        });
  }

  /** The product with a + b (u − 1/3) + c (v − 1/3). */
  private static double[] times(double[] polynomial, int degree, double a, double b, double c) {
    double[] product = new double[polynomial.length];
    for (int line = 0, at = 0; line <= degree; line++) {
      for (int i = line; i >= 0; i--, at++) {
        product[at] =
            a * polynomial[at]
                + (i > 0 ? b * polynomial[at + 1] : 0)
                + (line < degree ? c * polynomial[at + line + 2] : 0);
      }
    }
    return product;
  }
}
