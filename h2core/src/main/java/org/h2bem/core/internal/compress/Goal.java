package org.h2bem.core.internal.compress;

import java.util.function.Function;
import org.h2bem.core.internal.dense.Dense;

/**
 * What is asked of a sum or a product.
 *
 * @param tolerance the relative error of each block
 * @param floor an absolute error that any block may have; 0 as a rule
 * @param symmetric whether the result is known to be symmetric, so that half of it is computed
 * @param maxRank the limit for the ranks of the bases, which comes before the tolerance
 */
public record Goal(double tolerance, double floor, boolean symmetric, int maxRank) {
  /** The share for one truncation before the bases. It affects speed, never the bound. */
  private static final double TRUNCATION_SHARE = 0.06;

  private static final double TIGHTENING = 8;

  public Goal(double tolerance, double floor, boolean symmetric) {
    this(tolerance, floor, symmetric, Integer.MAX_VALUE);
  }

  /** Computes a block with ever tighter truncations, until it leaves the bases enough room. */
  public CondensedBlock reach(Function<Cutoff, LowRank> approximation) {
    for (Cutoff cutoff = firstCutoff(); ; cutoff = cutoff.times(1 / TIGHTENING)) {
      CondensedBlock block = condense(approximation.apply(cutoff));
      if (block.leavesRoomWithin(tolerance) || cutoff.relative() <= Dense.ULP) {
        return block;
      }
    }
  }

  public Cutoff firstCutoff() {
    return new Cutoff(tolerance, floor).times(TRUNCATION_SHARE);
  }

  /** A block that is smaller than floor / tolerance is treated as if it had that norm. */
  public CondensedBlock condense(LowRank block) {
    CondensedBlock c = CondensedBlock.of(block);
    return new CondensedBlock(
        c.rowFactor(),
        c.link(),
        c.columnFactor(),
        c.scale(),
        Math.max(c.norm(), floor / tolerance),
        c.error());
  }
}
