package org.h2bem.bem.internal.formula;

import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.h2bem.bem.Layer;
import org.h2bem.bem.internal.kernel.Batch;
import org.h2bem.bem.internal.kernel.Channels;
import org.h2bem.bem.internal.kernel.Complex;
import org.h2bem.bem.internal.kernel.PaddedKernel;
import org.h2bem.bem.internal.kernel.Scratch;
import org.h2bem.bem.internal.special.Table;

/** A kernel from a formula, with its normal derivative found symbolically. */
public final class FormulaKernel extends PaddedKernel {
  private final String formula;
  private final Map<String, Double> given;

  private final Program values;
  private final Program derivatives;
  private final Program both;
  private final Set<String> parameters;
  private final Channels channels;
  private final boolean symmetric;

  /** For a costly function of r alone, tables of g and of dg/dr. */
  private final Map<Layer, Table> tables = new EnumMap<>(Layer.class);

  public FormulaKernel(String formula, Map<String, Double> given) {
    this(formula, given, true);
  }

  private FormulaKernel(String formula, Map<String, Double> given, boolean inSpace) {
    this.formula = formula;
    this.given = Map.copyOf(given);
    Formula.Parsed parsed = Formula.parse(formula, given, Variables.OF_KERNEL, inSpace);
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
    if (values.isCostly() && values.usesOnly(Input.R::equals)) {
      tables.put(Layer.SINGLE, table(values));
      tables.put(Layer.DOUBLE, table(derivatives));
    }
    Exchange exchange = new Exchange(graph, Collections.max(distinct));
    int width = nodes.length / (d * d);
    symmetric =
        IntStream.range(0, nodes.length)
            .allMatch(
                c ->
                    exchange.mirrors(
                        nodes[c], nodes[(c / width % d * d + c / width / d) * width + c % width]));
  }

  /** That of a program in r, with ∂r/∂n = 1. */
  private static Table table(Program program) {
    return new Table(
        (r, count, out) ->
            program.run(
                input ->
                    input.equals(Input.R)
                        ? r
                        : DoubleStream.generate(() -> 1).limit(r.length).toArray(),
                count,
                out));
  }

  /** The same for points with more than three coordinates. */
  public FormulaKernel beyondSpace() {
    return new FormulaKernel(formula, given, false);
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
    return values.usesOnly(Input.R::equals);
  }

  @Override
  public void evaluate(Batch pairs, Layer layer, double[][] out) {
    Table table = tables.get(layer);
    if (table == null) {
      (layer == Layer.SINGLE ? values : derivatives).run(pairs, out);
      return;
    }
    table.values(pairs.distances(), pairs.size(), out);
    for (int c = 0; c < out.length && layer == Layer.DOUBLE; c++) {
      Scratch.LANES.multiply(out[c], pairs.distanceDerivatives(), out[c], pairs.size());
    }
  }

  @Override
  public boolean isStationary() {
    return values.usesOnly(
        input -> input.equals(Input.R) || input.is(Input.Kind.DIFFERENCE) || input.isNormal());
  }

  @Override
  public boolean usesNormals() {
    return !values.usesOnly(input -> !input.isNormal());
  }

  @Override
  protected void evaluateBoth(Batch pairs, double[][] out) {
    if (tables.isEmpty()) {
      both.run(pairs, out);
    } else {
      super.evaluateBoth(pairs, out);
    }
  }

  @Override
  public boolean isAnalytic() {
    return isRadial() && values.isEntire();
  }

  /** Sets a parameter, which makes the formula complex if asked to. */
  public static void put(
      Map<String, Double> parameters, String name, Complex value, boolean complex) {
    parameters.put(name, value.re());
    if (complex) {
      parameters.put(name + Formula.IMAGINARY, value.im());
    }
  }
}
