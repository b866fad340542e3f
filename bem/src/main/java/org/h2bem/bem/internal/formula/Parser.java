package org.h2bem.bem.internal.formula;

import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads a formula by recursive descent:
 *
 * <pre>
 * sum     = product { (+ | -) product }
 * product = signed { (* | /) signed }
 * signed  = (+ | -) signed | atom [ (^ | **) signed ]
 * atom    = number | name | function ( sum { , sum } ) | ( sum )
 * </pre>
 */
final class Parser {
  private static final int MAX_LENGTH = 10_000;
  private static final int MAX_NESTING = 100;
  private static final Pattern NUMBER = Pattern.compile("(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?");
  private static final Pattern NAME = Pattern.compile("[\\p{L}_][\\p{L}\\d_]*");

  private final String text;
  private final Map<String, Double> parameters;
  private final Graph graph;
  private final Set<Input> inputs = new HashSet<>();
  private final Set<String> used = new TreeSet<>();
  private boolean distanceFromDifferences;
  private int at;
  private int nesting;

  Parser(String formula, Map<String, Double> parameters, Graph graph) {
    if (formula.length() > MAX_LENGTH) {
      throw new IllegalArgumentException(
          "a formula may have " + MAX_LENGTH + " characters; this one has " + formula.length());
    }
    // Signs as they come when a formula is pasted from a paper.
    text =
        formula
            .replace('\u2212', '-')
            .replace('\u00b7', '*')
            .replace('\u00d7', '*')
            .replace('\u00a0', ' ');
    this.parameters = parameters;
    this.graph = graph;
  }

  int parse() {
    int root = sum();
    if (at == text.length()
        && graph.usesDifferences()
        && !distanceFromDifferences
        && used(Input.R)) {
      // Terms that cancel, as in a half-space kernel on its plane, then have the same rounding.
      distanceFromDifferences = true;
      at = 0;
      return parse();
    }
    if (at < text.length()) {
      throw fault(
          text.charAt(at) == ','
              ? "found a comma; write decimals with a point"
              : "expected an operator (write products with *)");
    }
    return root;
  }

  private boolean used(Input input) {
    return inputs.contains(input);
  }

  private int input(Input input) {
    inputs.add(input);
    if (input != Input.R || !distanceFromDifferences) {
      return graph.input(input);
    }
    int squares = graph.constant(0);
    for (Input axis : List.of(Input.D1, Input.D2, Input.D3)) {
      squares = graph.add(squares, graph.multiply(graph.input(axis), graph.input(axis)));
    }
    return graph.call(Operation.SQRT, squares);
  }

  /** The parameters that the formula names. */
  Set<String> used() {
    return used;
  }

  private int sum() {
    int result = product();
    while (true) {
      if (accept("+")) {
        result = graph.add(result, product());
      } else if (accept("-")) {
        result = graph.subtract(result, product());
      } else {
        return result;
      }
    }
  }

  private int product() {
    int result = signed();
    while (true) {
      if (accept("*")) {
        result = graph.multiply(result, signed());
      } else if (accept("/")) {
        result = graph.divide(result, signed());
      } else {
        return result;
      }
    }
  }

  private int signed() {
    if (++nesting > MAX_NESTING) {
      throw fault("nested more than " + MAX_NESTING + " deep");
    }
    int result;
    if (accept("-")) {
      result = graph.negate(signed());
    } else if (accept("+")) {
      result = signed();
    } else {
      int base = atom();
      result = accept("^") || accept("**") ? graph.power(base, signed()) : base;
    }
    nesting--;
    return result;
  }

  private int atom() {
    if (accept("(")) {
      return bracketed();
    }
    Matcher number = NUMBER.matcher(text).region(at, text.length());
    if (number.lookingAt()) {
      at = number.end();
      return graph.constant(Double.parseDouble(number.group()));
    }
    Matcher name = NAME.matcher(text).region(at, text.length());
    if (!name.lookingAt()) {
      throw fault("expected a number, a name or '('");
    }
    at = name.end();
    return accept("(")
        ? call(function(name.group(), name.start()))
        : value(name.group(), name.start());
  }

  private int call(Operation function) {
    if (function != Operation.MIN && function != Operation.MAX) {
      return graph.call(function, bracketed());
    }
    int result = sum();
    if (!accept(",")) {
      throw fault("min and max take two or more values, parted by commas");
    }
    int values = 1;
    boolean betweenDigits = false;
    do {
      betweenDigits |=
          text.substring(0, at).matches("(?s).*[^\\w.]\\d+,")
              && text.substring(at).matches("(?s)\\d.*");
      result = graph.apply(function, result, sum());
      values++;
    } while (accept(","));
    if (betweenDigits && values > 2) {
      throw fault(
          "a comma here may mark decimals; write them with a point, or put a space after it");
    }
    if (!accept(")")) {
      throw fault("expected ')' or an operator");
    }
    return result;
  }

  private int bracketed() {
    int result = sum();
    if (!accept(")")) {
      throw fault("expected ')' or an operator");
    }
    return result;
  }

  private Operation function(String name, int start) {
    for (Operation function : Operation.functions()) {
      if (function.name().equalsIgnoreCase(name.equalsIgnoreCase("ln") ? "log" : name)) {
        return function;
      }
    }
    at = start;
    throw fault(
        "'"
            + name
            + "' is no function; there are "
            + Operation.functions().toString().toLowerCase(Locale.ROOT));
  }

  private int value(String name, int start) {
    Double parameter = parameters.get(name);
    boolean reserved = name.matches("r|[xy][123]|pi");
    if (parameter != null && !reserved) {
      used.add(name);
      return graph.constant(parameter);
    }
    for (Input input : Input.named()) {
      if (input.name().equalsIgnoreCase(name)) {
        return input(input);
      }
    }
    if (name.equalsIgnoreCase("pi") || name.equals("\u03c0") || name.equals("e")) {
      return graph.constant(name.equals("e") ? Math.E : Math.PI);
    }
    at = start;
    throw fault("'" + name + "' is not r, x1..x3, y1..y3, pi, e or a parameter with a value");
  }

  private boolean accept(String symbol) {
    while (at < text.length() && Character.isWhitespace(text.charAt(at))) {
      at++;
    }
    boolean found = text.startsWith(symbol, at);
    at += found ? symbol.length() : 0;
    return found;
  }

  private IllegalArgumentException fault(String cause) {
    return new IllegalArgumentException("formula, character " + (at + 1) + ": " + cause);
  }
}
