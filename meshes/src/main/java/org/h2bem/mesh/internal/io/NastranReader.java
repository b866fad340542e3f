package org.h2bem.mesh.internal.io;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.h2bem.mesh.MeshFormatException;
import org.h2bem.mesh.internal.Soup;

/** Nastran bulk data in small, large and free fields: GRID, and the shell and solid elements. */
final class NastranReader {
  private static final Pattern SIGNATURE =
      Pattern.compile(
          "(?im)^[ \\t]*(begin\\s+bulk|cend\\b|(grid|ctria3|cquad4|ctetra|chexa)\\*?[ \\t,]+\\d)");

  /** An exponent may come without its letter, as in 1.5-3. */
  private static final Pattern BARE_EXPONENT = Pattern.compile("(?<=[\\d.])(?=[+-]\\d+$)");

  private static final int WIDTH = 8;
  private static final int DATA_END = 72;

  private final Source source;
  private final Soup soup = new Soup();
  private final Map<Long, Integer> vertexOfGrid = new HashMap<>();
  private final List<Card> cards = new ArrayList<>();

  /** An entry with the data fields of all its lines. */
  private record Card(String name, List<String> fields, String place) {
    String field(int index) {
      return index < fields.size() ? fields.get(index) : "";
    }

    MeshFormatException fault(String cause) {
      return new MeshFormatException(place + ": " + cause);
    }

    long id(int index) throws MeshFormatException {
      if (!field(index).matches("\\+?\\d{1,18}")) {
        throw fault("field " + (index + 2) + " of " + name + " should be a whole number");
      }
      return Long.parseLong(field(index));
    }

    double coordinate(int index) throws MeshFormatException {
      String text = BARE_EXPONENT.matcher(field(index).replace('D', 'E')).replaceFirst("E");
      if (!text.matches("([+-]?(\\d+\\.?\\d*|\\.\\d+)(E[+-]?\\d+)?)?")
          || (!text.isEmpty() && !(Math.abs(Double.parseDouble(text)) < 1e100))) {
        throw fault("field " + (index + 2) + " of " + name + " should be a number below 1e100");
      }
      return text.isEmpty() ? 0 : Double.parseDouble(text);
    }
  }

  private NastranReader(Source source) {
    this.source = source;
  }

  static boolean recognises(String head) {
    return SIGNATURE.matcher(head).find();
  }

  static Soup read(Source source, Consumer<String> notices) throws MeshFormatException {
    NastranReader reader = new NastranReader(source);
    if (!reader.readCards()) {
      notices.accept("there is no ENDDATA, so a truncated file would go unnoticed");
    }
    for (Card card : reader.cards) {
      if (card.name.equals("GRID") || card.name.equals("GRDSET")) {
        reader.addGrid(card);
      }
    }
    Elements elements = new Elements(reader.soup);
    for (Card card : reader.cards) {
      Cell shape = shape(card.name);
      if (shape != Cell.NONE) {
        elements.add(shape, reader.nodes(card, shape), "");
      }
    }
    return elements.finish(notices);
  }

  /** Returns whether ENDDATA was there. */
  private boolean readCards() throws MeshFormatException {
    boolean whole = false;
    while (!source.isAtEnd()) {
      String place = source.place();
      String line = source.restOfLine().toUpperCase(Locale.ROOT).replace('\u00a0', ' ');
      line = line.contains("$") ? line.substring(0, line.indexOf('$')) : line;
      if (line.strip().startsWith("ENDDATA")) {
        return true;
      }
      if (line.strip().startsWith("INCLUDE")) {
        throw new MeshFormatException(
            place + ": INCLUDE is not followed; put the included file's text in its place");
      }
      if (line.strip().matches("BEGIN\\s+BULK.*")) {
        whole = true;
        cards.clear();
      } else if (!line.isBlank()) {
        addLine(line, place);
      }
    }
    if (whole) {
      throw source.fault("the file ends before ENDDATA; it may be truncated");
    }
    return false;
  }

