package org.h2bem.bem.internal.problem;

import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.h2bem.bem.SolveStatistics;
import org.h2bem.bem.internal.polynomial.Dubiner;
import org.h2bem.bem.internal.space.Density;
import org.h2bem.bem.internal.space.Entries;
import org.h2bem.core.ComplexVector;
import org.h2bem.mesh.Mesh;
import org.joml.Vector3d;
import org.jspecify.annotations.Nullable;

/**
 * A solved problem.
 *
 * @param densities what was solved for; for capacitances, one for each conductor at the potential 1
 * @param trace the solution on the surface, where that is a second result
 * @param wave what was scattered; null for other problems
 * @param circuit the charges of conductors; null for other problems
 */
public record Outcome(
    Representation field,
    List<Density> densities,
    SolveStatistics statistics,
    boolean resonant,
    @Nullable Density trace,
    @Nullable Wave wave,
    @Nullable Circuit circuit) {
  Outcome scattering(Wave incident) {
    return new Outcome(field, densities, statistics, resonant, trace, incident, null);
  }

  /** The mesh of the densities. That of the field may hold the images in a plane too. */
  public Mesh mesh() {
    Mirror mirror = field.rest().mirror();
    return mirror == null ? field.assembler().mesh() : mirror.half().mesh();
  }

  /** The sum of the densities. */
  public Density density() {
    return densities.stream().reduce(Density::plus).orElseThrow();
  }

  /** The density's integral over each part, by component. */
  public ComplexVector partTotals() {
    Mesh mesh = mesh();
    int d = field.dimension();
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
    int d = field.dimension();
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

  /**
   * ∫ |F|² over all directions on the body's side of a plane, if an undamped plane wave was
   * scattered.
   */
  public OptionalDouble crossSection() {
    if (wave == null || wave.damping() != 0 || wave.kind() == Wave.Kind.OTHER) {
      return OptionalDouble.empty();
    }
    FarField far = field.farField(wave.k());
    return OptionalDouble.of(
        wave.kind() == Wave.Kind.LOSSLESS
            ? far.crossSection(wave)
            : far.scatteredPower()
                / (field.rest().mirror() == null ? 1 : field.rest().mirror().copies()));
  }

  /** 4π |F|² against the direction of an undamped, electric plane wave. */
  public OptionalDouble radarCrossSection() {
    return wave == null
            || !field.isElectric()
            || wave.damping() != 0
            || wave.kind() == Wave.Kind.OTHER
        ? OptionalDouble.empty()
        : OptionalDouble.of(
            4 * Math.PI * field.farField(wave.k()).power(wave.direction().negate(new Vector3d())));
  }

  /** The coefficients of the densities' space, with all components. */
  public int unknowns() {
    if (field.isElectric()) {
      return statistics.size();
    }
    Density density = densities.get(0);
    return density.dimension()
        * density.panels().size()
        * Dubiner.count(density.shapes().degree() - (density.shapes().nodal() ? 1 : 0));
  }
}
