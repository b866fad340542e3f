package org.h2bem.experiments.internal.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.h2bem.experiments.internal.io.Escapes;
import org.h2bem.experiments.internal.io.Hashes;
import org.h2bem.plots.internal.LineChart.Point;

/** Results that differ in nothing but their repeat and some facets, by a name for a legend. */
record Groups(Map<String, List<Entry>> byName) {
  /** More curves than this cannot be read; the tables hold them all. */
  private static final int MAX_CURVES = 14;

  static Groups of(List<Entry> entries, Facet... along) {
    List<Facet> facets = new ArrayList<>(Facet.varying(entries));
    facets.removeAll(List.of(along));
    facets.remove(Facet.REPEAT);
    // The name of a study and its label are left out where the settings tell the groups apart.
    for (Facet wordy : List.of(Facet.LABEL, Facet.STUDY)) {
      if (count(entries, facets.stream().filter(facet -> facet != wordy).toList())
          == count(entries, facets)) {
        facets.remove(wordy);
      }
    }
    List<Facet> named = facets.isEmpty() ? List.of(Facet.MESH, Facet.KERNEL, Facet.LAYER) : facets;
    return new Groups(
        entries.stream()
            .collect(
                Collectors.groupingBy(
                    entry -> shortened(Facet.describe(entry, named)),
                    LinkedHashMap::new,
                    Collectors.toList())));
  }

  private static long count(List<Entry> entries, List<Facet> facets) {
    return entries.stream().map(entry -> Facet.describe(entry, facets)).distinct().count();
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
