package org.h2bem.bem.internal.formula;

import java.util.Map;
import java.util.Set;
import org.h2bem.bem.internal.kernel.Batch;
import org.h2bem.bem.internal.kernel.Layer;
import org.h2bem.bem.internal.kernel.PaddedKernel;

/** A kernel from a formula, with its normal derivative found symbolically. */
public final class FormulaKernel extends PaddedKernel {
  private final Program values;
  private final Program derivatives;
  private final Set<String> parameters;
  private final boolean symmetric;

  public FormulaKernel(String formula, Map<String, Double> parameters) {
    Graph graph = new Graph();
    Parser parser = new Parser(formula, parameters, graph);
    int root = parser.parse();
    values = new Program(graph, root);
    derivatives = new Program(graph, graph.derivative(root));
    this.parameters = parser.used();
    symmetric = new Exchange(graph, root).mirrors(root, root);
  }

  @Override
  public boolean isSymmetric() {
    return symmetric;
  }

  /** The parameters that the formula names. */
  public Set<String> parameters() {
    return parameters;
  }

  @Override
  public boolean isRadial() {
    return values.usesOnly(Input.R);
  }

  @Override
  protected void evaluate(Batch pairs, Layer layer, double[] out) {
    (layer == Layer.SINGLE ? values : derivatives).run(pairs, out);
  }
}
