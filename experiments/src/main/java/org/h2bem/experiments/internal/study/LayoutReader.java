package org.h2bem.experiments.internal.study;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import org.tomlj.TomlArray;
import org.tomlj.TomlTable;

/** Reads the [[chart]] tables and the columns of an experiment file. */
final class LayoutReader {
  private LayoutReader() {}

  /**
   * @param known refuses a key that names no setting, parameter or figure
   */
  static Layout read(StudyFile file, Consumer<String> known) {
    List<Layout.Chart> charts =
        file.values(StudyFile.CHART).stream()
            .map(
                value ->
                    value.as(
                        v -> {
                          Layout.Chart chart = chart(v);
                          chart.keys().forEach(known);
                          return chart;
                        }))
            .toList();
    List<String> columns =
        file.values(StudyFile.COLUMNS).stream()
            .map(
                value ->
                    value.as(
                        v -> {
                          known.accept(v.text());
                          return v.text();
                        }))
            .toList();
    return new Layout(Layout.FORMAT, charts, columns);
  }

  private static Layout.Chart chart(Value value) {
    if (!(value.content() instanceof TomlTable table)) {
      throw new IllegalArgumentException("expected tables that begin with [[chart]]");
    }
    Map<String, Value> given = new HashMap<>();
    for (String typed : table.keySet()) {
      String key = typed.toLowerCase(Locale.ROOT).replace('-', '_');
      if (!Layout.Chart.KEYS.contains(key)) {
        throw new IllegalArgumentException(
            "unknown key " + typed + "; a chart has " + String.join(", ", Layout.Chart.KEYS));
      }
      given.put(key, new Value(typed, Objects.requireNonNull(table.get(List.of(typed)))));
    }
    Function<String, Value> of = key -> given.getOrDefault(key, new Value("", ""));
    Value log = of.apply("log");
    Value where = of.apply("where");
    return new Layout.Chart(
        of.apply("x").as(Value::text),
        texts(of.apply("y")),
        texts(of.apply("series")),
        of.apply("panels").as(Value::text),
        where.content() instanceof TomlTable ? where.assignments().lines().toList() : texts(where),
        given.getOrDefault("per_unknown", new Value("", false)).as(Value::flag),
        log.content() instanceof Boolean both
            ? (both ? "xy" : "none")
            : log.as(Value::text).toLowerCase(Locale.ROOT),
        of.apply("title").as(Value::text));
  }

  /** One text or a list of them. */
  private static List<String> texts(Value value) {
    return (value.content() instanceof TomlArray list ? list.toList() : List.of(value.content()))
        .stream()
            .map(item -> new Value(value.place(), item).as(Value::text))
            .filter(text -> !text.isEmpty())
            .toList();
  }
}
