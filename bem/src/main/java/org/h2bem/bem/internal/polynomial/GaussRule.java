package org.h2bem.bem.internal.polynomial;

import java.util.List;
import java.util.stream.IntStream;

/** A Gauss rule on [0, 1] with n points, exact up to degree 2n − 1. */
public record GaussRule(double[] nodes, double[] weights) {
  public static final int MAX_POINTS = 24;

  private static final List<GaussRule> LEGENDRE =
      IntStream.rangeClosed(0, MAX_POINTS).mapToObj(n -> jacobi(n, 0)).toList();

  /** For the weight 1. */
  public static GaussRule legendre(int points) {
    return LEGENDRE.get(points);
  }

  /** For the weight x^beta, by Newton's method with the roots found so far divided out. */
  public static GaussRule jacobi(int n, double beta) {
    double[] roots = new double[n];
    GaussRule rule = new GaussRule(new double[n], new double[n]);
    for (int i = 0; i < n; i++) {
      double x = -Math.cos(Math.PI * (i + 0.75 + beta / 2.0) / (n + 0.5 + beta / 2.0));
      for (int step = 0; step < 20; step++) {
        double poles = 0;
        for (int j = 0; j < i; j++) {
          poles += 1 / (x - roots[j]);
        }
        double value = polynomial(n, 0, beta, x);
        x -= value / (derivative(n, beta, x) - value * poles);
      }
      roots[i] = x;
      rule.nodes[i] = (1 + x) / 2;
      rule.weights[i] = 1 / ((1 - x * x) * Math.pow(derivative(n, beta, x), 2));
    }
    return rule;
  }

  private static double derivative(int n, double beta, double x) {
    return (n + beta + 1) / 2.0 * polynomial(n - 1, 1, beta + 1, x);
  }

  /** The Jacobi polynomial P_n^(a,b) on [−1, 1], by its three-term recurrence. */
  public static double polynomial(int n, int a, double b, double x) {
    double previous = 1;
    double current = n == 0 ? 1 : (a - b + (a + b + 2) * x) / 2;
    for (int k = 2; k <= n; k++) {
      double c = 2.0 * k + a + b;
      double next =
          ((c - 1) * (c * (c - 2) * x + a * a - b * b) * current
                  - 2 * (k + a - 1.0) * (k + b - 1) * c * previous)
              / (2 * k * (k + a + b + 0.0) * (c - 2));
      previous = current;
      current = next;
    }
    return current;
  }
}
