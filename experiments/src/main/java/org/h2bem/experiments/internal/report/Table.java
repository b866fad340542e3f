package org.h2bem.experiments.internal.report;

import java.util.List;

/**
 * A table of text cells.
 *
 * @param name the stem of its files
 * @param title its heading
 * @param caption what all rows have in common
 * @param columns the columns
 * @param notes footnotes
 */
public record Table(
    String name, String title, String caption, List<Column> columns, List<String> notes) {
  /**
   * A column.
   *
   * @param key the header for programs
   * @param title the header for people, or empty for a column that only the CSV has
   * @param numeric whether the cells are h2bem's own numbers, not a user's text
   * @param cells the cells for people
   * @param exact the cells for programs
   */
  record Column(String key, String title, boolean numeric, List<String> cells, List<String> exact) {
    Column titled(String other) {
      return new Column(key, other, numeric, cells, exact);
    }
  }

  List<Column> shown() {
    return columns.stream().filter(column -> !column.title.isEmpty()).toList();
  }

  int rows() {
    return columns.get(0).cells.size();
  }
}
