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
  public void addProducts(
      double factor, double[] a, int aFrom, double[] b, int bFrom, double[] out, int to, int n) {
    for (int i = 0; i < n; i++) {
      out[to + i] += factor * a[aFrom + i] * b[bFrom + i];
    }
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

  @Override
  public void surface(
      double[] coefficients, int degree, double[] u, double[] v, double[][] out, int n) {
    for (int axis = 0; axis < 3; axis++) {
      for (int p = 0; p < n; p++) {
        double point = 0;
        double inU = 0;
        double inV = 0;
        for (int j = degree, at = axis; j >= 0; j--) {
          double line = 0;
          double slope = 0;
          for (int i = degree - j; i >= 0; i--, at += 3) {
            slope = slope * u[p] + line;
            line = line * u[p] + coefficients[at];
          }
          inV = inV * v[p] + point;
          inU = inU * v[p] + slope;
          point = point * v[p] + line;
        }
        out[axis][p] = point;
        out[3 + axis][p] = inU;
        out[6 + axis][p] = inV;
      }
    }
  }

  @Override
  public void normals(double[][] frames, double[][] normals, double[] lengths, int n) {
    for (int p = 0; p < n; p++) {
      double x = frames[4][p] * frames[8][p] - frames[5][p] * frames[7][p];
      double y = frames[5][p] * frames[6][p] - frames[3][p] * frames[8][p];
      double z = frames[3][p] * frames[7][p] - frames[4][p] * frames[6][p];
      lengths[p] = Math.sqrt(x * x + y * y + z * z);
      normals[0][p] = x / lengths[p];
      normals[1][p] = y / lengths[p];
      normals[2][p] = z / lengths[p];
    }
  }

  @Override
  public void shapes(
      double[] recurrence,
      int degree,
      double[] u,
      double[] v,
      double[] weights,
      double[] out,
      int n) {
    System.arraycopy(weights, 0, out, 0, n);
    for (int k = 1, row = 1; k <= degree; k++) {
      for (int j = 0; j <= k; j++, row++) {
        int last = (row - k - Math.min(j, 1)) * n;
        int before = Math.max(0, row - 2 * k + (j == 0 ? 1 : -1)) * n;
        for (int p = 0; p < n; p++) {
          double linear = j == 0 ? 2 * u[p] + v[p] - 1 : v[p];
          double square = j == 0 ? (1 - v[p]) * (1 - v[p]) : 1;
          out[row * n + p] =
              (recurrence[3 * row] * linear + recurrence[3 * row + 1]) * out[last + p]
                  - recurrence[3 * row + 2] * square * out[before + p];
        }
      }
    }
  }

  @Override
  public void pairProjections(
      double[][] x,
      int xRows,
      double[][] y,
      double[][] directions,
      int yRows,
      double[] out,
      int n) {
    for (int row = 0; row < xRows * yRows; row++) {
      for (int i = 0, p = row / yRows * n, q = row % yRows * n; i < n; i++, p++, q++) {
        out[row * n + i] =
            (y[0][q] - x[0][p]) * directions[0][q]
                + (y[1][q] - x[1][p]) * directions[1][q]
                + (y[2][q] - x[2][p]) * directions[2][q];
      }
    }
  }

  @Override
  public void contract(double[][] values, double[] table, int[] sizes, double[] out, int n) {
    int few = sizes[0];
    int many = sizes[1];
    Arrays.fill(out, 0, values.length * sizes[2] * few * n, 0);
    for (int row = 0; row < values.length * sizes[2] * few; row++) {
      for (int b = 0, to = row * n; b < many; b++) {
        int from = (row % few * sizes[3] + b * sizes[4]) * n;
        int shape = (row / few % sizes[2] * many + b) * n;
        for (int i = 0; i < n; i++) {
          out[to + i] += values[row / few / sizes[2]][from + i] * table[shape + i];
        }
      }
    }
  }

  @Override
  public void cone(double[][] outer, int side, int from, double[] rule, double[][] out, int n) {
    for (int p = 0, at = 0; p < rule.length; p += 3) {
      for (int i = from; i < from + n; i++, at++) {
        out[0][at] = outer[side][i] + outer[0][i] * rule[p];
        out[1][at] = outer[side + 1][i] + outer[0][i] * rule[p + 1];
        out[2][at] = (side == 2 ? outer[1][i] : 1) * rule[p + 2];
      }
    }
  }
}
