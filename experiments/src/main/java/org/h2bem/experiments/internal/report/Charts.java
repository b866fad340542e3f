package org.h2bem.experiments.internal.report;

import static java.util.Objects.requireNonNull;

import com.google.gson.JsonArray;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.h2bem.experiments.internal.study.Key;
import org.h2bem.experiments.internal.study.Task;
import org.h2bem.plots.internal.BarChart;
import org.h2bem.plots.internal.BlockPicture;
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
    figures.putAll(DegreeCharts.of(entries));
    figures.putAll(new RuntimeCharts(entries).figures());
    figures.put("phases", phases(entries));
    List<Entry> products = entries.stream().filter(entry -> entry.has("rel_error")).toList();
    if (products.stream().map(Facet.EPS::of).distinct().count() > 1) {
      figures.put("error", error(Groups.of(products, Facet.N, Facet.EPS)));
    }
    if (!products.isEmpty()) {
      figures.put("ranks", ranks(Groups.of(products, Facet.N)));
    }
    products.stream()
        .filter(entry -> entry.result().blocks() != null)
        .max(Comparator.comparingInt(entry -> entry.result().n()))
        .ifPresent(entry -> figures.putAll(pictures(entry)));
    return figures;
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
        RuntimeCharts.SIZE,
        new Axis(all.get(0).column().title(), all.get(0).isError() ? Scale.DECADES : Scale.CLOSE),
        curves);
  }

  private static Figure phases(List<Entry> entries) {
    List<Task.Column> phases =
        entries.stream()
            .flatMap(entry -> entry.settings().task().phases().stream())
            .distinct()
            .toList();
    Map<String, List<Entry>> groups = Groups.of(entries).byName();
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
                                            e.has(phase.key())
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

  /** For each tolerance, the worst over all sizes. */
  private static Figure error(Groups groups) {
    List<Curve> curves = new ArrayList<>();
    Map<Double, Double> bound = new TreeMap<>();
    int family = 0;
    for (Map.Entry<String, List<Entry>> group : groups.drawn()) {
      Map<Double, Double> whole = new TreeMap<>();
      Map<Double, Double> blocks = new TreeMap<>();
      for (Entry entry : group.getValue()) {
        double eps = entry.settings().number(Key.EPS);
        Stream.of(eps / 3, eps * 3).forEach(x -> bound.put(x, x));
        whole.merge(eps, entry.figure("rel_error"), Math::max);
        entry
            .result()
            .figure("max_block_error")
            .ifPresent(worst -> blocks.merge(eps, worst, Math::max));
      }
      curves.add(Curve.of(group.getKey() + ": whole matrix", Kind.MEASURED, family, whole));
      if (!blocks.isEmpty()) {
        curves.add(Curve.of(group.getKey() + ": worst block", Kind.QUOTED, family, blocks));
      }
      family++;
    }
    curves.add(Curve.of("error = tolerance", Kind.MODEL, BLACK, bound));
    return LineChart.of(
        groups.title("Error against tolerance"),
        new Axis("tolerance \u03b5 (relative)", Scale.DECADES),
        new Axis("spectral error (relative)", Scale.DECADES),
        curves);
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
              group.getKey() + ", n = " + largest.result().n(),
              Kind.MEASURED,
              curves.size(),
              points));
    }
    return LineChart.of(
        groups.title("Ranks of the result's row basis"),
        new Axis("level of the cluster tree (0 is the root)", Scale.COUNT),
        new Axis("mean rank / vectors", Scale.LINEAR),
        curves);
  }

  private static Map<String, Figure> pictures(Entry entry) {
    List<double[]> blocks = requireNonNull(entry.result().blocks());
    double eps = entry.settings().number(Key.EPS);
    String name =
        Groups.shortened(
            Facet.describe(
                entry,
                List.of(Facet.MESH, Facet.KERNEL, Facet.LAYER, Facet.METHOD, Facet.EPS, Facet.N)));
    double maxRank = Math.max(1, blocks.stream().mapToDouble(block -> block[4]).max().orElse(1));
    String worst =
        String.format(
            Locale.ROOT, "; worst block %.2f \u03b5", entry.figure("max_block_error") / eps);
    Map<String, Figure> figures = new LinkedHashMap<>();
    figures.put(
        "blocks",
        BlockPicture.of(
            "Blocks of the product and their ranks",
            name + "; grey blocks are dense",
            "rank / vectors",
            maxRank,
            cells(blocks, block -> block[4] < 0 ? Double.NaN : block[4])));
    figures.put(
        "block-errors",
        BlockPicture.of(
            "Each block's error, relative to the tolerance",
            name + worst,
            "relative error of the block / \u03b5 (the bound is 1)",
            1,
            cells(blocks, block -> block[5] / eps)));
    return figures;
  }

  private static List<BlockPicture.Cell> cells(
      List<double[]> blocks, ToDoubleFunction<double[]> value) {
    return blocks.stream()
        .map(
            b ->
                new BlockPicture.Cell(
                    (int) b[0], (int) b[1], (int) b[2], (int) b[3], value.applyAsDouble(b)))
        .toList();
  }
}
