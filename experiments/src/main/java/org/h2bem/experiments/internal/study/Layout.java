package org.h2bem.experiments.internal.study;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * What an experiment file asks of its report. It is stored beside the results.
 *
 * @param columns the keys of the table's columns; none for the usual ones
 */
public record Layout(int format, List<Chart> charts, List<String> columns) {
  public static final int FORMAT = 1;
  public static final Layout USUAL = new Layout(FORMAT, List.of(), List.of());

  /** Gson passes null for a missing key. */
  public Layout {
    charts = List.copyOf(charts);
    columns = List.copyOf(columns);
  }

  /**
   * One chart, by the keys of settings, parameters and figures. What is empty follows from the
   * study.
   *
   * @param where conditions KEY=VALUE
   * @param log the logarithmic axes: x, y, xy or none
   */
  public record Chart(
      String x,
      List<String> y,
      List<String> series,
      String panels,
      List<String> where,
      boolean perUnknown,
      String log,
      String title) {
    public static final List<String> KEYS =
        List.of("x", "y", "series", "panels", "where", "per_unknown", "log", "title");
    public static final List<String> LOGS = List.of("x", "y", "xy", "none");

    public Chart {
      Stream.of(x, y, series, panels, where, log, title).forEach(Objects::requireNonNull);
      if (!log.isEmpty() && !LOGS.contains(log)) {
        throw new IllegalArgumentException("log is x, y, xy or none; got '" + log + "'");
      }
      for (String condition : where) {
        if (!condition.contains("=")) {
          throw new IllegalArgumentException(
              "where takes KEY=VALUE, as in leaf_size=32; got '" + condition + "'");
        }
      }
    }

    /** All keys that it names. */
    public Stream<String> keys() {
      return Stream.of(
              Stream.of(x, panels),
              y.stream(),
              series.stream(),
              where.stream().map(condition -> condition.substring(0, condition.indexOf('='))))
          .flatMap(keys -> keys)
          .filter(key -> !key.isEmpty());
    }
  }
}
