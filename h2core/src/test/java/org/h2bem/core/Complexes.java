package org.h2bem.core;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.h2bem.core.internal.RandomMatrices;
import org.h2bem.core.internal.dense.Matrix;

/** Dense complex matrices by the schoolbook, and kernels to fill them. */
record Complexes(double[][] real, double[][] imag) {
  static final PointKernel SKEW = (x, y) -> (1 + x[0] - y[1]) / (0.05 + distance(x, y));
  static final PointKernel COVARIANCE =
      PointKernel.symmetric((x, y) -> Math.exp(-3 * distance(x, y)));
  static final PointKernel WAVE =
      PointKernel.complex(
          (x, y, out) -> {
            double r = distance(x, y);
            out[0] = Math.cos(4 * r) / (r + 0.05);
            out[1] = Math.sin(4 * r) / (r + 0.05);
          });
  static final PointKernel TENSOR =
      PointKernel.matrix(
          3,
          (x, y, out) -> {
            double s = 1 / (distance(x, y) + 0.05);
            for (int k = 0; k < 4; k++) {
              out[3 * (k / 2) + k % 2] = (x[k / 2] - y[k / 2]) * (x[k % 2] - y[k % 2]) * s * s * s;
            }
            for (int k = 0; k < 9; k += 4) {
              out[k] += s;
            }
          });

  static double distance(double[] x, double[] y) {
    return Math.sqrt((x[0] - y[0]) * (x[0] - y[0]) + (x[1] - y[1]) * (x[1] - y[1]));
  }

  /** In a strip, crowded towards one end. */
  static double[][] points(int count, long seed) {
    Random random = new Random(seed);
    return Stream.generate(
            () -> new double[] {3 * Math.pow(random.nextDouble(), 1.5), 0.3 * random.nextDouble()})
        .limit(count)
        .toArray(double[][]::new);
  }

  static Complexes of(H2Matrix matrix) {
    ComplexVector[] rows = matrix.toComplexDense();
    return new Complexes(
        Arrays.stream(rows).map(ComplexVector::real).toArray(double[][]::new),
        Arrays.stream(rows).map(ComplexVector::imag).toArray(double[][]::new));
  }

  private static Complexes zeros(int n) {
    return new Complexes(new double[n][n], new double[n][n]);
  }

  static Complexes diagonal(double[] entries) {
    Complexes d = zeros(entries.length);
    IntStream.range(0, entries.length).forEach(i -> d.real[i][i] = entries[i]);
    return d;
  }

  Complexes scaled(double re, double im) {
    return zeros(real.length).added(this, re, im);
  }

  Complexes plus(Complexes other) {
    return scaled(1, 0).added(other, 1, 0);
  }

  private Complexes added(Complexes other, double re, double im) {
    IntStream.range(0, real.length).forEach(i -> addRow(i, other, i, re, im));
    return this;
  }

  private void addRow(int i, Complexes other, int k, double re, double im) {
    double[] a = other.real[k];
    double[] b = other.imag[k];
    for (int j = 0; j < a.length; j++) {
      real[i][j] += re * a[j] - im * b[j];
      imag[i][j] += re * b[j] + im * a[j];
    }
  }

  Complexes times(Complexes other) {
    Complexes product = zeros(real.length);
    IntStream.range(0, real.length)
        .parallel()
        .forEach(
            i ->
                IntStream.range(0, real.length)
                    .forEach(k -> product.addRow(i, other, k, real[i][k], imag[i][k])));
    return product;
  }

  /** With the sign −1, the adjoint. */
  Complexes transpose(int sign) {
    Complexes mirrored = zeros(real.length);
    for (int k = 0; k < real.length * real.length; k++) {
      mirrored.real[k / real.length][k % real.length] = real[k % real.length][k / real.length];
      mirrored.imag[k / real.length][k % real.length] =
          sign * imag[k % real.length][k / real.length];
    }
    return mirrored;
  }

  /** The spectral norm of some rows and columns, by LAPACK on (A, −B; B, A). */
  double norm(int[] rows, int[] columns) {
    int width =
        Arrays.stream(rows).allMatch(i -> Arrays.stream(columns).allMatch(j -> imag[i][j] == 0))
            ? 1
            : 2;
    Matrix form = Matrix.zeros(width * rows.length, width * columns.length);
    for (int i = 0; i < form.rows(); i++) {
      for (int j = 0; j < form.columns(); j++) {
        int quadrant = i / rows.length - j / columns.length;
        form.set(
            i,
            j,
            (quadrant < 0 ? -1 : 1)
                * (quadrant == 0 ? real : imag)
                    [rows[i % rows.length]][columns[j % columns.length]]);
      }
    }
    return RandomMatrices.DENSE.spectralNorm(form);
  }
}
