package org.h2bem.bem.internal.formula;

/**
 * Proves symmetry from a formula's structure. It rewrites each node with x and y exchanged, as a
 * node times a sign; equal expressions are one node, so a symmetric one comes out as itself.
 */
final class Exchange {
  private final Graph graph;
  private final int[] image;
  private final int[] sign;

  /** Rewrites the nodes up to this one. */
  Exchange(Graph graph, int last) {
    this.graph = graph;
    image = new int[last + 1];
    sign = new int[last + 1];
    for (int i = 0; i <= last; i++) {
      rewrite(i, graph.node(i));
    }
  }

  /** Whether the first expression at (x, y) is known to equal the second at (y, x). */
  boolean mirrors(int first, int second) {
    return signed(second) == first;
  }

  private void rewrite(int i, Graph.Node node) {
    sign[i] = 1;
    Operation operation = node.operation();
    if (node.isConstant()) {
      image[i] = i;
    } else if (operation == Operation.INPUT) {
      Input input = node.input();
      image[i] = graph.input(input.exchanged());
      sign[i] = input.is(Input.Kind.DIFFERENCE) ? -1 : 1;
    } else {
      int left = sign[node.a()];
      int right = sign[node.b()];
      int factored =
          switch (operation) {
            case MULTIPLY, DIVIDE -> left * right;
            case ADD, SUBTRACT -> left == right ? left : 0;
            case ABS, COS, COSH -> 1;
            case SIN, TAN, SINH, TANH, ATAN, ERF, SIGN -> left;
            default -> 0;
          };
      sign[i] = factored == 0 ? 1 : factored;
      image[i] =
          factored == 0
              ? graph.like(node, signed(node.a()), signed(node.b()))
              : graph.like(node, image[node.a()], image[node.b()]);
    }
  }

  private int signed(int node) {
    return sign[node] > 0 ? image[node] : graph.negate(image[node]);
  }
}
