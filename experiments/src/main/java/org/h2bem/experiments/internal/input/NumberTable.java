package org.h2bem.experiments.internal.input;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.h2bem.core.ComplexVector;
import org.h2bem.experiments.internal.io.NumPy;

/** Points and data from a {@link TextTable} or a NumPy array. */
public final class NumberTable {
  private static final long MAX_BYTES = 500 << 20;
  private static final List<List<String>> COORDINATES =
      List.of(
          List.of("x", "y", "z"),
          List.of("x1", "x2", "x3"),
          List.of("points:0", "points:1", "points:2"));
  private static final Pattern LABEL =
      Pattern.compile(
          "|#|unnamed: 0|(\\w+[ _])?(id|idx|index|no\\.?|nr\\.?|name|label)|row|triangle|element|face|cell|node|point");

  /** The sign between the parts of a complex number, which follows no exponent's letter. */
  private static final Pattern BETWEEN_PARTS = Pattern.compile("(?<=[\\d.])(?=[+-])");

  private NumberTable() {}

  /** Whether a column of this name tells the rows apart, and holds no data. */
  static boolean isLabel(String name) {
    return name.length() < 40 && LABEL.matcher(name).matches();
  }

  /** How many coordinates a header names. */
  static int coordinates(List<String> header) {
    return COORDINATES.stream()
        .mapToInt(names -> (int) names.stream().filter(header::contains).count())
        .max()
        .orElseThrow();
  }

  /**
   * Points with three coordinates. A header may name the columns x, y, z or x1, x2, x3 among
   * others.
   */
  public static double[][] points(Path file) throws IOException {
    return NumPy.isNumPy(existing(file)) ? rows(file, 3) : inSpace(new TextTable(file, false));
  }

  /**
   * Points of any dimension. A header may name x, y, z or x1 to xd; otherwise all columns but
   * labels count.
   */
  public static double[][] cloud(Path file) throws IOException {
    if (NumPy.isNumPy(existing(file))) {
      return rows(file, NumPy.columns(file));
    }
    TextTable table = new TextTable(file, false);
    List<String> header = table.header();
    int[] columns =
        Stream.concat(
                Stream.of(
                    IntStream.rangeClosed(1, header.size()).mapToObj(axis -> "x" + axis).toList()),
                COORDINATES.stream())
            .map(
                names ->
                    names.stream().takeWhile(header::contains).mapToInt(header::indexOf).toArray())
            .filter(named -> named.length > 0)
            .findFirst()
            .orElseGet(
                () ->
                    header.isEmpty()
                        ? IntStream.range(0, table.cells(table.rows() - 1).size()).toArray()
                        : withoutLabels(header));
    if (columns.length == 0) {
      throw table.fault(0, "the header names no coordinate");
    }
    if (columns.length == 2
        && header.isEmpty()
        && IntStream.range(0, table.rows())
            .allMatch(row -> table.line(row).matches("[+-]?\\d++,\\d++"))) {
      throw table.fault(
          0,
          "the comma may mark decimals or part two coordinates; add a header such as x,y, or write decimals with a point");
    }
    return rows(table, columns);
  }

  private static double[][] rows(Path array, int dimension) throws IOException {
    ComplexVector all = NumPy.read(array, dimension, "points");
    if (all.isComplex() || all.size() == 0) {
      throw new IllegalArgumentException(
          array
              + (all.size() == 0
                  ? ": there are no points"
                  : ": points cannot have complex coordinates"));
    }
    return IntStream.range(0, all.size() / dimension)
        .mapToObj(p -> Arrays.copyOfRange(all.real(), dimension * p, dimension * (p + 1)))
        .toArray(double[][]::new);
  }

  private static double[][] inSpace(TextTable table) {
    List<String> header = table.header();
    int[] columns =
        COORDINATES.stream()
            .filter(header::containsAll)
            .findFirst()
            .map(names -> names.stream().mapToInt(header::indexOf).toArray())
            .orElseGet(() -> header.isEmpty() ? new int[] {0, 1, 2} : withoutLabels(header));
    if (columns.length != 3 || coordinates(header) % 3 == 2) {
      throw table.fault(
          0,
          coordinates(header) == 2
              ? "the header has no column for " + missingCoordinate(header)
              : "points need three columns, or a header that names x, y and z");
    }
    return rows(table, columns);
  }

  private static double[][] rows(TextTable table, int[] columns) {
    if (table.header().isEmpty()
        && table.rows() > 1
        && columns.length > 1
        && TextTable.isNumbering(table.cells(0))
        && table.cells(1).stream().allMatch(cell -> cell.contains("."))) {
      throw table.fault(
          0,
          String.join(", ", table.cells(0))
              + " may be a point or the header that pandas writes; name the columns x, y, z");
    }
    return IntStream.range(0, table.rows())
        .mapToObj(
            row ->
                picked(table, row, columns).stream()
                    .mapToDouble(cell -> table.number(row, cell))
                    .toArray())
        .toArray(double[][]::new);
  }

