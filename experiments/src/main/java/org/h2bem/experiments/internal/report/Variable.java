package org.h2bem.experiments.internal.report;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.h2bem.experiments.internal.input.ParameterValues;
import org.h2bem.experiments.internal.study.Key;
import org.h2bem.plots.internal.LineChart.Scale;

/**
 * What a chart can have on an axis or in its legend: a setting, a parameter or a measured figure.
 *
 * @param words its name for people
 * @param unit empty for a pure number
 * @param scale of its axis, unless the values ask for another
 * @param text its value as text; empty for a case that has none
 * @param phrase the same for a legend, with its name where that is needed
 */
record Variable(
    String key,
    String words,
    String unit,
    Scale scale,
    boolean isSetting,
    Function<Entry, String> text,
    Function<Entry, String> phrase) {
  /** Values that spread by more than this factor get a logarithmic axis. */
  private static final double WIDE = 50;

  static Variable setting(Facet facet) {
    Scale scale =
        switch (facet) {
          case N, LEAF_SIZE -> Scale.SIZE;
          case EPS, ASSEMBLY_EPS, FACTOR_EPS, RESIDUAL, ACCURACY -> Scale.DECADES;
          case THREADS, DEGREE, SEED -> Scale.COUNT;
          default -> Scale.CLOSE;
        };
    String words =
        switch (facet) {
          case N -> "unknowns n";
          case EPS -> "tolerance \u03b5";
          case ASSEMBLY_EPS -> "tolerance of the assembly";
          case FACTOR_EPS -> "tolerance of the factorisation";
          case ETA -> "admissibility \u03b7";
          default -> facet.key().replace('_', ' ');
        };
    return new Variable(
        facet.key(),
        words,
        "",
        scale,
        true,
        facet == Facet.STUDY ? Entry::tableTitle : facet::of,
        facet == Facet.STUDY ? Entry::tableTitle : entry -> Facet.describe(entry, List.of(facet)));
  }

  static Variable parameter(String name) {
    Function<Entry, String> text =
        entry ->
            Optional.ofNullable(entry.settings().params().get(name)).map(Facet::number).orElse("");
    return new Variable(
        name,
        name.equals("k") ? "wave number k" : "parameter " + name,
        "",
        Scale.CLOSE,
        true,
        text,
        text.andThen(value -> value.isEmpty() ? "" : name + " = " + value));
  }

  /**
   * @param value NaN for a case that has none
   */
  static Variable figure(String key, String words, String unit, ToDoubleFunction<Entry> value) {
    Function<Entry, String> text =
        entry ->
            Double.isNaN(value.applyAsDouble(entry))
                ? ""
                : Double.toString(value.applyAsDouble(entry));
    return new Variable(
        key,
        words,
        unit,
        key.matches(".*(error|residual)")
            ? Scale.DECADES
            : key.equals("unknowns") ? Scale.SIZE : Scale.LINEAR,
        false,
        text,
        text.andThen(number -> words + " " + number));
  }

  /** NaN if the case has no value, or one that is no number. */
  double number(Entry entry) {
    String value =
        key.equals(Facet.ASSEMBLY_EPS.key())
            ? entry.settings().text(Key.ASSEMBLY_EPS)
            : text.apply(entry);
    return ParameterValues.isReal(value) ? Double.parseDouble(value) : Double.NaN;
  }

  boolean isNumeric(List<Entry> entries) {
    return entries.stream()
        .allMatch(entry -> text.apply(entry).isEmpty() || !Double.isNaN(number(entry)));
  }

  /** Divided by n, in a unit that suits that. */
  Variable perUnknown() {
    boolean counted = key.endsWith("flops");
    double factor = unit.equals("s") ? 1e6 : unit.equals("MB") ? 1024 : counted ? 1e-6 : 1;
    return figure(
        key,
        words + " per unknown",
        unit.equals("s") ? "\u00b5s" : unit.equals("MB") ? "KB" : counted ? "millions" : unit,
        entry -> factor * number(entry) / Math.max(1, entry.result().n()));
  }

  Variable on(Scale other) {
    return new Variable(key, words, unit, other, isSetting, text, phrase);
  }

  /** With the scale that suits some values. */
  Variable fitted(DoubleSummaryStatistics values) {
    boolean wide = values.getMin() > 0 && values.getMax() > WIDE * values.getMin();
    return scale.isLogarithmic()
        ? this
        : wide
            ? on(Scale.DECADES)
            : scale == Scale.LINEAR && values.getMin() < 0 ? on(Scale.CLOSE) : this;
  }

  String label() {
    return words + (unit.isEmpty() ? "" : " / " + unit);
  }
}
