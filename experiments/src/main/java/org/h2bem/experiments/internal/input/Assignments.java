package org.h2bem.experiments.internal.input;

import java.util.Map;
import java.util.TreeMap;

/** Settings with one NAME=VALUE on each line. */
public final class Assignments {
  private Assignments() {}

  /** A name may hold any character, so the last = ends it. */
  public static Map<String, String> parse(String text, String example) {
    Map<String, String> values = new TreeMap<>();
    text.lines()
        .filter(line -> !line.isBlank())
        .forEach(
            line -> {
              int at = line.lastIndexOf('=');
              if (at <= 0 || line.substring(at + 1).isBlank()) {
                throw new IllegalArgumentException(
                    "expected a name and a value, as in " + example + "; got '" + line + "'");
              }
              if (values.put(line.substring(0, at).strip(), line.substring(at + 1).strip())
                  != null) {
                throw new IllegalArgumentException(
                    "'" + line.substring(0, at).strip() + "' is given twice");
              }
            });
    return values;
  }
}
