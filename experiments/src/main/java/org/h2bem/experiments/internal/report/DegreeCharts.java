package org.h2bem.experiments.internal.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.h2bem.experiments.internal.study.Key;
import org.h2bem.experiments.internal.study.Task;
import org.h2bem.plots.internal.Figure;
import org.h2bem.plots.internal.LineChart;
import org.h2bem.plots.internal.LineChart.Axis;
import org.h2bem.plots.internal.LineChart.Curve;
import org.h2bem.plots.internal.LineChart.Kind;
import org.h2bem.plots.internal.LineChart.Scale;

/** What a list of degrees buys: the error against the unknowns and against the time. */
final class DegreeCharts {
  private DegreeCharts() {}

  /** A figure that is no error itself is held against its value at the highest degree. */
  static Map<String, Figure> of(List<Entry> entries) {
    List<Curve> byUnknowns = new ArrayList<>();
    List<Curve> byTime = new ArrayList<>();
    boolean known = true;
    for (Map.Entry<String, List<Entry>> group :
        Groups.of(
                entries.stream()
                    .filter(entry -> entry.has("unknowns") && entry.settings().has(Key.DEGREE))
                    .toList(),
                Facet.DEGREE)
            .drawn()) {
      NavigableMap<Integer, List<Entry>> degrees =
          group.getValue().stream()
              .collect(
                  Collectors.groupingBy(
                      entry -> entry.settings().whole(Key.DEGREE),
                      TreeMap::new,
                      Collectors.toList()));
      Entry best = degrees.lastEntry().getValue().get(0);
      Task task = best.settings().task();
      Optional<String> key = task.convergent(best.result().measured()).map(Task.Column::key);
      if (degrees.size() < 2 || key.isEmpty()) {
        continue;
      }
      boolean isError = key.get().endsWith("error");
      known &= isError;
      Map<Double, Double> unknowns = new TreeMap<>();
      Map<Double, Double> times = new TreeMap<>();
      for (List<Entry> turns : degrees.values()) {
        double value = turns.get(0).figure(key.get());
        double error = isError ? value : Math.abs(value / best.figure(key.get()) - 1);
        if (error > 0) {
          unknowns.put(turns.get(0).figure("unknowns"), error);
          times.put(
              Groups.median(
                      turns,
                      entry ->
                          task.phases().stream()
                              .filter(phase -> entry.has(phase.key()))
                              .mapToDouble(phase -> entry.figure(phase.key()))
                              .sum())
                  .value(),
              error);
        }
      }
      if (!unknowns.isEmpty()) {
        String name =
            group.getKey() + ", degrees " + degrees.firstKey() + " to " + degrees.lastKey();
        byUnknowns.add(Curve.of(name, Kind.MEASURED, byUnknowns.size(), unknowns));
        byTime.add(Curve.of(name, Kind.MEASURED, byTime.size(), times));
      }
    }
    Axis error =
        new Axis(
            known ? "relative error" : "relative error, against the highest degree", Scale.DECADES);
    return byTime.isEmpty()
        ? Map.of()
        : new TreeMap<>(
            Map.of(
                "degrees",
                    LineChart.of(
                        "Error against the unknowns",
                        new Axis("unknowns", Scale.SIZE),
                        error,
                        byUnknowns),
                "degrees-time",
                    LineChart.of(
                        "Error against the time",
                        new Axis("time / s", Scale.DECADES),
                        error,
                        byTime)));
  }
}
