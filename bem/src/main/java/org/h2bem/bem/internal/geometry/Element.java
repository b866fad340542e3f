package org.h2bem.bem.internal.geometry;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.h2bem.bem.internal.polynomial.Dubiner;
import org.h2bem.bem.internal.polynomial.Projection;
import org.h2bem.bem.internal.polynomial.Shapes;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.mesh.Surfaces;
import org.joml.Vector2d;
import org.joml.Vector3d;
import org.joml.Vector3dc;
import org.jspecify.annotations.Nullable;

/**
 * A triangle as its map from the reference triangle, expanded in {@link Dubiner}'s polynomials
 * until rounding ends the series. Each tolerance takes as much of the series as it needs.
 */
public final class Element {
  private static final int[] DEGREES = {4, 7, 10, 14, 19, Dubiner.MAX_DEGREE};

  /** The degree up to which the area element and the normal are expanded, for their smoothness. */
  private static final int METRIC_DEGREE = 3;

  private static final List<Vector2d> LATTICE = Surfaces.lattice(6);

  private final Triangle chord;
  private final Vector3d origin;
  private final Matrix series;

  /** By degree, the length of the coefficients. */
  private final double[] sizes;

  private final double misfit;
  private final double noise;
  private final AtomicReferenceArray<@Nullable Chart> charts;

  /** By axis, the least and the most that the surface departs from the flat triangle. */
  private final Vector3d below = new Vector3d();

  private final Vector3d above = new Vector3d();
  private double sag;
  private double lift;
  private double area;
  private double bend;

  /**
   * @param chord the flat triangle between its corners
   * @param order the map's degree, or 0 if it is no polynomial
   * @param slack the rounding error of a point
   */
  Element(Triangle chord, Function<List<Vector2d>, List<Vector3d>> map, int order, double slack) {
    this.chord = chord;
    origin = chord.point(new double[] {1.0 / 3, 1.0 / 3, 1.0 / 3});
    noise = slack * (2 + chord.longestEdge() / chord.width() / 4);
    int degree = order;
    Matrix found = order > 0 ? expand(map, order) : Matrix.zeros(0, 3);
    for (int k = 0;
        order == 0 && k < DEGREES.length && (k == 0 || tail(found, degree) > noise);
        k++) {
      degree = DEGREES[k];
      found = expand(map, degree);
    }
    series = found;
    misfit = order > 0 ? 0 : tail(series, degree);
    sizes = IntStream.rangeClosed(0, degree).mapToDouble(k -> size(series, k)).toArray();
    charts = new AtomicReferenceArray<>(degree + 1);
    area = chord.area();
    if (chart(0).degree() > 1) {
      measure(chart(0));
    }
  }

  private Matrix expand(Function<List<Vector2d>, List<Vector3d>> map, int degree) {
    Projection rule = Projection.of(degree, degree + 1);
    List<Vector3d> points = map.apply(rule.nodes());
    Matrix samples = Matrix.zeros(rule.size(), 3);
    double[] data = samples.data();
    for (int p = 0, at = samples.offset(); p < rule.size(); p++, at++) {
      data[at] = points.get(p).x - origin.x;
      data[at + rule.size()] = points.get(p).y - origin.y;
      data[at + 2 * rule.size()] = points.get(p).z - origin.z;
    }
    return rule.apply(samples, Shapes.dense());
  }

  private static double size(Matrix series, int degree) {
    return Shapes.dense()
        .frobenius(series.rowRange(Dubiner.count(degree - 1), Dubiner.count(degree)));
  }

  private static double tail(Matrix series, int degree) {
    return Math.max(size(series, degree), size(series, degree - 1) / 4);
  }

  private void measure(Chart exact) {
    for (Vector2d place : LATTICE) {
      Vector3d away =
          exact
              .point(place.x, place.y)
              .add(origin)
              .sub(chord.point(new double[] {1 - place.x - place.y, place.x, place.y}))
              .mul(1.1);
      sag = Math.max(sag, away.length());
      lift = Math.max(lift, Math.abs(away.dot(chord.normal())) - 4 * noise);
      below.min(away);
      above.max(away);
    }
    Projection rule =
        Projection.of(METRIC_DEGREE, exact.degree() < 6 && sag < 0.01 * chord.width() ? 7 : 16);
    Nodes nodes = new Nodes().place(exact, rule.nodes(), rule.weights());
    area = Arrays.stream(nodes.weights(), 0, rule.size()).sum();
    Matrix metric = Matrix.zeros(rule.size(), 4);
    for (int p = 0; p < rule.size(); p++) {
      for (int axis = 0; axis < 3; axis++) {
        metric.set(p, axis, nodes.points().normals()[axis][p]);
      }
      metric.set(p, 3, nodes.weights()[p] / rule.weights()[p] / area);
    }
    Matrix terms = rule.apply(metric, Shapes.dense());
    for (int k = 1; k <= METRIC_DEGREE; k++) {
      bend = Math.max(bend, Math.pow(size(terms, k), 1.0 / k));
    }
    for (int k = 2; k <= Math.min(exact.degree(), 8); k++) {
      bend = Math.max(bend, Math.pow(k * sizes[k] / sizes[1], 1.0 / (k - 1)));
    }
    bend = Math.min(bend, 0.7);
  }

  /**
   * The map to a relative accuracy, also of its normals. The double layer is as small as the sag,
   * so that is the scale where it is less than the width.
   */
  public Chart chart(double accuracy) {
    double allowed = accuracy * Math.min(chord.width(), 8 * sag);
    int degree = sizes.length - 1;
    while (degree > 1 && sizes[degree] <= Math.max(noise, allowed / degree)) {
      degree--;
    }
    Chart chart = charts.get(degree);
    if (chart == null) {
      double[][] monomials = Dubiner.monomials(degree);
      double[] coefficients = new double[3 * monomials.length];
      for (int k = 0; k < monomials.length; k++) {
        double x = series.get(k, 0);
        double y = series.get(k, 1);
        double z = series.get(k, 2);
        for (int m = 0; m < monomials.length; m++) {
          coefficients[3 * m] += monomials[k][m] * x;
          coefficients[3 * m + 1] += monomials[k][m] * y;
          coefficients[3 * m + 2] += monomials[k][m] * z;
        }
      }
      chart = new Chart(origin, degree, coefficients);
      charts.set(degree, chart);
    }
    return chart;
  }

  /** How far the whole series may be from the map, where that is more than rounding. */
  public double misfit() {
    return misfit > noise ? misfit : 0;
  }

  /** The most that a point lies from its place on the flat triangle. */
  public double sag() {
    return sag;
  }

  /** The same across its plane, beyond rounding. */
  public double lift() {
    return lift;
  }

  /**
   * The factor by which each degree lessens the terms of the normal and the area element; 0 if it
   * is flat.
   */
  public double bend() {
    return bend;
  }

  public double area() {
    return area;
  }

  Vector3dc below() {
    return below;
  }

  Vector3dc above() {
    return above;
  }
}
