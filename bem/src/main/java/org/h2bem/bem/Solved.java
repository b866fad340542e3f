package org.h2bem.bem;

import java.util.List;
import org.h2bem.bem.internal.problem.Outcome;
import org.h2bem.bem.internal.problem.Solve;
import org.h2bem.core.internal.Internal;

/** What a {@link BoundarySolver} returns. */
public sealed interface Solved permits Capacitance, BoundarySolution {
  /** Times, steps and measured errors. */
  default SolveStatistics statistics() {
    return solve().outcome().statistics();
  }

  /** What was solved for, with its polynomials; for capacitances, one for each driven conductor. */
  default List<SurfaceFunction> functions() {
    Outcome outcome = solve().outcome();
    return outcome.densities().stream()
        .map(density -> new SurfaceFunction(outcome.mesh(), density))
        .toList();
  }

  /** The coefficients of the densities, with all components. */
  default int unknowns() {
    return solve().outcome().unknowns();
  }

  /** The solution as a field. For capacitances, all conductors are at the potential 1. */
  default BoundarySolution field() {
    return new BoundarySolution(solve());
  }

  /**
   * Not API.
   *
   * @hidden
   */
  @Internal
  Solve solve();
}
