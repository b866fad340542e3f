package org.h2bem.bem.internal.problem;

import java.util.function.Function;
import java.util.function.UnaryOperator;

/**
 * A boundary problem that is posed on one mesh. Its input is checked and its data integrated, but
 * nothing is assembled yet, so a refinement can read it before it picks a mesh and a degree.
 *
 * @param dimension the components of the kernel
 * @param system assembles the linear system
 */
public record Formulation(Setup setup, int dimension, Function<Assembly, LinearSystem> system) {
  /** The same with a change to its outcome, at all degrees. */
  Formulation mapped(UnaryOperator<Outcome> change) {
    return new Formulation(setup, dimension, assembly -> system.apply(assembly).mapped(change));
  }

  /** The same as the scattering of a wave. */
  Formulation scattering(Wave wave) {
    return mapped(outcome -> outcome.scattering(wave));
  }
}
