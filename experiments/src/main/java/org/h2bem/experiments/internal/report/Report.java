package org.h2bem.experiments.internal.report;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.h2bem.experiments.internal.io.Escapes;
import org.h2bem.experiments.internal.io.Pictures;
import org.h2bem.experiments.internal.io.SafeFiles;
import org.h2bem.experiments.internal.study.Key;
import org.h2bem.experiments.internal.study.Layout;
import org.h2bem.experiments.internal.study.Result;
import org.h2bem.experiments.internal.study.ResultStore;
import org.h2bem.plots.internal.Figure;

/** Writes the tables, the charts and one self-contained page from the results in some folders. */
public final class Report {
  private static final String PAGE =
      """
      <!DOCTYPE html>
      <html lang="en"><head><meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
      <title>h2bem report</title>
      <style>
      body { font: 15px/1.45 system-ui, sans-serif; color: #111; background: #fff; max-width: 70rem; margin: 2rem auto; padding: 0 1rem; }
      table { border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums; }
      th, td { padding: .2rem .55rem; text-align: left; border-bottom: 1px solid #ddd; }
      th { border-bottom: 2px solid #111; vertical-align: bottom; }
      .number { text-align: right; } td.number { white-space: nowrap; }
      .note { font-size: 13px; color: #444; } .wide { overflow-x: auto; }
      img { max-width: 100%; margin: 1rem; vertical-align: top; break-inside: avoid; }
      @media print { body { margin: 0; } table { font-size: 9px; } }
      </style></head><body>
      <h1>h2bem report</h1>
      """;

  private Report() {}

  /** Writes one chart, and returns its PNG file. */
  public static Path write(
      Layout.Chart chart, List<Path> folders, Path out, Consumer<String> notices)
      throws IOException {
    Map.Entry<String, Figure> drawn =
        Plot.of(
            chart,
            read(folders, notices).stream().filter(entry -> entry.result().succeeded()).toList());
    SafeFiles.prepareFolder(out);
    Pictures.save(drawn.getValue(), out, drawn.getKey());
    return out.resolve(drawn.getKey() + ".png");
  }

