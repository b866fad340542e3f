package org.h2bem.core.internal.dense;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/** The elementwise loops in plain Java, for a JVM without the vector module. */
final class ScalarLanes implements Lanes {
  @Override
  public void squaredDistances(
      double[][] points, double[] q, int from, double[] out, int at, int n) {
    for (int i = 0; i < n; i++) {
      double dx = points[0][i] - q[from];
      double dy = points[1][i] - q[from + 1];
      double dz = points[2][i] - q[from + 2];
      out[at + i] = dx * dx + dy * dy + dz * dz;
    }
  }

  @Override
  public void projections(
      double[][] points, double[][] directions, double[] q, int from, double[] out, int at, int n) {
    Arrays.fill(out, at, at + n, 0);
    for (int axis = 0; axis < 3; axis++) {
      for (int i = 0; i < n; i++) {
        out[at + i] += (points[axis][i] - q[from + axis]) * directions[axis][i];
      }
    }
  }

  @Override
  public void projections(
      double[][] points, double[] direction, double[] q, int from, double[] out, int at, int n) {
    Arrays.fill(out, at, at + n, 0);
    for (int axis = 0; axis < 3; axis++) {
      for (int i = 0; i < n; i++) {
        out[at + i] += (q[from + axis] - points[axis][i]) * direction[axis];
      }
    }
  }

  @Override
  public void affine(double[] a, double factor, double shift, double[] out, int n) {
    fill(out, n, i -> factor * a[i] + shift);
  }

  @Override
  public void add(double[] a, double factor, double[] b, double[] out, int n) {
    fill(out, n, i -> a[i] + factor * b[i]);
  }

  @Override
  public void multiply(double[] a, double[] b, double[] out, int n) {
    fill(out, n, i -> a[i] * b[i]);
  }

  @Override
  public void divide(double[] a, double[] b, double[] out, int n) {
    fill(out, n, i -> a[i] / b[i]);
  }

  @Override
  public void reciprocal(double numerator, double[] a, double[] out, int n) {
    fill(out, n, i -> numerator / a[i]);
  }

  @Override
  public void sqrt(double[] a, double[] out, int n) {
    fill(out, n, i -> Math.sqrt(a[i]));
  }

  @Override
  public void exp(double[] a, double[] out, int n) {
    fill(out, n, i -> Math.exp(a[i]));
  }

  @Override
  public void cos(double[] a, int quarterTurns, double[] out, int n) {
    fill(out, n, i -> quarterTurns == 0 ? Math.cos(a[i]) : Math.sin(a[i]));
  }

  private static void fill(double[] out, int n, IntToDoubleFunction value) {
    for (int i = 0; i < n; i++) {
      out[i] = value.applyAsDouble(i);
    }
  }

  @Override
  public void charges(double[][] points, double[] nodes, int count, double[] out, int n) {
    double[] squares = new double[n];
    Arrays.fill(out, 0, n, 0);
    for (int k = 0; k < count; k++) {
      squaredDistances(points, nodes, 4 * k, squares, 0, n);
      for (int i = 0; i < n; i++) {
        out[i] += nodes[4 * k + 3] / Math.sqrt(squares[i]);
      }
    }
  }

  @Override
  public void dipoles(
      double[][] points,
      double[][] directions,
      boolean shared,
      double[] nodes,
      int count,
      double[] out,
      int n) {
    double[] squares = new double[n];
    Arrays.fill(out, 0, n, 0);
    for (int k = 0; k < count; k++) {
      squaredDistances(points, nodes, 4 * k, squares, 0, n);
      for (int i = 0; i < n; i++) {
        double along = 0;
        for (int axis = 0; axis < 3; axis++) {
          along += (points[axis][i] - nodes[4 * k + axis]) * directions[axis][shared ? 0 : i];
        }
        out[i] += nodes[4 * k + 3] * along / (squares[i] * Math.sqrt(squares[i]));
      }
    }
  }
}
