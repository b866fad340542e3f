package org.h2bem.bem.internal.problem;

import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.h2bem.bem.Space;
import org.h2bem.bem.internal.space.Sparse;
import org.h2bem.core.ComplexVector;
import org.h2bem.core.Factorization;
import org.h2bem.core.H2Matrix;
import org.h2bem.core.LinearOperator;
import org.jspecify.annotations.Nullable;

/**
 * A Galerkin equation (A₁ + … + Aₘ + Σ u uᵀ) x = b for one function. The sum of the operators is
 * factored for the preconditioner.
 *
 * @param space that of the unknown and of the test functions
 * @param terms the operators
 * @param load the right-hand sides, by the degrees that a solve has less
 * @param singular the null vectors u; null if there are none
 * @param probe the test for a resonance; null if there can be none
 */
record Equation(
    Setup setup,
    Space space,
    int dimension,
    Function<Assembly, List<H2Matrix>> terms,
    Function<Assembly, IntFunction<ComplexVector[]>> load,
    Function<LinearSystem.Found, Outcome> reading,
    @Nullable Singular singular,
    @Nullable Probe probe) {
  /** The share of the diagonal that makes the preconditioner of a singular operator regular. */
  static final double SHIFT = 0.01;

  /**
   * @param shift changes the last term, so that the sum can be factored
   */
  record Singular(NullSpace nulls, UnaryOperator<H2Matrix> shift) {}

  /**
   * @param k the wave number of the smooth data that is tried
   * @param scale makes the usual gain of the inverse about 1
   * @param spurious whether a resonance belongs to the equation alone, and not to the problem
   * @param instead a formulation without spurious resonances, which takes over near one
   */
  record Probe(double k, double scale, boolean spurious, @Nullable Supplier<Formulation> instead) {}

  /** A regular, scalar one. */
  static Equation of(
      Setup setup,
      Space space,
      Function<Assembly, List<H2Matrix>> terms,
      Function<Assembly, IntFunction<ComplexVector[]>> load,
      Function<LinearSystem.Found, Outcome> reading) {
    return new Equation(setup, space, 1, terms, load, reading, null, null);
  }

  /** Right-hand sides that need no operator, and suit all degrees. */
  static Function<Assembly, IntFunction<ComplexVector[]>> given(ComplexVector... right) {
    return assembly -> lowered -> right;
  }

  Equation withComponents(int count) {
    return new Equation(setup, space, count, terms, load, reading, singular, probe);
  }

  Equation withNullSpace(NullSpace nulls, UnaryOperator<H2Matrix> shift) {
    return nulls.isEmpty()
        ? this
        : new Equation(
            setup, space, dimension, terms, load, reading, new Singular(nulls, shift), probe);
  }

  Equation probed(@Nullable Probe test) {
    return new Equation(setup, space, dimension, terms, load, reading, singular, test);
  }

  Formulation posed() {
    return new Formulation(setup, dimension, this::factored);
  }

  /** With the operator that a factorisation would need, but first tried with a cheaper pair. */
  LinearSystem plain(Assembly assembly, LinearOperator matrix, LinearOperator preconditioner) {
    return new LinearSystem(
        matrix,
        preconditioner,
        false,
        load.apply(assembly),
        this::lowering,
        reading,
        false,
        () -> factored(assembly));
  }

  private LinearSystem factored(Assembly assembly) {
    H2Matrix[] all = terms.apply(assembly).toArray(H2Matrix[]::new);
    LinearOperator sum = all.length == 1 ? all[0] : LinearOperator.sum(all);
    H2Matrix[] regular = all.clone();
    if (singular != null) {
      regular[all.length - 1] = singular.shift.apply(all[all.length - 1]);
    }
    Factorization factors = assembly.factorSum(regular);
    double gain =
        probe == null ? 0 : probe.scale * Resonance.gain(setup, space, probe.k, factors::solve);
    if (probe != null && probe.instead != null && gain > Resonance.SPURIOUS) {
      return probe.instead.get().system().apply(assembly.afresh());
    }
    return new LinearSystem(
        singular == null ? sum : singular.nulls.addedTo(sum),
        factors.inverse(),
        all.length == 1 && singular == null && factors.isCholesky(),
        load.apply(assembly),
        this::lowering,
        reading,
        probe != null && Resonance.isFound(setup, gain, probe.spurious),
        null);
  }

  private Sparse lowering(int degrees) {
    return Sparse.lowering(space, dimension, degrees);
  }
}
