package org.h2bem.core.internal.factor;

import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.dense.RealForm;
import org.h2bem.core.internal.dense.Scaling;
import org.jspecify.annotations.Nullable;

/**
 * The settings of one attempt at a factorisation.
 *
 * @param sides 2 for LU, whose sides belong to A and to its adjoint; 1 for Cholesky, and for the
 *     LDLᵀ of a complex symmetric matrix, whose other side is the conjugate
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
        sides == 1 ? Scaling.symmetric(dense, unit.diagonal) : Scaling.lu(dense, unit.diagonal);
    boolean cannotWait = unit.cluster.level() == 0 || (sides == 1 && !dense.isComplex());
    if (scaling == null && cannotWait) {
      throw new Breakdown();
    }
    if (scaling == null || cannotWait) {
      return scaling;
    }
    double size = unit.scaled ? Math.sqrt(unit.size()) : dense.frobenius(unit.diagonal);
    return dense.frobenius(scaling.left()) * dense.frobenius(scaling.right()) * size
            <= maxGrowth * Math.pow(unit.size(), 1.5)
        ? scaling
        : null;
  }

  boolean isComplexSymmetric() {
    return sides == 1 && dense.isComplex();
  }

  /** What a matrix that is kept for the {@link #opposite} side stands for. */
  Matrix asOpposite(Matrix kept) {
    return isComplexSymmetric() ? RealForm.conjugate(kept) : kept;
  }
}
