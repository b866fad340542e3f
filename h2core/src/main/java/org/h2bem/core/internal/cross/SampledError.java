package org.h2bem.core.internal.cross;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntSupplier;
import java.util.function.IntToDoubleFunction;
import org.h2bem.core.internal.tree.Cluster;

/**
 * Estimates the Frobenius norm of a cross approximation's error from seeded entries. A kernel is
 * hardest where two clusters face each other, so that part of the block gets samples of its own.
 */
final class SampledError {
  private static final int ANYWHERE = 12;
  private static final int FACING = 16;
  private static final int IN_LINE = 3;

  /** A facing index is the nearest of this many, and stands for about a third of its cluster. */
  private static final int CANDIDATES = 6;

  private static final double FACING_SHARE = 1.0 / 3;

  private final KernelMatrix matrix;
  private final Cluster t;
  private final Cluster s;
  private final KernelMatrix.Factors factors;
  private final SplittableRandom random;
  private final double noise;
  private final int[] sampledRows = new int[ANYWHERE + FACING + 2 * IN_LINE + 1];
  private final int[] sampledColumns = new int[sampledRows.length];
  private final List<Stratum> strata = new ArrayList<>();
  private int drawn;

  /** Consecutive samples whose root mean square, times a weight, is one part of the error. */
  private record Stratum(int samples, double weight) {}

  SampledError(KernelMatrix matrix, Cluster t, Cluster s, KernelMatrix.Factors factors) {
    this.matrix = matrix;
    this.t = t;
    this.s = s;
    this.factors = factors;
    random = new SplittableRandom(31L * t.id() + s.id());
    noise = matrix.noise(t, s);
  }

  double estimate() {
    if (noise == Double.POSITIVE_INFINITY) {
      return 0;
    }
    int row = matrix.nearestRow(t, s);
    int column = matrix.nearestColumn(t, s);
    double rows = norm(t, matrix::rowWeight);
    double columns = norm(s, matrix::columnWeight);
    IntSupplier facingRow = () -> nearest(t, true, i -> matrix.rowDistance(i, s.box()));
    IntSupplier facingColumn = () -> nearest(s, false, j -> matrix.columnDistance(j, t.box()));
    draw(ANYWHERE, () -> any(t, true), () -> any(s, false), rows * columns);
    draw(FACING, facingRow, facingColumn, FACING_SHARE * rows * columns);
    draw(IN_LINE, () -> row, () -> any(s, false), matrix.rowWeight(row) * columns);
    draw(IN_LINE, () -> any(t, true), () -> column, rows * matrix.columnWeight(column));
    draw(1, () -> row, () -> column, matrix.rowWeight(row) * matrix.columnWeight(column));
    double[] entries = matrix.entries(sampledRows, sampledColumns);
    double error = 0;
    int at = 0;
    for (Stratum stratum : strata) {
      double[] deviations = new double[stratum.samples];
      double largest = Double.MIN_NORMAL;
      for (int k = 0; k < deviations.length; k++, at++) {
        deviations[k] = deviation(sampledRows[at], sampledColumns[at], entries[at]);
        largest = Math.max(largest, deviations[k]);
      }
      double squares = 0;
      for (double deviation : deviations) {
        squares += (deviation / largest) * (deviation / largest);
      }
      error += stratum.weight * largest * Math.sqrt(squares / stratum.samples);
    }
    // The real form holds each complex number twice.
    return matrix.isComplex() ? error / Math.sqrt(2) : error;
  }

  private void draw(int samples, IntSupplier row, IntSupplier column, double weight) {
    strata.add(new Stratum(samples, weight));
    for (int k = 0; k < samples; k++) {
      sampledRows[drawn] = row.getAsInt();
      sampledColumns[drawn++] = column.getAsInt();
    }
  }

  /** The error of an entry beyond the noise, divided by its weights. */
  private double deviation(int row, int column, double entry) {
    double difference = entry;
    for (int k = 0; k < factors.left().columns(); k++) {
      difference -=
          factors.left().get(row - t.start(), k) * factors.right().get(column - s.start(), k);
    }
    return Math.max(
        0, Math.abs(difference) / matrix.rowWeight(row) / matrix.columnWeight(column) - noise);
  }

  /** A component of the first function in a run. */
  private int any(Cluster cluster, boolean isRow) {
    int index = random.nextInt(cluster.start(), cluster.end());
    return index - index % matrix.run(isRow) + index % matrix.group();
  }

  private int nearest(Cluster cluster, boolean isRow, IntToDoubleFunction distance) {
    int best = any(cluster, isRow);
    for (int k = 1; k < CANDIDATES; k++) {
      int other = any(cluster, isRow);
      best = distance.applyAsDouble(other) < distance.applyAsDouble(best) ? other : best;
    }
    return best;
  }

  private static double norm(Cluster cluster, IntToDoubleFunction weight) {
    double squares = 0;
    for (int i = cluster.start(); i < cluster.end(); i++) {
      squares += weight.applyAsDouble(i) * weight.applyAsDouble(i);
    }
    return Math.sqrt(squares);
  }
}
