package org.h2bem.experiments.internal.report;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.h2bem.experiments.internal.io.Escapes;
import org.h2bem.experiments.internal.io.Hashes;
import org.h2bem.experiments.internal.study.Key;
import org.h2bem.plots.internal.LineChart.Point;

/** Results that differ in nothing but their repeat and some settings, by a name for a legend. */
record Groups(Map<String, List<Entry>> byName) {
  /** More curves than this cannot be read; the tables hold them all. */
  private static final int MAX_CURVES = 14;

  static Groups of(List<Entry> entries, List<Variable> along) {
    return named(
        List.of(entries),
        Variables.varying(entries).stream()
            .filter(setting -> along.stream().noneMatch(other -> other.key().equals(setting.key())))
            .toList(),
        0);
  }

  /** Groups that go through all panels. Their names begin with the series. */
  static Groups inPanels(Collection<List<Entry>> panels, Variable along, List<Variable> series) {
    Map<String, Variable> settings = new LinkedHashMap<>();
    Stream.concat(
            series.stream(), panels.stream().flatMap(panel -> Variables.varying(panel).stream()))
        .forEach(setting -> settings.putIfAbsent(setting.key(), setting));
    settings.remove(along.key());
    return named(panels, List.copyOf(settings.values()), Math.min(series.size(), settings.size()));
  }

  /**
   * Beyond the first few, settings are left out of the names where the others tell the groups
   * apart; the wordy ones first.
   */
  private static Groups named(Collection<List<Entry>> panels, List<Variable> settings, int kept) {
    List<Entry> entries = panels.stream().flatMap(List::stream).toList();
    List<Variable> needed = new ArrayList<>(settings);
    long groups = count(entries, needed);
    for (String spare :
        List.of("label", "study", "n", "mesh_hash", "kernel_hash", "assembly_eps")) {
      List<Variable> fewer =
          needed.stream()
              .filter(setting -> settings.indexOf(setting) < kept || !setting.key().equals(spare))
              .toList();
      if (count(entries, fewer) == groups) {
        needed.retainAll(fewer);
      }
    }
    return new Groups(
        entries.stream()
            .collect(
                Collectors.groupingBy(
                    entry ->
                        needed.isEmpty()
                            ? plainName(entries.get(0))
                            : shortened(describe(entry, needed)),
                    LinkedHashMap::new,
                    Collectors.toList())));
  }

  private static String plainName(Entry entry) {
    return entry.settings().text(entry.settings().has(Key.METHOD) ? Key.METHOD : Key.TASK);
  }

  private static String describe(Entry entry, List<Variable> settings) {
    String name =
        settings.stream()
            .map(setting -> setting.phrase().apply(entry))
            .filter(phrase -> !phrase.isEmpty())
            .collect(Collectors.joining(", "));
    return name.isEmpty()
        ? "standard " + settings.stream().map(Variable::words).collect(Collectors.joining(", "))
        : name;
  }

  private static long count(List<Entry> entries, List<Variable> settings) {
    return entries.stream().map(entry -> describe(entry, settings)).distinct().count();
  }

  /** A hash keeps long names apart. */
  static String shortened(String name) {
    String plain = Escapes.plain(name);
    return plain.length() <= 100
        ? plain
        : plain.substring(0, 90) + "... #" + Hashes.of(name).substring(0, 6);
  }

  /** The groups that a chart has room for. A group's place here is its colour. */
  List<Map.Entry<String, List<Entry>>> drawn() {
    return byName.entrySet().stream().limit(MAX_CURVES).toList();
  }

  String title(String title) {
    return title
        + (byName.size() > MAX_CURVES
            ? " (first " + MAX_CURVES + " of " + byName.size() + " curves)"
            : "");
  }

  static Map<Double, Point> overSize(List<Entry> entries, ToDoubleFunction<Entry> value) {
    Map<Double, Point> points = new TreeMap<>();
    entries.stream()
        .collect(Collectors.groupingBy(entry -> (double) Math.max(1, entry.result().n())))
        .forEach((n, repeats) -> points.put(n, median(repeats, value)));
    return points;
  }

  static Point median(List<Entry> entries, ToDoubleFunction<Entry> value) {
    double[] sorted = entries.stream().mapToDouble(value).sorted().toArray();
    return new Point(
        (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2,
        sorted[0],
        sorted[sorted.length - 1]);
  }
}
