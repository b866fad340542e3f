package org.h2bem.experiments.internal.report;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;
import org.h2bem.experiments.internal.io.Escapes;

/** A table as aligned text, CSV, Markdown, LaTeX and HTML. */
public final class TableFormats {
  private TableFormats() {}

  public static String text(Table table) {
    List<String> lines =
        new ArrayList<>(List.of(Escapes.plain(table.title() + " (" + table.caption() + ")")));
    lines.addAll(rows(table, "  ", (column, cell) -> pad(column, Escapes.plain(cell))));
    table.notes().forEach(note -> lines.add(Escapes.plain(note)));
    return String.join("\n", lines) + "\n";
  }

  private static String pad(Table.Column column, String cell) {
    int width =
        Math.max(
            column.title().length(),
            column.cells().stream().mapToInt(String::length).max().orElse(0));
    String blanks = " ".repeat(width - cell.length());
    return column.numeric() ? blanks + cell : cell + blanks;
  }

  static String csv(Table table) throws IOException {
    StringBuilder out = new StringBuilder();
    try (CSVPrinter printer =
        new CSVPrinter(out, CSVFormat.DEFAULT.builder().setRecordSeparator('\n').get())) {
      printer.printRecord(table.columns().stream().map(Table.Column::key));
      for (int i = 0; i < table.rows(); i++) {
        int row = i;
        printer.printRecord(
            table.columns().stream()
                .map(
                    c ->
                        c.numeric()
                            ? c.exact().get(row)
                            : Escapes.spreadsheet(c.exact().get(row))));
      }
    }
    return out.toString();
  }

  static String markdown(Table table) {
    List<String> rows = rows(table, " | ", (column, cell) -> Escapes.markdown(cell));
    rows.add(
        1,
        table.shown().stream()
            .map(column -> column.numeric() ? "---:" : "---")
            .collect(Collectors.joining(" | ")));
    return "**"
        + Escapes.markdown(table.title())
        + "**: "
        + Escapes.markdown(table.caption())
        + "\n\n"
        + join(rows, "| ", " |\n")
        + join(table.notes().stream().map(Escapes::markdown).toList(), "\n", "\n");
  }

  /** A tabular with its notes, for \input. It needs no package. */
  static String latex(Table table) {
    List<String> rows =
        rows(
            table,
            " & ",
            (column, cell) -> column.numeric() ? latexNumber(cell) : Escapes.latex(cell));
    return "\\begin{tabular}{"
        + table.shown().stream()
            .map(column -> column.numeric() ? "r" : "l")
            .collect(Collectors.joining())
        + "}\n"
        + rows.get(0)
        + " \\\\\n\\hline\n"
        + join(rows.subList(1, rows.size()), "", " \\\\\n")
        + "\\end{tabular}\n"
        + join(table.notes().stream().map(Escapes::latex).toList(), "\\par{\\footnotesize ", "}\n");
  }

  private static String latexNumber(String cell) {
    return cell.replaceFirst("^(\\d\\.\\d)e\\+?(-?)0?(\\d+)$", "\\$$1\\\\cdot 10^{$2$3}\\$");
  }

  static String html(Table table) {
    List<String> rows =
        rows(
            table,
            "",
            (column, cell) ->
                (column.numeric() ? "<td class=\"number\">" : "<td>")
                    + Escapes.html(cell)
                    + "</td>");
    return "<h3>"
        + Escapes.html(table.title())
        + "</h3>\n<p>"
        + Escapes.html(table.caption())
        + "</p>\n<div class=\"wide\"><table>\n<thead><tr>"
        + rows.get(0).replace("<td", "<th").replace("</td>", "</th>")
        + "</tr></thead>\n"
        + join(rows.subList(1, rows.size()), "<tr>", "</tr>\n")
        + "</table></div>\n"
        + join(table.notes().stream().map(Escapes::html).toList(), "<p class=\"note\">", "</p>\n");
  }

  /** The header, then the rows. */
  private static List<String> rows(
      Table table, String separator, BiFunction<Table.Column, String, String> cell) {
    List<String> rows = new ArrayList<>();
    for (int i = -1; i < table.rows(); i++) {
      int row = i;
      rows.add(
          table.shown().stream()
              .map(c -> cell.apply(c, row < 0 ? c.title() : c.cells().get(row)))
              .collect(Collectors.joining(separator)));
    }
    return rows;
  }

  private static String join(List<String> items, String before, String after) {
    return items.stream().map(item -> before + item + after).collect(Collectors.joining());
  }
}
