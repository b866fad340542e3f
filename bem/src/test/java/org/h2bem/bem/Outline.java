package org.h2bem.bem;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleFunction;

/**
 * The outline of a body of revolution in the plane of the radius ρ and the height z, from lines and
 * arcs. Its capacitance comes from collocation with rings of charge, and shares no code with h2bem.
 */
final class Outline {
  private static final int PANELS = 48;

  /** Each corner as ρ and z; for the end of an arc, its centre follows. */
  private final List<double[]> corners = new ArrayList<>();

  Outline to(double rho, double z) {
    corners.add(new double[] {rho, z});
    return this;
  }

  /** By an arc of less than a half turn. */
  Outline around(double centreRho, double centreZ, double rho, double z) {
    corners.add(new double[] {rho, z, centreRho, centreZ});
    return this;
  }

  /** The solid 1, for Gmsh. */
  String script() {
    StringBuilder script = new StringBuilder();
    int n = corners.size();
    for (int k = 0; k < n; k++) {
      double[] p = corners.get(k);
      for (int at = 0; at < p.length; at += 2) {
        script.append(
            String.format(
                Locale.ROOT, "Point(%d) = {%s, 0, %s};%n", 50 * at + k + 1, p[at], p[at + 1]));
      }
    }
    for (int k = 0; k < n; k++) {
      int next = (k + 1) % n;
      script.append(
          corners.get(next).length == 2
              ? String.format("Line(%d) = {%d, %d};%n", k + 1, k + 1, next + 1)
              : String.format("Circle(%d) = {%d, %d, %d};%n", k + 1, k + 1, next + 101, next + 1));
    }
    return script
        + String.format("Curve Loop(1) = {1:%d}; Plane Surface(1) = {1};%n", n)
        + "Extrude{{0, 0, 1}, {0, 0, 0}, 2 * Pi}{Surface{1};}\nRecursive Delete{Surface{1};}\n";
  }

  private static DoubleFunction<double[]> curve(double[] a, double[] b) {
    if (b.length == 2) {
      return t -> new double[] {a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1])};
    }
    double from = Math.atan2(a[1] - b[3], a[0] - b[2]);
    double turn = Math.IEEEremainder(Math.atan2(b[1] - b[3], b[0] - b[2]) - from, 2 * Math.PI);
    double radius = Math.hypot(a[0] - b[2], a[1] - b[3]);
    return t ->
        new double[] {
          b[2] + radius * Math.cos(from + t * turn), b[3] + radius * Math.sin(from + t * turn)
        };
  }

  /** Good to about 1e-4. The panels crowd towards each corner. */
  double capacitance() {
    List<double[][]> panels = new ArrayList<>();
    for (int k = 0; k < corners.size(); k++) {
      double[] a = corners.get(k);
      double[] b = corners.get((k + 1) % corners.size());
      int count = PANELS * (b.length == 2 ? 1 : 3);
      for (int p = 0; p < count && a[0] + b[0] > 0; p++) {
        panels.add(
            new double[][] {
              curve(a, b).apply(graded((double) p / count)),
              curve(a, b).apply(graded((p + 1.0) / count))
            });
      }
    }
    int n = panels.size();
    double[][] rows = new double[n][n + 1];
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        rows[i][j] =
            potential(
                middle(panels.get(i)[0], panels.get(i)[1]), panels.get(j)[0], panels.get(j)[1], 0);
      }
      rows[i][n] = 1;
    }
    // The diagonal outweighs the rest of its column, so elimination needs no pivots.
    for (int i = 0; i < n; i++) {
      for (int other = 0; other < n; other++) {
        double factor = other == i ? 0 : rows[other][i] / rows[i][i];
        for (int j = i; j <= n; j++) {
          rows[other][j] -= factor * rows[i][j];
        }
      }
    }
    double charge = 0;
    for (int i = 0; i < n; i++) {
      double[][] ends = panels.get(i);
      charge +=
          rows[i][n]
              / rows[i][i]
              * Math.PI
              * (ends[0][0] + ends[1][0])
              * distance(ends[0], ends[1]);
    }
    return charge;
  }

  private static double graded(double t) {
    return Math.pow(t, 3) / (Math.pow(t, 3) + Math.pow(1 - t, 3));
  }

  private static double[] middle(double[] a, double[] b) {
    return new double[] {(a[0] + b[0]) / 2, (a[1] + b[1]) / 2};
  }

  private static double distance(double[] a, double[] b) {
    return Math.hypot(a[0] - b[0], a[1] - b[1]);
  }

  /**
   * Of the density 1 on the cone from a to b. A ring gives ρ/(2 AGM(far, near)) for each length.
   */
  private static double potential(double[] x, double[] a, double[] b, int depth) {
    double length = distance(a, b);
    if (distance(x, middle(a, b)) < 3 * length && depth < 20) {
      return potential(x, a, middle(a, b), depth + 1) + potential(x, middle(a, b), b, depth + 1);
    }
    double sum = 0;
    for (double t : new double[] {0.5 - Math.sqrt(1.0 / 12), 0.5 + Math.sqrt(1.0 / 12)}) {
      double[] y = curve(a, new double[] {b[0], b[1]}).apply(t);
      double far = Math.hypot(x[0] + y[0], x[1] - y[1]);
      double near = Math.max(1e-18, distance(x, y));
      while (far - near > 1e-12 * far) {
        double mean = (far + near) / 2;
        near = Math.sqrt(far * near);
        far = mean;
      }
      sum += length / 2 * y[0] / (2 * far);
    }
    return sum;
  }
}
