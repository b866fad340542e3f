package org.h2bem.bem.internal.formula;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * An expression in operators as numbered nodes. Numbers are folded into factors, and equal nodes
 * are one.
 */
public final class OperatorGraph implements Meaning<OperatorGraph.Term> {
  private static final int MAX_NODES = 300;
  private static final int MAX_POWER = 32;
  private static final List<String> FUNCTIONS = List.of("inv", "sqrt", "exp", "conj");

  private final Set<String> operators;
  private final Map<String, Double> parameters;
  private final Set<String> used = new TreeSet<>();
  private final List<Node> nodes = new ArrayList<>();
  private final Map<Integer, Written> texts = new HashMap<>();

  /** (re + i·im) times a node; a plain number has the node −1. */
  public record Term(double re, double im, int node) {
    public Term {
      if (!Double.isFinite(re + im)) {
        throw new IllegalArgumentException("this gives a number that is not finite");
      }
    }

    boolean isNumber() {
      return node < 0;
    }

    /** The factors multiplied, on another node. */
    public Term times(Term other, int onNode) {
      return new Term(re * other.re - im * other.im, re * other.im + im * other.re, onNode);
    }

    Term unit() {
      return new Term(1, 0, node);
    }
  }

  /** An operator's name without operands, or one of + * ' and the functions. */
  public record Node(String operation, List<Term> operands) {}

  /** The text that a node first appeared as, and the size of the factor in that text. */
  public record Written(String text, double factor) {}

  public OperatorGraph(Set<String> operators, Map<String, Double> parameters) {
    this.operators = operators;
    this.parameters = parameters;
  }

  public List<Node> nodes() {
    return nodes;
  }

  public Written text(int node) {
    return texts.getOrDefault(node, new Written("a power", 1));
  }

  public Set<String> usedParameters() {
    return used;
  }

  private Term node(String operation, Term... operands) {
    Node node = new Node(operation, List.of(operands));
    if (!nodes.contains(node)) {
      if (nodes.size() == MAX_NODES) {
        throw new IllegalArgumentException("an expression may have " + MAX_NODES + " steps");
      }
      nodes.add(node);
    }
    return new Term(1, 0, nodes.indexOf(node));
  }

  @Override
  public Term written(Term value, String text) {
    texts.putIfAbsent(value.node, new Written(text, Math.hypot(value.re, value.im)));
    return value;
  }

  @Override
  public Term number(double value) {
    return new Term(value, 0, -1);
  }

  @Override
  public Term imaginary(double value) {
    return new Term(0, value, -1);
  }

  @Override
  public Term name(String name) {
    if (operators.contains(name)) {
      return node(name);
    }
    Double parameter = parameters.get(name);
    if (parameter != null) {
      Stream.of(name, name + Formula.IMAGINARY).filter(parameters::containsKey).forEach(used::add);
      return new Term(parameter, parameters.getOrDefault(name + Formula.IMAGINARY, 0.0), -1);
    }
    return switch (name) {
      case "i" -> imaginary(1);
      case "pi", "\u03c0" -> number(Math.PI);
      default ->
          throw new IllegalArgumentException(
              "'"
                  + name
                  + "' is not "
                  + String.join(", ", new TreeSet<>(operators))
                  + ", pi, i or a parameter with a value");
    };
  }

  @Override
  public Term binary(char operator, Term left, Term right) {
    if ("+-".indexOf(operator) >= 0 && left.isNumber() != right.isNumber()) {
      throw new IllegalArgumentException(
          "a number cannot be added to an operator; multiply it by I or M");
    }
    if (operator == '/' && !right.isNumber()) {
      throw new IllegalArgumentException("only numbers divide; multiply by inv(...)");
    }
    return switch (operator) {
      case '-' -> binary('+', left, right.times(number(-1), right.node));
      case '+' ->
          left.node == right.node
              ? new Term(left.re + right.re, left.im + right.im, left.node)
              : node("+", left, right);
      case '*' ->
          left.times(
              right,
              left.isNumber() || right.isNumber()
                  ? Math.max(left.node, right.node)
                  : node("*", left.unit(), right.unit()).node);
      case '/' -> binary('*', left, call("inv", List.of(right)));
      default -> power(left, right);
    };
  }

  private Term power(Term base, Term exponent) {
    if (base.isNumber() && exponent.isNumber() && base.im == 0 && exponent.im == 0) {
      return number(Math.pow(base.re, exponent.re));
    }
    int whole = (int) exponent.re;
    if (!exponent.isNumber()
        || exponent.im != 0
        || whole != exponent.re
        || whole == 0
        || Math.abs(exponent.re) > MAX_POWER) {
      throw new IllegalArgumentException(
          "the exponent must be a whole number from 1 to " + MAX_POWER + ", or its negative");
    }
    if (whole < 0) {
      return power(call("inv", List.of(base)), number(-whole));
    }
    return whole == 1
        ? base
        : binary('*', power(base, number(whole >> 1)), power(base, number(whole - (whole >> 1))));
  }

  @Override
  public Term call(String function, List<Term> arguments) {
    String name = function.toLowerCase(Locale.ROOT);
    Term x = arguments.get(0);
    if (!FUNCTIONS.contains(name) || arguments.size() > 1) {
      throw new IllegalArgumentException(
          "'" + function + "' is no function of one operator; there are " + FUNCTIONS);
    }
    double size = Math.hypot(x.re, x.im);
    double angle = Math.atan2(x.im, x.re);
    return !x.isNumber()
        ? node(name, x)
        : switch (name) {
          case "inv" -> new Term(x.re / size / size, -x.im / size / size, -1);
          case "sqrt" ->
              new Term(
                  Math.sqrt(size) * Math.cos(angle / 2), Math.sqrt(size) * Math.sin(angle / 2), -1);
          case "exp" ->
              new Term(Math.exp(x.re) * Math.cos(x.im), Math.exp(x.re) * Math.sin(x.im), -1);
          default -> new Term(x.re, -x.im, -1);
        };
  }

  @Override
  public Term list(List<Term> items) {
    throw new IllegalArgumentException("an expression in operators has no lists");
  }

  @Override
  public Term transposed(Term value) {
    return value.isNumber() ? value : value.times(number(1), node("'", value.unit()).node);
  }
}
