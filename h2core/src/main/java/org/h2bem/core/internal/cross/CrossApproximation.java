package org.h2bem.core.internal.cross;

import java.util.Arrays;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.dense.RealForm;

/**
 * Adaptive cross approximation with partial pivoting: M ≈ U Vᵀ from a few rows and columns of M. It
 * can miss parts of a matrix, so its callers check the result on samples. Complex numbers are in
 * their {@link RealForm}, where a cross adds 2 to the rank.
 */
public final class CrossApproximation {
  /** Beyond this rank it is cheaper to split a block. */
  public static final int MAX_RANK = 400;

  /** How many crosses in a row must be small before the approximation stops. */
  private static final int CONFIRMATIONS = 3;

  private final Dense dense;
  private final Entries entries;
  private final int[] rowPivots;
  private final int[] columnPivots;
  private Matrix u;
  private Matrix v;
  private int rank;
  private boolean converged;
  private double relative;
  private double allowed;

  /** A matrix that is evaluated by rows and columns, into padded arrays. */
  public interface Entries {
    int rows();

    int columns();

    void row(int i, double[] out);

    void column(int j, double[] out);

    /** The number of rows, and of columns, that belong to one point. They are tried together. */
    default int group() {
      return 1;
    }
  }

  private CrossApproximation(Dense dense, Entries entries, int maxRank) {
    this.dense = dense;
    this.entries = entries;
    rowPivots = new int[maxRank];
    columnPivots = new int[maxRank];
    u = dense.padded(entries.rows(), Math.min(maxRank, 32));
    v = dense.padded(entries.columns(), u.columns());
  }

  /**
   * Starts in the given row and stops once the pivots stay below max(absolute, relative · the
   * largest pivot), or at the largest rank.
   */
  public static CrossApproximation of(
      Dense dense, Entries entries, int firstRow, double relative, double absolute, int maxRank) {
    CrossApproximation cross = new CrossApproximation(dense, entries, maxRank);
    cross.relative = relative;
    cross.allowed = Math.max(absolute, Dense.NEGLIGIBLE);
    cross.run(firstRow);
    return cross;
  }

  private void run(int firstRow) {
    double[] row = new double[v.columnStride()];
    double[] column = new double[u.columnStride()];
    double[] weights = new double[rowPivots.length];
    int group = entries.group();
    int width = dense.width();
    int first = firstRow - firstRow % group;
    for (int small = 0, tries = 1; small < CONFIRMATIONS; tries++) {
      int before = rank;
      for (int i = first; i < first + group; i += width) {
        entries.row(i, row);
        subtract(v, u, i, weights, row);
        int j = largest(row, entries.columns());
        double size = Math.abs(row[j]);
        if (size > allowed) {
          if (rank == rowPivots.length) {
            return;
          }
          allowed = Math.max(allowed, relative * size);
          j = (rank > before ? sibling(row, j) : j) & -width;
          entries.column(j, column);
          subtract(u, v, j, weights, column);
          // A row of the real form holds the conjugates.
          divide(column, row[j], width == 1 ? 0 : -row[j + 1]);
          append(i, j, column, row);
        }
      }
      small = rank > before ? 0 : small + 1;
      Arrays.fill(column, first, first + group, 0);
      // The golden ratio spreads the rows that are tried after a small one.
      int next =
          rank > before
              ? largest(column, entries.rows())
              : (int) ((firstRow + tries * 0.6180339887 * entries.rows()) % entries.rows());
      first = next - next % group;
    }
    converged = true;
  }

  private static void divide(double[] line, double re, double im) {
    if (im == 0) {
      double reciprocal = 1 / re;
      for (int p = 0; p < line.length; p++) {
        line[p] *= reciprocal;
      }
    } else {
      double size = Math.hypot(re, im);
      RealForm.scale(
          Matrix.wrapPadded(line, line.length, 1).asComplex(), re / size / size, -im / size / size);
    }
  }

  /**
   * A column of the last pivot's point if it is nearly as good as the best, to keep the points few.
   */
  private int sibling(double[] row, int best) {
    int first = columnPivots[rank - 1] - columnPivots[rank - 1] % entries.group();
    int sibling =
        first + largest(Arrays.copyOfRange(row, first, first + entries.group()), entries.group());
    return 2 * Math.abs(row[sibling]) >= Math.abs(row[best]) ? sibling : best;
  }

  /** line −= factor · (row {@code index} of the other factor)ᵀ. */
  private void subtract(Matrix factor, Matrix other, int index, double[] weights, double[] line) {
    for (int k = 0; k < rank; k++) {
      weights[k] = -other.get(index, k);
    }
    dense.addImage(weights, 0, factor.columnRange(0, rank).transpose(), line, 0);
  }

  private void append(int i, int j, double[] column, double[] row) {
    if (rank == u.columns()) {
      u = u.widened(2 * rank);
      v = v.widened(2 * rank);
    }
    System.arraycopy(column, 0, u.data(), u.index(0, rank), u.rows());
    System.arraycopy(row, 0, v.data(), v.index(0, rank), v.rows());
    for (int part = 0; part < dense.width(); part++) {
      rowPivots[rank] = i + part;
      columnPivots[rank++] = j + part;
    }
  }

  public static int largest(double[] values, int count) {
    int best = 0;
    double max = 0;
    for (int i = 0; i < count; i++) {
      if (Math.abs(values[i]) > max) {
        max = Math.abs(values[i]);
        best = i;
      }
    }
    return best;
  }

  public int rank() {
    return rank;
  }

  public boolean converged() {
    return converged;
  }

  public int[] rowPivots() {
    return Arrays.copyOf(rowPivots, rank);
  }

  public int[] columnPivots() {
    return Arrays.copyOf(columnPivots, rank);
  }

  public Matrix left() {
    return u.columnRange(0, rank);
  }

  public Matrix right() {
    return v.columnRange(0, rank);
  }

  /** T with U = M(·, column pivots) T. It extends U to rows that M does not have. */
  public Matrix leftFromColumns() {
    return inverseOfPivotRows(v, columnPivots);
  }

  /** T with V = M(row pivots, ·)ᵀ T. */
  public Matrix rightFromRows() {
    return inverseOfPivotRows(u, rowPivots);
  }

  /** The inverse of the upper triangular matrix with entries factor(pivot j, i). */
  private Matrix inverseOfPivotRows(Matrix factor, int[] pivots) {
    Matrix inverse = dense.padded(rank, rank);
    double[] weights = new double[rank];
    double[] column = new double[inverse.columnStride()];
    for (int j = 0; j < rank; j += dense.width()) {
      for (int i = 0; i < j; i++) {
        weights[i] = -factor.get(pivots[j], i);
      }
      Arrays.fill(column, 0);
      dense.addImage(weights, 0, inverse.columnRange(0, j).transpose(), column, 0);
      column[j] = 1;
      divide(
          column, factor.get(pivots[j], j), dense.isComplex() ? factor.get(pivots[j], j + 1) : 0);
      System.arraycopy(column, 0, inverse.data(), inverse.index(0, j), rank);
    }
    return inverse;
  }

  /** Goes on in a row if the residual that was found in it is too large. */
  public void resume(int row, double residual) {
    if (residual > 2 * allowed) {
      converged = false;
      run(row);
    }
  }
}
