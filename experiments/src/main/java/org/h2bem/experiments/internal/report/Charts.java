package org.h2bem.experiments.internal.report;

import static java.util.Objects.requireNonNull;

import com.google.gson.JsonArray;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.h2bem.experiments.internal.io.BlockPictures;
import org.h2bem.experiments.internal.study.Key;
import org.h2bem.experiments.internal.study.Task;
import org.h2bem.plots.internal.BarChart;
import org.h2bem.plots.internal.Figure;
import org.h2bem.plots.internal.LineChart;
import org.h2bem.plots.internal.LineChart.Axis;
import org.h2bem.plots.internal.LineChart.Curve;
import org.h2bem.plots.internal.LineChart.Kind;
import org.h2bem.plots.internal.LineChart.Scale;

/** The charts of some successful results. Repeats enter by their median. */
final class Charts {
  /** The palette's last colour. */
  static final int BLACK = 6;

  /** More bars than this cannot be read; the tables hold them all. */
  private static final int MAX_BARS = 48;

  private Charts() {}

  /** By file name. A chart that would have nothing to show is left out. */
  static Map<String, Figure> of(List<Entry> entries) {
    Map<String, Figure> figures = new LinkedHashMap<>();
    Convergence.of(entries).stream()
        .collect(
            Collectors.groupingBy(
                series -> series.column().key(), LinkedHashMap::new, Collectors.toList()))
        .forEach(
            (key, series) ->
                figures.put(
                    figures.isEmpty() ? "convergence" : "convergence-" + key, convergence(series)));
    figures.putAll(SweepCharts.of(entries));
    figures.put("phases", phases(entries));
    List<Entry> ranked =
        entries.stream().filter(entry -> entry.result().measured().has("mean_ranks")).toList();
    if (!ranked.isEmpty()) {
      // Of many tolerances, the middle one shows enough.
      figures.put(
          "ranks",
          ranks(
              Groups.of(
                  Groups.of(ranked, List.of(Variable.setting(Facet.N))).byName().size() > BLACK + 1
                      ? atMiddleTolerance(ranked)
                      : ranked,
                  List.of(Variable.setting(Facet.N)))));
    }
    figures.putAll(
        pictures(entries.stream().filter(entry -> entry.result().blocks() != null).toList()));
    return figures;
  }

  private static List<Entry> atMiddleTolerance(List<Entry> entries) {
    List<String> all = entries.stream().map(Facet.EPS::of).distinct().toList();
    return entries.stream()
        .filter(entry -> Facet.EPS.of(entry).equals(all.get(all.size() / 2)))
        .toList();
  }

  /**
   * Of the largest case that was held against the dense product; the errors also of those with its
   * other methods and controls.
   */
  private static Map<String, Figure> pictures(List<Entry> checked) {
    if (checked.isEmpty()) {
      return Map.of();
    }
    Entry largest =
        Collections.max(
            atMiddleTolerance(checked),
            Comparator.<Entry>comparingInt(entry -> entry.result().n())
                .thenComparing(entry -> Facet.CONTROL.of(entry).equals("block")));
    Collection<Entry> rivals =
        Groups.of(checked, Stream.of(Facet.METHOD, Facet.CONTROL).map(Variable::setting).toList())
            .byName()
            .values()
            .stream()
            .filter(group -> group.contains(largest))
            .findFirst()
            .orElseThrow()
            .stream()
            .collect(
                Collectors.toMap(
                    Charts::caption, entry -> entry, (first, second) -> first, LinkedHashMap::new))
            .values();
    return new TreeMap<>(
        Map.of(
            "blocks",
            BlockPictures.ranks(
                "the product", caption(largest), requireNonNull(largest.result().blocks())),
            "block-errors",
            Figure.beside(
                "Each block's relative error",
                rivals.stream()
                    .limit(9)
                    .map(
                        entry ->
                            BlockPictures.errors(
                                caption(entry),
                                requireNonNull(entry.result().blocks()),
                                entry.settings().number(Key.EPS)))
                    .toList())));
  }

