package org.h2bem.experiments.internal.input;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.h2bem.mesh.TextEncoding;

/**
 * The cells of a table as a spreadsheet or a script saves it: any separator, header and decimal
 * sign.
 */
final class TextTable {
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?+(\\d++([.,]\\d*+)?+|[.,]\\d++)([eEdD][+-]?+\\d++)?+");
  private static final Pattern THOUSANDS = Pattern.compile("[+-]?[1-9]\\d{0,2},\\d{3}");
  private static final Pattern EMPTY_LINE = Pattern.compile("(?i)[\\s,;\"]*+|\\s*+\"?sep=.*+");

  /** A spreadsheet's error, such as #N/A, is a cell and no comment. */
  private static final Pattern COMMENT =
      Pattern.compile("\\s*+(%|#(?![A-Z/0]++[!?]|(?i)N/?[AV]\\b|##))");

  private static final Pattern LIKE_A_NUMBER =
      Pattern.compile("(?i)\\(?[+-]?((nan|inf(inity)?)$|[.,]?\\d)|#([A-Z/0]++[!?]|N/?[AV]|##)");
  private static final Pattern BLANKS = Pattern.compile("\\s++");

  /** What spreadsheets call a row that sums up the others. */
  private static final Pattern SUMMARY =
      Pattern.compile(
          "(?iu)(?:^|[,;\\t])[\\s\"]*+((?:grand |sub ?)?totals?|sums?|mean|average|avg|summe|gesamt(?:ergebnis|summe)?|ergebnis|mittelwert|somme|moyenne|suma|soma|totale|totaal|\u03a3)(?=[\\s\":=]*+(?:[,;]|$)|[\":=]*+\\s++[-+.\\d])");

  private static final int LONGEST_NUMBER = 400;

  private final Path file;
  private final List<String> lines;
  private final char separator;

  /** The names of the columns in lower case, without units; empty if there are none. */
  private final List<String> header;

  /** The lines that hold data. */
  private final int[] content;

  private final boolean decimalPoints;
  private final boolean mayHaveThousands;

  /** With {@code oneColumn}, a comma may be a decimal mark though no other separator is there. */
  TextTable(Path file, boolean oneColumn) throws IOException {
    this.file = file;
    // Only a header can hold letters, so the code page does not matter.
    String text = TextEncoding.read(file);
    lines =
        text.replace("\u001a", "")
            .replace('\u2212', '-')
            .replace('\u00a0', ' ')
            .replaceAll("(?<!\r)\r++\n", "\n")
            .lines()
            .toList();
    int[] filled =
        IntStream.range(0, lines.size())
            .filter(i -> !EMPTY_LINE.matcher(lines.get(i)).matches())
            .toArray();
    int[] plain = Arrays.stream(filled).filter(i -> !isComment(i)).toArray();
    if (plain.length == 0) {
      throw new IllegalArgumentException(file + ": it holds no numbers");
    }
    separator = separator(plain, oneColumn);
    int[] titles = Arrays.stream(plain).takeWhile(i -> isTitle(i, i == plain[0])).toArray();
    int first = titles.length < plain.length ? plain[titles.length] : lines.size();
    header =
        header(
            titles.length > 0 ? titles : Arrays.stream(filled).filter(i -> i < first).toArray(),
            titles.length == 0,
            first);
    int start = titles.length == 0 ? first - 1 : titles[titles.length - 1];
    content =
        Arrays.stream(filled).filter(i -> i > start && (!isComment(i) || hasLabel(i))).toArray();
    if (content.length == 0) {
      throw faultAt(plain[0], "there is a header, but no numbers");
    }
    for (int line : content) {
      Matcher summary = SUMMARY.matcher(lines.get(line));
      if (summary.find()) {
        throw faultAt(
            line,
            "the row '"
                + summary.group(1)
                + "' seems to sum up the others; delete it, or give it another name");
      }
    }
    decimalPoints = numbers().anyMatch(cell -> cell.contains("."));
    mayHaveThousands =
        separator != ';'
            && numbers().filter(cell -> cell.contains(",")).allMatch(THOUSANDS.asMatchPredicate());
  }

  private Stream<String> numbers() {
    return IntStream.range(0, content.length)
        .mapToObj(this::cells)
        .flatMap(List::stream)
        .filter(NUMBER.asMatchPredicate());
  }

  private boolean isComment(int line) {
    return COMMENT.matcher(lines.get(line)).lookingAt();
  }

  /**
   * Whether a line such as {@code #1,2,0,0} is a whole row under a header that starts with labels.
   */
  private boolean hasLabel(int line) {
    List<String> cells = split(line, lines.get(line));
    return header.size() > 1
        && NumberTable.isLabel(header.get(0))
        && cells.size() == header.size()
        && cells.get(0).matches("#\\S.*+")
        && NUMBER.matcher(cells.get(cells.size() - 1)).matches();
  }

  private char separator(int[] plain, boolean oneColumn) {
    String last = lines.get(plain[plain.length - 1]);
    if (last.contains(";")) {
      return ';';
    }
    if (last.strip().contains("\t") && !last.contains(",\t")) {
      return '\t';
    }
    String[] words = BLANKS.split(last.strip().replace("\"", ""), -1);
    if (words.length > 1
        && Arrays.stream(words)
            .allMatch(
                word ->
                    NUMBER.matcher(word).matches()
                        && !word.endsWith(",")
                        && !word.startsWith(","))) {
      return ' ';
    }
    if (!last.contains(",")) {
      return oneColumn || words.length > 1 ? ' ' : ',';
    }
    return oneColumn && hasDecimalCommas(plain) ? ' ' : ',';
  }

