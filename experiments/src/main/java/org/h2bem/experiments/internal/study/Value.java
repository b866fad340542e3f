package org.h2bem.experiments.internal.study;

import java.io.IOException;
import java.util.List;
import java.util.stream.Collectors;
import org.h2bem.core.Tolerance;
import org.h2bem.experiments.internal.input.Choices;
import org.h2bem.experiments.internal.io.Faults;
import org.tomlj.TomlArray;
import org.tomlj.TomlTable;

/** One value of a key, with the place where the user gave it. */
public record Value(String place, Object content) {
  /** Reads one value, and may refuse it. */
  public interface Reader<T> {
    T read(Value value) throws IOException;
  }

  /** Runs a check or conversion, and puts this value's place before its complaint. */
  public <T> T as(Reader<T> reader) {
    try {
      return reader.read(this);
    } catch (IllegalArgumentException | IOException e) {
      throw new IllegalArgumentException(
          (place.isEmpty() ? "" : place + ": ") + Faults.describe(e), e);
    }
  }

  String text() {
    return typed(String.class, "text in quotes");
  }

  /** A table such as { left = 1 }, or text, as one NAME=VALUE on each line. */
  String assignments() {
    return content instanceof TomlTable table
        ? table.keySet().stream()
            .sorted()
            .map(name -> name + "=" + table.get(List.of(name)))
            .collect(Collectors.joining("\n"))
        : text();
  }

  double number() {
    return typed(Number.class, "a number").doubleValue();
  }

  double tolerance() {
    return Tolerance.of(number()).value();
  }

  boolean flag() {
    return typed(Boolean.class, "true or false");
  }

  int whole() {
    double number = number();
    if (number != (int) number) {
      throw new IllegalArgumentException("expected a whole number below 2^31, found " + content);
    }
    return (int) number;
  }

  <E extends Enum<E>> String choice(Class<E> type) {
    return Choices.name(Choices.parse(type, text()));
  }

  private <T> T typed(Class<T> type, String wanted) {
    if (!type.isInstance(content)) {
      String found =
          content instanceof TomlArray
              ? "a list"
              : content instanceof TomlTable
                  ? "a table"
                  : content instanceof String ? "the text \"" + content + "\"" : content.toString();
      throw new IllegalArgumentException("expected " + wanted + ", found " + found);
    }
    return type.cast(content);
  }
}
