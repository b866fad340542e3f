package org.h2bem.mesh.internal.cad;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.h2bem.mesh.MeshFormatException;

/** The numbered entities of a STEP file (ISO 10303-21), checked to be all there. */
final class StepEntities {
  private static final Pattern TOKEN =
      Pattern.compile("'[^']*+(?:''[^']*+)*+'|/\\*.*?\\*/|#\\d{1,18}+|;", Pattern.DOTALL);
  private static final Pattern TYPE = Pattern.compile("\\s*=\\s*(\\w*)");
  private static final Pattern ESCAPE =
      Pattern.compile("\\\\X2\\\\(\\p{XDigit}+)\\\\X0\\\\|\\\\X\\\\(\\p{XDigit}{2})|\\\\S\\\\(.)");

  private final Map<Long, Entity> entities = new LinkedHashMap<>();

  /**
   * One statement "#number = TYPE(...);".
   *
   * @param type empty for an entity of several types, which its code then lists
   * @param code the statement without its strings, comments, references and white space
   * @param strings where each string starts and ends in the file, its quotes included
   */
  record Entity(
      long number,
      int start,
      String type,
      String code,
      List<Long> references,
      List<int[]> strings) {}

  private final String text;

  /**
   * @throws MeshFormatException if the text is cut off, or if an entity names one that is missing
   */
  StepEntities(String name, String text) throws MeshFormatException {
    this.text = text;
    if (!text.contains("ISO-10303-21")) {
      throw new MeshFormatException(name + ": it is no STEP file, which starts with ISO-10303-21");
    }
    if (!text.contains("END-ISO-10303-21")) {
      throw new MeshFormatException(name + ": it ends before END-ISO-10303-21, so it is cut off");
    }
    Matcher token = TOKEN.matcher(text);
    while (token.find()) {
      if (text.charAt(token.start()) == '#') {
        read(token);
      }
    }
    for (Entity entity : entities.values()) {
      for (long reference : entity.references) {
        if (!entities.containsKey(reference)) {
          throw new MeshFormatException(
              name
                  + ": line "
                  + text.substring(0, entity.start + 1).lines().count()
                  + ": #"
                  + entity.number
                  + " needs the entity #"
                  + reference
                  + ", which is missing, so the file is damaged");
        }
      }
    }
  }

  /** Reads on from an entity's number to its semicolon. */
  private void read(Matcher token) {
    long number = Long.parseLong(token.group().substring(1));
    int start = token.start();
    Matcher type = TYPE.matcher(text).region(token.end(), text.length());
    StringBuilder code = new StringBuilder();
    List<Long> references = new ArrayList<>();
    List<int[]> strings = new ArrayList<>();
    for (int from = token.end(); token.find(); from = token.end()) {
      code.append(text, from, token.start());
      char first = text.charAt(token.start());
      if (first == ';') {
        break;
      } else if (first == '#') {
        references.add(Long.valueOf(token.group().substring(1)));
      } else if (first == '\'') {
        strings.add(new int[] {token.start(), token.end()});
      }
    }
    entities.put(
        number,
        new Entity(
            number,
            start,
            type.lookingAt() ? type.group(1) : "",
            code.toString().replaceAll("\\s", ""),
            references,
            strings));
  }

  /** The entities whose type matches a regular expression, in the file's order. */
  Stream<Entity> ofType(String pattern) {
    Pattern wanted = Pattern.compile(pattern);
    return entities.values().stream().filter(entity -> wanted.matcher(entity.type).matches());
  }

  /** The entities that one names, in its order. */
  List<Entity> namedBy(Entity entity) {
    return entity.references.stream().map(n -> Objects.requireNonNull(entities.get(n))).toList();
  }

  /** An entity's string by its position, with its escapes decoded; empty if there is none. */
  String string(Entity entity, int position) {
    if (position >= entity.strings.size()) {
      return "";
    }
    int[] span = entity.strings.get(position);
    String raw = text.substring(span[0] + 1, span[1] - 1).replaceAll("\\R", "").replace("''", "'");
    return ESCAPE
        .matcher(raw)
        .replaceAll(
            escape ->
                Matcher.quoteReplacement(
                    escape.group(1) != null
                        ? Pattern.compile("....")
                            .matcher(escape.group(1))
                            .replaceAll(unit -> Matcher.quoteReplacement(character(unit.group())))
                        : escape.group(2) != null
                            ? character(escape.group(2))
                            : Character.toString(escape.group(3).charAt(0) + 128)))
        .strip();
  }

  private static String character(String hexadecimal) {
    return String.valueOf((char) HexFormat.fromHexDigits(hexadecimal));
  }
}
