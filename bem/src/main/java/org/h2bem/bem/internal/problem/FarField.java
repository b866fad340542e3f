package org.h2bem.bem.internal.problem;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.h2bem.bem.internal.geometry.Nodes;
import org.h2bem.bem.internal.geometry.Panels;
import org.h2bem.bem.internal.kernel.Complex;
import org.h2bem.bem.internal.kernel.Laplace;
import org.h2bem.bem.internal.kernel.Points;
import org.h2bem.bem.internal.kernel.Scratch;
import org.h2bem.bem.internal.polynomial.GaussRule;
import org.h2bem.bem.internal.quadrature.Degrees;
import org.h2bem.bem.internal.quadrature.TriangleRule;
import org.h2bem.bem.internal.space.Density;
import org.h2bem.bem.internal.space.Entries;
import org.h2bem.core.ComplexVector;
import org.h2bem.core.internal.dense.Matrix;
import org.joml.Vector2d;
import org.joml.Vector3d;
import org.joml.Vector3dc;

/**
 * F with u = S a + D b ≈ F(x̂) exp(ikR)/R at a large distance R, for the kernel c · exp(ikr)/(4πr).
 * Of an electric field's three components, the charges take away the part along x̂.
 */
public final class FarField {
  /** The relative error of the rules. */
  private static final double ACCURACY = 1e-12;

  /**
   * Below this share of |F|, its imaginary part has lost too many digits for the optical theorem.
   */
  private static final double CANCELLED = 0.3;

  private final Panels panels;
  private final double k;
  private final Complex c;
  private final Points nodes = new Points();
  private final boolean precise;

  /** At each node: its area times a, and times b, by component. */
  private final List<ComplexVector> a;

  private final List<ComplexVector> b;

  FarField(double k, Complex c, Density single, Density dipoles) {
    panels = single.panels();
    this.k = k;
    this.c = c;
    precise = panels.isCurved() || !single.shapes().isLowest();
    TriangleRule rule = rule(Math.max(single.shapes().degree(), dipoles.shapes().degree()));
    List<Vector2d> places =
        IntStream.range(0, rule.size())
            .mapToObj(p -> new Vector2d(rule.nodes().u()[p], rule.nodes().v()[p]))
            .toList();
    int[] positions = new int[panels.size()];
    IntStream.range(0, panels.size()).forEach(i -> positions[panels.meshIndex(i)] = i);
    double[] areas = new double[rule.size() * panels.size()];
    Nodes placed = new Nodes();
    for (int i : positions) {
      rule.on(panels.chart(i).from(new Vector3d(panels.origin()).negate()), placed);
      System.arraycopy(placed.weights(), 0, areas, nodes.size(), rule.size());
      nodes.append(placed.points());
    }
    Function<Density, List<ComplexVector>> weighted =
        density ->
            IntStream.range(0, density.dimension())
                .mapToObj(axis -> Entries.weighted(density.component(axis).at(places), areas))
                .toList();
    a = weighted.apply(single);
    b = weighted.apply(dipoles);
  }

  private TriangleRule rule(int degree) {
    double bend =
        !precise
            ? 0
            : IntStream.range(0, panels.size())
                .mapToDouble(i -> panels.element(i).bend())
                .max()
                .orElseThrow();
    return TriangleRule.ofDegree(
        !precise
            ? 5
            : degree + Degrees.needed(bend, k * panels.longestEdge() / 2, false, ACCURACY));
  }

  /** c/(4π) ∫ (a − ik (x̂·n) b) exp(−ik x̂·y) dy for a unit vector x̂. */
  private ComplexVector at(Vector3dc unit) {
    int count = nodes.size();
    double[] cos = new double[Matrix.paddedLength(count)];
    double[] sin = new double[cos.length];
    double[] slopes = new double[cos.length];
    for (int axis = 0; axis < 3; axis++) {
      Scratch.LANES.add(sin, k * unit.get(axis), nodes.positions()[axis], sin, count);
      Scratch.LANES.add(slopes, k * unit.get(axis), nodes.normals()[axis], slopes, count);
    }
    Scratch.LANES.sineAndCosine(sin, sin, cos, count);
    ComplexVector sums = ComplexVector.of(new double[a.size()]);
    for (int axis = 0; axis < a.size(); axis++) {
      Complex sum =
          sum(a.get(axis), b.get(axis), slopes, cos, sin).times(c).times(Laplace.INV_FOUR_PI);
      sums.real()[axis] = sum.re();
      sums.imag()[axis] = sum.im();
    }
    return a.size() == 1 ? sums : across(unit, sums);
  }

