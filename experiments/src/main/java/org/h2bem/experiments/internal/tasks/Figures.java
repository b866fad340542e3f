package org.h2bem.experiments.internal.tasks;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.util.Arrays;
import java.util.Locale;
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

  /** Numbers with eight digits, in their lists. */
  static String text(JsonElement value) {
    return value instanceof JsonArray list
        ? list.asList().stream().map(Figures::text).collect(Collectors.joining(", ", "[", "]"))
        : String.format(Locale.ROOT, "%.8g", value.getAsDouble());
  }
}
