package org.h2bem.bem.internal.formula;

import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.h2bem.bem.internal.formula.ComplexNodes.Z;
import org.h2bem.bem.internal.special.Bessel;

/** A formula for a number, a vector or a matrix, real or complex, as the nodes of a graph. */
final class Formula implements Meaning<Formula.Value> {
  /** What follows a parameter's name in the key of its imaginary part. */
  static final String IMAGINARY = ".imag";

  private static final List<String> OF_TWO =
      List.of("atan2", "besselj", "bessely", "besseli", "besselk", "hankel1");

  private final Graph graph = new Graph();
  private final ComplexNodes numbers = new ComplexNodes(graph);
  private final Map<String, Double> parameters;
  private final Variables variables;
  private final boolean distanceFromDifferences;
  private final Set<String> used = new TreeSet<>();
  private boolean namesDistance;

  /** Entries row by row, with the length along each axis: none for a number. */
  record Value(List<Z> entries, List<Integer> shape) {
    static Value of(Z number) {
      return new Value(List.of(number), List.of());
    }

    boolean isComplex() {
      return entries.stream().anyMatch(Z::complex);
    }

    /** The nodes of all real components. */
    int[] nodes() {
      boolean complex = isComplex();
      return entries.stream()
          .flatMapToInt(z -> complex ? IntStream.of(z.re(), z.im()) : IntStream.of(z.re()))
          .toArray();
    }

    Value map(UnaryOperator<Z> function) {
      return new Value(entries.stream().map(function).toList(), shape);
    }
  }

  /** A parsed formula, with the parameters that it names. */
  record Parsed(Graph graph, Value value, Set<String> parameters) {}

  private Formula(
      Map<String, Double> parameters, Variables variables, boolean distanceFromDifferences) {
    this.parameters = parameters;
    this.variables = variables;
    this.distanceFromDifferences = distanceFromDifferences;
  }

  /** With {@code inSpace}, r is known to come from three coordinates. */
  static Parsed parse(
      String text, Map<String, Double> parameters, Variables variables, boolean inSpace) {
    Formula formula = new Formula(parameters, variables, false);
    Value value = Parser.parse(text, formula);
    if (inSpace && formula.namesDistance && formula.graph.usesDifferences()) {
      // Terms that cancel, as in a half-space kernel on its plane, then have the same rounding.
      formula = new Formula(parameters, variables, true);
      value = Parser.parse(text, formula);
    }
    return new Parsed(formula.graph, value, Collections.unmodifiableSet(formula.used));
  }

  @Override
  public Value number(double value) {
    return Value.of(numbers.real(graph.constant(value)));
  }

  @Override
  public Value imaginary(double value) {
    return Value.of(numbers.constant(0, value));
  }

  @Override
  public Value name(String name) {
    Double parameter = parameters.get(name);
    if (parameter != null && !name.matches("r|[xy][123]|pi")) {
      Double imaginary = parameters.get(name + IMAGINARY);
      used.addAll(imaginary == null ? List.of(name) : List.of(name, name + IMAGINARY));
      return imaginary == null
          ? number(parameter)
          : Value.of(numbers.constant(parameter, imaginary));
    }
    Input input = variables.named(name.toLowerCase(Locale.ROOT)).orElse(null);
    if (input != null) {
      namesDistance |= input.equals(Input.R);
      return Value.of(
          numbers.real(
              input.equals(Input.R) && distanceFromDifferences ? distance() : graph.input(input)));
    }
    if (name.equalsIgnoreCase("pi") || name.equals("\u03c0") || name.equals("e")) {
      return number(name.equals("e") ? Math.E : Math.PI);
    }
    if (name.equalsIgnoreCase("i")) {
      return imaginary(1);
    }
    throw new IllegalArgumentException(
        "'" + name + "' is not " + variables.listed() + ", pi, e, i or a parameter with a value");
  }

  private int distance() {
    int squares = graph.constant(0);
    for (int axis = 0; axis < 3; axis++) {
      int step = graph.input(new Input(Input.Kind.DIFFERENCE, axis));
      squares = graph.add(squares, graph.multiply(step, step));
    }
    return graph.call(Operation.SQRT, squares);
  }

