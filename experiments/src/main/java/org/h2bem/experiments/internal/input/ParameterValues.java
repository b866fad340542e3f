package org.h2bem.experiments.internal.input;

import java.util.Collection;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Parameters by key. The imaginary part of k has the key k.imag. */
public final class ParameterValues {
  public static final String IMAGINARY = ".imag";
  private static final String REAL = "(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][+-]?\\d+)?";
  private static final Pattern COMPLEX =
      Pattern.compile("(?:([+-]?" + REAL + ")(?=[+-]|$))?(?:([+-]?)(" + REAL + ")?\\*?[ij])?");

  private ParameterValues() {}

  /** Whether the text is a real number with a decimal point, if it has a point at all. */
  public static boolean isReal(String text) {
    return text.matches("[+-]?" + REAL);
  }

  /** Adds a number, or text such as 5+0.1i. */
  public static void put(Map<String, Double> values, String name, Object given) {
    Matcher parts = COMPLEX.matcher(given.toString().replace(" ", ""));
    if (given.toString().isBlank() || !parts.matches()) {
      throw new IllegalArgumentException(
          "'"
              + given
              + "' is not a finite number with a decimal point, such as 0.5, 1e-4 or 5+0.1i");
    }
    double real = parts.group(1) == null ? 0 : Double.parseDouble(parts.group(1));
    double imaginary =
        parts.group(2) == null
            ? 0
            : Double.parseDouble(parts.group(2) + Objects.requireNonNullElse(parts.group(3), "1"));
    if (!Double.isFinite(real) || !Double.isFinite(imaginary)) {
      throw new IllegalArgumentException("the parameter " + name + " must be finite; got " + given);
    }
    values.put(name, real);
    if (imaginary != 0) {
      values.put(name + IMAGINARY, imaginary);
    }
  }

  /** Refuses a parameter that nothing uses, which is usually a typing error. */
  public static void requireUsed(String name, Collection<String> used) {
    if (!used.contains(name)) {
      throw new IllegalArgumentException(
          "no kernel here has the parameter '"
              + name
              + "'"
              + (used.isEmpty() ? "" : "; there is " + String.join(", ", new TreeSet<>(used))));
    }
  }
}
