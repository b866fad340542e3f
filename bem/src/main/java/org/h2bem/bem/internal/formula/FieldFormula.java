package org.h2bem.bem.internal.formula;

import java.util.Map;
import java.util.Set;
import org.h2bem.bem.internal.kernel.ListBatch;
import org.h2bem.core.internal.dense.Matrix;

/** A formula for a function of one point and its normal. */
public final class FieldFormula implements PointFunction {

  private final Formula.Parsed parsed;
  private final Program values;
  private final Program derivatives;

  public FieldFormula(String formula, Map<String, Double> parameters) {
    parsed = Formula.parse(formula, parameters, Variables.OF_DATA, true);
    if (parsed.value().shape().size() > 1) {
      throw new IllegalArgumentException(
          "formula: data is a number or a vector, as in [1, 0, 0], and not a matrix");
    }
    values = new Program(parsed.graph(), parsed.value().nodes());
    derivatives = new Program(parsed.graph(), parsed.graph().derivatives(parsed.value().nodes()));
  }

  @Override
  public Set<String> parameters() {
    return parsed.parameters();
  }

  @Override
  public int dimension() {
    return parsed.value().entries().size();
  }

  @Override
  public boolean isComplex() {
    return parsed.value().isComplex();
  }

  @Override
  public double[][] evaluate(ListBatch points, boolean derivative) {
    double[][] out =
        new double[dimension() * (isComplex() ? 2 : 1)][Matrix.paddedLength(points.size())];
    (derivative ? derivatives : values).run(points, out);
    return out;
  }

  @Override
  public boolean usesNormal() {
    return !values.usesOnly(input -> !input.is(Input.Kind.NORMAL));
  }

  @Override
  public Terrain terrain() {
    return FormulaTerrain.of(parsed.graph(), parsed.value().nodes());
  }
}
