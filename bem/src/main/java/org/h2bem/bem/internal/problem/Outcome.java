package org.h2bem.bem.internal.problem;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.WeakHashMap;
import java.util.stream.IntStream;
import org.h2bem.bem.BoundarySolution;
import org.h2bem.bem.Capacitance;
import org.h2bem.bem.SolveStatistics;
import org.h2bem.bem.Solved;
import org.h2bem.bem.internal.polynomial.Dubiner;
import org.h2bem.bem.internal.space.Density;
import org.h2bem.bem.internal.space.Entries;
import org.h2bem.core.ComplexVector;
import org.h2bem.mesh.Mesh;
import org.jspecify.annotations.Nullable;

/**
 * A solved problem.
 *
 * @param densities what was solved for; for capacitances, one for each conductor at the potential 1
 * @param trace the solution on the surface, where that is a second result
 * @param wave what was scattered; null for other problems
 */
public record Outcome(
    Representation field,
    List<Density> densities,
    SolveStatistics statistics,
    boolean resonant,
    @Nullable Density trace,
    @Nullable PlaneWave wave) {
  /**
   * A {@link Capacitance} is a released record, so what it lacks is kept beside it, by its array of
   * densities.
   */
  private static final Map<double[][], Outcome> OF_CAPACITANCE =
      Collections.synchronizedMap(new WeakHashMap<>());

  Outcome(Representation field, Density density, SolveStatistics statistics, boolean resonant) {
    this(field, List.of(density), statistics, resonant, null, null);
  }

  /** Of any solution that a solver has returned. */
  public static Optional<Outcome> of(Solved solution) {
    return solution instanceof BoundarySolution solved
        ? Optional.of(solved.outcome())
        : Optional.ofNullable(OF_CAPACITANCE.get(((Capacitance) solution).densities()));
  }

  public Capacitance asCapacitance(List<String> names, double[][] matrix) {
    double[][] means =
        densities.stream().map(density -> density.means().real()).toArray(double[][]::new);
    OF_CAPACITANCE.put(means, this);
    return new Capacitance(names, matrix, means, statistics);
  }

  Outcome scattering(PlaneWave incident) {
    return new Outcome(field, densities, statistics, resonant, trace, incident);
  }

  /** The sum of the densities. */
  public Density density() {
    return densities.stream().reduce(Density::plus).orElseThrow();
  }

  /** The density's integral over each part, by component. */
  public ComplexVector partTotals() {
    Mesh mesh = field.assembler().mesh();
    int d = field.kernel().dimension();
    return Entries.map(
        density().integrals(),
        values -> {
          double[] sums = new double[d * mesh.partNames().size()];
          for (int k = 0; k < values.length; k++) {
            sums[d * mesh.part(k / d) + k % d] += values[k];
          }
          return sums;
        });
  }

  public ComplexVector total() {
    int d = field.kernel().dimension();
    return Entries.map(
        partTotals(),
        parts ->
            IntStream.range(0, d)
                .mapToDouble(
                    c ->
                        IntStream.range(0, parts.length / d)
                            .mapToDouble(p -> parts[d * p + c])
                            .sum())
                .toArray());
  }

  /** ∫ |F|² over all directions, if an undamped plane wave was scattered. */
  public OptionalDouble crossSection() {
    if (wave == null || wave.damping() != 0) {
      return OptionalDouble.empty();
    }
    FarField far = field.farField(wave.k());
    return OptionalDouble.of(
        wave.absorbed() ? far.scatteredPower() : far.crossSection(wave.direction()));
  }

  /** The coefficients of the densities' space, with all components. */
  public int unknowns() {
    Density density = densities.get(0);
    return density.dimension()
        * density.panels().size()
        * Dubiner.count(density.shapes().degree() - (density.shapes().nodal() ? 1 : 0));
  }
}
