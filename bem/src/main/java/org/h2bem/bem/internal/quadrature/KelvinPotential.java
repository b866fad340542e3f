package org.h2bem.bem.internal.quadrature;

import static org.h2bem.bem.internal.kernel.Scratch.LANES;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.h2bem.bem.internal.kernel.Kelvin;
import org.h2bem.bem.internal.kernel.Laplace;
import org.h2bem.bem.internal.kernel.Scratch;
import org.joml.Matrix3d;
import org.joml.Vector3d;
import org.joml.Vector3dc;

/**
 * Closed forms for Kelvin's solution and its traction, integrated with a shape λ over a triangle.
 * With R = y − p = ρ − h n and the terms of a {@link TrianglePotential}, integration by parts in
 * the plane, whose projection is P, gives
 *
 * <pre>
 * A = ∫ λ ρ/r³ = Φ ∇λ − Σ ν ∫ λ/r
 * ∫ λ ρρᵀ/r³ = P ∫ λ/r + (Σ ν ∫ r) ∇λᵀ − Σ (∫ λ ρ/r) νᵀ
 * 3h ∫ λ ρρᵀ/r⁵ = P h ∫ λ/r³ − h (Σ ν L) ∇λᵀ − h Σ (∫ λ ρ/r³) νᵀ
 * </pre>
 *
 * where the sums run over the edges. One instance serves one thread.
 */
final class KelvinPotential {
  /**
   * The scalar terms of each edge, and of the face. Each is the factor of a matrix that is the same
   * at all points.
   */
  private static final int OF_EDGE = 6;

  private static final int OF_FACE = 4;

  static final int TERMS = 3 * OF_EDGE + OF_FACE;

  /** The integrand is a I/r + b RRᵀ/r³ + s (h I − nRᵀ + Rnᵀ)/r³ + t h RRᵀ/r⁵. */
  private final Kelvin.Weights weights;

  private final Scratch results = new Scratch();
  private final Scratch work = new Scratch();
  private int size;

  KelvinPotential(Kelvin.Weights weights) {
    this.weights = weights;
  }

  /** One term for one shape, at the points. */
  double[] values(int term, int shape) {
    return results.array(3 * term + shape, size);
  }

  /** For the points that a potential has just evaluated. A traction is that at the triangle. */
  void evaluate(TrianglePotential base, int count, int shapes, boolean inPlane) {
    size = count;
    base.fillColumns(count);
    if (inPlane) {
      // The principal value, whatever side rounding has put the points on.
      Arrays.fill(base.column(TrianglePotential.ANGLE), 0, size, 0);
      Arrays.fill(base.column(TrianglePotential.HEIGHT), 0, size, 0);
    }
    double[] omega = base.column(TrianglePotential.ANGLE);
    for (int k = 0; k < shapes; k++) {
      Vector3d slope = slope(base, k, shapes);
      double[] hat = work.array(0, size);
      LANES.affine(
          base.column(TrianglePotential.SIDES + (k + 1) % 3),
          shapes == 1 ? 0 : base.steepness(k),
          shapes == 1 ? 1 : 0,
          hat,
          size);
      // h ∫ λ/r³, which the edges complete.
      double[] angle = work.array(1, size);
      LANES.multiply(hat, omega, angle, size);
      for (int edge = 0; edge < 3; edge++) {
        addEdge(base, edge, k, slope, hat, angle);
      }
      addFace(base, k, angle);
    }
  }

