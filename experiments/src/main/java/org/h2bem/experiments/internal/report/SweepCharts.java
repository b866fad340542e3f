package org.h2bem.experiments.internal.report;

import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.h2bem.experiments.internal.study.Study;
import org.h2bem.plots.internal.Figure;
import org.h2bem.plots.internal.LineChart.Curve;
import org.h2bem.plots.internal.LineChart.Kind;
import org.h2bem.plots.internal.LineChart.Scale;

/**
 * The charts that a study gets unasked: its time, storage, error and answer against what it sweeps.
 */
final class SweepCharts {
  private static final int MAX_PANELS = 3;

  /** More curves than there are colours are spread over panels, if some setting allows. */
  private static final int MAX_CURVES = 7;

  private static final Variable MEMORY = Variables.figure("memory_mb");

  private final List<Entry> entries;
  private final Map<String, Figure> figures = new LinkedHashMap<>();

  private SweepCharts(List<Entry> entries) {
    this.entries = entries;
  }

  /** By file name. The first setting that is swept has the plain names. */
  static Map<String, Figure> of(List<Entry> entries) {
    SweepCharts charts = new SweepCharts(entries);
    List<Variable> swept = Variables.swept(entries);
    for (Variable x : swept.isEmpty() ? List.of(Variable.setting(Facet.N)) : swept) {
      charts.against(x, charts.figures.isEmpty() ? "" : "-" + Study.safeName(x.key()));
    }
    charts.besidePaper();
    return charts.figures;
  }

  private void against(Variable x, String suffix) {
    if (x.key().equals("n")) {
      // Over log n, the cost n log n is a straight line.
      add(
          "runtime",
          plot(x, Variables.SECONDS.perUnknown())
              .titled("Time per unknown")
              .logarithmic("x")
              .with(SweepCharts::withFits));
      add(
          "operations",
          plot(x, Variables.figure("flops").perUnknown())
              .titled("Operations per unknown")
              .logarithmic("x")
              .with(SweepCharts::withFits));
      add(
          "memory",
          plot(x, MEMORY.perUnknown())
              .titled("Storage per unknown")
              .with(
                  (members, curves) ->
                      withPaper(members, curves, "", row -> 1024 * row.memory() / row.n())));
      return;
    }
    add("runtime" + suffix, plot(x, Variables.SECONDS));
    if (!x.key().equals("threads")) {
      add("memory" + suffix, plot(x, MEMORY));
    }
    if (x.key().matches("(.*_)?eps|accuracy")) {
      boolean blocks = entries.stream().anyMatch(entry -> entry.has("max_block_error"));
      add(
          figures.containsKey("error") ? "error" + suffix : "error",
          (blocks
                  ? plot(x, Variables.figure("rel_error"), Variables.figure("max_block_error"))
                  : plot(x, Variables.ERROR))
              .with(SweepCharts::withBound));
      add("seconds-error", plot(Variables.ERROR, Variables.SECONDS));
      add("memory_mb-error", plot(Variables.ERROR, MEMORY));
    } else if (x.key().equals("degree")) {
      degrees(x);
    } else if (!x.key().equals("threads")) {
      answer(entries.get(0))
          .ifPresentOrElse(
              answer ->
                  add(
                      x.key().equals("k") ? "waves" : "answer-" + Study.safeName(x.key()),
                      plot(x, answer)),
              () -> add("error-" + Study.safeName(x.key()), plot(x, Variables.ERROR)));
    }
  }

  private static Optional<Variable> answer(Entry entry) {
    return entry
        .settings()
        .task()
        .convergent(entry.result().measured())
        .map(column -> Variables.figure(column.key()));
  }

  /**
   * What a degree buys. An answer that is no error itself is held against its value at the highest
   * degree.
   */
  private void degrees(Variable degree) {
    IdentityHashMap<Entry, Double> errors = new IdentityHashMap<>();
    for (List<Entry> group : Groups.of(entries, List.of(degree)).byName().values()) {
      Entry best = Collections.max(group, Comparator.comparingDouble(degree::number));
      answer(best)
          .ifPresent(
              answer ->
                  group.forEach(
                      entry ->
                          errors.put(
                              entry,
                              answer.key().endsWith("error")
                                  ? answer.number(entry)
                                  : Math.abs(answer.number(entry) / answer.number(best) - 1))));
    }
    boolean known =
        answer(entries.get(0)).filter(answer -> answer.key().endsWith("error")).isPresent();
    Variable error =
        Variable.figure(
            "error",
            known ? "relative error" : "relative error against the highest degree",
            "",
            entry -> errors.getOrDefault(entry, Double.NaN));
    add("degrees", plot(Variables.figure("unknowns"), error).titled("Error against the unknowns"));
    add(
        "degrees-time",
        plot(Variables.SECONDS.on(Scale.DECADES), error).titled("Error against the time"));
  }

