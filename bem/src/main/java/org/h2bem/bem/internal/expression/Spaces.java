package org.h2bem.bem.internal.expression;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.h2bem.bem.internal.formula.OperatorGraph;
import org.h2bem.core.H2Matrix;
import org.jspecify.annotations.Nullable;

/**
 * The spaces of each node's rows and columns, found before any work. They are two digits, or ?
 * where any will do.
 */
final class Spaces {
  private final OperatorGraph graph;
  private final List<String> ofNode = new ArrayList<>();

  /** Refuses spaces that do not fit, and given matrices from another mesh. */
  Spaces(OperatorGraph graph, @Nullable Operands operands, Map<String, H2Matrix> given) {
    this.graph = graph;
    for (OperatorGraph.Node node : graph.nodes()) {
      String name = node.operation();
      H2Matrix matrix = given.get(name);
      ofNode.add(
          !node.operands().isEmpty()
              ? combined(node)
              : operands == null || (matrix == null && name.equals("I"))
                  ? "??"
                  : matrix == null
                      ? Operands.degrees(name)
                      : Stream.of(
                              matrix.nested().blocks().rowTree(),
                              matrix.nested().blocks().columnTree())
                          .map(
                              tree ->
                                  operands
                                      .degreeOf(tree, matrix.isComplex())
                                      .orElseThrow(
                                          () ->
                                              new IllegalArgumentException(
                                                  name
                                                      + " was not made on this mesh with this leaf size and kind of kernel"))
                                      .toString())
                          .collect(Collectors.joining()));
    }
  }

  String of(int node) {
    return ofNode.get(node);
  }

  private String combined(OperatorGraph.Node node) {
    String first = of(node.operands().get(0).node());
    String last = of(node.operands().get(node.operands().size() - 1).node());
    return switch (node.operation()) {
      case "'" -> first.substring(1) + first.charAt(0);
      case "conj" -> first;
      case "+" ->
          "" + common(first.charAt(0), last.charAt(0)) + common(first.charAt(1), last.charAt(1));
      case "*" -> {
        char inner = common(first.charAt(1), last.charAt(0));
        yield ("" + first.charAt(0) + last.charAt(1)).replace('?', inner);
      }
      default -> String.valueOf(common(first.charAt(0), first.charAt(1))).repeat(2);
    };
  }

  private char common(char a, char b) {
    if (a != b && a != '?' && b != '?') {
      throw new IllegalArgumentException(
          graph.text(ofNode.size()).text()
              + ": the spaces do not fit, since "
              + name(a)
              + " meet "
              + name(b));
    }
    return a == '?' ? b : a;
  }

  private static String name(char degree) {
    return degree == '0'
        ? "piecewise constants (0)"
        : degree == '1' ? "linear functions (1)" : "Raviart-Thomas fields (r)";
  }
}
