package org.h2bem.bem.internal.formula;

import java.util.Map;
import java.util.Set;
import org.h2bem.bem.internal.kernel.ListBatch;
import org.h2bem.core.internal.dense.Matrix;

/**
 * A function of one point. It is run as a kernel with x = 0, so its point is y and r is its length.
 */
public final class FieldFormula implements PointFunction {
  private static final Map<String, Input> VARIABLES =
      Map.of(
          "r", Input.R, "x1", Input.Y1, "x2", Input.Y2, "x3", Input.Y3, "n1", Input.N1, "n2",
          Input.N2, "n3", Input.N3);

  private final Formula.Parsed parsed;
  private final Program values;
  private final Program derivatives;

  public FieldFormula(String formula, Map<String, Double> parameters) {
    parsed = Formula.parse(formula, parameters, VARIABLES);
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
    return !values.usesOnly(
        input -> input.compareTo(Input.N1) < 0 || input.compareTo(Input.N3) > 0);
  }

  @Override
  public Terrain terrain() {
    return FormulaTerrain.of(parsed.graph(), parsed.value().nodes());
  }
}
