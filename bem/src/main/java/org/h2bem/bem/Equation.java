package org.h2bem.bem;

import org.h2bem.bem.internal.kernel.Integrand;
import org.h2bem.bem.internal.solve.NullSpace;
import org.h2bem.core.ComplexVector;
import org.h2bem.core.Factorization;
import org.h2bem.core.H2Matrix;
import org.h2bem.core.IterativeSolver;
import org.h2bem.core.Solution;

/**
 * One boundary integral equation on its way from assembly to a solution, with the clock running.
 */
final class Equation {
  private final BoundarySolver.Accuracy accuracy;
  private final Galerkin galerkin;
  private final long start = System.nanoTime();
  private double assemblyError;

  /** The solutions, and the factors for further checks. */
  record Solved(ComplexVector[] x, SolveStatistics statistics, Factorization factors) {}

  Equation(Galerkin galerkin, BoundarySolver.Accuracy accuracy) {
    this.galerkin = galerkin;
    this.accuracy = accuracy;
  }

  H2Matrix assemble(Layer layer, Kernel kernel) {
    return assemble(Integrand.of(kernel, layer));
  }

  H2Matrix assemble(Integrand integrand) {
    H2Matrix operator = galerkin.operator(integrand, accuracy.assembly());
    assemblyError = Math.max(assemblyError, operator.measuredError().orElseThrow());
    return operator;
  }

  Solved solve(H2Matrix a, ComplexVector... b) {
    return solve(a, NullSpace.NONE, a, b);
  }

  /**
   * Solves (A + Σ u uᵀ) x = b, with the factors of a regular matrix near A as the preconditioner.
   */
  Solved solve(H2Matrix a, NullSpace nulls, H2Matrix regular, ComplexVector... b) {
    long assembled = System.nanoTime();
    Factorization factors = regular.factor(accuracy.factor());
    long factored = System.nanoTime();
    IterativeSolver solver =
        a == regular && factors.isCholesky()
            ? IterativeSolver.cg(a, factors)
            : IterativeSolver.gmres(a, factors);
    Solution<ComplexVector[]> solution =
        (a == regular ? solver : solver.withRankOneTerms(nulls.vectors()))
            .withResidual(accuracy.residual())
            .solve(b);
    return new Solved(
        solution.x(),
        new SolveStatistics(
            (assembled - start) / 1e9,
            (factored - assembled) / 1e9,
            (System.nanoTime() - factored) / 1e9,
            solution.iterations(),
            solution.residual(),
            assemblyError,
            factors.error(),
            a.storageBytes(),
            factors.storageBytes()),
        factors);
  }
}
