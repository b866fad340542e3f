package org.h2bem.bem.internal.problem;

import java.util.Arrays;
import org.h2bem.bem.Kernel;
import org.h2bem.bem.SolveStatistics;
import org.h2bem.bem.Space;
import org.h2bem.bem.internal.form.Form;
import org.h2bem.bem.internal.hca.Assembler;
import org.h2bem.bem.internal.hca.GalerkinMatrix;
import org.h2bem.bem.internal.kernel.Integrand;
import org.h2bem.bem.internal.space.Entries;
import org.h2bem.core.ComplexVector;
import org.h2bem.core.Factorization;
import org.h2bem.core.H2Matrix;
import org.h2bem.core.Solution;
import org.h2bem.core.Tolerance;

/**
 * Assembles and factors the operators of one solve, and keeps count of their time, storage and
 * errors.
 */
public final class Assembly {

  private final Setup setup;
  private final Assembler assembler;
  private final int dimension;
  private final Space densities;
  private final long start = System.nanoTime();
  private final Costs costs;

  private static final class Costs {
    double assemblyError;
    double factorError;
    double factorSeconds;
    long matrixBytes;
    long factorBytes;
  }

  /** For a kernel with so many components. */
  Assembly(Setup setup, int dimension) {
    this(setup, dimension, new Costs());
  }

  /** The same on another mesh, with one account of the costs. */
  Assembly on(Setup other) {
    return new Assembly(other, dimension, costs);
  }

  private Assembly(Setup setup, int dimension, Costs costs) {
    this.costs = costs;

    this.setup = setup;
    this.dimension = dimension;
    assembler = setup.assemblerFor(dimension);
    densities = setup.densities();
  }

  /** Between the densities. */
  H2Matrix layers(Integrand integrand) {
    return layers(densities, densities, integrand);
  }

  H2Matrix mass(Space test, Space trial) {
    H2Matrix mass = assembler.mass(test, trial, dimension);
    costs.matrixBytes += mass.storageBytes();
    return mass;
  }

  /** A + c M between the densities. */
  H2Matrix plusMass(H2Matrix a, double c) {
    return setup.degree() < 1 || !setup.panels().isCurved()
        ? a.plusDiagonal(Entries.scaled(setup.gram(dimension).areas(), c))
        : a.plus(
            assembler.mass(densities, densities, dimension).scaled(c),
            Tolerance.of(Math.max(1e-14, setup.assembly().value() / 10)));
  }

  H2Matrix layers(Space test, Space trial, Integrand integrand) {
    return measured(assembler.layers(test, trial, integrand, setup.assembly()));
  }

  H2Matrix hypersingular(Space space, Kernel kernel) {
    return measured(assembler.hypersingular(space, space, kernel, setup.assembly()));
  }

  H2Matrix form(Space space, Form form) {
    return measured(assembler.matrix(space, space, form, setup.assembly()));
  }

  private H2Matrix measured(GalerkinMatrix matrix) {
    H2Matrix operator = assembler.assemble(matrix);
    costs.assemblyError = Math.max(costs.assemblyError, operator.measuredError().orElseThrow());
    costs.matrixBytes += operator.storageBytes();
    return operator;
  }

  /**
   * A preconditioner from a regular matrix near the equation's, or near one of its diagonal blocks.
   */
  Factorization factor(H2Matrix regular) {
    long before = System.nanoTime();
    Factorization factors = regular.factor(setup.factor());
    costs.factorSeconds += (System.nanoTime() - before) / 1e9;
    costs.factorError = Math.max(costs.factorError, factors.error());
    costs.factorBytes += factors.storageBytes();

    return factors;
  }

  /** The factors of a sum, which is formed only as accurately as they need it. */
  Factorization factorSum(H2Matrix... terms) {
    Tolerance coarse =
        Tolerance.of(Math.max(setup.assembly().value(), setup.factor().value() / 30));
    return factor(Arrays.stream(terms).reduce((a, b) -> a.plus(b, coarse)).orElseThrow());
  }

  /** Of all work so far, with an iteration that began at some time. */
  SolveStatistics statistics(long iterationStart, Solution<ComplexVector[]> solution) {
    return new SolveStatistics(
        (iterationStart - start) / 1e9 - costs.factorSeconds,
        costs.factorSeconds,
        (System.nanoTime() - iterationStart) / 1e9,
        solution.iterations(),
        solution.residual(),
        costs.assemblyError,
        costs.factorError,
        costs.matrixBytes,
        costs.factorBytes,
        solution.x()[0].size());
  }

  /** Forgets the storage of matrices that have been given up. */
  Assembly afresh() {
    costs.matrixBytes = 0;
    costs.factorBytes = 0;
    return this;
  }
}
