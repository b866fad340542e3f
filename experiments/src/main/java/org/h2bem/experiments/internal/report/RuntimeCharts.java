package org.h2bem.experiments.internal.report;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.h2bem.experiments.internal.io.Escapes;
import org.h2bem.experiments.internal.study.Key;
import org.h2bem.plots.internal.Figure;
import org.h2bem.plots.internal.LineChart;
import org.h2bem.plots.internal.LineChart.Axis;
import org.h2bem.plots.internal.LineChart.Curve;
import org.h2bem.plots.internal.LineChart.Kind;
import org.h2bem.plots.internal.LineChart.Point;
import org.h2bem.plots.internal.LineChart.Scale;

/** The cost per unknown over log n, in which n log n is a straight line. */
final class RuntimeCharts {
  static final Axis SIZE = new Axis("unknowns n", Scale.SIZE);

  private static final int MAX_PANELS = 3;

  private final List<Entry> entries;
  private final Map<String, List<Entry>> panels;

  /**
   * The cases within the panels; each has the same colour in all of them, and in all charts here.
   */
  private final Groups cases;

  RuntimeCharts(List<Entry> entries) {
    this.entries = entries;
    Map<String, List<Entry>> tables =
        entries.stream()
            .collect(Collectors.groupingBy(Entry::tableTitle, TreeMap::new, Collectors.toList()));
    panels = tables.size() <= MAX_PANELS ? tables : Map.of("all studies", entries);
    boolean paper = entries.stream().allMatch(entry -> entry.tableTitle().startsWith("Table "));
    Groups groups =
        paper
            ? Groups.of(entries, Facet.N, Facet.STUDY, Facet.MESH, Facet.LAYER)
            : Groups.of(entries, Facet.N);
    cases =
        paper && groups.byName().size() == 1
            ? new Groups(Map.of(entries.get(0).settings().text(Key.METHOD), entries))
            : groups;
  }

  /** By file name. */
  Map<String, Figure> figures() {
    Map<String, Figure> figures = new LinkedHashMap<>();
    figures.put(
        "runtime",
        inPanels(
            "Time per unknown",
            new Axis("time per unknown / \u00b5s", Scale.LINEAR),
            members -> withFits(times(members))));
    if (entries.stream().allMatch(entry -> entry.has("flops"))) {
      figures.put(
          "operations",
          inPanels(
              "Operations per unknown",
              new Axis("floating-point operations per unknown / millions", Scale.LINEAR),
              members -> withFits(curves(members, entry -> entry.perUnknown("flops") / 1e6))));
    }
    if (entries.stream().anyMatch(entry -> PaperFigures.of(entry.settings()).isPresent())) {
      figures.put(
          "paper",
          inPanels(
              "Time per unknown beside the paper's",
              new Axis("time per unknown / \u00b5s", Scale.DECADES),
              members -> {
                List<Curve> curves =
                    new ArrayList<>(times(members).stream().map(this::withThreads).toList());
                curves.addAll(
                    quoted(
                        members,
                        ": 1 thread, another processor",
                        row ->
                            row.isDoubtful()
                                ? Double.NaN
                                : 1e6 * (row.row() + row.col()) / row.n()));
                return curves;
              }));
    }
    figures.put(
        "memory",
        inPanels(
            "Storage per unknown",
            new Axis("storage per unknown / KB", Scale.LINEAR),
            members ->
                Stream.concat(
                        curves(members, entry -> 1024 * entry.perUnknown("memory_mb")).stream(),
                        quoted(members, "", row -> 1024 * row.memory() / row.n()).stream())
                    .toList()));
    return figures;
  }

  /** The product's time, or that of all phases of another task. */
  private static double microseconds(Entry entry) {
    return 1e6
        * (entry.has("product_seconds")
            ? entry.perUnknown("product_seconds")
            : entry.settings().task().phases().stream()
                .mapToDouble(phase -> entry.perUnknown(phase.key()))
                .sum());
  }

  /** With bars from the fastest to the slowest turn of all repeats. */
  private List<Curve> times(List<Entry> members) {
    List<Curve> medians = curves(members, RuntimeCharts::microseconds);
    List<Curve> fastest = curves(members, entry -> turn(entry, "fastest_seconds"));
    List<Curve> slowest = curves(members, entry -> turn(entry, "slowest_seconds"));
    for (int k = 0; k < medians.size(); k++) {
      Map<Double, Point> least = fastest.get(k).points();
      Map<Double, Point> most = slowest.get(k).points();
      medians
          .get(k)
          .points()
          .replaceAll(
              (n, point) ->
                  new Point(
                      point.value(),
                      least.getOrDefault(n, point).least(),
                      most.getOrDefault(n, point).most()));
    }
    return medians;
  }

  private static double turn(Entry entry, String key) {
    return entry.has(key) ? 1e6 * entry.perUnknown(key) : microseconds(entry);
  }

  private Figure inPanels(String title, Axis y, Function<List<Entry>, List<Curve>> curves) {
    return panels.size() == 1
        ? LineChart.of(
            cases.title(title + ", " + Escapes.plain(panels.keySet().iterator().next())),
            SIZE,
            y,
            curves.apply(entries))
        : Figure.beside(
            title,
            panels.entrySet().stream()
                .map(
                    panel ->
                        LineChart.panel(
                            cases.title(Escapes.plain(panel.getKey())),
                            SIZE,
                            y,
                            curves.apply(panel.getValue())))
                .toList());
  }

  private List<Curve> curves(List<Entry> members, ToDoubleFunction<Entry> value) {
    List<Map.Entry<String, List<Entry>>> drawn = cases.drawn();
    return IntStream.range(0, drawn.size())
        .mapToObj(
            k ->
                new Curve(
                    drawn.get(k).getKey(),
                    Kind.MEASURED,
                    k,
                    Groups.overSize(
                        drawn.get(k).getValue().stream().filter(members::contains).toList(),
                        value)))
        .filter(curve -> !curve.points().isEmpty())
        .toList();
  }

  private Curve withThreads(Curve curve) {
    int threads = cases.drawn().get(curve.family()).getValue().get(0).settings().whole(Key.THREADS);
    return new Curve(
        curve.name() + ": " + threads + (threads == 1 ? " thread" : " threads"),
        curve.kind(),
        curve.family(),
        curve.points());
  }

  /** The paper's curves in black, at the sizes that were run. */
  private static List<Curve> quoted(
      List<Entry> members, String remark, ToDoubleFunction<PaperFigures.Row> value) {
    Map<PaperFigures, Map<Double, Double>> tables = new EnumMap<>(PaperFigures.class);
    members.stream()
        .flatMap(entry -> PaperFigures.of(entry.settings()).stream())
        .filter(row -> !Double.isNaN(value.applyAsDouble(row)))
        .forEach(
            row ->
                tables
                    .computeIfAbsent(row.table(), table -> new TreeMap<>())
                    .put((double) row.n(), value.applyAsDouble(row)));
    return tables.entrySet().stream()
        .map(
            table ->
                Curve.of(
                    "the paper" + (tables.size() > 1 ? ", " + table.getKey().title() : "") + remark,
                    Kind.QUOTED,
                    Charts.BLACK,
                    table.getValue()))
        .toList();
  }

  private static List<Curve> withFits(List<Curve> curves) {
    return curves.stream()
        .flatMap(curve -> Stream.concat(Stream.of(curve), LogFit.of(curve).stream()))
        .toList();
  }
}
