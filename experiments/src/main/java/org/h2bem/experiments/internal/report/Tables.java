package org.h2bem.experiments.internal.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.h2bem.experiments.internal.study.Key;
import org.h2bem.experiments.internal.study.Layout;
import org.h2bem.experiments.internal.study.Study;
import org.h2bem.experiments.internal.study.Task;

/** Builds the table of a study: the paper's columns, with the paper's figures where it has some. */
public final class Tables {
  private static final String PAPER_NOTE =
      "Paper: figures of S. Boerm, arXiv 2403.01566, taken on one core of another processor (AMD EPYC 7713) with the reference BLAS.";
  private static final String DOUBT_NOTE =
      "* As printed in the paper, but about ten times what its neighbours suggest; left out of ratios and fits.";

  private final List<Entry> entries;
  private final List<Table.Column> columns = new ArrayList<>();

  private Tables(List<Entry> entries) {
    this.entries = entries;
  }

  /** One table for each study name, in the order of their titles. */
  public static List<Table> of(List<Entry> entries, Map<String, Layout> layouts) {
    return entries.stream()
        .sorted(Comparator.comparing(Entry::tableTitle))
        .collect(
            Collectors.groupingBy(
                entry -> Study.safeName(entry.settings().text(Key.STUDY)),
                LinkedHashMap::new,
                Collectors.toList()))
        .entrySet()
        .stream()
        .map(
            study ->
                new Tables(study.getValue().stream().sorted(Facet.order()).toList())
                    .build(
                        study.getKey(),
                        layouts.getOrDefault(study.getKey(), Layout.USUAL).columns()))
        .toList();
  }

  private Table build(String name, List<String> chosen) {
    List<Facet> varying = Facet.varying(entries);
    for (Facet facet : varying) {
      if (facet != Facet.N) {
        text(facet.key(), facet.key().replace('_', ' '), facet::of);
      }
    }
    List<String> sizes = entries.stream().map(Facet.N::of).toList();
    columns.add(new Table.Column("n", "n", true, sizes, sizes));
    Map<String, Task.Column> figures = new LinkedHashMap<>();
    entries.forEach(
        entry ->
            entry
                .settings()
                .task()
                .columns()
                .forEach(column -> figures.putIfAbsent(column.key(), column)));
    figures.values().forEach(this::ours);
    List<String> notes = addPaperColumns();
    Convergence.of(entries).forEach(series -> series.summary().ifPresent(notes::add));
    boolean failures = entries.stream().anyMatch(entry -> !entry.result().succeeded());
    text("status", failures ? "status" : "", entry -> entry.result().succeeded() ? "ok" : "failed");
    List<Facet> common =
        Arrays.stream(Facet.values())
            .filter(facet -> !varying.contains(facet) && facet != Facet.N)
            .toList();
    common.stream()
        .filter(
            facet ->
                facet != Facet.RUN
                    && columns.stream().noneMatch(column -> column.key().equals(facet.key())))
        .forEach(facet -> text(facet.key(), "", facet::of));
    text("id", "", entry -> entry.result().id());
    entries.stream()
        .filter(entry -> !entry.result().succeeded())
        .forEach(
            entry ->
                notes.add(
                    "Failed (" + entry.settings().describe() + "): " + entry.result().error()));
    Set<Facet> minor =
        Set.of(
            Facet.RUN,
            Facet.STUDY,
            Facet.MESH_HASH,
            Facet.KERNEL_HASH,
            Facet.VERIFY,
            Facet.SEED,
            Facet.REPEAT);
    String caption =
        Facet.describe(
            entries.get(0),
            common.stream()
                .filter(
                    facet ->
                        !minor.contains(facet)
                            && (facet != Facet.CONTROL
                                || entries.get(0).settings().has(Key.CONTROL)))
                .toList());
    return new Table(
        name,
        entries.stream().map(Entry::tableTitle).distinct().count() == 1
            ? entries.get(0).tableTitle()
            : name,
        caption,
        chosen.isEmpty() ? columns : only(chosen),
        notes);
  }