  private void addLine(String line, String place) throws MeshFormatException {
    int comma = line.indexOf(',');
    boolean free = comma >= 0 && line.substring(0, comma).strip().matches("[+*]?\\w*\\*?");
    String[] items = free ? line.split(",", -1) : new String[0];
    String text = free ? "" : withoutTabs(line);
    String head = (free ? items[0] : text.substring(0, WIDTH)).strip();
    if (head.matches("(GRID|CTRIA\\w|CQUAD\\w?|CTETRA|CHEXA)\\*?\\s+\\S.*")) {
      throw new MeshFormatException(
          place + ": the fields are neither 8 columns wide nor parted by commas");
    }
    if (!head.isEmpty() && !head.startsWith("+") && !head.startsWith("*")) {
      cards.add(new Card(head.replace("*", "").strip(), new ArrayList<>(), place));
    }
    int width = head.contains("*") ? 2 * WIDTH : WIDTH;
    int perLine = (DATA_END - WIDTH) / width;
    // A free line may run on past its last field, in place of a continuation.
    int count =
        items.length > perLine + 2
                || (items.length == perLine + 2 && items[perLine + 1].strip().matches("\\d+"))
            ? items.length - 1
            : perLine;
    for (int k = 0; k < count && !cards.isEmpty(); k++) {
      String field =
          !free
              ? text.substring(WIDTH + k * width, WIDTH + (k + 1) * width).replace(',', '.')
              : k + 1 < items.length ? items[k + 1] : "";
      cards.get(cards.size() - 1).fields.add(field.strip());
    }
  }

  /** The data columns of a line, with each tab going on to the next field. */
  private static String withoutTabs(String line) {
    StringBuilder text = new StringBuilder();
    for (int i = 0; text.length() < DATA_END; i++) {
      char c = i < line.length() ? line.charAt(i) : '\t';
      text.append(c == '\t' ? " ".repeat(WIDTH - text.length() % WIDTH) : String.valueOf(c));
    }
    return text.toString();
  }

  private void addGrid(Card card) throws MeshFormatException {
    if (!card.field(1).isEmpty() && card.id(1) != 0) {
      throw card.fault(
          card.name
              + " uses the coordinate system "
              + card.id(1)
              + "; export the mesh in the basic system");
    }
    if (card.name.equals("GRID")) {
      if (vertexOfGrid.put(card.id(0), soup.vertexCount()) != null) {
        throw card.fault("grid point " + card.id(0) + " is defined twice");
      }
      soup.addVertex(card.coordinate(2), card.coordinate(3), card.coordinate(4));
    }
  }

  private static Cell shape(String name) {
    return switch (name) {
      case "CTRIA3", "CTRIA6", "CTRIAR" -> Cell.TRIANGLE;
      case "CQUAD", "CQUAD4", "CQUAD8", "CQUAD9", "CQUADR", "CSHEAR" -> Cell.QUADRANGLE;
      case "CTETRA" -> Cell.TETRAHEDRON;
      case "CHEXA" -> Cell.HEXAHEDRON;
      case "CPENTA" -> Cell.PRISM;
      case "CPYRAM", "CPYRA" -> Cell.PYRAMID;
      default -> Cell.NONE;
    };
  }

  /** The corners, and one node more to mark an element of higher order. */
  private int[] nodes(Card card, Cell shape) throws MeshFormatException {
    boolean curved =
        (shape.isVolume() || card.name.matches("CTRIA6|CQUAD[89]?"))
            && card.field(2 + shape.corners()).matches("[1-9]\\d*");
    int[] nodes = new int[shape.corners() + (curved ? 1 : 0)];
    for (int k = 0; k < nodes.length; k++) {
      Integer vertex = vertexOfGrid.get(card.id(2 + k));
      if (vertex == null) {
        throw card.fault(
            card.name + " uses grid point " + card.id(2 + k) + ", which is not defined");
      }
      nodes[k] = vertex;
    }
    return nodes;
  }
}
