package org.h2bem.experiments.internal.tasks;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.h2bem.core.ComplexVector;
import org.h2bem.experiments.internal.io.Json;

/** Builds and prints the figures of a task. */
final class Figures {
  static final double MEGABYTE = 1 << 20;

  private Figures() {}

  /** The line with these figures in its pattern; none if one is missing. */
  static Stream<String> line(JsonObject figures, String pattern, String... keys) {
    return Arrays.stream(keys).allMatch(figures::has)
        ? Stream.of(format(figures, pattern, keys))
        : Stream.empty();
  }

  /** The line with these figures, which must be there. */
  static String format(JsonObject figures, String pattern, String... keys) {
    return String.format(
        Locale.ROOT,
        pattern,
        Arrays.stream(keys).map(key -> figures.get(key).getAsDouble()).toArray());
  }

  /** For each point a number, [re, im], or a list of those for its components. */
  static JsonArray values(ComplexVector vector, int dimension, boolean complex) {
    JsonArray all = new JsonArray();
    for (int first = 0; first < vector.size(); first += dimension) {
      JsonArray components = new JsonArray();
      for (int i = first; i < first + dimension; i++) {
        components.add(
            complex
                ? Json.GSON.toJsonTree(new double[] {vector.real()[i], vector.imag()[i]})
                : new JsonPrimitive(vector.real()[i]));
      }
      all.add(dimension == 1 ? components.get(0) : components);
    }
    return all;
  }

  /**
   * Numbers in their lists: with the digits that a refinement knows of this quantity and their
   * error, or else with eight.
   */
  static String known(JsonObject figures, String quantity, JsonElement value) {
    return known(figures, quantity, value, 1);
  }

  /** The same for a multiple of the quantity. */
  static String known(JsonObject figures, String quantity, JsonElement value, double multiple) {
    double error =
        figures.get("absolute_errors") instanceof JsonObject errors && errors.has(quantity)
            ? multiple * errors.get(quantity).getAsDouble()
            : 0;
    return within(value, error);
  }

  /**
   * Numbers with the digits that an absolute error leaves, and that error; with eight if it is 0.
   */
  static String within(JsonElement value, double error) {
    if (error == 0) {
      return text(value, number -> String.format(Locale.ROOT, "%.8g", number));
    }
    BigDecimal bound = BigDecimal.valueOf(error).round(new MathContext(2, RoundingMode.UP));
    return text(value, number -> rounded(number, bound)) + " +- " + bound;
  }

  /** Down to the last digit of a bound. */
  static String rounded(double number, BigDecimal bound) {
    BigDecimal rounded = BigDecimal.valueOf(number).setScale(bound.scale(), RoundingMode.HALF_EVEN);
    return rounded.signum() == 0 ? "0" : rounded.toString();
  }

  private static String text(JsonElement value, DoubleFunction<String> format) {
    return value instanceof JsonArray list
        ? list.asList().stream()
            .map(item -> text(item, format))
            .collect(Collectors.joining(", ", "[", "]"))
        : format.apply(value.getAsDouble());
  }
}
