package org.h2bem.bem.internal.formula;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.h2bem.bem.internal.formula.Input.Kind;
import org.jspecify.annotations.Nullable;

/**
 * Expressions as numbered nodes, each after its operands. Equal subexpressions are one node, and
 * constants are folded, so a derivative reuses the values of its function.
 */
final class Graph {
  /** Whole and half exponents up to this size become products and a square root. */
  private static final int MAX_EXPANDED_POWER = 32;

  private final List<Node> nodes = new ArrayList<>();
  private final Map<Node, Integer> numbers = new HashMap<>();

  /** A function has its argument as both operands; constants and inputs have −1. */
  record Node(Operation operation, int a, int b, double constant, @Nullable BesselPart bessel) {
    Node(Operation operation, int a, int b, double constant) {
      this(operation, a, b, constant, null);
    }

    double apply(double left, double right) {
      return bessel == null ? operation.apply(left, right) : bessel.apply(left, right);
    }

    boolean isConstant() {
      return operation == Operation.CONSTANT;
    }

    Input input() {
      return Input.ofCode((int) constant);
    }
  }

  Node node(int number) {
    return nodes.get(number);
  }

  int constant(double value) {
    return intern(new Node(Operation.CONSTANT, -1, -1, value));
  }

  int input(Input input) {
    return intern(new Node(Operation.INPUT, -1, -1, input.code()));
  }

  int call(Operation function, int a) {
    return apply(function, a, a);
  }

  int add(int a, int b) {
    return is(a, 0) ? b : is(b, 0) ? a : apply(Operation.ADD, a, b);
  }

  /** x − y becomes an input of its own, which keeps its digits where the points are close. */
  int subtract(int a, int b) {
    if (node(a).operation == Operation.INPUT && node(b).operation == Operation.INPUT) {
      Input first = node(a).input();
      Input second = node(b).input();
      if (first.is(Kind.X) && second.equals(first.as(Kind.Y))) {
        return input(first.as(Kind.DIFFERENCE));
      }
      if (first.is(Kind.Y) && second.equals(first.as(Kind.X))) {
        return negate(input(first.as(Kind.DIFFERENCE)));
      }
    }
    return is(b, 0) ? a : apply(Operation.SUBTRACT, a, b);
  }

  int negate(int a) {
    return multiply(constant(-1), a);
  }

  int multiply(int a, int b) {
    if (is(a, 0) || is(b, 0)) {
      return constant(0);
    }
    return is(a, 1) ? b : is(b, 1) ? a : apply(Operation.MULTIPLY, a, b);
  }

  int divide(int a, int b) {
    return is(b, 1) || (is(a, 0) && !node(b).isConstant()) ? a : apply(Operation.DIVIDE, a, b);
  }

  int power(int base, int exponent) {
    double c = node(exponent).constant;
    if (!node(exponent).isConstant()
        || node(base).isConstant()
        || 2 * c != Math.rint(2 * c)
        || Math.abs(c) > MAX_EXPANDED_POWER) {
      return apply(Operation.POWER, base, exponent);
    }
    int result = c == Math.rint(c) ? constant(1) : call(Operation.SQRT, base);
    for (int bits = (int) Math.abs(c), square = base;
        bits > 0;
        bits >>= 1, square = multiply(square, square)) {
      result = (bits & 1) == 1 ? multiply(result, square) : result;
    }
    return c < 0 ? divide(constant(1), result) : result;
  }

  /** ∂/∂n(y) of some nodes, by the chain rule from the inputs upwards. */
  int[] derivatives(int[] roots) {
    int root = Arrays.stream(roots).max().orElseThrow();
    int[] d = new int[root + 1];
    for (int i = 0; i <= root; i++) {
      Node node = node(i);
      if (node.a >= 0) {
        d[i] = chain(i, node, d[node.a], d[node.b]);
      } else {
        d[i] = node.isConstant() ? constant(0) : derivative(node.input());
      }
    }
    return Arrays.stream(roots).map(node -> d[node]).toArray();
  }

  private int derivative(Input input) {
    return switch (input.kind()) {
      case Y -> input(input.as(Kind.NORMAL));
      case DIFFERENCE -> negate(input(input.as(Kind.NORMAL)));
      case DISTANCE -> input(input.as(Kind.SLOPE));
      default -> constant(0);
    };
  }

