package org.h2bem.bem.internal.problem;

import java.util.Set;
import org.h2bem.bem.Capacitance;
import org.h2bem.bem.Kernels;
import org.h2bem.bem.Layer;
import org.h2bem.bem.internal.kernel.Integrand;
import org.h2bem.bem.internal.space.Gram;
import org.h2bem.core.H2Matrix;

/** G σ = M·1 on each conductor in turn, in vacuum. The solution is S σ. */
public final class CapacitanceProblem {
  private CapacitanceProblem() {}

  public static Capacitance solve(Setup setup) {
    setup.requireSurface(false);
    Conductors conductors = new Conductors(setup, Set.of());
    Equation equation = new Equation(setup, 1);
    H2Matrix g = equation.assemble(Integrand.of(Kernels.laplace(), Layer.SINGLE));
    Gram gram = setup.gram(1);
    return conductors.capacitance(
        equation.solve(g, equation.factor(g), conductors.potentials()), gram::apply);
  }
}