  private void besidePaper() {
    if (entries.stream().anyMatch(entry -> PaperFigures.of(entry.settings()).isPresent())) {
      List<String> threads = entries.stream().map(Facet.THREADS::of).distinct().toList();
      String ours =
          threads.size() > 1
              ? ""
              : ": " + threads.get(0) + (threads.contains("1") ? " thread" : " threads");
      add(
          "paper",
          plot(Variable.setting(Facet.N), Variables.SECONDS.perUnknown())
              .titled("Time per unknown beside the paper's")
              .logarithmic("xy")
              .with(
                  (members, curves) ->
                      withPaper(
                          members,
                          curves.stream()
                              .map(
                                  curve ->
                                      new Curve(
                                          curve.name() + ours,
                                          curve.kind(),
                                          curve.family(),
                                          curve.points()))
                              .toList(),
                          ": 1 thread, another processor",
                          row ->
                              row.isDoubtful()
                                  ? Double.NaN
                                  : 1e6 * (row.row() + row.col()) / row.n())));
    }
  }

  /** With a panel for each study, or for each value of a setting if the curves are many. */
  private Plot plot(Variable x, Variable... y) {
    ToLongFunction<Variable> values =
        setting -> entries.stream().map(setting.text()).distinct().count();
    boolean many =
        Groups.of(entries, List.of(x.isSetting() ? x : Variable.setting(Facet.EPS))).byName().size()
            > MAX_CURVES;
    Variable study = Variable.setting(Facet.STUDY);
    return new Plot(entries, x, List.of(y))
        .inPanels(
            values.applyAsLong(study) > 1 || entries.get(0).tableTitle().startsWith("Table ")
                ? (values.applyAsLong(study) <= MAX_PANELS ? study : null)
                : Variables.varying(entries).stream()
                    .filter(
                        setting ->
                            many
                                && !setting.key().equals(x.isSetting() ? x.key() : "eps")
                                && values.applyAsLong(setting) <= 2 * MAX_PANELS)
                    .min(Comparator.comparingLong(values))
                    .orElse(null));
  }

  private void add(String name, Plot plot) {
    plot.figure().ifPresent(figure -> figures.putIfAbsent(name, figure));
  }

  private static List<Curve> withFits(List<Entry> members, List<Curve> curves) {
    return curves.stream()
        .flatMap(curve -> Stream.concat(Stream.of(curve), LogFit.of(curve).stream()))
        .toList();
  }

  private static List<Curve> withBound(List<Entry> members, List<Curve> curves) {
    Map<Double, Double> bound = new TreeMap<>();
    curves.forEach(curve -> curve.points().keySet().forEach(eps -> bound.put(eps, eps)));
    return Stream.concat(
            curves.stream(),
            Stream.of(Curve.of("error = tolerance", Kind.MODEL, Charts.BLACK, bound)))
        .toList();
  }

  /** The paper's curves in black, at the sizes that were run. */
  private static List<Curve> withPaper(
      List<Entry> members,
      List<Curve> curves,
      String remark,
      ToDoubleFunction<PaperFigures.Row> value) {
    Map<PaperFigures, Map<Double, Double>> tables = new EnumMap<>(PaperFigures.class);
    members.stream()
        .flatMap(entry -> PaperFigures.of(entry.settings()).stream())
        .filter(row -> !Double.isNaN(value.applyAsDouble(row)))
        .forEach(
            row ->
                tables
                    .computeIfAbsent(row.table(), table -> new TreeMap<>())
                    .put((double) row.n(), value.applyAsDouble(row)));
    return Stream.concat(
            curves.stream(),
            tables.entrySet().stream()
                .map(
                    table ->
                        Curve.of(
                            "the paper"
                                + (tables.size() > 1 ? ", " + table.getKey().title() : "")
                                + remark,
                            Kind.QUOTED,
                            Charts.BLACK,
                            table.getValue())))
        .toList();
  }
}
