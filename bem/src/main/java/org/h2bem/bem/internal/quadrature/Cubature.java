package org.h2bem.bem.internal.quadrature;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.concurrent.ConcurrentHashMap;
import org.h2bem.bem.internal.polynomial.GaussRule;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.parallel.Workers;

/**
 * Adaptive integration of a sum of functions over the unit cube. Two tensor Gauss rules estimate
 * the error of a cell; the worst cell is halved along the axis whose highest Legendre terms are
 * largest.
 */
final class Cubature {
  private static final Map<Integer, TensorRule> RULES = new ConcurrentHashMap<>();

  private final int dimension;
  private final TensorRule coarse;
  private final TensorRule fine;
  private final long maxPoints;
  private final double[][] points;
  private final double[][] values;

  /** One function of the sum. */
  interface Integrand {
    /** out[c][p] = f_c(points[0][p], points[1][p], …) for each channel c and p below count. */
    void evaluate(double[][] points, int count, double[][] out);
  }

  private record Cell(
      Integrand f, double[] lower, double[] width, double[] value, double error, int axis) {}

  /** Nodes by axis, weights, and by axis the weights times the two highest Legendre polynomials. */
  private record TensorRule(double[][] nodes, double[] weights, double[][] probes) {
    static TensorRule of(int dimension, int order) {
      GaussRule gauss = GaussRule.legendre(order);
      int size = (int) Math.pow(order, dimension);
      TensorRule rule =
          new TensorRule(
              new double[dimension][size], new double[size], new double[2 * dimension][size]);
      for (int p = 0; p < size; p++) {
        rule.weights[p] = 1;
        for (int axis = 0, rest = p; axis < dimension; axis++, rest /= order) {
          rule.nodes[axis][p] = gauss.nodes()[rest % order];
          rule.weights[p] *= gauss.weights()[rest % order];
        }
        for (int k = 0; k < 2 * dimension; k++) {
          rule.probes[k][p] =
              rule.weights[p]
                  * GaussRule.polynomial(order - 1 - k % 2, 0, 0, 2 * rule.nodes[k / 2][p] - 1);
        }
      }
      return rule;
    }
  }

  Cubature(int dimension, int channels, int coarseOrder, int fineOrder, long maxPoints) {
    this.dimension = dimension;
    this.maxPoints = maxPoints;
    coarse =
        RULES.computeIfAbsent(
            100 * dimension + coarseOrder, key -> TensorRule.of(dimension, coarseOrder));
    fine =
        RULES.computeIfAbsent(
            100 * dimension + fineOrder, key -> TensorRule.of(dimension, fineOrder));
    points = new double[dimension][fine.weights.length];
    values = new double[channels][Matrix.paddedLength(fine.weights.length)];
  }

  /** The sum of the channels' absolute values. */
  static double size(double[] value) {
    double size = 0;
    for (double channel : value) {
      size += Math.abs(channel);
    }
    return size;
  }

  /**
   * known + the integrals, to max(absolute, relative · |result|) or to rounding.
   *
   * @return NaN if the limit on the work is reached first
   */
  double[] integrate(List<Integrand> parts, double[] known, double relative, double absolute) {
    PriorityQueue<Cell> cells = new PriorityQueue<>((a, b) -> Double.compare(b.error, a.error));
    double[] whole = new double[dimension];
    Arrays.fill(whole, 1);
    double[] total = known.clone();
    double error = 0;
    double magnitude = 0;
    for (Integrand f : parts) {
      Cell cell = cell(f, new double[dimension], whole);
      cells.add(cell);
      error += add(1, cell, total);
      magnitude += size(cell.value) + cell.error;
    }
    double floor = Math.max(absolute, 64 * Dense.ULP * magnitude);
    while (error > Math.max(floor, relative * size(total))) {
      if ((long) cells.size() * fine.weights.length > maxPoints) {
        Arrays.fill(total, Double.NaN);
        return total;
      }
      if (cells.size() % 1024 == 0) {
        Workers.checkpoint();
      }
      Cell worst = cells.remove();
      error += add(-1, worst, total);
      double[] width = worst.width.clone();
      width[worst.axis] /= 2;
      for (int half = 0; half < 2; half++) {
        double[] lower = worst.lower.clone();
        lower[worst.axis] += half * width[worst.axis];
        Cell cell = cell(worst.f, lower, width);
        cells.add(cell);
        error += add(1, cell, total);
      }
    }
    return total;
  }

  /** Adds or takes away a cell, and returns the change in the error. */
  private static double add(int sign, Cell cell, double[] total) {
    for (int c = 0; c < total.length; c++) {
      total[c] += sign * cell.value[c];
    }
    return sign * cell.error;
  }

  private Cell cell(Integrand f, double[] lower, double[] width) {
    double volume = 1;
    for (double side : width) {
      volume *= side;
    }
    double[] difference = apply(coarse, f, lower, width, volume);
    double[] value = apply(fine, f, lower, width, volume);
    for (int c = 0; c < value.length; c++) {
      difference[c] -= value[c];
    }
    int axis = 0;
    double largest = -1;
    for (int a = 0; dimension > 1 && a < dimension; a++) {
      // The longer side wins where the terms say nothing.
      double terms = size(sum(fine.probes[2 * a], 1)) + size(sum(fine.probes[2 * a + 1], 0.125));
      if (terms > largest || (terms == largest && width[a] > width[axis])) {
        largest = terms;
        axis = a;
      }
    }
    return new Cell(f, lower, width, value, size(difference), axis);
  }

  private double[] apply(
      TensorRule rule, Integrand f, double[] lower, double[] width, double volume) {
    int count = rule.weights.length;
    for (int axis = 0; axis < dimension; axis++) {
      double[] nodes = rule.nodes[axis];
      double[] mapped = points[axis];
      for (int p = 0; p < count; p++) {
        mapped[p] = lower[axis] + width[axis] * nodes[p];
      }
    }
    f.evaluate(points, count, values);
    return sum(rule.weights, volume);
  }

  private double[] sum(double[] weights, double factor) {
    double[] sums = new double[values.length];
    for (int c = 0; c < sums.length; c++) {
      double[] channel = values[c];
      double sum = 0;
      for (int p = 0; p < weights.length; p++) {
        sum += weights[p] * channel[p];
      }
      sums[c] = factor * sum;
    }
    return sums;
  }
}
