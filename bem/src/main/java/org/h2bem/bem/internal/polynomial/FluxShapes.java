package org.h2bem.bem.internal.polynomial;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleBinaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.h2bem.core.internal.dense.Arena;
import org.h2bem.core.internal.dense.Matrix;
import org.joml.Vector2d;

/**
 * Raviart and Thomas's tangential fields f = (p₁ x_u + p₂ x_v)/J of an order. By Piola's map, f has
 * the flux of p through each side, and div f = div p / J.
 *
 * <p>The basis is hierarchical, and keeps the curls apart, as Zaglmayr's does. It begins with the
 * curls of the three hats, which the next three span too: the fields with the flux 1 out of one
 * side. Each order d ≥ 1 then adds d − 1 curls without any flux, a curl for each side whose flux is
 * Legendre's P_d, and d + 1 fields without any flux whose divergences are {@link Dubiner}'s.
 */
public record FluxShapes(int order) implements Basis {
  private static final Map<Integer, Matrix[]> KNOWN = new ConcurrentHashMap<>();

  /** The place of a hat's curl. */
  public static int loop(int corner) {
    return corner;
  }

  /** The place of the field whose flux out of a side is P_d, from the side's start to its end. */
  public static int ofSide(int side, int d) {
    return first(d) + Math.max(0, d - 1) + side;
  }

  /** The place at which the order d begins. */
  public static int first(int d) {
    return 3 + d * (d + 2);
  }

  public static int orderOf(int shape) {
    return shape < 3 ? 0 : (int) Math.sqrt(shape - 2.0) - 1;
  }

  public boolean hasDivergence(int shape) {
    return orderOf(shape) == 0 ? shape >= ofSide(0, 0) : shape >= ofSide(3, orderOf(shape));
  }

  @Override
  public int degree() {
    return order + 1;
  }

  @Override
  public int count() {
    return first(order + 1);
  }

  @Override
  public boolean isLowest() {
    return order == 0;
  }

  @Override
  public boolean isJoined() {
    return true;
  }

  @Override
  public List<Factor> factors(Trace trace) {
    Matrix[] p = KNOWN.computeIfAbsent(order, key -> Arena.lasting(this::build));
    return switch (trace) {
      case FIELD -> List.of(new Factor(Frame.ALONG_U, p[0]), new Factor(Frame.ALONG_V, p[1]));
      case TURNED -> List.of(new Factor(Frame.ACROSS_U, p[0]), new Factor(Frame.ACROSS_V, p[1]));
      case DIVERGENCE -> List.of(new Factor(Frame.PER_AREA, p[2]));
      default -> throw new IllegalStateException("a tangential field has no trace " + trace);
    };
  }

  /**
   * p₁, p₂ and div p. The divergences are set and not computed, so that those of curls are exactly
   * 0.
   */
  private Matrix[] build() {
    int n = Dubiner.count(degree());
    Matrix fields = Matrix.zeros(2 * n, count());
    Matrix divergences = Matrix.zeros(Dubiner.count(order), count());
    for (int k = 0; k < 3; k++) {
      int corner = k;
      column(fields, loop(k)).assign(curl(hats -> hats[corner]));
      // The place less the corner opposite the side.
      column(fields, ofSide(k, 0))
          .assign(
              Matrix.stack(
                  List.of(
                      expanded(hats -> hats[1] - (corner == 2 ? 1 : 0)),
                      expanded(hats -> hats[2] - (corner == 0 ? 1 : 0)))));
      divergences.set(0, ofSide(k, 0), 2);
    }
    List<Matrix> inner = new ArrayList<>();
    for (int d = 1; d <= order; d++) {
      for (int m = 0; m < d - 1; m++) {
        int psi = Dubiner.count(d - 3) + m;
        Matrix bubble =
            orthogonal(
                curl(hats -> hats[0] * hats[1] * hats[2] * dubiner(psi, hats[1], hats[2])), inner);
        inner.add(bubble.scale(1 / Shapes.dense().frobenius(bubble)));
        column(fields, first(d) + m).assign(bubble);
      }
      for (int side = 0; side < 3; side++) {
        column(fields, ofSide(side, d)).assign(orthogonal(throughSide(side, d), inner));
      }
      for (int m = 0; m <= d; m++) {
        Matrix source = orthogonal(withDivergence(Dubiner.count(d - 1) + m), inner);
        double scale = 1 / Shapes.dense().frobenius(source);
        column(fields, ofSide(3, d) + m).assign(source.scale(scale));
        divergences.set(Dubiner.count(d - 1) + m, ofSide(3, d) + m, scale);
      }
    }
    return new Matrix[] {
      fields.rowRange(0, n).copy(), fields.rowRange(n, 2 * n).copy(), divergences
    };
  }