  /** Returns the page. Damaged result files are named to {@code notices}. */
  public static Path write(List<Path> folders, Path out, Consumer<String> notices)
      throws IOException {
    List<Entry> entries = read(folders, notices);
    Map<String, Layout> layouts = new TreeMap<>();
    for (Path folder : folders) {
      new ResultStore(folder).layouts(notices).forEach(layouts::putIfAbsent);
    }
    SafeFiles.prepareFolder(out);
    long failed = entries.stream().filter(entry -> !entry.result().succeeded()).count();
    StringBuilder page = new StringBuilder(PAGE);
    List<Table> tables = Tables.of(entries, layouts);
    page.append("<h2>What was run</h2>\n<p>Cases: ")
        .append(entries.size() - failed)
        .append(" finished, ")
        .append(failed)
        .append(" failed.</p>\n");
    page.append(
        list(
            tables.stream()
                .map(
                    table ->
                        table.title()
                            + " ("
                            + table.caption()
                            + "), "
                            + table.rows()
                            + (table.rows() == 1 ? " case" : " cases"))));
    page.append("<h2>On what</h2>\n");
    page.append(
        list(
            entries.stream()
                .map(entry -> entry.result().machine())
                .distinct()
                .map(
                    m ->
                        "h2bem "
                            + m.version()
                            + "; "
                            + m.jvm()
                            + "; "
                            + m.processor()
                            + "; "
                            + m.backend())));
    page.append("<h2>Tables</h2>\n");
    StringBuilder latex =
        new StringBuilder(
            "\\documentclass{article}\n\\usepackage[a4paper,landscape,margin=15mm]{geometry}\n\\setlength{\\parindent}{0pt}\n\\begin{document}\n\\small\n");
    for (Table table : tables) {
      SafeFiles.write(out.resolve(table.name() + ".csv"), TableFormats.csv(table));
      SafeFiles.write(out.resolve(table.name() + ".md"), TableFormats.markdown(table));
      SafeFiles.write(out.resolve(table.name() + ".tex"), TableFormats.latex(table));
      page.append(TableFormats.html(table));
      latex
          .append("\\section*{")
          .append(Escapes.latex(table.title()))
          .append("}\n")
          .append(Escapes.latex(table.caption()));
      latex.append("\\par\\medskip\n").append(TableFormats.latex(table));
    }
    SafeFiles.write(out.resolve("report.tables.tex"), latex + "\\end{document}\n");
    List<Entry> finished = entries.stream().filter(entry -> entry.result().succeeded()).toList();
    if (!finished.isEmpty()) {
      page.append("<h2>Charts</h2>\n");
      Map<String, Figure> charts = asked(layouts, finished, notices);
      Charts.of(finished).forEach(charts::putIfAbsent);
      for (Map.Entry<String, Figure> chart : charts.entrySet()) {
        // A table of the same name has a .tex file too.
        String texName =
            chart.getKey()
                + (tables.stream().anyMatch(table -> table.name().equalsIgnoreCase(chart.getKey()))
                    ? "-chart"
                    : "");
        page.append(
            "<img alt=\""
                + Escapes.html(chart.getValue().title())
                + "\" width=\""
                + chart.getValue().totalWidth() * 5 / 4
                + "\" src=\"data:image/png;base64,");
        page.append(
                Base64.getEncoder()
                    .encodeToString(Pictures.save(chart.getValue(), out, chart.getKey(), texName)))
            .append("\">\n");
      }
    }
    page.append(
        "<p class=\"note\">The CSV files give each row's id, which names its file in the folder cases.</p>\n</body></html>\n");
    Path file = out.resolve("report.html");
    SafeFiles.write(file, page.toString());
    return file;
  }

  /** The charts of the experiment files. One that cannot be drawn is named, and costs no other. */
  private static Map<String, Figure> asked(
      Map<String, Layout> layouts, List<Entry> finished, Consumer<String> notices) {
    Map<String, Figure> charts = new LinkedHashMap<>();
    layouts.forEach(
        (study, layout) -> {
          List<Entry> own =
              finished.stream()
                  .filter(entry -> entry.settings().text(Key.STUDY).equals(study))
                  .toList();
          for (Layout.Chart chart : own.isEmpty() ? List.<Layout.Chart>of() : layout.charts()) {
            try {
              Map.Entry<String, Figure> drawn = Plot.of(chart, own);
              charts.put(
                  drawn.getKey()
                      + (charts.containsKey(drawn.getKey()) ? "-" + (charts.size() + 1) : ""),
                  drawn.getValue());
            } catch (IllegalArgumentException empty) {
              notices.accept(study + ": " + empty.getMessage());
            }
          }
        });
    return charts;
  }

  private static String list(Stream<String> items) {
    return items
        .map(item -> "<li>" + Escapes.html(item) + "</li>\n")
        .collect(Collectors.joining("", "<ul>\n", "</ul>\n"));
  }

  private static List<Entry> read(List<Path> folders, Consumer<String> notices) throws IOException {
    List<Entry> entries = new ArrayList<>();
    boolean namesDiffer =
        folders.stream().map(Report::lastName).distinct().count() == folders.size();
    for (Path folder : folders) {
      List<Result> results = new ResultStore(folder).all(notices);
      if (results.isEmpty()) {
        throw new IOException(
            folder + " holds no results; give a folder that 'h2bem paper' or 'h2bem run' wrote");
      }
      results.forEach(
          result ->
              entries.add(new Entry(namesDiffer ? lastName(folder) : folder.toString(), result)));
    }
    entries.sort(Facet.order());
    return entries;
  }

  private static String lastName(Path folder) {
    return String.valueOf(folder.toAbsolutePath().normalize().getFileName());
  }
}