  private static Complex sum(
      ComplexVector a, ComplexVector b, double[] slopes, double[] cos, double[] sin) {
    double re = 0;
    double im = 0;
    for (int p = 0; p < a.size(); p++) {
      double sourceRe = a.real()[p] + slopes[p] * b.imag()[p];
      double sourceIm = a.imag()[p] - slopes[p] * b.real()[p];
      re += sourceRe * cos[p] + sourceIm * sin[p];
      im += sourceIm * cos[p] - sourceRe * sin[p];
    }
    return new Complex(re, im);
  }

  /** F in each of some directions of any length. */
  public ComplexVector along(double[][] directions) {
    int d = a.size();
    ComplexVector values = ComplexVector.of(new double[d * directions.length]);
    for (int p = 0; p < directions.length; p++) {
      Vector3d unit =
          directions[p].length == 3
              ? new Vector3d(directions[p]).normalize()
              : new Vector3d(Double.NaN);
      if (!unit.isFinite()) {
        throw new IllegalArgumentException(
            "a direction needs three numbers that are not all zero; got "
                + Arrays.toString(directions[p]));
      }
      ComplexVector value = at(unit);
      System.arraycopy(value.real(), 0, values.real(), d * p, d);
      System.arraycopy(value.imag(), 0, values.imag(), d * p, d);
    }
    return values;
  }

  /** The part of a vector across a unit vector. */
  static ComplexVector across(Vector3dc unit, ComplexVector vector) {
    return Entries.map(
        vector,
        part ->
            IntStream.range(0, 3)
                .mapToDouble(
                    axis -> part[axis] - unit.get(axis) * unit.dot(part[0], part[1], part[2]))
                .toArray());
  }

  /** |F|². */
  double power(Vector3dc unit) {
    ComplexVector f = at(unit);
    return Entries.dot(f.real(), f.real()) + Entries.dot(f.imag(), f.imag());
  }

  /**
   * ∫ |F|² over all directions, for a body that absorbs nothing of a wave along d. That is 4π/k ·
   * Im p̄·F(d), with the polarisation p, or 1.
   */
  double crossSection(Wave wave) {
    ComplexVector p =
        Objects.requireNonNullElse(wave.polarisation(), ComplexVector.of(new double[] {1}));
    ComplexVector forward = at(wave.direction());
    double lost = Entries.dot(p.real(), forward.imag()) - Entries.dot(p.imag(), forward.real());
    return lost > CANCELLED * Entries.norm(forward, Entries.filled(forward.size(), 1))
        ? 4 * Math.PI / k * lost
        : scatteredPower();
  }

  /**
   * ∫ |F|², by Gauss points in cos θ and equal steps in φ. F has harmonics up to about the degree k
   * · radius.
   */
  public double scatteredPower() {
    double waves = k * panels.tree().root().box().diameter() / 2;
    int degree = (int) (waves + 2 * Math.cbrt(waves)) + (precise ? 7 : 3);
    int bands = degree <= GaussRule.MAX_POINTS ? 1 : 2 * degree / GaussRule.MAX_POINTS + 1;
    GaussRule rule = GaussRule.legendre(Math.min(degree, GaussRule.MAX_POINTS));
    int points = rule.nodes().length;
    double sum = 0;
    for (int p = 0; p < bands * points; p++) {
      int band = p / points;
      double top = Math.cos(Math.PI * band / bands);
      double height = top - Math.cos(Math.PI * (band + 1) / bands);
      double z = top - height * rule.nodes()[p % points];
      double ring = Math.sqrt(1 - z * z);
      for (int step = 0; step < 2 * degree; step++) {
        double phi = Math.PI * step / degree;
        sum +=
            height
                * rule.weights()[p % points]
                * Math.PI
                / degree
                * power(new Vector3d(ring * Math.cos(phi), ring * Math.sin(phi), z));
      }
    }
    return sum;
  }
}
