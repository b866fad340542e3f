package org.h2bem.mesh.internal.io;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.h2bem.mesh.MeshFormatException;
import org.h2bem.mesh.TextEncoding;
import org.jspecify.annotations.Nullable;

/** The lines of Nastran's bulk data in small, large and free fields, through all included files. */
final class NastranLines {
  private static final int WIDTH = 8;
  private static final int DATA_END = 72;
  private static final int MAX_DEPTH = 20;
  private static final int MAX_INCLUDES = 2000;
  private static final Pattern BEGIN =
      Pattern.compile("BEGIN\\s++(BULK)?\\s*+(SUPER\\s*+=?\\s*+(\\d{1,18}))?");

  private final List<Line> lines = new ArrayList<>();
  private final Path mainFolder;
  private final Consumer<String> notices;
  private boolean ended;
  private boolean inBulk;
  private long section;
  private int includes;
  private long bytes;

  /** A file that is missing above BEGIN BULK holds no mesh. */
  private @Nullable MeshFormatException missing;

  /** The first field, the data fields, and the label that a continuation will start with. */
  record Line(String head, List<String> fields, String label, String place, long section) {
    boolean continues() {
      return head.isEmpty() || head.startsWith("+") || head.startsWith("*");
    }
  }

  private NastranLines(Path file, Consumer<String> notices) {
    this.notices = notices;
    mainFolder = file.resolveSibling("");
  }

  static List<Line> read(Path file, Source source, Consumer<String> notices) throws IOException {
    NastranLines all = new NastranLines(file, notices);
    all.readFile(file, source, 0);
    if (all.missing != null) {
      throw all.missing;
    }
    if (!all.ended) {
      notices.accept("there is no ENDDATA, so a truncated file would go unnoticed");
    }
    return all.lines;
  }

  /** ENDDATA ends its own file only, since decks are often joined by including them whole. */
  private void readFile(Path file, Source source, int depth) throws IOException {
    while (!source.isAtEnd()) {
      String place = source.place();
      String written = source.restOfLine().replace('\u00a0', ' ');
      String line =
          (written.contains("$") ? written.substring(0, written.indexOf('$')) : written)
              .toUpperCase(Locale.ROOT);
      String start = line.strip();
      if (start.startsWith("ENDDATA")) {
        ended = true;
        tellOfTheRest(source, place);
        return;
      }
      if (start.startsWith("INCLUDE")) {
        include(file, includedName(written, source), place, depth);
      } else if (start.startsWith("BEGIN") && start.matches("BEGIN\\s.*+")) {
        begin(start, place);
      } else if (!start.isEmpty()) {
        lines.add(fields(line, place));
      }
    }
  }

  private void tellOfTheRest(Source source, String end) {
    while (!source.isAtEnd()) {
      String word = source.restOfLine().strip().toUpperCase(Locale.ROOT).split("[\\s,*'\"]", 2)[0];
      if (word.equals("INCLUDE") || NastranReader.isMesh(word)) {
        notices.accept("left out " + word + " and all else that follows the ENDDATA at " + end);
        return;
      }
    }
  }

  private void begin(String line, String place) throws MeshFormatException {
    Matcher begin = BEGIN.matcher(line);
    if (!begin.matches() && (inBulk || line.contains("="))) {
      throw new MeshFormatException(
          place
              + ": of further bulk data sections, only BEGIN SUPER is read; export the model as one section");
    }
    if (!inBulk
        && lines.stream().anyMatch(above -> NastranReader.isMesh(above.head().replace("*", "")))) {
      notices.accept("also took the entries above the BEGIN BULK at " + place);
    } else if (!inBulk) {
      lines.clear();
      missing = null;
    }
    inBulk = true;
    section = begin.matches() && begin.group(3) != null ? Long.parseLong(begin.group(3)) : 0;
  }

  /** A name in quotes may run over several lines. */
  private static String includedName(String line, Source source) throws MeshFormatException {
    StringBuilder name = new StringBuilder(line.strip().substring("INCLUDE".length()).strip());
    if (name.isEmpty() || "'\"".indexOf(name.charAt(0)) < 0) {
      return name.toString().replaceFirst("\\$.*+", "").strip();
    }
    String quote = name.substring(0, 1);
    for (int more = 0; name.indexOf(quote, 1) < 0; more++) {
      if (source.isAtEnd() || more == MAX_DEPTH) {
        throw source.fault("the name after INCLUDE has no closing quote");
      }
      name.append(source.restOfLine().strip());
    }
    return name.substring(1, name.indexOf(quote, 1));
  }