  private static Matrix column(Matrix all, int k) {
    return all.columnRange(k, k + 1);
  }

  private static double dubiner(int index, double u, double v) {
    return Dubiner.at(Dubiner.degreeOf(index), List.of(new Vector2d(u, v))).get(0, index);
  }

  /** The coefficients of a polynomial in the three hats. */
  private Matrix expanded(ToDoubleFunction<double[]> polynomial) {
    Projection rule = Projection.of(degree(), degree() + 1);
    return rule.apply(
        Matrix.of(
            rule.size(),
            1,
            rule.nodes().stream()
                .mapToDouble(
                    at -> polynomial.applyAsDouble(new double[] {1 - at.x - at.y, at.x, at.y}))
                .toArray()),
        Shapes.dense());
  }

  /** (b_v, −b_u), whose flux out of a side is the derivative of b along it. */
  private Matrix curl(ToDoubleFunction<double[]> b) {
    Matrix coefficients = expanded(b);
    return Matrix.stack(
        List.of(
            Shapes.dense().times(Dubiner.derivatives(degree(), 1), coefficients),
            Shapes.dense().times(Dubiner.derivatives(degree(), 0), coefficients).scale(-1)));
  }

  /** The derivative of −s(1 − s) P_(d−1)^(1,1)(2s − 1)/d is P_d(2s − 1). */
  private Matrix throughSide(int side, int d) {
    return curl(
        hats ->
            -hats[side]
                * hats[(side + 1) % 3]
                * GaussRule.polynomial(d - 1, 1, 1, hats[(side + 1) % 3] - hats[side])
                / d);
  }

  /**
   * x ∫₀¹ t ψ(tx) dt has the divergence ψ, and a flux only through the side 1, which curls take
   * away.
   */
  private Matrix withDivergence(int psi) {
    GaussRule rule = GaussRule.legendre(order + 1);
    DoubleBinaryOperator mean =
        (u, v) ->
            IntStream.rangeClosed(0, order)
                .mapToDouble(
                    k ->
                        rule.weights()[k]
                            * rule.nodes()[k]
                            * dubiner(psi, rule.nodes()[k] * u, rule.nodes()[k] * v))
                .sum();
    Matrix field =
        Matrix.stack(
            List.of(
                expanded(hats -> hats[1] * mean.applyAsDouble(hats[1], hats[2])),
                expanded(hats -> hats[2] * mean.applyAsDouble(hats[1], hats[2]))));
    for (int d = 1; d <= Dubiner.degreeOf(psi); d++) {
      double flux = 0;
      for (int k = 0; k <= order; k++) {
        double s = rule.nodes()[k];
        flux +=
            (2 * d + 1)
                * rule.weights()[k]
                * GaussRule.polynomial(d, 0, 0, 2 * s - 1)
                * mean.applyAsDouble(1 - s, s);
      }
      Shapes.dense().add(-flux, throughSide(1, d), field);
    }
    return field;
  }

  /** Less its parts along some orthonormal fields, which keeps the basis well conditioned. */
  private static Matrix orthogonal(Matrix field, List<Matrix> others) {
    others.forEach(
        other ->
            Shapes.dense()
                .add(-Shapes.dense().times(other.transpose(), field).get(0, 0), other, field));
    return field;
  }
}
