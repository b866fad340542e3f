package org.h2bem.core.internal.factor;

import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Scaling;
import org.jspecify.annotations.Nullable;

/**
 * The settings of one attempt at a factorisation.
 *
 * @param sides 1 for Cholesky, 2 for LU
 * @param threshold what may be dropped, where all pivot blocks are I
 * @param maxGrowth how much an inverted pivot block may magnify; a worse one waits for its parent
 * @param dense the back end
 */
record Pivoting(int sides, double threshold, double maxGrowth, Dense dense) {
  int opposite(int side) {
    return sides - 1 - side;
  }

  /** The scaling that makes D_tt = I, or null if the unit has to wait. */
  @Nullable Scaling scaling(Unit unit) {
    Scaling scaling =
        sides == 1 ? Scaling.cholesky(dense, unit.diagonal) : Scaling.lu(dense, unit.diagonal);
    boolean last = unit.cluster.level() == 0;
    if (scaling == null && (sides == 1 || last)) {
      throw new Breakdown();
    }
    if (scaling == null || sides == 1 || last) {
      return scaling;
    }
    double size = unit.scaled ? Math.sqrt(unit.size()) : dense.frobenius(unit.diagonal);
    return dense.frobenius(scaling.left()) * dense.frobenius(scaling.right()) * size
            <= maxGrowth * Math.pow(unit.size(), 1.5)
        ? scaling
        : null;
  }
}
