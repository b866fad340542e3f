package org.h2bem.bem.internal.problem;

import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.h2bem.bem.Kernel;
import org.h2bem.bem.Space;
import org.h2bem.bem.internal.kernel.Complex;
import org.h2bem.bem.internal.space.Density;
import org.h2bem.bem.internal.space.Entries;
import org.h2bem.core.ComplexVector;

/**
 * W φ = −g for the derivative g on both sides of an open sheet. The solution is D φ, and its jump φ
 * vanishes on the rim.
 */
final class ScreenProblem {
  private ScreenProblem() {}

  /**
   * For a space, the data gives its integrals with the functions, as a solve of so many degrees
   * less would see it.
   */
  static Formulation pose(
      Setup setup, Kernel kernel, Function<Space, IntFunction<ComplexVector>> data) {
    setup.note(Survey.Trait.SECOND_KIND);
    // The given mesh may have no inner vertex, so the space is made only for a solve.
    return new Formulation(
        setup,
        kernel.dimension(),
        assembly ->
            equation(setup, kernel, setup.traces().withoutBoundary(), data)
                .posed()
                .system()
                .apply(assembly));
  }

  private static Equation equation(
      Setup setup, Kernel kernel, Space traces, Function<Space, IntFunction<ComplexVector>> data) {
    IntFunction<ComplexVector> integrals = data.apply(traces);
    return Equation.of(
            setup,
            traces,
            assembly -> List.of(assembly.hypersingular(traces, kernel)),
            assembly ->
                lowered ->
                    new ComplexVector[] {
                      Entries.times(integrals.apply(lowered), new Complex(-1, 0))
                    },
            found -> {
              Density jump = setup.density(traces, found.x()[0]);
              return found.outcome(Representation.doubleLayer(setup, kernel, jump), jump);
            })
        .withComponents(kernel.dimension());
  }
}
