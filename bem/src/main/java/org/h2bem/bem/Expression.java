package org.h2bem.bem;

import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.h2bem.bem.internal.expression.Evaluation;
import org.h2bem.bem.internal.expression.Operands;
import org.h2bem.bem.internal.formula.OperatorGraph;
import org.h2bem.bem.internal.formula.Parser;
import org.h2bem.core.H2Matrix;
import org.h2bem.core.ProductMethod;
import org.h2bem.core.Structure;
import org.h2bem.core.Tolerance;
import org.jspecify.annotations.Nullable;

/**
 * An expression in operators, such as {@code inv(G) * (M/2 + K)}. It knows the single layer G, the
 * double layer K, the mass matrix M, the identity I, numbers, {@code + - *}, whole powers, the
 * transpose {@code '}, and {@code inv}, {@code sqrt}, {@code exp} and {@code conj}. Two digits give
 * the degrees of the rows and the columns, as in G11 and K01, and W is the hypersingular operator.
 * Maxwell's E and H, the mass matrix Mrr and its turned form N act on Raviart–Thomas fields.
 */
public final class Expression {

  private final String text;
  private final OperatorGraph graph;
  private final OperatorGraph.Term root;
  private final Evaluation.Products products;
  private final int degree;

  /**
   * A finished operation.
   *
   * @param expression its text
   * @param seconds its own time
   * @param storageBytes its result's storage
   * @param norm its result's spectral norm
   * @param error what it added: a matrix's {@linkplain H2Matrix#measuredError measured error}, or
   *     for a sum or product the relative error on a random vector
   * @param structure its result's blocks and ranks
   */
  public record Step(
      String expression,
      double seconds,
      long storageBytes,
      double norm,
      double error,
      Structure structure) {}

  /**
   * What G, K and M stand for.
   *
   * @param galerkin the mesh and the blocks
   * @param kernel the kernel
   * @param tolerance that of the assembly
   */
  public record Operators(Galerkin galerkin, Kernel kernel, Tolerance tolerance) {}

  private Expression(
      String text,
      OperatorGraph graph,
      OperatorGraph.Term root,
      Evaluation.Products products,
      int degree) {
    this.degree = degree;
    this.text = text;
    this.graph = graph;
    this.root = root;
    this.products = products;
  }

  /**
   * Reads an expression that may also name some parameters and given matrices.
   *
   * @throws IllegalArgumentException with the place in the text, if it cannot be read
   */
  public static Expression of(String text, Map<String, Double> parameters, Set<String> matrices) {
    OperatorGraph graph =
        new OperatorGraph(
            Stream.of(
                    Operands.PLAIN.stream(),
                    Operands.WITH_SPACES.stream().filter(name -> !parameters.containsKey(name)),
                    matrices.stream())
                .flatMap(names -> names)
                .collect(Collectors.toSet()),
            parameters);
    OperatorGraph.Term root = Parser.parse(text, graph);
    if (root.node() < 0) {
      throw new IllegalArgumentException(
          "formula: this is a number, not an operator; multiply it by I");
    }
    return new Expression(
        text, graph, root, new Evaluation.Products(ProductMethod.LINEAR, false), -1);
  }

  /**
   * The same with another method for the products that it spells out. If they are verified, each
   * one's error is that of its worst block.
   */
  public Expression with(ProductMethod method, boolean verified) {
    return new Expression(text, graph, root, new Evaluation.Products(method, verified), degree);
  }

  /**
   * The same on the curved surface. The digit 0 then means polynomials of this degree, and 1
   * continuous ones of one more.
   */
  public Expression withDegree(int densities) {
    if (densities < 0 || densities > Space.MAX_DEGREE) {
      throw new IllegalArgumentException(
          "the degree must be from 0 to " + Space.MAX_DEGREE + "; got " + densities);
    }
    return new Expression(text, graph, root, products, densities);
  }

  /** The operators, matrices and keys of parameters that it names. */
  public Set<String> names() {
    return Stream.concat(
            graph.usedParameters().stream(),
            graph.nodes().stream()
                .filter(node -> node.operands().isEmpty())
                .map(OperatorGraph.Node::operation))
        .collect(Collectors.toCollection(TreeSet::new));
  }

  /**
   * The value, with each operation to the tolerance. A product that is added to is truncated once.
   *
   * @param operators null if only I and given matrices are named
   * @param matrices the given matrices, which replace built-in operators of the same name
   * @param listener hears each step; the last is the whole expression
   */
  public H2Matrix evaluate(
      @Nullable Operators operators,
      Map<String, H2Matrix> matrices,
      Tolerance tolerance,
      Consumer<Step> listener) {
    return new Evaluation(graph, products, operators, degree, matrices, tolerance, listener)
        .run(root, text);
  }
}
