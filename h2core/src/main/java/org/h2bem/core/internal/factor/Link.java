package org.h2bem.core.internal.factor;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.h2bem.core.internal.dense.Arena;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.dense.RealForm;
import org.jspecify.annotations.Nullable;

/**
 * The dense blocks between two units: a near block D, or a fill block F. They are computed when
 * they are first used, so that they are then in the cache, and so that a level never exists twice.
 */
final class Link {
  final Unit first;
  final Unit second;
  boolean near;

  /** By side, with the rows of the first unit; null for zero. */
  private final @Nullable Matrix[] blocks;

  private final Dense dense;
  private List<Runnable> deferred = List.of();

  Link(Unit first, Unit second, int sides, Dense dense) {
    this.dense = dense;
    this.first = first;
    this.second = second;
    blocks = new Matrix[sides];
  }

  /** Leaves a change of the blocks to their first use. */
  void defer(Runnable change) {
    if (deferred.isEmpty()) {
      deferred = new ArrayList<>();
    }
    deferred.add(change);
  }

  boolean isZero() {
    settle();
    return blocks[0] == null;
  }

  private void settle() {
    if (!deferred.isEmpty()) {
      List<Runnable> changes = deferred;
      deferred = List.of();
      Arena.temporary(() -> changes.forEach(Runnable::run));
    }
  }

  /** The block of a side with the rows of one unit, to read or add to. */
  Matrix block(int side, Unit rows) {
    if (isZero()) {
      // The layout that spares the unit with the earlier turn a transposed copy.
      boolean byFirst = near == (first.turn > second.turn);
      Arrays.setAll(
          blocks,
          k ->
              Arena.lasting(
                  () ->
                      byFirst
                          ? dense.zeros(first.size(), second.size())
                          : dense.zeros(second.size(), first.size()).transpose()));
    }
    return rows == first
        ? requireNonNull(blocks[side])
        : requireNonNull(blocks[blocks.length - 1 - side]).transpose();
  }

  /** Whether {@link #block} is the conjugate, as the adjoint of a complex symmetric matrix is. */
  boolean showsConjugate(Unit rows) {
    return rows == second && blocks.length == 1 && dense.isComplex();
  }

  /** Replaces the rows of one unit by T times them, with a T for each side. */
  void transform(Unit rows, IntFunction<Matrix> ofSide) {
    for (int side = 0; side < blocks.length && !isZero(); side++) {
      Matrix t = showsConjugate(rows) ? RealForm.conjugate(ofSide.apply(side)) : ofSide.apply(side);
      Matrix old = block(side, rows);
      Matrix product =
          Arena.lasting(
              () ->
                  old.isTransposed()
                      ? dense.times(old.transpose(), t.transpose()).transpose()
                      : dense.times(t, old));
      blocks[rows == first ? side : blocks.length - 1 - side] =
          rows == first ? product : product.transpose();
    }
  }
}
