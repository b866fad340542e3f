package org.h2bem.bem.internal.problem;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.h2bem.bem.SolveStatistics;
import org.h2bem.core.ComplexVector;
import org.h2bem.core.IterativeSolver;
import org.h2bem.core.Solution;
import org.jspecify.annotations.Nullable;

/**
 * The one way from a {@link Formulation} to its outcome: assemble, iterate, and read the unknowns.
 * It runs when it is first asked.
 */
public final class Solve {
  /** The steps after which a weak preconditioner gives way to its fallback. */
  private static final int PLAIN_STEPS = 80;

  private final @Nullable Formulation posed;
  private @Nullable Outcome outcome;

  /** Kept for the lower degrees, in a refinement alone, since it holds the matrices. */
  private @Nullable Finished finished;

  private record Finished(LinearSystem system, LinearSystem.Found found) {}

  public Solve(Formulation posed) {
    this.posed = posed;
  }

  /** One that was done before. */
  public Solve(Outcome outcome) {
    posed = null;
    this.outcome = outcome;
  }

  /** The components of the kernel. */
  public int dimension() {
    return posed == null ? outcome().field().kernel().dimension() : posed.dimension();
  }

  public synchronized Outcome outcome() {
    if (outcome == null) {
      Setup setup = requireNonNull(posed).setup();
      Assembly assembly = new Assembly(setup, posed.dimension());
      Finished done = iterate(posed.system().apply(assembly), assembly, setup);
      outcome = done.system.reading().apply(done.found);
      finished = setup.survey() != null && setup.degree() > 0 ? done : null;
    }
    return outcome;
  }

  private static Finished iterate(LinearSystem system, Assembly assembly, Setup setup) {
    ComplexVector[] b = system.right().apply(0);
    long start = System.nanoTime();
    IterativeSolver solver =
        (system.definite()
                ? IterativeSolver.cg(system.matrix(), system.preconditioner())
                : IterativeSolver.gmres(system.matrix(), system.preconditioner()))
            .on(setup.assembler().compute())
            .withResidual(setup.residual());
    Supplier<LinearSystem> fallback = system.fallback();
    Solution<ComplexVector[]> solution;
    try {
      solution = (fallback == null ? solver : solver.withMaxIterations(PLAIN_STEPS)).solve(b);
    } catch (ArithmeticException slow) {
      if (fallback == null) {
        throw slow;
      }
      return iterate(fallback.get(), assembly, setup);
    }
    SolveStatistics statistics = assembly.statistics(start, solution);
    if (setup.survey() != null) {
      setup.survey().solved(system.matrix(), solution.x(), b);
    }
    return new Finished(
        system, new LinearSystem.Found(solution.x(), 0, statistics, system.resonant()));
  }

  /**
   * The outcomes of up to so many degrees less, falling; none without a degree. It lets go of the
   * matrices, and so works once.
   */
  public synchronized List<Outcome> takeLower(int count) {
    outcome();
    Finished done = finished;
    finished = null;
    if (done == null) {
      return List.of();
    }
    List<ComplexVector[]> lower =
        new LowerDegrees(requireNonNull(posed).setup(), done.system, count).solve(done.found.x());
    return IntStream.range(0, count)
        .mapToObj(
            k ->
                done.system
                    .reading()
                    .apply(
                        new LinearSystem.Found(
                            lower.get(k), k + 1, done.found.statistics(), done.found.resonant())))
        .toList();
  }
}