  /** The chosen columns come first, and only the CSV keeps the others. A failure stays visible. */
  private List<Table.Column> only(List<String> chosen) {
    Variables known = Variables.of(entries);
    Map<String, Table.Column> ordered = new LinkedHashMap<>();
    for (Variable variable : chosen.stream().map(known::get).toList()) {
      List<String> exact =
          entries.stream()
              .map(
                  entry ->
                      variable.isSetting() || entry.result().succeeded()
                          ? variable.text().apply(entry)
                          : "")
              .toList();
      Table.Column column =
          columns.stream()
              .filter(usual -> usual.key().equals(variable.key()))
              .findFirst()
              .orElseGet(
                  () ->
                      new Table.Column(
                          variable.key(),
                          "",
                          !variable.isSetting(),
                          exact.stream()
                              .map(
                                  cell ->
                                      variable.isSetting() || cell.isEmpty()
                                          ? cell
                                          : format("%.3g", Double.parseDouble(cell)))
                              .toList(),
                          exact));
      ordered.put(
          column.key(),
          column.titled(
              column.title().isEmpty()
                  ? variable.label().replaceFirst("^\\w+, ", "").replace(" / ", "/")
                  : column.title()));
    }
    columns.forEach(
        column ->
            ordered.putIfAbsent(
                column.key(), column.key().equals("status") ? column : column.titled("")));
    return List.copyOf(ordered.values());
  }

  private List<String> addPaperColumns() {
    List<PaperFigures.Row> rows =
        entries.stream().flatMap(entry -> PaperFigures.of(entry.settings()).stream()).toList();
    if (rows.size() < entries.size()) {
      return new ArrayList<>();
    }
    paper(
        rows,
        "paper_row_seconds",
        "paper Row/s",
        row -> format("%.1f", row.row()),
        PaperFigures.Row::row);
    paper(
        rows,
        "paper_col_seconds",
        "paper Col/s",
        row -> format("%.1f", row.col()) + (row.isDoubtful() ? "*" : ""),
        PaperFigures.Row::col);
    paper(
        rows,
        "paper_memory_mb",
        "paper Mem/MB",
        row -> format("%.1f", row.memory()),
        PaperFigures.Row::memory);
    paper(
        rows,
        "paper_rel_error",
        "paper error",
        row -> format("%.1e", row.error()),
        PaperFigures.Row::error);
    return new ArrayList<>(
        rows.stream().anyMatch(PaperFigures.Row::isDoubtful)
            ? List.of(PAPER_NOTE, DOUBT_NOTE)
            : List.of(PAPER_NOTE));
  }

  private void paper(
      List<PaperFigures.Row> rows,
      String key,
      String title,
      Function<PaperFigures.Row, String> shown,
      Function<PaperFigures.Row, Double> exact) {
    columns.add(
        new Table.Column(
            key,
            title,
            true,
            rows.stream().map(shown).toList(),
            rows.stream().map(exact).map(String::valueOf).toList()));
  }

  private void text(String key, String title, Function<Entry, String> cell) {
    List<String> cells = entries.stream().map(cell).toList();
    columns.add(new Table.Column(key, title, false, cells, cells));
  }

  /** A failed case has empty cells, so that it cannot pass for a result. */
  private void ours(Task.Column column) {
    List<Entry> finished =
        entries.stream()
            .filter(
                entry ->
                    entry.result().succeeded()
                        && entry.settings().task().columns().contains(column))
            .toList();
    boolean shown = finished.stream().allMatch(entry -> entry.has(column.key()));
    columns.add(
        new Table.Column(
            column.key(),
            shown ? column.title() : "",
            true,
            entries.stream()
                .map(
                    entry ->
                        entry.has(column.key())
                            ? format(column.pattern(), entry.figure(column.key()))
                            : "")
                .toList(),
            entries.stream()
                .map(
                    entry ->
                        entry.has(column.key())
                            ? entry.result().measured().get(column.key()).getAsString()
                            : "")
                .toList()));
  }

  private static String format(String pattern, Number value) {
    return String.format(Locale.ROOT, pattern, value);
  }
}
