package org.h2bem.bem.internal.formula;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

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
  record Node(Operation operation, int a, int b, double constant) {
    boolean isConstant() {
      return operation == Operation.CONSTANT;
    }

    Input input() {
      return Input.values()[(int) constant];
    }
  }

  Node node(int number) {
    return nodes.get(number);
  }

  int constant(double value) {
    return intern(new Node(Operation.CONSTANT, -1, -1, value));
  }

  int input(Input input) {
    return intern(new Node(Operation.INPUT, -1, -1, input.ordinal()));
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
      if (first.isX() && second == first.onSameAxis(Input.Y1)) {
        return input(first.onSameAxis(Input.D1));
      }
      if (first.isY() && second == first.onSameAxis(Input.X1)) {
        return negate(input(first.onSameAxis(Input.D1)));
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
    if (input.isY()) {
      return input(input.onSameAxis(Input.N1));
    }
    if (input.isDifference()) {
      return negate(input(input.onSameAxis(Input.N1)));
    }
    return input == Input.R ? input(Input.DR) : constant(0);
  }

  boolean usesDifferences() {
    return nodes.stream()
        .anyMatch(node -> node.operation == Operation.INPUT && node.input().isDifference());
  }

  private int chain(int self, Node node, int da, int db) {
    int a = node.a;
    int b = node.b;
    int one = constant(1);
    return switch (node.operation) {
      case CONSTANT, INPUT, SIGN -> constant(0);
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

  private int intern(Node node) {
    return numbers.computeIfAbsent(
        node,
        fresh -> {
          nodes.add(fresh);
          return nodes.size() - 1;
        });
  }
}
