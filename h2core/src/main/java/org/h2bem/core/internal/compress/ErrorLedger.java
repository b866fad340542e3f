package org.h2bem.core.internal.compress;

import org.h2bem.core.internal.dense.ColumnSpace;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;

/**
 * What each block of a panel may still spend in one cluster, as a squared, weighted error.
 *
 * <p>The singular values bound the error of all blocks together, so each single block usually errs
 * by much less. The ledger books the real errors. What the children left over is added to the
 * parent's allowance, and basis vectors are dropped for as long as every block can pay.
 */
final class ErrorLedger {
  private final Panel panel;
  private final Matrix projected;
  private final double[] remaining;

  /**
   * Books the error of a basis Q that is good to 1 for all blocks together.
   *
   * @param columns the panel in the children's bases
   * @param projected Qᵀ times that
   * @param carried what the children left over
   */
  ErrorLedger(Panel panel, Matrix columns, Matrix projected, double[] carried, Dense dense) {
    this.panel = panel;
    this.projected = projected;
    remaining = carried;
    for (int b = 0; b < remaining.length; b++) {
      double before = panel.weight() * dense.frobenius(panel.block(b, columns));
      double after = panel.weight() * dense.frobenius(panel.block(b, projected));
      double spent = ColumnSpace.residualBound(before, after);
      remaining[b] += 1 - spent * spent;
    }
  }

  boolean canDrop(int from, int to) {
    for (int b = 0; b < remaining.length; b++) {
      if (cost(b, from, to) > remaining[b]) {
        return false;
      }
    }
    return true;
  }

  void drop(int from, int to) {
    for (int b = 0; b < remaining.length; b++) {
      remaining[b] -= cost(b, from, to);
    }
  }

  double[] remaining() {
    return remaining;
  }

  private double cost(int block, int from, int to) {
    double squares = 0;
    int step = projected.isComplex() ? 2 : 1;
    for (int j = block == 0 ? 0 : panel.ends()[block - 1]; j < panel.ends()[block]; j += step) {
      for (int vector = from; vector < to; vector++) {
        double entry = panel.weight() * projected.get(vector, j);
        squares += entry * entry;
      }
    }
    return squares;
  }
}
