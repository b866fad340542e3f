package org.h2bem.bem.internal.formula;

import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The names that a formula has for its inputs: r, and vectors whose coordinates are numbered from
 * 1.
 *
 * @param listed the names for a message
 */
record Variables(Map<String, Input.Kind> vectors, int axes, String listed) {
  /** Points may have more than three coordinates. */
  static final Variables OF_KERNEL =
      new Variables(
          Map.of(
              "x",
              Input.Kind.X,
              "y",
              Input.Kind.Y,
              "nx",
              Input.Kind.NORMAL_AT_X,
              "ny",
              Input.Kind.NORMAL),
          999,
          "r, x1 to x3, y1 to y3, nx1 to nx3, ny1 to ny3");

  /** Data is run as a kernel with x = 0, so its point is y and r is its length. */
  static final Variables OF_DATA =
      new Variables(
          Map.of("x", Input.Kind.Y, "n", Input.Kind.NORMAL), 3, "n1, n2, n3, r, x1, x2, x3");

  private static final Pattern COORDINATE = Pattern.compile("([a-z]+)([1-9]\\d{0,2})");

  /** For a name in lower case. */
  Optional<Input> named(String name) {
    Matcher coordinate = COORDINATE.matcher(name);
    if (!coordinate.matches()) {
      return Optional.of(Input.R).filter(r -> name.equals("r"));
    }
    int axis = Integer.parseInt(coordinate.group(2)) - 1;
    return Optional.ofNullable(vectors.get(coordinate.group(1)))
        .map(kind -> new Input(kind, axis))
        .filter(input -> axis < (input.isNormal() ? 3 : axes));
  }
}