  private static String missingCoordinate(List<String> header) {
    return COORDINATES.stream()
        .filter(names -> names.stream().filter(header::contains).count() == 2)
        .flatMap(List::stream)
        .filter(name -> !header.contains(name))
        .findFirst()
        .orElseThrow();
  }

  /**
   * So many values in each of the rows that are expected. A complex one takes two columns, or is
   * written as NumPy does.
   */
  public static ComplexVector values(Path file, int rows, int dimension, boolean complex)
      throws IOException {
    if (NumPy.isNumPy(existing(file))) {
      return NumPy.read(file, dimension, "values");
    }
    TextTable table = new TextTable(file, dimension == 1 && !complex);
    // pandas numbers the columns that have no names.
    int first =
        table.header().isEmpty()
                && table.rows() == rows + 1
                && TextTable.isNumbering(table.cells(0))
            ? 1
            : 0;
    int[] columns = valueColumns(table, dimension, complex);
    int width = columns.length / dimension;
    if (width == 2
        && dimension == 1
        && table.header().isEmpty()
        && IntStream.range(0, table.rows())
            .allMatch(row -> table.line(row).matches("[+-]?\\d++(,\\d++)?"))) {
      throw table.fault(
          0,
          "the comma may mark decimals or part the real from the imaginary part; add a header, or write decimals with a point");
    }
    ComplexVector values = ComplexVector.of(new double[dimension * (table.rows() - first)]);
    for (int row = first, at = 0; row < table.rows(); row++) {
      List<String> cells = picked(table, row, columns);
      for (int c = 0; c < dimension; c++, at++) {
        List<String> parts = width == 2 ? cells.subList(2 * c, 2 * c + 2) : parts(cells.get(c));
        values.real()[at] = table.number(row, parts.get(0));
        values.imag()[at] = table.number(row, parts.get(1));
      }
    }
    return values;
  }

  /** The real and the imaginary part of a cell such as 2, 1e-3j or (1+2j). */
  private static List<String> parts(String cell) {
    String number =
        cell.startsWith("(") && cell.endsWith(")") ? cell.substring(1, cell.length() - 1) : cell;
    if (!number.matches(".*[\\d.][ijIJ]")) {
      return List.of(cell, "0");
    }
    String[] parts =
        BETWEEN_PARTS.split(
            number.substring(0, number.length() - 1).replace(" ", "").replace("+-", "-"), 2);
    return parts.length == 2 ? List.of(parts) : List.of("0", parts[0]);
  }

  /** All columns but labels, and but the centres and areas if there are still too many. */
  private static int[] valueColumns(TextTable table, int dimension, boolean complex) {
    List<String> header = table.header();
    IntPredicate fits = count -> count == dimension || (complex && count == 2 * dimension);
    if (header.isEmpty()) {
      int count = table.cells(table.rows() - 1).size();
      return IntStream.range(0, fits.test(count) ? count : dimension).toArray();
    }
    int[] columns =
        header.size() == dimension
            ? IntStream.range(0, dimension).toArray()
            : withoutLabels(header);
    if (!fits.test(columns.length) && coordinates(header) == 3) {
      columns =
          Arrays.stream(columns)
              .filter(
                  c -> coordinates(List.of(header.get(c))) == 0 && !header.get(c).equals("area"))
              .toArray();
    }
    if (!fits.test(columns.length)) {
      throw table.fault(
          0, "expected " + count(dimension) + ", found " + columns.length + " columns of data");
    }
    if (columns[0] > 0 && isLabel(header.get(0))) {
      requireAscending(table);
    }
    return columns;
  }

  /** A table that was sorted by its values no longer follows the triangles. */
  private static void requireAscending(TextTable table) {
    long last = Long.MIN_VALUE;
    for (int row = 0; row < table.rows() && table.cells(row).get(0).matches("\\d{1,18}"); row++) {
      long index = Long.parseLong(table.cells(row).get(0));
      if (index <= last) {
        throw table.fault(
            row, "the index falls to " + index + "; rows must follow the triangles' order");
      }
      last = index;
    }
  }

  private static int[] withoutLabels(List<String> header) {
    return IntStream.range(0, header.size()).filter(c -> !isLabel(header.get(c))).toArray();
  }

  private static List<String> picked(TextTable table, int row, int[] columns) {
    List<String> cells = table.cells(row);
    int width = Math.max(columns.length, table.header().size());
    if (cells.size() > width || cells.size() <= Arrays.stream(columns).max().orElseThrow()) {
      throw table.fault(
          row,
          "expected "
              + count(width)
              + ", found "
              + cells.size()
              + (cells.size() > width
                  ? "; name further columns in a header, and with decimal commas, part the columns by semicolons"
                  : ""));
    }
    return Arrays.stream(columns).mapToObj(cells::get).toList();
  }

  private static String count(int values) {
    return values + (values == 1 ? " value" : " values");
  }

  private static Path existing(Path file) throws IOException {
    if (!Files.isRegularFile(file) || Files.size(file) > MAX_BYTES) {
      throw new IllegalArgumentException(
          file + (Files.exists(file) ? ": not a file of at most 500 MB" : ": no such file"));
    }
    return file;
  }
}
