package org.h2bem.core.internal.dense;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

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
  public void sineAndCosine(double[] a, double[] sines, double[] cosines, int n) {
    for (int i = 0; i < n; i++) {
      double x = a[i];
      sines[i] = StrictMath.sin(x);
      cosines[i] = StrictMath.cos(x);
    }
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
      double @Nullable [] shared,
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
          along +=
              (points[axis][i] - nodes[4 * k + axis])
                  * (shared == null ? directions[axis][i] : shared[axis]);
        }
        out[i] += nodes[4 * k + 3] * along / (squares[i] * Math.sqrt(squares[i]));
      }
    }
  }

  @Override
  public void log(double[] a, double[] out, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = Math.log(a[i]);
    }
  }

  @Override
  public void angle(double[] y, double[] x, double[] out, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = y[i] == 0 ? 0 : Math.atan2(y[i], x[i]);
    }
  }

  @Override
  public int width() {
    return 1;
  }

  @Override
  public void place(
      double[] corner, double[] toB, double[] toC, double[] u, double[] v, double[] out, int n) {
    for (int p = 0; p < u.length; p++) {
      for (int i = 0; i < n; i++) {
        out[p * n + i] = corner[i] + u[p] * toB[i] + v[p] * toC[i];
      }
    }
  }

  @Override
  public void pairDifferences(double[] x, int xRows, double[] y, int yRows, double[] out, int n) {
    for (int row = 0; row < xRows * yRows; row++) {
      for (int i = 0, p = row / yRows * n, q = row % yRows * n; i < n; i++) {
        out[row * n + i] = x[p + i] - y[q + i];
      }
    }
  }

  @Override
  public void pairDistances(double[][] x, int xRows, double[][] y, int yRows, double[] out, int n) {
    for (int row = 0; row < xRows * yRows; row++) {
      for (int i = 0, p = row / yRows * n, q = row % yRows * n; i < n; i++) {
        double dx = x[0][p + i] - y[0][q + i];
        double dy = x[1][p + i] - y[1][q + i];
        double dz = x[2][p + i] - y[2][q + i];
        out[row * n + i] = Math.sqrt(dx * dx + dy * dy + dz * dz);
      }
    }
  }

  @Override
  public void weigh(double[] rows, double[] weights, double[] out, int n) {
    Arrays.fill(out, 0, n, 0);
    for (int k = 0; k < weights.length; k++) {
      for (int i = 0; i < n; i++) {
        out[i] += weights[k] * rows[k * n + i];
      }
    }
  }

  @Override
  public void sphericalWave(
      double[] r, double[] h, double[] parts, double[] re, double[] im, int n) {
    for (int i = 0; i < n; i++) {
      double inverse = 1 / r[i];
      double slope = h[i] * inverse;
      double p = (parts[0] + (parts[2] + parts[4] * inverse) * slope) * inverse;
      double q = (parts[1] + (parts[3] + parts[5] * inverse) * slope) * inverse;
      double real = re[i];
      re[i] = real * p - im[i] * q;
      im[i] = real * q + im[i] * p;
    }
  }
}
