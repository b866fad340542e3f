package org.h2bem.bem.internal.space;

import java.util.List;
import org.h2bem.bem.internal.geometry.Nodes;
import org.h2bem.bem.internal.geometry.Panels;
import org.h2bem.bem.internal.polynomial.Basis;
import org.h2bem.bem.internal.polynomial.Projection;
import org.h2bem.bem.internal.polynomial.Shapes;
import org.h2bem.bem.internal.polynomial.Trace;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
import org.joml.Vector2d;
import org.joml.Vector3d;
import org.joml.Vector3dc;

/** Integrals of shapes and of functions over single elements. */
public final class Integrals {
  private static final Vector3dc ORIGIN = new Vector3d();

  private Integrals() {}

  /** The nodes on each axis for polynomials of a degree times the area element, to rounding. */
  static int order(Panels panels, int i, int degree) {
    double bend = panels.element(i).bend();
    return Math.min(24, (degree + (bend == 0 ? 0 : (int) (-28 / Math.log(bend)))) / 2 + 1);
  }

  /** A rule's nodes on an element, relative to the panels' origin. */
  public static Nodes nodes(Panels panels, int i, List<Vector2d> places, double[] weights) {
    return new Nodes().place(panels.element(i).chart(0).from(ORIGIN), places, weights);
  }

  /** ∫ (A v_a) · u_b for tangential fields. */
  public static Matrix ofFields(Panels panels, int i, Basis rows, Trace test, Basis columns) {
    Projection rule = Projection.of(0, order(panels, i, rows.degree() + columns.degree()));
    Nodes nodes = nodes(panels, i, rule.nodes(), rule.weights());
    Matrix sum = Matrix.zeros(rows.count(), columns.count());
    for (int axis = 0; axis < 3; axis++) {
      // Both tables hold the weights.
      Matrix right = nodes.table(columns, Trace.FIELD, axis);
      for (int k = 0; k < right.rows() * right.columns(); k++) {
        right.data()[right.index(k % rule.size(), k / rule.size())] /=
            nodes.weights()[k % rule.size()];
      }
      Shapes.dense().addProduct(nodes.table(rows, test, axis).transpose(), right, sum);
    }
    return test == Trace.FIELD && rows.equals(columns) ? sum.symmetrise() : sum;
  }

  /** ∫ φ_a ψ_b. */
  public static Matrix gram(Panels panels, int i, Shapes rows, Shapes columns) {
    Dense dense = Shapes.dense();
    Matrix gram;
    if (panels.element(i).bend() == 0) {
      gram = Matrix.identity(rows.count(), columns.count()).scale(panels.area(i));
    } else {
      Projection rule =
          Projection.of(columns.degree(), order(panels, i, rows.degree() + columns.degree()));
      gram =
          dense.times(
              nodes(panels, i, rule.nodes(), rule.weights()).table(rows.degree()).transpose(),
              rule.values());
    }
    Matrix full =
        rows.nodal() || columns.nodal()
            ? dense.times(rows.coefficients().transpose(), gram, columns.coefficients())
            : gram;
    return rows.equals(columns) ? full.symmetrise() : full;
  }
}
