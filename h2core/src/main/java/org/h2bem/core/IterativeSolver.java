package org.h2bem.core;

import java.util.Arrays;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.h2bem.core.internal.factor.Krylov;
import org.h2bem.core.internal.parallel.Phase;

/**
 * CG or GMRES, for a matrix or any other operator, with a preconditioner. Immutable. A solve that
 * does not reach its residual throws an {@link ArithmeticException}.
 */
public final class IterativeSolver {
  private static final double DEFAULT_RESIDUAL = 1e-8;
  private static final int DEFAULT_ITERATIONS = 500;

  /** More right-hand sides at once gain no speed, and GMRES would need much memory. */
  private static final int BATCH = 16;

  private final Operators operators;
  private final Compute compute;
  private final double residual;
  private final int maxIterations;

  /**
   * The matrix and the preconditioner on stored vectors, which have the real form if either is
   * complex.
   */
  private record Operators(
      UnaryOperator<double[][]> matrix,
      UnaryOperator<double[][]> preconditioner,
      int size,
      boolean complex,
      boolean cg) {}

  private IterativeSolver(
      Operators operators, Compute compute, double residual, int maxIterations) {
    this.operators = operators;
    this.compute = compute;
    this.residual = residual;
    this.maxIterations = maxIterations;
  }

  /** Conjugate gradients, for a symmetric positive definite matrix. */
  public static IterativeSolver cg(H2Matrix matrix, Factorization preconditioner) {
    return of(matrix, preconditioner, true);
  }

  /**
   * The same for operators; the preconditioner is symmetric, positive definite, and close to the
   * inverse.
   */
  public static IterativeSolver cg(LinearOperator operator, LinearOperator preconditioner) {
    return of(operator, preconditioner, true);
  }

  /** Restarted GMRES, for any matrix. */
  public static IterativeSolver gmres(H2Matrix matrix, Factorization preconditioner) {
    return of(matrix, preconditioner, false);
  }

  /** The same for operators; the preconditioner is close to the inverse. */
  public static IterativeSolver gmres(LinearOperator operator, LinearOperator preconditioner) {
    return of(operator, preconditioner, false);
  }

  private static IterativeSolver of(H2Matrix matrix, Factorization factors, boolean cg) {
    if (matrix.rows() != factors.size()
        || matrix.columns() != factors.size()
        || matrix.isComplex() != factors.isComplex()) {
      throw new IllegalArgumentException(
          "the matrix and the factorisation must have one size, and both be real or both complex");
    }
    return new IterativeSolver(
        new Operators(
            matrix::applyStored, factors::solveStored, factors.size(), matrix.isComplex(), cg),
        matrix.compute(),
        DEFAULT_RESIDUAL,
        DEFAULT_ITERATIONS);
  }

  private static IterativeSolver of(LinearOperator a, LinearOperator inverse, boolean cg) {
    if (IntStream.of(a.rows(), a.columns(), inverse.rows(), inverse.columns()).distinct().count()
        > 1) {
      throw new IllegalArgumentException(
          "the operator and the preconditioner must be square and have one size");
    }
    boolean complex = a.isComplex() || inverse.isComplex();
    return new IterativeSolver(
        new Operators(
            Vectors.onStored(a, complex),
            Vectors.onStored(inverse, complex),
            a.rows(),
            complex,
            cg),
        a instanceof H2Matrix matrix ? matrix.compute() : Compute.standard(),
        DEFAULT_RESIDUAL,
        DEFAULT_ITERATIONS);
  }

  /** The same with the progress going to another listener. The operators keep their own threads. */
  public IterativeSolver on(Compute other) {
    return new IterativeSolver(operators, other, residual, maxIterations);
  }

  /** The same with another goal for ‖b − Ax‖₂ / ‖b‖₂ than 1e-8. */
  public IterativeSolver withResidual(Tolerance goal) {
    return new IterativeSolver(operators, compute, goal.value(), maxIterations);
  }

  /** The same with another limit than 500 steps. */
  public IterativeSolver withMaxIterations(int limit) {
    return new IterativeSolver(operators, compute, residual, limit);
  }

  /** Solves A x = b. */
  public Solution<double[]> solve(double[] b) {
    return mapped(solve(new double[][] {b}), x -> x[0]);
  }

  /** Solves for several right-hand sides, which share the passes over the matrix. */
  public Solution<double[][]> solve(double[][] vectors) {
    return solveStored(Vectors.stored(vectors, operators.size, operators.complex));
  }

  /** Solves A x = b for a complex vector. */
  public Solution<ComplexVector> solve(ComplexVector b) {
    return mapped(solve(new ComplexVector[] {b}), x -> x[0]);
  }

  /** Solves for several complex right-hand sides. */
  public Solution<ComplexVector[]> solve(ComplexVector[] vectors) {
    return mapped(
        solveStored(Vectors.stored(vectors, operators.size, operators.complex)),
        x -> Vectors.complex(x, operators.complex));
  }

  private static <A, B> Solution<B> mapped(Solution<A> solution, Function<A, B> map) {
    return new Solution<>(map.apply(solution.x()), solution.iterations(), solution.residual());
  }

  private Solution<double[][]> solveStored(double[][] b) {
    double[][] x =
        Arrays.stream(Vectors.requireFinite(b))
            .map(v -> new double[v.length])
            .toArray(double[][]::new);
    return compute.run(
        workers -> {
          int iterations = 0;
          double worst = 0;
          try (Phase phase = workers.phase("solving", b.length)) {
            for (int from = 0; from < b.length; from += BATCH) {
              int to = Math.min(b.length, from + BATCH);
              Krylov krylov =
                  new Krylov(operators.matrix, operators.preconditioner, compute.dense());
              double reached =
                  krylov.solve(
                      Arrays.copyOfRange(b, from, to),
                      Arrays.copyOfRange(x, from, to),
                      operators.cg,
                      residual,
                      maxIterations,
                      phase);
              if (!(reached <= residual)) {
                throw new ArithmeticException(
                    String.format(
                        Locale.ROOT,
                        "%s does not converge: the residual is %.1e after %d steps, above %.1e; ask for less, or factor with a smaller tolerance",
                        operators.cg ? "CG" : "GMRES",
                        reached,
                        krylov.iterations(),
                        residual));
              }
              iterations = Math.max(iterations, krylov.iterations());
              worst = Math.max(worst, reached);
            }
          }
          return new Solution<>(x, iterations, worst);
        });
  }
}
