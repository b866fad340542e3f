package org.h2bem.experiments.internal.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.h2bem.experiments.internal.study.Task;
import org.h2bem.plots.internal.Figure;
import org.h2bem.plots.internal.LineChart;

/** The answer of a solve against the wave number. */
final class WaveChart {
  private WaveChart() {}

  /** Nothing unless some solve was run for several k. */
  static Optional<Figure> of(List<Entry> entries) {
    List<Entry> waves =
        entries.stream()
            .filter(
                entry ->
                    entry.has("iterations")
                        && entry.settings().params().containsKey("k")
                        && figure(entry).isPresent())
            .toList();
    if (waves.isEmpty()) {
      return Optional.empty();
    }
    Task.Column column = figure(waves.get(0)).orElseThrow();
    Groups groups =
        Groups.of(
            waves.stream().filter(entry -> entry.has(column.key())).toList(),
            Facet.PARAMS,
            Facet.KERNEL_HASH);
    List<LineChart.Curve> curves = new ArrayList<>();
    for (Map.Entry<String, List<Entry>> group : groups.drawn()) {
      Map<Map<String, Double>, Map<Double, Double>> byOthers = new LinkedHashMap<>();
      for (Entry entry : group.getValue()) {
        Map<String, Double> others = entry.settings().params();
        Double k = others.remove("k");
        byOthers.computeIfAbsent(others, key -> new TreeMap<>()).put(k, entry.figure(column.key()));
      }
      byOthers.forEach(
          (others, points) ->
              curves.add(
                  LineChart.Curve.of(
                      group.getKey() + (others.isEmpty() ? "" : " " + others),
                      LineChart.Kind.MEASURED,
                      curves.size(),
                      points)));
    }
    return curves.stream().allMatch(curve -> curve.points().size() < 2)
        ? Optional.empty()
        : Optional.of(
            LineChart.of(
                groups.title("The answer against the wave number"),
                new LineChart.Axis("wave number k", LineChart.Scale.CLOSE),
                new LineChart.Axis(column.title(), LineChart.Scale.LINEAR),
                curves));
  }

  private static Optional<Task.Column> figure(Entry entry) {
    return entry.settings().task().convergent(entry.result().measured());
  }
}
