package org.h2bem.bem.internal.space;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.h2bem.bem.Space;
import org.h2bem.bem.internal.geometry.Nodes;
import org.h2bem.bem.internal.geometry.Panels;
import org.h2bem.bem.internal.polynomial.Projection;
import org.h2bem.bem.internal.polynomial.Shapes;
import org.h2bem.bem.internal.polynomial.Trace;
import org.h2bem.core.ComplexVector;
import org.h2bem.core.internal.dense.Arena;
import org.h2bem.core.internal.dense.Matrix;

/**
 * The fields of a Raviart–Thomas space as {@link Density densities} with three components. On flat
 * triangles that is exact. On curved ones it is the projection onto some degrees more, which keeps
 * each triangle's total current and charge, and errs far less than the space itself.
 */
public final class Currents {
  private static final int MORE_DEGREES = 4;

  private final Panels panels;
  private final Space space;
  private final Shapes shapes;
  private final Gram vectors;

  /**
   * By triangle: the integrals of each shape's three components, and of its divergence, with the
   * polynomials.
   */
  private final Matrix[][] moments;

  public Currents(Panels panels, Space space) {
    this.panels = panels;
    this.space = space;
    shapes = new Shapes(space.basis().degree() + (panels.isCurved() ? MORE_DEGREES : 0), false);
    vectors = new Gram(panels, shapes, 3);
    moments = new Matrix[panels.size()][4];
    for (int i = 0; i < panels.size(); i++) {
      Projection rule =
          Projection.of(
              shapes.degree(),
              Integrals.order(panels, i, shapes.degree() + space.basis().degree()));
      Nodes nodes = Integrals.nodes(panels, i, rule.nodes(), rule.weights());
      Arrays.setAll(
          moments[panels.meshIndex(i)],
          c ->
              Arena.lasting(
                  () ->
                      Shapes.dense()
                          .times(
                              rule.values().transpose(),
                              nodes.table(
                                  space.basis(), c < 3 ? Trace.FIELD : Trace.DIVERGENCE, c % 3))));
    }
  }

  /** Σ xᵢ fᵢ. */
  public Density field(ComplexVector x) {
    return new Density(
        panels, shapes, vectors.solve(Entries.map(x, part -> product(part, 0, 3, false))));
  }

  /** Σ xᵢ div fᵢ. */
  public Density divergence(ComplexVector x) {
    return new Density(
        panels,
        shapes,
        new Gram(panels, shapes, 1).solve(Entries.map(x, part -> product(part, 3, 1, false))));
  }

  /** ∫ fᵢ · E for each function. */
  public ComplexVector integrals(Sampler data) {
    if (data.function().dimension() != 3) {
      throw new IllegalArgumentException(
          "the " + space + " need data with 3 components; got " + data.function().dimension());
    }
    ComplexVector projected =
        vectors.solve(
            data.moments(panels, shapes, IntStream.range(0, panels.size()).toArray())
                .integrals()
                .values());
    return Entries.map(projected, part -> product(part, 0, 3, true));
  }

  /**
   * With the moments of so many components from a first one on: from coefficients to integrals, or
   * transposed.
   */
  private double[] product(double[] x, int first, int components, boolean transposed) {
    Numbering numbering = space.numbering();
    int count = shapes.count();
    double[] y = new double[transposed ? space.size() : components * count * panels.size()];
    for (int place = 0; place < numbering.functions().length; place++) {
      int function = numbering.functions()[place];
      int t = place / numbering.slots();
      for (int c = 0; function >= 0 && c < components; c++) {
        Matrix own = moments[t][first + c];
        double[] entries = own.data();
        double factor = numbering.factor(place);
        for (int k = own.index(0, numbering.shape(place)),
                end = k + count,
                other = components * count * t + c;
            k < end;
            k++, other += components) {
          y[transposed ? function : other] +=
              factor * entries[k] * x[transposed ? other : function];
        }
      }
    }
    return y;
  }
}
