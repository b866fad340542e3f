package org.h2bem.bem.internal.problem;

import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.h2bem.bem.SolveStatistics;
import org.h2bem.bem.internal.space.Density;
import org.h2bem.bem.internal.space.Sparse;
import org.h2bem.core.ComplexVector;
import org.h2bem.core.LinearOperator;
import org.jspecify.annotations.Nullable;

/**
 * A x = b, and what x means. Whatever takes a number of degrees gives its value for a solve with so
 * many degrees less.
 *
 * @param preconditioner about A⁻¹
 * @param definite whether both are symmetric and positive definite
 * @param right the right-hand sides. Data that was projected onto the densities is projected anew
 *     for each degree, or all would share one error
 * @param lowering the projection onto the unknowns of a lower degree
 * @param resonant whether a probe has found A to be nearly singular
 * @param fallback the same system with a better preconditioner, if this one may be too weak
 */
record LinearSystem(
    LinearOperator matrix,
    LinearOperator preconditioner,
    boolean definite,
    IntFunction<ComplexVector[]> right,
    IntFunction<Sparse> lowering,
    Function<Found, Outcome> reading,
    boolean resonant,
    @Nullable Supplier<LinearSystem> fallback) {
  /**
   * The unknowns for each right-hand side.
   *
   * @param lowered by how many degrees
   */
  record Found(ComplexVector[] x, int lowered, SolveStatistics statistics, boolean resonant) {
    /** That of a problem with one density. */
    Outcome outcome(Representation field, Density density) {
      return new Outcome(field, List.of(density), statistics, resonant, null, null, null);
    }
  }

  LinearSystem mapped(UnaryOperator<Outcome> change) {
    Supplier<LinearSystem> next = fallback;
    return new LinearSystem(
        matrix,
        preconditioner,
        definite,
        right,
        lowering,
        reading.andThen(change),
        resonant,
        next == null ? null : () -> next.get().mapped(change));
  }
}