  private void include(Path file, String name, String place, int depth) throws IOException {
    Optional<Path> found = find(file, name.replace('\\', '/'));
    if (found.isEmpty()) {
      MeshFormatException fault =
          new MeshFormatException(
              place
                  + ": the file '"
                  + name.replaceAll("\\p{Cntrl}", "?")
                  + "' of this INCLUDE is missing");
      if (inBulk) {
        throw fault;
      }
      missing = missing == null ? fault : missing;
      return;
    }
    bytes += Files.size(found.get());
    if (depth >= MAX_DEPTH || ++includes > MAX_INCLUDES || bytes > MeshFiles.MAX_BYTES) {
      throw new MeshFormatException(
          place
              + ": INCLUDE goes round in a circle, or beyond "
              + MAX_DEPTH
              + " levels, "
              + MAX_INCLUDES
              + " files or 2 GB");
    }
    readFile(
        found.get(),
        new Source(
            found.get().toString(),
            TextEncoding.toUtf8(Files.readAllBytes(found.get())),
            share -> {}),
        depth + 1);
  }

  /**
   * From the main file's folder or the including one's, and in another letter case if it was
   * written on Windows.
   */
  private Optional<Path> find(Path file, String name) throws IOException {
    if (name.indexOf(0) >= 0) {
      return Optional.empty();
    }
    for (Path wanted : List.of(mainFolder.resolve(name), file.resolveSibling(name))) {
      if (Files.isRegularFile(wanted)) {
        return Optional.of(wanted);
      }
      Path folder = wanted.resolveSibling("");
      if (Files.isDirectory(folder)) {
        try (Stream<Path> siblings = Files.list(folder)) {
          List<Path> alike =
              siblings
                  .filter(
                      other ->
                          Files.isRegularFile(other)
                              && other.toString().equalsIgnoreCase(wanted.toString()))
                  .toList();
          if (alike.size() == 1) {
            return Optional.of(alike.get(0));
          }
        }
      }
    }
    return Optional.empty();
  }

  private Line fields(String line, String place) throws MeshFormatException {
    int comma = line.indexOf(',');
    boolean free =
        comma >= 0 && line.substring(0, comma).strip().matches("[+*=][^\\s]{0,9}|\\w*+\\*?");
    String[] items = free ? line.split(",", -1) : new String[0];
    String text = free ? "" : withoutTabs(line);
    String head = (free ? items[0] : text.substring(0, WIDTH)).strip();
    if (head.matches("(GRID|CTRIA\\w|CQUAD\\w?|CTETRA|CHEXA)\\*?\\s+\\S.*")) {
      throw new MeshFormatException(
          place + ": the fields are neither 8 columns wide nor parted by commas");
    }
    int width = head.contains("*") ? 2 * WIDTH : WIDTH;
    int perLine = (DATA_END - WIDTH) / width;
    // A free line may run on past its last field, in place of a continuation.
    int count =
        items.length > perLine + 2
                || (items.length == perLine + 2
                    && items[perLine + 1].strip().matches("\\d++|[+-]?\\d*+\\.[\\dED+-]*+"))
            ? items.length - 1
            : perLine;
    List<String> fields = new ArrayList<>();
    for (int k = 0; k < count; k++) {
      fields.add(
          (!free
                  ? text.substring(WIDTH + k * width, WIDTH + (k + 1) * width).replace(',', '.')
                  : k + 1 < items.length ? items[k + 1] : "")
              .strip());
    }
    String label =
        !free
            ? text.substring(DATA_END, DATA_END + WIDTH)
            : count + 1 < items.length ? items[count + 1] : "";
    return new Line(head, fields, label.strip().replaceFirst("^[+*]", ""), place, section);
  }

  /** The columns of a line, with each tab going on to the next field. */
  private static String withoutTabs(String line) {
    StringBuilder text = new StringBuilder();
    for (int i = 0; text.length() < DATA_END + WIDTH; i++) {
      char c = i < line.length() ? line.charAt(i) : '\t';
      text.append(c == '\t' ? " ".repeat(WIDTH - text.length() % WIDTH) : String.valueOf(c));
    }
    return text.toString();
  }
}
