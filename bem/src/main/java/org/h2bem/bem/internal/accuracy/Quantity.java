package org.h2bem.bem.internal.accuracy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.h2bem.bem.Answer;
import org.h2bem.bem.internal.kernel.Kelvin;
import org.h2bem.bem.internal.problem.Circuit;
import org.h2bem.bem.internal.problem.Outcome;
import org.h2bem.bem.internal.problem.Stresses;
import org.h2bem.bem.internal.space.Entries;
import org.h2bem.core.ComplexVector;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.mesh.Mesh;

/**
 * One part of an {@link Answer}: items of some components each, and for each item the scale of its
 * error.
 *
 * @param gross the size of the terms that it is the sum of; 0 where the scales allow for that
 * @param floor the scale of its error if it cannot be told from zero; 0 if that is its own
 */
public record Quantity(
    String name, ComplexVector values, double[] scales, double gross, double floor) {
  /** Below this share of the integral of the density's modulus, a total has cancelled. */
  private static final double CANCELLED = 0.1;

  /**
   * Values are refined until their bound is this share of the accuracy, against their terms or the
   * data, before they count as zero.
   */
  private static final double ZERO = 0.01;

  /**
   * A part without a density, such as an insulated wall, is held against this share of the whole.
   */
  private static final double EMPTY_PART = 1e-3;

  Quantity(String name, ComplexVector values, double[] scales) {
    this(name, values, scales, 0, 0);
  }

  /** All that a problem is asked for. */
  public static List<Quantity> all(Outcome outcome, double[][] points, boolean gradients) {
    List<Quantity> all = new ArrayList<>();
    Circuit circuit = outcome.circuit();
    if (circuit == null) {
      outcome.crossSection().ifPresent(value -> all.add(number("cross_section", value)));
      // A body may send nothing back, so that is held against what it scatters at all.
      outcome
          .radarCrossSection()
          .ifPresent(
              value ->
                  all.add(
                      new Quantity(
                          "radar_cross_section",
                          ComplexVector.of(new double[] {value}),
                          new double[] {Math.max(value, CANCELLED * all.get(0).scales[0])})));
      // A current's total counts only where there is no cross section to judge it by.
      all.addAll(outcome.field().isElectric() && !all.isEmpty() ? List.of() : totals(outcome));
    } else {
      if (!circuit.names().isEmpty()) {
        all.add(capacitance(circuit.matrix()));
        all.add(
            number("total", Arrays.stream(circuit.matrix()).flatMapToDouble(Arrays::stream).sum()));
      }
      circuit
          .more()
          .forEach(
              (name, more) ->
                  all.add(
                      new Quantity(
                          name,
                          ComplexVector.of(more.values()),
                          Entries.filled(more.values().length, more.scale()))));
    }
    if (points.length > 0) {
      ComplexVector values = outcome.field().valuesAt(points);
      double[] gross = outcome.field().gross(points);
      double ceiling = outcome.field().ceiling();
      all.add(atPoints("values", values, points.length, gross[0], ceiling));
      if (gradients) {
        ComplexVector slopes = outcome.field().gradientsAt(points);
        double steepest = ceiling / outcome.density().panels().radius();
        all.add(atPoints("gradients", slopes, points.length, gross[1], steepest));
        double modulus = Kelvin.modulus(outcome.field().kernel());
        Stresses.of(outcome.field(), points, slopes)
            .ifPresent(
                found -> {
                  Quantity stress =
                      atPoints(
                          "stress",
                          found.stress(),
                          points.length,
                          modulus * gross[1],
                          modulus * steepest);
                  all.add(stress);
                  if (outcome.field().kernel() instanceof Kelvin fluid && fluid.nu() == 0.5) {
                    all.add(
                        new Quantity(
                            "pressure",
                            found.pressure(),
                            stress.scales,
                            stress.gross,
                            stress.floor));
                  }
                });
      }
    }
    return all;
  }

  Quantity with(ComplexVector others) {
    return new Quantity(name, others, scales, gross, floor);
  }

  /** How many times the relative errors of its terms are magnified. */
  double magnification() {
    return gross == 0 ? 1 : Math.max(1, gross / Math.max(Dense.NEGLIGIBLE, scales[0]));
  }

  /** The largest of its items, over that item's scale. */
  double relativeSize() {
    return size(values);
  }

  /** Zeros, with each scale times a factor. */
  Quantity asZero(double factor) {
    return new Quantity(
        name,
        ComplexVector.of(new double[values.size()]),
        Entries.scaled(scales, factor),
        gross,
        floor);
  }

  /** The same values against the floor. */
  Quantity onFloor() {
    return new Quantity(name, values, Entries.filled(scales.length, floor), gross, floor);
  }

  public static Answer answer(List<Quantity> quantities) {
    return answer(quantities, Set.of());
  }

  static Answer answer(List<Quantity> quantities, Set<String> zeros) {
    Map<String, ComplexVector> values = new LinkedHashMap<>();
    quantities.forEach(quantity -> values.put(quantity.name, quantity.values));
    Map<String, Double> scales = new LinkedHashMap<>();
    quantities.forEach(
        quantity -> scales.put(quantity.name, Arrays.stream(quantity.scales).max().orElse(0)));
    return new Answer(
        Collections.unmodifiableMap(values), Collections.unmodifiableMap(scales), zeros);
  }

  private static Quantity capacitance(double[][] matrix) {
    int n = matrix.length;
    return new Quantity(
        "capacitance",
        ComplexVector.of(Arrays.stream(matrix).flatMapToDouble(Arrays::stream).toArray()),
        IntStream.range(0, n * n)
            .mapToDouble(k -> Math.sqrt(Math.abs(matrix[k / n][k / n] * matrix[k % n][k % n])))
            .toArray());
  }

  private static Quantity number(String name, double value) {
    return new Quantity(
        name, ComplexVector.of(new double[] {value}), new double[] {Math.abs(value)});
  }

  private static List<Quantity> totals(Outcome outcome) {
    Mesh mesh = outcome.mesh();
    double[] sizes = lengths(outcome.density().integrals(), mesh.triangleCount());
    double[] moduli = new double[mesh.partNames().size()];
    for (int t = 0; t < sizes.length; t++) {
      moduli[mesh.part(t)] += sizes[t];
    }
    double whole = Arrays.stream(moduli).sum();
    double[] parts = lengths(outcome.partTotals(), moduli.length);

    Arrays.setAll(
        parts, p -> Math.max(parts[p], CANCELLED * Math.max(moduli[p], EMPTY_PART * whole)));
    return List.of(
        new Quantity(
            "total",
            outcome.total(),
            new double[] {Math.max(lengths(outcome.total(), 1)[0], CANCELLED * whole)}),
        new Quantity("part_totals", outcome.partTotals(), parts));
  }

  private static Quantity atPoints(
      String name, ComplexVector values, int points, double gross, double ceiling) {
    return new Quantity(
        name,
        values,
        Entries.filled(points, Arrays.stream(lengths(values, points)).max().orElse(0)),
        gross,
        ZERO * Math.min(gross, ceiling));
  }

  /** The length of each of so many items. */
  static double[] lengths(ComplexVector vector, int items) {
    double[] moduli = Entries.moduli(vector);
    double[] lengths = new double[items];
    for (int k = 0; k < moduli.length; k++) {
      int item = k / (moduli.length / items);
      lengths[item] = Math.hypot(lengths[item], moduli[k]);
    }
    return lengths;
  }

  /** A change of this quantity with each item over its scale. */
  ComplexVector relative(ComplexVector change) {
    return Entries.weighted(
        change,
        IntStream.range(0, change.size())
            .mapToDouble(
                k -> 1 / Math.max(Dense.NEGLIGIBLE, scales[k / (change.size() / scales.length)]))
            .toArray());
  }

  /** The largest relative error that a change stands for. */
  double size(ComplexVector change) {
    return Arrays.stream(lengths(relative(change), scales.length)).max().orElse(0);
  }
}