  /** The integrals along an edge, where ρ = d ν + s τ and λ = foot + rise · s. */
  private void addEdge(
      TrianglePotential base, int edge, int shape, Vector3dc slope, double[] hat, double[] angle) {
    double length = base.length(edge);
    double rise = slope.dot(along(base, edge));
    double across = slope.dot(base.outward(edge));
    double[] heights = base.column(TrianglePotential.HEIGHT);
    double[] sides = base.column(TrianglePotential.SIDES + edge);
    double[] starts = base.column(TrianglePotential.ALONG + edge);
    double[] from = base.column(TrianglePotential.CORNERS + edge);
    double[] to = base.column(TrianglePotential.CORNERS + (edge + 1) % 3);
    double[] logs = base.column(TrianglePotential.LOGS + edge);
    double[][] factors = new double[OF_EDGE][];
    Arrays.setAll(factors, term -> values(OF_EDGE * edge + term, shape));
    double b = weights.b();
    double t = weights.t() / 3;
    for (int p = 0; p < size; p++) {
      double h = heights[p];
      double d = sides[p];
      double s = starts[p];
      double offset = d * d + h * h;
      double foot = hat[p] + across * d;
      double growth = length * (2 * s + length) / (from[p] + to[p]);
      double ofDistance = (length * to[p] + s * growth + offset * logs[p]) / 2;
      // ∫ λ/r and ∫ λ s/r.
      double plain = foot * logs[p] + rise * growth;
      double first = foot * growth + rise * (ofDistance - offset * logs[p]);
      // The same over r³, times h.
      double steep = 0;
      double steepFirst = 0;
      if (t != 0 && h != 0) {
        double both = from[p] * to[p];
        double product = s * (s + length);
        double cubes =
            product < 0
                ? ((s + length) / to[p] - s / from[p]) / offset
                : length * (from[p] + to[p]) / (both * (both + product + offset));
        steep = h * (foot * cubes + rise * growth / both);
        steepFirst = h * (foot * growth / both + rise * (logs[p] - offset * cubes));
      }
      angle[p] -= h * across * logs[p];
      factors[0][p] = -d * (b * plain + t * steep);
      factors[1][p] = -b * first - t * steepFirst;
      factors[2][p] = b * ofDistance - t * h * logs[p];
      factors[3][p] = h * (b * plain + t * steep);
      // The trace of 3h RRᵀ/r⁵ is known, and gives its part along nnᵀ.
      factors[4][p] = t * (d * steep + h * across * logs[p]);
      factors[5][p] = weights.s() * plain;
    }
  }

  private void addFace(TrianglePotential base, int shape, double[] angle) {
    double[] heights = base.column(TrianglePotential.HEIGHT);
    double[] constants = base.column(TrianglePotential.CONSTANT);
    double[] omega = base.column(TrianglePotential.ANGLE);
    double[] single = base.values(shape);
    double[] identity = values(3 * OF_EDGE, shape);
    double[] normal = values(3 * OF_EDGE + 1, shape);
    double[] mixed = values(3 * OF_EDGE + 2, shape);
    LANES.affine(constants, -weights.s(), 0, values(3 * OF_EDGE + 3, shape), size);
    double b = weights.b();
    double t = weights.t() / 3;
    for (int p = 0; p < size; p++) {
      double plain = single[p] / Laplace.INV_FOUR_PI;
      identity[p] = (weights.a() + b) * plain + (weights.s() + t) * angle[p];
      normal[p] = b * (heights[p] * angle[p] - plain);
      mixed[p] = -heights[p] * (b * constants[p] + t * omega[p]);
    }
  }

  /** The matrix of each term, for one shape. */
  static List<Matrix3d> matrices(TrianglePotential base, int shape, int shapes) {
    Vector3dc n = base.triangle().normal();
    Vector3d slope = slope(base, shape, shapes);
    List<Matrix3d> all = new ArrayList<>();
    for (int edge = 0; edge < 3; edge++) {
      Vector3dc nu = base.outward(edge);
      all.addAll(
          List.of(
              pair(nu, nu, 0.5, 0.5),
              pair(along(base, edge), nu, 0.5, 0.5),
              pair(nu, slope, 0.5, 0.5),
              pair(n, nu, 1, 1),
              pair(n, n, 0.5, 0.5),
              pair(n, nu, 1, -1)));
    }
    all.addAll(
        List.of(new Matrix3d(), pair(n, n, 0.5, 0.5), pair(n, slope, 1, 1), pair(n, slope, 1, -1)));
    return all;
  }

  /** first · uvᵀ + second · vuᵀ. */
  private static Matrix3d pair(Vector3dc u, Vector3dc v, double first, double second) {
    Matrix3d sum = new Matrix3d();
    for (int column = 0; column < 3; column++) {
      sum.setColumn(
          column, u.mul(first * v.get(column), new Vector3d()).fma(second * u.get(column), v));
    }
    return sum;
  }

  /** ∇λ. */
  private static Vector3d slope(TrianglePotential base, int shape, int shapes) {
    return base.outward((shape + 1) % 3)
        .mul(shapes == 1 ? 0 : -base.steepness(shape), new Vector3d());
  }

  /** τ. */
  private static Vector3d along(TrianglePotential base, int edge) {
    return base.triangle()
        .corner(edge + 1)
        .sub(base.triangle().corner(edge), new Vector3d())
        .div(base.length(edge));
  }
}
