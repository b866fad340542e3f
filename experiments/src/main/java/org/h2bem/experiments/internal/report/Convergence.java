package org.h2bem.experiments.internal.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.h2bem.experiments.internal.study.Task;

/**
 * A figure over refinements of one mesh. With h = 1/√n, three values fix the model v + c·hᵖ.
 *
 * @param name the case
 * @param column the figure
 * @param values by n
 */
record Convergence(String name, Task.Column column, Map<Double, Double> values) {
  private static final double LOWEST_ORDER = 0.2;
  private static final double HIGHEST_ORDER = 10;

  /** v and p. */
  record Fit(double limit, double order) {}

  /** One for each case that was run at several sizes. */
  static List<Convergence> of(List<Entry> entries) {
    List<Entry> finished =
        entries.stream()
            .filter(entry -> entry.result().succeeded() && figure(entry).isPresent())
            .toList();
    List<Convergence> all = new ArrayList<>();
    Groups.of(finished, List.of(Variable.setting(Facet.N)))
        .byName()
        .forEach(
            (name, group) -> {
              Task.Column column = figure(group.get(0)).orElseThrow();
              Map<Double, Double> values = new TreeMap<>();
              Groups.overSize(
                      group.stream().filter(entry -> entry.has(column.key())).toList(),
                      entry -> entry.figure(column.key()))
                  .forEach((n, point) -> values.put(n, point.value()));
              if (values.size() > 1) {
                all.add(new Convergence(name, column, values));
              }
            });
    return all;
  }

  private static Optional<Task.Column> figure(Entry entry) {
    return entry.settings().task().convergent(entry.result().measured());
  }

  /** An error tends to zero. */
  boolean isError() {
    return column.key().endsWith("error");
  }

  /**
   * From the finest meshes, if their values converge. Where the limits of successive triples
   * converge in their turn, they are extrapolated once more, which removes the error's second term.
   */
  Optional<Fit> fit() {
    double[] n = values.keySet().stream().mapToDouble(size -> size).toArray();
    double[] v = values.values().stream().mapToDouble(value -> value).toArray();
    int last = n.length - 1;
    if (isError()) {
      return Optional.of(
              new Fit(0, 2 * Math.log(v[last - 1] / v[last]) / Math.log(n[last] / n[last - 1])))
          .filter(fit -> Double.isFinite(fit.order));
    }
    double[] limits =
        IntStream.range(0, n.length)
            .mapToDouble(k -> through(n, v, k).map(Fit::limit).orElse(Double.NaN))
            .toArray();
    return through(n, v, last)
        .map(
            first ->
                new Fit(
                    through(n, limits, last)
                        .filter(second -> second.order > first.order)
                        .orElse(first)
                        .limit,
                    first.order));
  }

  /** The model through the three values up to an index. */
  private static Optional<Fit> through(double[] n, double[] v, int k) {
    if (k < 2) {
      return Optional.empty();
    }
    double seen = (v[k - 1] - v[k - 2]) / (v[k] - v[k - 1]);
    DoubleUnaryOperator expected =
        p ->
            (Math.pow(n[k] / n[k - 2], p / 2) - Math.pow(n[k] / n[k - 1], p / 2))
                / (Math.pow(n[k] / n[k - 1], p / 2) - 1);
    double low = LOWEST_ORDER;
    double high = HIGHEST_ORDER;
    if (!(seen > expected.applyAsDouble(low) && seen < expected.applyAsDouble(high))) {
      return Optional.empty();
    }
    while (high - low > 1e-12) {
      double middle = (low + high) / 2;
      boolean above = expected.applyAsDouble(middle) > seen;
      low = above ? low : middle;
      high = above ? middle : high;
    }
    return Optional.of(
        new Fit(v[k] + (v[k] - v[k - 1]) / (Math.pow(n[k] / n[k - 1], low / 2) - 1), low));
  }

  /** The order and the limit in words. */
  Optional<String> finding() {
    return fit()
        .map(
            fit ->
                String.format(Locale.ROOT, "observed order %.2f in h", fit.order)
                    + (isError()
                        ? ""
                        : ", extrapolated "
                            + String.format(Locale.ROOT, column.pattern(), fit.limit)));
  }

  Optional<String> summary() {
    return finding().map(finding -> name + ": " + column.title() + " has the " + finding);
  }
}
