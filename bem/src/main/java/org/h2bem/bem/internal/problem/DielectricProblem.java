package org.h2bem.bem.internal.problem;

import java.util.DoubleSummaryStatistics;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.h2bem.bem.Capacitance;
import org.h2bem.bem.Kernels;
import org.h2bem.bem.Layer;
import org.h2bem.bem.internal.kernel.Integrand;
import org.h2bem.bem.internal.space.Entries;
import org.h2bem.core.H2Matrix;
import org.h2bem.core.LinearOperator;

/**
 * Conductors among dielectrics. The potential is S σ with the whole charge σ, free and bound. Since
 * the field beside a triangle is ±σ/2 − K′σ along its normal, the free charge is
 *
 * <pre>q = (ε₊ + ε₋)/2 · M σ − (ε₊ − ε₋) K′σ.</pre>
 *
 * On conductors G σ = M·1 or 0, and on interfaces q = 0.
 */
public final class DielectricProblem {
  private DielectricProblem() {}

  public static Capacitance solve(Setup given, Map<String, Double> permittivities) {
    if (given.degree() != Setup.FLAT) {
      throw new IllegalArgumentException("dielectrics take no degree");
    }
    given.requireSurface(false);
    Conductors conductors = new Conductors(given, permittivities.keySet());
    Media media = new Media(given.assembler(), permittivities, conductors);
    DoubleSummaryStatistics range =
        DoubleStream.concat(
                DoubleStream.of(1), permittivities.values().stream().mapToDouble(value -> value))
            .summaryStatistics();
    // Free and bound charge cancel by the contrast.
    Setup setup = given.tightened(3 * range.getMin() / range.getMax());
    double[] areas = setup.gram(1).areas();
    int n = areas.length;
    double[] onConductor = new double[n];
    double[] mean = new double[n];
    double[] jump = new double[n];
    double[] weight = new double[n];
    for (int t = 0; t < n; t++) {
      onConductor[t] = conductors.holds(t) ? 1 : 0;
      mean[t] = (media.front(t) + media.back(t)) / 2 * areas[t];
      // Interfaces that overlap share the jump, and a conductor leaves it to them.
      jump[t] =
          (media.back(t) - media.front(t))
              * (media.layers(t) == 0 ? 1 : (1 - onConductor[t]) / media.layers(t));
      weight[t] = (1 - onConductor[t]) * Math.pow(areas[t], 1.5) / mean[t] / 4;
    }
    Equation equation = new Equation(setup, 1);
    double[] ones = Entries.filled(n, 1);
    H2Matrix potential =
        equation.assemble(Integrand.of(Kernels.laplace(), Layer.SINGLE)).scaled(onConductor, ones);
    H2Matrix charge =
        equation
            .assemble(Integrand.of(Kernels.laplace(), Layer.DOUBLE))
            .transpose()
            .scaled(jump, ones)
            .plusDiagonal(mean);
    // The weights give the rows of interfaces the size of G's.
    H2Matrix balance = charge.scaled(weight, ones);
    Equation.Solved solved =
        equation.solve(
            LinearOperator.sum(potential, balance),
            equation.factorSum(potential, balance).inverse(),
            conductors.potentials());
    return conductors.capacitance(solved, charge::apply);
  }
}