  private static String caption(Entry entry) {
    return Groups.shortened(
        Facet.describe(
            entry,
            List.of(
                Facet.METHOD,
                Facet.CONTROL,
                Facet.MESH,
                Facet.POINTS,
                Facet.KERNEL,
                Facet.PARAMS,
                Facet.LAYER,
                Facet.EPS,
                Facet.N)));
  }

  private static Figure convergence(List<Convergence> all) {
    List<Curve> curves = new ArrayList<>();
    for (int family = 0; family < Math.min(BLACK + 1, all.size()); family++) {
      Convergence series = all.get(family);
      curves.add(Curve.of(series.name(), Kind.MEASURED, family, series.values()));
      Optional<Convergence.Fit> fit = series.fit();
      if (fit.isPresent()) {
        double finest = Collections.max(series.values().keySet());
        double last = requireNonNull(series.values().get(finest));
        curves.add(
            Curve.of(
                series.finding().orElseThrow(),
                Kind.MODEL,
                family,
                series.values().keySet().stream()
                    .collect(
                        Collectors.toMap(
                            n -> n,
                            n ->
                                series.isError()
                                    ? last * Math.pow(finest / n, fit.get().order() / 2)
                                    : fit.get().limit()))));
      }
    }
    return LineChart.of(
        "Convergence under refinement",
        new Axis("unknowns n", Scale.SIZE),
        new Axis(all.get(0).column().title(), all.get(0).isError() ? Scale.DECADES : Scale.CLOSE),
        curves);
  }

  private static Figure phases(List<Entry> entries) {
    List<Task.Column> phases =
        entries.stream()
            .flatMap(entry -> entry.settings().task().phases(entry.result().measured()).stream())
            .distinct()
            .toList();
    Map<String, List<Entry>> groups = Groups.of(entries, List.of()).byName();
    Map<String, double[]> bars = new LinkedHashMap<>();
    groups.entrySet().stream()
        .limit(MAX_BARS)
        .forEach(
            group ->
                bars.put(
                    group.getKey(),
                    phases.stream()
                        .mapToDouble(
                            phase ->
                                Groups.median(
                                        group.getValue(),
                                        e ->
                                            e.settings()
                                                        .task()
                                                        .phases(e.result().measured())
                                                        .contains(phase)
                                                    && e.has(phase.key())
                                                ? 1e6 * e.perUnknown(phase.key())
                                                : 0)
                                    .value())
                        .toArray()));
    return BarChart.of(
        "Time by phase" + (groups.size() > MAX_BARS ? " (first " + MAX_BARS + " cases)" : ""),
        "time per unknown / \u00b5s",
        phases.stream().map(Task.Column::title).toList(),
        bars);
  }

  /** For each group, at its largest size. */
  private static Figure ranks(Groups groups) {
    List<Curve> curves = new ArrayList<>();
    for (Map.Entry<String, List<Entry>> group : groups.drawn()) {
      Entry largest =
          Collections.max(group.getValue(), Comparator.comparingInt(entry -> entry.result().n()));
      Map<Double, Double> points = new TreeMap<>();
      if (largest.result().measured().get("mean_ranks") instanceof JsonArray ranks) {
        ranks.forEach(rank -> points.put((double) points.size(), rank.getAsDouble()));
      }
      curves.add(
          Curve.of(
              group.getKey()
                  + (groups.byName().values().stream()
                              .flatMap(List::stream)
                              .map(Facet.N::of)
                              .distinct()
                              .count()
                          > 1
                      ? ", n = " + largest.result().n()
                      : ""),
              Kind.MEASURED,
              curves.size(),
              points));
    }
    return LineChart.of(
        groups.title(
            "Ranks of the row basis"
                + Optional.of(
                        groups.byName().values().stream()
                            .flatMap(List::stream)
                            .map(Facet.EPS::of)
                            .distinct()
                            .toList())
                    .filter(all -> all.size() == 1)
                    .map(all -> " at \u03b5 = " + all.get(0))
                    .orElse("")),
        new Axis("level of the cluster tree (0 is the root)", Scale.COUNT),
        new Axis("mean rank", Scale.LINEAR),
        curves);
  }
}
