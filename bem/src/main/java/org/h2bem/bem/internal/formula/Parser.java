package org.h2bem.bem.internal.formula;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads a formula by recursive descent:
 *
 * <pre>
 * sum     = product { (+ | -) product }
 * product = signed { (* | /) signed }
 * signed  = (+ | -) signed | atom { ' } [ (^ | **) signed ]
 * atom    = number | name | name ( sum { , sum } ) | ( sum ) | [ sum { , sum } ]
 * </pre>
 *
 * @param <T> what the formula means
 */
public final class Parser<T> {
  private static final int MAX_LENGTH = 10_000;
  private static final int MAX_NESTING = 100;
  private static final Pattern NUMBER =
      Pattern.compile("((?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][+-]?\\d+)?)([ij](?![\\p{L}\\d_]))?");
  private static final Pattern NAME = Pattern.compile("[\\p{L}_][\\p{L}\\d_]*");

  private final String text;
  private final Meaning<T> meaning;
  private int at;
  private int nesting;

  private Parser(String formula, Meaning<T> meaning) {
    // Signs as they come when a formula is pasted from a paper.
    text =
        formula
            .replace('\u2212', '-')
            .replace('\u00b7', '*')
            .replace('\u00d7', '*')
            .replace('\u00a0', ' ')
            .replaceAll("[\u2019\u2032]", "'");
    this.meaning = meaning;
  }

  public static <T> T parse(String formula, Meaning<T> meaning) {
    if (formula.length() > MAX_LENGTH) {
      throw new IllegalArgumentException(
          "a formula may have " + MAX_LENGTH + " characters; this one has " + formula.length());
    }
    Parser<T> parser = new Parser<>(formula, meaning);
    T root = parser.sum();
    if (parser.at < parser.text.length()) {
      throw parser.fault(
          parser.text.charAt(parser.at) == ','
              ? "found a comma; write decimals with a point"
              : "expected an operator (write products with *)");
    }
    return root;
  }

  private T sum() {
    return chain("+", "-", this::product);
  }

  private T product() {
    return chain("*", "/", this::signed);
  }

  private T chain(String first, String second, Supplier<T> operand) {
    int start = at;
    T result = operand.get();
    while (accept(first) || accept(second)) {
      int place = at - 1;
      T left = result;
      T right = operand.get();
      result = mean(start, place, () -> meaning.binary(text.charAt(place), left, right));
    }
    return result;
  }

  private T signed() {
    if (++nesting > MAX_NESTING) {
      throw fault("nested more than " + MAX_NESTING + " deep");
    }
    int start = at;
    T result;
    if (accept("-")) {
      T operand = signed();
      result = mean(start, start, () -> meaning.binary('*', meaning.number(-1), operand));
    } else if (accept("+")) {
      result = signed();
    } else {
      result = atom();
      while (accept("'")) {
        T operand = result;
        result = mean(start, at - 1, () -> meaning.transposed(operand));
      }
      if (accept("^") || accept("**")) {
        int place = at - 1;
        T base = result;
        T exponent = signed();
        result = mean(start, place, () -> meaning.binary('^', base, exponent));
      }
    }
    nesting--;
    return result;
  }

  private T atom() {
    if (accept("(")) {
      T inner = sum();
      expect(")");
      return inner;
    }
    int start = at;
    if (accept("[")) {
      List<T> items = items("]");
      return mean(start, start, () -> meaning.list(items));
    }
    Matcher number = NUMBER.matcher(text).region(at, text.length());
    if (number.lookingAt()) {
      at = number.end();
      double value = Double.parseDouble(number.group(1));
      return number.group(2) == null ? meaning.number(value) : meaning.imaginary(value);
    }
    Matcher name = NAME.matcher(text).region(at, text.length());
    if (!name.lookingAt()) {
      throw fault("expected a number, a name or '('");
    }
    at = name.end();
    if (!accept("(")) {
      return mean(start, start, () -> meaning.name(name.group()));
    }
    List<T> arguments = items(")");
    return mean(start, start, () -> meaning.call(name.group(), arguments));
  }

  private List<T> items(String end) {
    List<T> items = new ArrayList<>(List.of(sum()));
    boolean betweenDigits = false;
    while (accept(",")) {
      betweenDigits |=
          text.substring(0, at).matches("(?s).*[^\\w.]\\d+,")
              && text.substring(at).matches("(?s)\\d.*");
      items.add(sum());
    }
    if (betweenDigits && items.size() > 2 && end.equals(")")) {
      throw fault(
          "a comma here may mark decimals; write them with a point, or put a space after it");
    }
    expect(end);
    return items;
  }

  private T mean(int start, int place, Supplier<T> construct) {
    try {
      return meaning.written(construct.get(), text.substring(start, at).strip());
    } catch (IllegalArgumentException refused) {
      at = place;
      throw fault(String.valueOf(refused.getMessage()));
    }
  }

  private void expect(String symbol) {
    if (!accept(symbol)) {
      throw fault("expected '" + symbol + "' or an operator");
    }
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
