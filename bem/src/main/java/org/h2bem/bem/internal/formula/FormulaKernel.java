package org.h2bem.bem.internal.formula;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.h2bem.bem.Layer;
import org.h2bem.bem.internal.kernel.Batch;
import org.h2bem.bem.internal.kernel.Channels;
import org.h2bem.bem.internal.kernel.PaddedKernel;

/** A kernel from a formula, with its normal derivative found symbolically. */
public final class FormulaKernel extends PaddedKernel {
  private static final Map<String, Input> VARIABLES =
      Map.of(
          "r", Input.R, "x1", Input.X1, "x2", Input.X2, "x3", Input.X3, "y1", Input.Y1, "y2",
          Input.Y2, "y3", Input.Y3);

  private final Program values;
  private final Program derivatives;
  private final Program both;
  private final Set<String> parameters;
  private final Channels channels;
  private final boolean symmetric;

  public FormulaKernel(String formula, Map<String, Double> given) {
    Formula.Parsed parsed = Formula.parse(formula, given, VARIABLES);
    Graph graph = parsed.graph();
    List<Integer> shape = parsed.value().shape();
    int d = shape.isEmpty() ? 1 : shape.get(0);
    if ((!shape.isEmpty() && !shape.equals(List.of(d, d))) || d > Channels.MAX_DIMENSION) {
      throw new IllegalArgumentException(
          "formula: a kernel is a number or a square matrix of up to "
              + Channels.MAX_DIMENSION
              + " rows, as in [[a, b], [c, d]]; this one has the shape "
              + shape);
    }
    int[] nodes = parsed.value().nodes();
    List<Integer> distinct = Arrays.stream(nodes).distinct().boxed().toList();
    int[] roots = distinct.stream().mapToInt(Integer::intValue).toArray();
    channels =
        new Channels(
            d, parsed.value().isComplex(), Arrays.stream(nodes).map(distinct::indexOf).toArray());
    values = new Program(graph, roots);
    int[] slopes = graph.derivatives(roots);
    derivatives = new Program(graph, slopes);
    both =
        new Program(graph, IntStream.concat(Arrays.stream(roots), Arrays.stream(slopes)).toArray());
    parameters = parsed.parameters();
    Exchange exchange = new Exchange(graph, Collections.max(distinct));
    int width = nodes.length / (d * d);
    symmetric =
        IntStream.range(0, nodes.length)
            .allMatch(
                c ->
                    exchange.mirrors(
                        nodes[c], nodes[(c / width % d * d + c / width / d) * width + c % width]));
  }

  @Override
  public Channels channels() {
    return channels;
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
    return values.usesOnly(input -> input == Input.R);
  }

  @Override
  public void evaluate(Batch pairs, Layer layer, double[][] out) {
    (layer == Layer.SINGLE ? values : derivatives).run(pairs, out);
  }

  @Override
  public boolean isStationary() {
    return values.usesOnly(input -> input == Input.R || input.isDifference());
  }

  @Override
  protected void evaluateBoth(Batch pairs, double[][] out) {
    both.run(pairs, out);
  }

  @Override
  public boolean isAnalytic() {
    return isRadial() && values.isEntire();
  }
}
