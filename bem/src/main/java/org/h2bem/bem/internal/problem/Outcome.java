package org.h2bem.bem.internal.problem;

import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.h2bem.bem.SolveStatistics;
import org.h2bem.bem.internal.space.Entries;
import org.h2bem.core.ComplexVector;
import org.h2bem.mesh.Mesh;
import org.jspecify.annotations.Nullable;

/**
 * A solved problem.
 *
 * @param density what was solved for, as its mean on each triangle
 * @param trace the solution's mean on each triangle, where that is a second result
 * @param wave what was scattered; null for other problems
 */
public record Outcome(
    Representation field,
    ComplexVector density,
    SolveStatistics statistics,
    boolean resonant,
    @Nullable ComplexVector trace,
    @Nullable PlaneWave wave) {
  Outcome(
      Representation field, ComplexVector density, SolveStatistics statistics, boolean resonant) {
    this(field, density, statistics, resonant, null, null);
  }

  Outcome scattering(PlaneWave incident) {
    return new Outcome(field, density, statistics, resonant, trace, incident);
  }

  /** The density's integral over each part, by component. */
  public ComplexVector partTotals() {
    Mesh mesh = field.assembler().mesh();
    int d = field.kernel().dimension();
    return Entries.map(
        density,
        values -> {
          double[] sums = new double[d * mesh.partNames().size()];
          for (int k = 0; k < values.length; k++) {
            sums[d * mesh.part(k / d) + k % d] += mesh.area(k / d) * values[k];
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
}
