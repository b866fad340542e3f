package org.h2bem.bem.internal.problem;

import java.util.Arrays;
import org.h2bem.bem.Kernel;
import org.h2bem.bem.SolveStatistics;
import org.h2bem.bem.Space;
import org.h2bem.bem.internal.hca.Assembler;
import org.h2bem.bem.internal.hca.GalerkinMatrix;
import org.h2bem.bem.internal.kernel.Integrand;
import org.h2bem.core.ComplexVector;
import org.h2bem.core.Factorization;
import org.h2bem.core.H2Matrix;
import org.h2bem.core.IterativeSolver;
import org.h2bem.core.LinearOperator;
import org.h2bem.core.Solution;
import org.h2bem.core.Tolerance;

/**
 * One boundary integral equation on its way from assembly to a solution, with the clock running.
 */
final class Equation {
  /** The share of the diagonal that makes the preconditioner of a singular operator regular. */
  static final double SHIFT = 0.01;

  private final Setup setup;
  private final Assembler assembler;
  private final long start = System.nanoTime();
  private double assemblyError;
  private double factorError;
  private double factorSeconds;
  private long matrixBytes;
  private long factorBytes;

  /** One solution for each right-hand side. */
  record Solved(ComplexVector[] x, SolveStatistics statistics) {}

  Equation(Setup setup) {
    this.setup = setup;
    assembler = setup.assembler();
  }

  /** Between constants. */
  H2Matrix assemble(Integrand integrand) {
    Space constants = Space.constant(setup.mesh());
    return assemble(constants, constants, integrand);
  }

  H2Matrix assemble(Space test, Space trial, Integrand integrand) {
    return measured(assembler.layers(test, trial, integrand, setup.assembly()));
  }

  H2Matrix hypersingular(Space space, Kernel kernel) {
    return measured(assembler.hypersingular(space, space, kernel, setup.assembly()));
  }

  private H2Matrix measured(GalerkinMatrix matrix) {
    H2Matrix operator = assembler.assemble(matrix);
    assemblyError = Math.max(assemblyError, operator.measuredError().orElseThrow());
    return operator;
  }

  /**
   * A preconditioner from a regular matrix near the equation's, or near one of its diagonal blocks.
   */
  Factorization factor(H2Matrix regular) {
    long before = System.nanoTime();
    Factorization factors = regular.factor(setup.factor());
    factorSeconds += (System.nanoTime() - before) / 1e9;
    factorError = Math.max(factorError, factors.error());
    factorBytes += factors.storageBytes();
    matrixBytes += regular.storageBytes();
    return factors;
  }

  /** The factors of a sum, which is formed only as accurately as they need it. */
  Factorization factorSum(H2Matrix... terms) {
    Tolerance coarse =
        Tolerance.of(Math.max(setup.assembly().value(), setup.factor().value() / 30));
    return factor(Arrays.stream(terms).reduce((a, b) -> a.plus(b, coarse)).orElseThrow());
  }

  Solved solve(H2Matrix a, Factorization factors, ComplexVector... b) {
    return iterate(
        a,
        factors.isCholesky() ? IterativeSolver.cg(a, factors) : IterativeSolver.gmres(a, factors),
        b);
  }

  Solved solve(LinearOperator a, LinearOperator preconditioner, ComplexVector... b) {
    return iterate(a, IterativeSolver.gmres(a, preconditioner).on(assembler.compute()), b);
  }

  private Solved iterate(LinearOperator a, IterativeSolver solver, ComplexVector[] b) {
    long before = System.nanoTime();
    Solution<ComplexVector[]> solution = solver.withResidual(setup.residual()).solve(b);
    if (setup.observer() != null) {
      setup.observer().solved(a, solution.x(), b);
    }
    return new Solved(
        solution.x(),
        new SolveStatistics(
            (before - start) / 1e9 - factorSeconds,
            factorSeconds,
            (System.nanoTime() - before) / 1e9,
            solution.iterations(),
            solution.residual(),
            assemblyError,
            factorError,
            matrixBytes,
            factorBytes));
  }
}