  /** Whether a node depends on no input but r. */
  boolean isRadial(Node node) {
    BitSet other = new BitSet();
    for (int i = 0; i <= Math.max(node.a, node.b); i++) {
      Node below = node(i);
      other.set(
          i,
          below.a >= 0
              ? other.get(below.a) || other.get(below.b)
              : !below.isConstant() && !below.input().equals(Input.R));
    }
    return !other.get(node.a) && !other.get(node.b);
  }

  /** The value of such a node. */
  double valueAt(Node node, double r) {
    double[] values = new double[Math.max(node.a, node.b) + 1];
    Arrays.setAll(
        values,
        i ->
            node(i).a >= 0
                ? node(i).apply(values[node(i).a], values[node(i).b])
                : node(i).isConstant() ? node(i).constant : r);
    return node.apply(values[node.a], values[node.b]);
  }

  boolean usesDifferences() {
    return nodes.stream()
        .anyMatch(node -> node.operation == Operation.INPUT && node.input().is(Kind.DIFFERENCE));
  }

  private int chain(int self, Node node, int da, int db) {
    int a = node.a;
    int b = node.b;
    int one = constant(1);
    return switch (node.operation) {
      case CONSTANT, INPUT, SIGN -> constant(0);
      case BESSEL -> Objects.requireNonNull(node.bessel).chain(this, a, b, da, db);
      case GAMMA -> multiply(multiply(self, call(Operation.DIGAMMA, a)), da);
      case DIGAMMA -> throw new IllegalStateException("no formula names the digamma function");
      case EXPINT -> negate(divide(multiply(call(Operation.EXP, negate(a)), da), a));
      case ADD -> add(da, db);
      case SUBTRACT -> subtract(da, db);
      case MULTIPLY -> add(multiply(da, b), multiply(a, db));
      case DIVIDE -> divide(subtract(da, multiply(self, db)), b);
      case POWER ->
          add(
              multiply(multiply(b, power(a, subtract(b, one))), da),
              multiply(multiply(self, call(Operation.LOG, a)), db));
      case ANGLE ->
          divide(subtract(multiply(b, da), multiply(a, db)), add(multiply(a, a), multiply(b, b)));
      case MIN, MAX ->
          multiply(
              constant(0.5),
              add(
                  add(da, db),
                  multiply(
                      call(
                          Operation.SIGN,
                          node.operation == Operation.MAX ? subtract(a, b) : subtract(b, a)),
                      subtract(da, db))));
      case ERF, ERFC ->
          multiply(
              multiply(
                  constant((node.operation == Operation.ERF ? 2 : -2) / Math.sqrt(Math.PI)),
                  call(Operation.EXP, negate(multiply(a, a)))),
              da);
      case EXP -> multiply(self, da);
      case LOG -> divide(da, a);
      case SQRT -> divide(da, add(self, self));
      case SIN -> multiply(call(Operation.COS, a), da);
      case COS -> negate(multiply(call(Operation.SIN, a), da));
      case TAN -> multiply(add(one, multiply(self, self)), da);
      case SINH -> multiply(call(Operation.COSH, a), da);
      case COSH -> multiply(call(Operation.SINH, a), da);
      case TANH -> multiply(subtract(one, multiply(self, self)), da);
      case ATAN -> divide(da, add(one, multiply(a, a)));
      case ABS -> multiply(call(Operation.SIGN, a), da);
    };
  }

  private boolean is(int number, double value) {
    return node(number).isConstant() && node(number).constant == value;
  }

  int apply(Operation operation, int a, int b) {
    if (operation.isCommutative() && a > b) {
      return apply(operation, b, a);
    }
    return node(a).isConstant() && node(b).isConstant()
        ? constant(operation.apply(node(a).constant, node(b).constant))
        : intern(new Node(operation, a, b, 0));
  }

  int bessel(BesselPart function, int a, int b) {
    return node(a).isConstant() && node(b).isConstant()
        ? constant(function.apply(node(a).constant, node(b).constant))
        : intern(new Node(Operation.BESSEL, a, b, 0, function));
  }

  /** What a node does, with other operands. */
  int like(Node node, int a, int b) {
    return node.bessel == null ? apply(node.operation, a, b) : bessel(node.bessel, a, b);
  }

  private int intern(Node node) {
    return numbers.computeIfAbsent(
        node,
        fresh -> {
          nodes.add(fresh);
          return nodes.size() - 1;
        });
  }
}
