package org.h2bem.core.internal.cross;

import java.util.function.IntUnaryOperator;
import org.h2bem.core.internal.dense.Matrix;

/** Entries in every row and every column of a block, and a cross approximation's error there. */
final class Probes {

  private final int[] rows;
  private final int[] columns;
  private final double[] residuals;
  private int subtracted;

  /** Each row with so many of the columns that a function picks, and each column likewise. */
  Probes(
      CrossApproximation.Entries block,
      int perLine,
      IntUnaryOperator columnFor,
      IntUnaryOperator rowFor,
      Entry entry) {
    int byRow = perLine * block.rows();
    rows = new int[byRow + perLine * block.columns()];
    columns = new int[rows.length];
    residuals = new double[rows.length];
    for (int p = 0; p < rows.length; p++) {
      int line = (p < byRow ? p : p - byRow) / perLine;
      rows[p] = p < byRow ? line : rowFor.applyAsInt(line);
      columns[p] = p < byRow ? columnFor.applyAsInt(line) : line;
      residuals[p] = entry.at(rows[p], columns[p]);
    }
  }

  /** The entries of a block. */
  interface Entry {
    double at(int row, int column);
  }

  /** The probe with the largest residual. */
  int worst(CrossApproximation cross) {
    Matrix u = cross.left();
    Matrix v = cross.right();
    for (; subtracted < cross.rank(); subtracted++) {
      for (int p = 0; p < residuals.length; p++) {
        residuals[p] -= u.get(rows[p], subtracted) * v.get(columns[p], subtracted);
      }
    }
    return CrossApproximation.largest(residuals, residuals.length);
  }

  /** Resumes the approximation until it holds at every probe, or has reached its largest rank. */
  void mend(CrossApproximation cross) {
    for (int p = worst(cross);
        cross.converged() && residual(p) > 2 * cross.allowed();
        p = worst(cross)) {
      int before = cross.rank();
      cross.resume(rows[p]);
      if (cross.rank() == before) {
        return;
      } // the residual is rounding noise
    }
  }

  double residual(int probe) {
    return Math.abs(residuals[probe]);
  }

  int row(int probe) {
    return rows[probe];
  }

  int column(int probe) {
    return columns[probe];
  }
}
