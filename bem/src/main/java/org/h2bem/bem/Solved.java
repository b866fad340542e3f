package org.h2bem.bem;

/** What a {@link BoundarySolver} returns. */
public sealed interface Solved permits Capacitance, BoundarySolution {
  /** Times, steps and measured errors. */
  SolveStatistics statistics();
}