  @Override
  public Value binary(char operator, Value left, Value right) {
    if ("+-".indexOf(operator) >= 0 && left.shape.equals(right.shape)) {
      return new Value(
          IntStream.range(0, left.entries.size())
              .mapToObj(k -> numbers.binary(operator, left.entries.get(k), right.entries.get(k)))
              .toList(),
          left.shape);
    }
    if (right.shape.isEmpty() && ("*/".indexOf(operator) >= 0 || left.shape.isEmpty())) {
      return left.map(entry -> numbers.binary(operator, entry, right.entries.get(0)));
    }
    if (operator == '*' && left.shape.isEmpty()) {
      return binary('*', right, left);
    }
    throw new IllegalArgumentException(
        "lists can be added to lists of the same shape, and multiplied or divided by numbers");
  }

  @Override
  public Value call(String function, List<Value> arguments) {
    String name = function.toLowerCase(Locale.ROOT);
    if (name.equals("min") || name.equals("max")) {
      if (arguments.size() < 2
          || arguments.stream().anyMatch(value -> value.isComplex() || !value.shape.isEmpty())) {
        throw new IllegalArgumentException(
            "min and max take two or more real values, parted by commas");
      }
      return Value.of(
          numbers.real(
              arguments.stream()
                  .mapToInt(value -> value.nodes()[0])
                  .reduce((a, b) -> graph.apply(operation(name), a, b))
                  .orElseThrow()));
    }
    if (OF_TWO.contains(name)) {
      return ofTwo(name, arguments);
    }
    UnaryOperator<Z> map =
        switch (name) {
          case "asin" -> numbers::arcsine;
          case "acos" -> numbers::arccosine;
          case "real" -> z -> numbers.real(z.re());
          case "imag" -> z -> numbers.real(z.im());
          case "conj" -> numbers::conjugate;
          default -> z -> numbers.call(operation(name), z);
        };
    Value result = arguments.get(0).map(map);
    if (arguments.size() > 1) {
      throw new IllegalArgumentException(name + " takes one value; write decimals with a point");
    }
    return result;
  }

  /** atan2, or a Bessel function of its order and its argument. */
  private Value ofTwo(String name, List<Value> arguments) {
    Value first = arguments.get(0);
    boolean angle = name.equals("atan2");
    if (arguments.size() != 2
        || first.isComplex()
        || !first.shape.isEmpty()
        || (angle && arguments.get(1).isComplex())) {
      throw new IllegalArgumentException(
          name
              + (angle
                  ? " takes two real values, as in atan2(x2, x1)"
                  : " takes a real order and an argument, as in " + name + "(0, 2*r)"));
    }
    int left = first.nodes()[0];
    if (angle) {
      return arguments.get(1).map(x -> numbers.real(graph.apply(Operation.ANGLE, left, x.re())));
    }
    Graph.Node order = graph.node(left);
    if (!order.isConstant() || !(Math.abs(order.constant()) <= Bessel.MAX_ORDER)) {
      throw new IllegalArgumentException(
          "the order of " + name + " must be a constant of at most 100000");
    }
    return arguments
        .get(1)
        .map(
            z ->
                numbers.bessel(Bessel.valueOf(name.toUpperCase(Locale.ROOT)), order.constant(), z));
  }

  private static Operation operation(String name) {
    return Operation.functions().stream()
        .filter(function -> function.name().equalsIgnoreCase(name.equals("ln") ? "log" : name))
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "'"
                        + name
                        + "' is no function; there are "
                        + Operation.functions()
                            .toString()
                            .toLowerCase(Locale.ROOT)
                            .replace(
                                "]",
                                ", asin, acos, real, imag, conj, "
                                    + String.join(", ", OF_TWO)
                                    + "]")));
  }

  @Override
  public Value list(List<Value> items) {
    List<Integer> inner = items.get(0).shape;
    if (inner.size() > 1 || items.stream().anyMatch(item -> !item.shape.equals(inner))) {
      throw new IllegalArgumentException("a list holds numbers, or rows of one length");
    }
    return new Value(
        items.stream().flatMap(item -> item.entries.stream()).toList(),
        Stream.concat(Stream.of(items.size()), inner.stream()).toList());
  }

  @Override
  public Value transposed(Value value) {
    throw new IllegalArgumentException("' applies to operators only");
  }
}
