package org.h2bem.core.internal.compress;

import static java.util.Objects.requireNonNull;

import java.util.function.Consumer;
import org.h2bem.core.internal.basis.BasisTree;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.parallel.Slots;
import org.jspecify.annotations.Nullable;

/**
 * One block on its way through the recompression. Whichever basis needs it first computes it. Each
 * basis takes its factor and hands back the projection; the second to do so gets the coupling
 * matrix.
 */
final class BlockTask<S> {
  private @Nullable S state;
  private int visits;

  /** By side, row first: the weighted factor until it is taken. */
  private final Slots<BasisTree> factors = new Slots<>(2);

  private final double[] weights = new double[2];
  private @Nullable Matrix link;
  private @Nullable Matrix firstProjection;

  BlockTask(S state) {
    this.state = state;
  }

  /** Runs the computation on the first call; returns whether this call is the second. */
  synchronized boolean visit(Consumer<S> computation) {
    if (state != null) {
      computation.accept(state);
      state = null;
    }
    return ++visits == 2;
  }

  /** Keeps a block that is not zero, with 1/ω for the row and for the column basis. */
  synchronized void keep(CondensedBlock block, double rowWeight, double columnWeight) {
    factors.set(0, block.rowFactor());
    factors.set(1, block.columnFactor());
    weights[0] = rowWeight;
    weights[1] = columnWeight;
    link = block.link().scale(block.scale() / rowWeight / columnWeight);
  }

  synchronized boolean hasFactors() {
    return link != null;
  }

  synchronized int rank() {
    return requireNonNull(link).rows();
  }

  synchronized BasisTree takeFactor(int side) {
    return factors.take(side);
  }

  synchronized double weight(int side) {
    return weights[side];
  }

  /** S = (V_tᵀ L) K (W_rᵀ R)ᵀ if the other side has been here, otherwise null. */
  synchronized @Nullable Matrix coupling(int side, Matrix projection, Dense dense) {
    if (firstProjection == null) {
      firstProjection = projection;
      return null;
    }
    Matrix left = side == 0 ? projection : firstProjection;
    Matrix right = side == 0 ? firstProjection : projection;
    return dense.times(dense.times(left, requireNonNull(link)), right.transpose());
  }
}