  /**
   * Rows such as 1,5 hold one number, or an index and a number. Without a sign of either, they are
   * refused.
   */
  private boolean hasDecimalCommas(int[] plain) {
    List<String> rows = Arrays.stream(plain).mapToObj(i -> lines.get(i).strip()).toList();
    int titles =
        (int)
            rows.stream()
                .takeWhile(
                    row ->
                        !LIKE_A_NUMBER.matcher(row.replace("\"", "")).lookingAt()
                            || row.equals(",0"))
                .count();
    List<String> data = rows.subList(titles, rows.size());
    if (!data.stream()
        .allMatch(
            row -> NUMBER.matcher(row).matches() && !row.endsWith(",") && !row.contains("."))) {
      return false;
    }
    if (titles > 0) {
      return !rows.get(titles - 1).contains(",");
    }
    boolean noIndex =
        data.stream()
                .anyMatch(
                    row ->
                        !row.contains(",") || row.startsWith("-") || row.matches("\\d*+,0\\d.*+"))
            || data.stream().map(row -> row.substring(0, row.indexOf(','))).distinct().count()
                < data.size();
    if (!noIndex) {
      throw faultAt(
          plain[0],
          "the comma may mark decimals or part two columns; add a header, or write decimals with a point");
    }
    return true;
  }

  /** pandas numbers the columns that have no names, and leaves the cell above its index empty. */
  private boolean isTitle(int line, boolean first) {
    List<String> cells = split(line, lines.get(line));
    return cells.stream().noneMatch(cell -> LIKE_A_NUMBER.matcher(cell).lookingAt())
        || (first
            && cells.size() > 1
            && cells.get(0).isEmpty()
            && isNumbering(cells.subList(1, cells.size())));
  }

  static boolean isNumbering(List<String> cells) {
    return IntStream.range(0, cells.size()).allMatch(k -> cells.get(k).equals(Integer.toString(k)));
  }

  /**
   * Of titles, names and units: the line with the most names of coordinates, or else the last that
   * fits the rows.
   */
  private List<String> header(int[] candidates, boolean commented, int firstRow) {
    int width = firstRow < lines.size() ? split(firstRow, lines.get(firstRow)).size() : 0;
    List<String> best = List.of();
    for (int line : candidates) {
      String text = commented ? lines.get(line).strip().substring(1).strip() : lines.get(line);
      List<String> names = new ArrayList<>(split(line, commented ? text.replace("\"", "") : text));
      names.replaceAll(
          name -> name.toLowerCase(Locale.ROOT).replaceFirst("[(\\[/].*+", "").strip());
      if (separator == ' ') {
        names.removeIf(String::isEmpty);
      }
      if (separator != ',' && names.size() == width - 1 && !commented) {
        names.add(0, ""); // R and pandas give the rows' names no title
      }
      boolean fits = names.size() == width || (!commented && NumberTable.coordinates(names) > 0);
      if (fits && NumberTable.coordinates(names) >= NumberTable.coordinates(best)) {
        best = names;
      }
    }
    return best;
  }

  List<String> header() {
    return header;
  }

  int rows() {
    return content.length;
  }

  /** The cells of a row, without the empty ones at its end. */
  List<String> cells(int row) {
    return split(content[row], lines.get(content[row]));
  }

  private List<String> split(int line, String text) {
    List<String> cells =
        new ArrayList<>(
            separator == ' '
                ? List.of(BLANKS.split(text.replace("\"", "").strip(), -1))
                : text.contains("\"")
                    ? quoted(line, text)
                    : List.of(text.split(String.valueOf(separator), -1)));
    cells.replaceAll(String::strip);
    while (cells.size() > 1 && cells.get(cells.size() - 1).isEmpty()) {
      cells.remove(cells.size() - 1);
    }
    return cells;
  }

  private List<String> quoted(int line, String text) {
    try (CSVParser parser =
        CSVParser.parse(
            text,
            CSVFormat.DEFAULT
                .builder()
                .setDelimiter(separator)
                .setIgnoreSurroundingSpaces(true)
                .get())) {
      return parser.getRecords().get(0).toList();
    } catch (IOException | UncheckedIOException e) {
      if (isComment(line)) {
        return List.of(text);
      }
      throw faultAt(line, "its quotes do not match");
    }
  }

  /** The finite number in a cell of a row. */
  double number(int row, String cell) {
    double value =
        cell.length() <= LONGEST_NUMBER && NUMBER.matcher(cell).matches()
            ? Double.parseDouble(cell.replace(',', '.').replace('d', 'e').replace('D', 'e'))
            : Double.NaN;
    if (!Double.isFinite(value)) {
      throw fault(
          row,
          cell.isEmpty()
              ? "a cell is empty"
              : "'" + cell.substring(0, Math.min(40, cell.length())) + "' is not a finite number");
    }
    if (cell.contains(",") && decimalPoints) {
      throw fault(
          row,
          "'"
              + cell
              + "' has a comma where other numbers have a point, so it may mark thousands or a second column");
    }
    if (cell.contains(",") && mayHaveThousands) {
      throw fault(
          row,
          "in '"
              + cell
              + "' the comma may mark decimals or thousands; write it with a decimal point");
    }
    return value;
  }

  IllegalArgumentException fault(int row, String cause) {
    return faultAt(content[row], cause);
  }

  private IllegalArgumentException faultAt(int line, String cause) {
    return new IllegalArgumentException(file + ", line " + (line + 1) + ": " + cause);
  }

  String line(int row) {
    return lines.get(content[row]).strip();
  }
}
