package org.h2bem.experiments.internal.input;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.h2bem.core.ComplexVector;
import org.h2bem.experiments.internal.io.NumPy;
import org.h2bem.mesh.TextEncoding;

/**
 * Numbers in rows, as a spreadsheet or a script saves them: any separator, header and decimal sign.
 */
public final class NumberTable {
  private static final long MAX_BYTES = 500 << 20;
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d+[.,]?\\d*|[.,]\\d+)([eEdD][+-]?\\d+)?");
  private static final Pattern SKIPPED_LINE =
      Pattern.compile("(?i)[\\s,;\"]*|#(?!(?-i)[A-Z/0]+[!?]|N/?[AV]|##).*|\"?sep=.*");
  private static final Pattern BLANKS = Pattern.compile("\\s+");
  private static final List<List<String>> COORDINATES =
      List.of(List.of("x", "y", "z"), List.of("x1", "x2", "x3"));

  private final Path file;
  private final List<String> lines;
  private final int[] content;
  private final char separator;

  /** The rows before the first that holds a number: titles, names and units. */
  private final int headers;

  private NumberTable(Path file, boolean oneColumn) throws IOException {
    this.file = file;
    // Only a header can hold letters, so the code page does not matter.
    String text = new String(TextEncoding.toUtf8(Files.readAllBytes(file)), StandardCharsets.UTF_8);
    lines =
        text.replace("\u001a", "")
            .replace('\u2212', '-')
            .replace('\u00a0', ' ')
            .replaceAll("\r+\n", "\n")
            .lines()
            .map(String::strip)
            .toList();
    content =
        IntStream.range(0, lines.size())
            .filter(i -> !SKIPPED_LINE.matcher(lines.get(i)).matches())
            .toArray();
    if (content.length == 0) {
      throw new IllegalArgumentException(file + ": it holds no numbers");
    }
    String last = lines.get(content[content.length - 1]);
    boolean spaced =
        Pattern.compile("[^,\\s]\\s+[^,\\s]").matcher(last).find()
            && !last.matches(".*\\p{L}{2}.*");
    separator =
        last.contains(";") ? ';' : last.contains("\t") ? '\t' : spaced || oneColumn ? ' ' : ',';
    headers =
        (int)
            IntStream.range(0, content.length)
                .takeWhile(
                    row ->
                        cells(row).stream()
                            .noneMatch(
                                cell -> cell.matches("(?i)[+-]?(nan|inf(inity)?|[.,]?\\d.*)|#.*")))
                .count();
  }

  /**
   * Points with three coordinates. A header may name the columns x, y, z or x1, x2, x3 among
   * others.
   */
  public static double[][] points(Path file) throws IOException {
    if (NumPy.isNumPy(existing(file))) {
      double[] all = NumPy.read(file).real();
      if (all.length % 3 != 0) {
        throw new IllegalArgumentException(file + ": points need three coordinates each");
      }
      return IntStream.range(0, all.length / 3)
          .mapToObj(p -> Arrays.copyOfRange(all, 3 * p, 3 * p + 3))
          .toArray(double[][]::new);
    }
    NumberTable table = new NumberTable(file, false);
    for (int row = 0; row < table.headers; row++) {
      List<String> header =
          table.cells(row).stream()
              .map(cell -> cell.toLowerCase(Locale.ROOT).replaceFirst("\\s*[(\\[/].*", ""))
              .toList();
      for (List<String> names : COORDINATES) {
        if (header.containsAll(names)) {
          return table.rows(names.stream().mapToInt(header::indexOf).toArray(), header.size());
        }
      }
    }
    return table.rows(new int[] {0, 1, 2}, 3);
  }

  /** So many values for each triangle. A complex one takes two columns. */
  public static ComplexVector values(Path file, int dimension, boolean complex) throws IOException {
    if (NumPy.isNumPy(existing(file))) {
      return NumPy.read(file);
    }
    NumberTable table = new NumberTable(file, dimension == 1 && !complex);
    boolean pairs = table.cells(table.content.length - 1).size() == 2 * dimension && complex;
    if (pairs
        && dimension == 1
        && Arrays.stream(table.content)
            .allMatch(i -> table.lines.get(i).matches("[+-]?\\d+(,\\d+)?"))) {
      throw table.fault(
          0,
          "the comma may mark decimals or part the real from the imaginary part; add a header, or write decimals with a point");
    }
    int width = pairs ? 2 : 1;
    double[][] rows =
        table.rows(IntStream.range(0, width * dimension).toArray(), width * dimension);
    IntFunction<double[]> part =
        first ->
            IntStream.range(0, dimension * rows.length)
                .mapToDouble(k -> rows[k / dimension][width * (k % dimension) + first])
                .toArray();
    return pairs
        ? new ComplexVector(part.apply(0), part.apply(1))
        : ComplexVector.of(part.apply(0));
  }

  private static Path existing(Path file) throws IOException {
    if (!Files.isRegularFile(file) || Files.size(file) > MAX_BYTES) {
      throw new IllegalArgumentException(
          file + (Files.exists(file) ? ": not a file of at most 500 MB" : ": no such file"));
    }
    return file;
  }

  private double[][] rows(int[] columns, int width) {
    if (headers == content.length) {
      throw fault(0, "there is a header, but no numbers");
    }
    boolean points = Arrays.stream(content).skip(headers).anyMatch(i -> lines.get(i).contains("."));
    return IntStream.range(headers, content.length)
        .mapToObj(
            row -> {
              List<String> cells = cells(row);
              if (cells.size() > width
                  || cells.size() <= Arrays.stream(columns).max().orElseThrow()) {
                throw fault(
                    row,
                    "expected "
                        + width
                        + (width == 1 ? " value" : " values")
                        + ", found "
                        + cells.size()
                        + "; with decimal commas, part the columns by semicolons");
              }
              return Arrays.stream(columns)
                  .mapToDouble(column -> number(row, cells.get(column), points))
                  .toArray();
            })
        .toArray(double[][]::new);
  }

  private double number(int row, String cell, boolean points) {
    double value =
        NUMBER.matcher(cell).matches()
            ? Double.parseDouble(cell.replace(',', '.').replace('d', 'e').replace('D', 'e'))
            : Double.NaN;
    if (!Double.isFinite(value)) {
      throw fault(
          row, "'" + cell.substring(0, Math.min(40, cell.length())) + "' is not a finite number");
    }
    if (points && cell.contains(",")) {
      throw fault(
          row,
          "'"
              + cell
              + "' has a comma where other numbers have a point, so it may mark thousands or a second column");
    }
    return value;
  }

  private List<String> cells(int row) {
    String line = lines.get(content[row]);
    List<String> cells =
        new ArrayList<>(
            separator == ' '
                ? List.of(BLANKS.split(line.replace("\"", ""), -1))
                : line.contains("\"")
                    ? quoted(row, line)
                    : List.of(line.split(String.valueOf(separator), -1)));
    cells.replaceAll(String::strip);
    while (cells.size() > 1 && cells.get(cells.size() - 1).isEmpty()) {
      cells.remove(cells.size() - 1);
    }
    return cells;
  }

  private List<String> quoted(int row, String line) {
    try (CSVParser parser =
        CSVParser.parse(
            line,
            CSVFormat.DEFAULT
                .builder()
                .setDelimiter(separator)
                .setIgnoreSurroundingSpaces(true)
                .get())) {
      return parser.getRecords().get(0).toList();
    } catch (IOException | UncheckedIOException e) {
      throw fault(row, "its quotes do not match");
    }
  }

  private IllegalArgumentException fault(int row, String cause) {
    return new IllegalArgumentException(file + ", line " + (content[row] + 1) + ": " + cause);
  }
}
