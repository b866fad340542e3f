package org.h2bem.experiments.internal.study;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tomlj.Toml;
import org.tomlj.TomlArray;
import org.tomlj.TomlParseError;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlPosition;
import org.tomlj.TomlTable;

/** An experiment file as TOML, with the line of every value. Faults name the file and the line. */
final class StudyFile {
  private static final int MAX_NESTING = 20;
  private static final String PARAMS = "params";
  static final String CHART = "chart";
  static final String COLUMNS = "columns";
  private static final List<String> KEYS =
      Stream.concat(
              Arrays.stream(Key.values()).filter(key -> key != Key.REPEAT).map(Key::written),
              Stream.of(COLUMNS, CHART))
          .toList();

  private final String name;
  private final Map<String, List<Value>> settings = new HashMap<>();
  private final Map<String, List<Value>> parameters = new TreeMap<>();

  StudyFile(String name, String text) {
    this.name = name;
    TomlParseResult toml = parse(text);
    for (String typed : toml.keySet()) {
      String key = typed.toLowerCase(Locale.ROOT).replace('-', '_');
      if (!KEYS.contains(key)) {
        throw fault(toml, typed, "unknown key; the keys are " + String.join(", ", KEYS));
      }
      if (!key.equals(PARAMS)) {
        if (settings.put(key, values(toml, typed)) != null) {
          throw fault(toml, typed, "given twice");
        }
      } else if (toml.get(List.of(typed)) instanceof TomlTable table) {
        table.keySet().forEach(parameter -> parameters.put(parameter, values(table, parameter)));
      } else {
        throw fault(toml, typed, "expected a table, such as params = { kappa = [1, 2] }");
      }
    }
  }

  private TomlParseResult parse(String text) {
    requireShallow(text);
    TomlParseResult toml = Toml.parse(text);
    if (toml.hasErrors()) {
      TomlParseError error = toml.errors().get(0);
      throw new IllegalArgumentException(
          name + ", line " + error.position().line() + ": not valid TOML: " + error.getMessage());
    }
    return toml;
  }

  /** The parser recurses, so deep lists are refused before it sees them. */
  private void requireShallow(String text) {
    int depth = 0;
    int line = 1;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      line += c == '\n' ? 1 : 0;
      depth = Math.max(0, depth + (c == '[' || c == '{' ? 1 : c == ']' || c == '}' ? -1 : 0));
      if (depth > MAX_NESTING) {
        throw new IllegalArgumentException(
            name + ", line " + line + ": brackets are nested more than " + MAX_NESTING + " deep");
      }
    }
  }

  private List<Value> values(TomlTable table, String key) {
    Object content = requireNonNull(table.get(List.of(key)));
    if (!(content instanceof TomlArray array)) {
      return List.of(new Value(place(table.inputPositionOf(List.of(key)), key), content));
    }
    if (array.isEmpty()) {
      throw fault(table, key, "the list is empty");
    }
    return IntStream.range(0, array.size())
        .mapToObj(i -> new Value(place(array.inputPositionOf(i), key), array.get(i)))
        .toList();
  }

  private String place(@Nullable TomlPosition position, String key) {
    return name + ", line " + requireNonNull(position).line() + ": " + key;
  }

  private IllegalArgumentException fault(TomlTable table, String key, String cause) {
    return new IllegalArgumentException(
        place(table.inputPositionOf(List.of(key)), key) + ": " + cause);
  }

  String name() {
    return name;
  }

  /** The values of a key; none if it is absent. */
  List<Value> values(Key key) {
    return values(key.written());
  }

  List<Value> values(String key) {
    return settings.getOrDefault(key, List.of());
  }

  Map<String, List<Value>> parameters() {
    return parameters;
  }
}
