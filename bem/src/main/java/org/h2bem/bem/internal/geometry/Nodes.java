package org.h2bem.bem.internal.geometry;

import java.util.List;
import org.h2bem.bem.internal.kernel.Points;
import org.h2bem.bem.internal.kernel.Scratch;
import org.h2bem.bem.internal.polynomial.Dubiner;
import org.h2bem.core.internal.dense.Matrix;
import org.joml.Vector2d;

/**
 * The nodes of a rule on one triangle, in padded arrays that grow as needed. The caller fills in
 * their places and weights, and {@link #map} moves them onto the surface.
 */
public final class Nodes {
  private static final int U = 0;
  private static final int V = 1;
  private static final int WEIGHTS = 2;
  private static final int JACOBIANS = 3;
  private static final int CENTRED = 4;
  private static final int TANGENTS = 6;
  private static final int TABLE = 12;

  private final Scratch arrays = new Scratch();
  private final Points points = new Points();

  /** By axis: the points, and their derivatives in u and in v. */
  private final double[][] frames = new double[9][];

  private int size;

  public Nodes resize(int count) {
    size = count;
    points.resize(count);
    return this;
  }

  public int size() {
    return size;
  }

  public double[] u() {
    return arrays.array(U, size);
  }

  public double[] v() {
    return arrays.array(V, size);
  }

  /** Shares of the reference triangle; after {@link #map}, areas. */
  public double[] weights() {
    return arrays.array(WEIGHTS, size);
  }

  /** Relative to the chart's origin. */
  public Points points() {
    return points;
  }

  public Nodes place(Chart chart, List<Vector2d> places, double[] shares) {
    resize(places.size());
    double[] u = u();
    double[] v = v();
    for (int p = 0; p < size; p++) {
      u[p] = places.get(p).x;
      v[p] = places.get(p).y;
    }
    System.arraycopy(shares, 0, weights(), 0, size);
    return map(chart);
  }

  /** Repeats the last node without a weight up to whole vectors, and evaluates the chart. */
  public Nodes map(Chart chart) {
    int n = Matrix.paddedLength(size);
    double[] u = u();
    double[] v = v();
    double[] weights = weights();
    for (int p = size; p < n; p++) {
      u[p] = u[size - 1];
      v[p] = v[size - 1];
      weights[p] = 0;
    }
    for (int k = 0; k < frames.length; k++) {
      frames[k] = k < 3 ? points.positions()[k] : arrays.array(TANGENTS + k - 3, n);
    }
    double[] s = arrays.array(CENTRED, n);
    double[] t = arrays.array(CENTRED + 1, n);
    double[] jacobians = arrays.array(JACOBIANS, n);
    Scratch.LANES.affine(u, 1, -1.0 / 3, s, n);
    Scratch.LANES.affine(v, 1, -1.0 / 3, t, n);
    Scratch.LANES.surface(chart.coefficients(), chart.degree(), s, t, frames, n);
    Scratch.LANES.normals(frames, points.normals(), jacobians, n);
    Scratch.LANES.affine(weights, 0.5, 0, weights, n);
    Scratch.LANES.multiply(weights, jacobians, weights, n);
    return this;
  }

  /** Divides both tangents by the area element, which makes them the curls of v and of −u. */
  public void scaleTangents() {
    for (int k = 3; k < frames.length; k++) {
      Scratch.LANES.divide(
          frames[k], arrays.array(JACOBIANS, size), frames[k], Matrix.paddedLength(size));
    }
  }

  /** By axis: the tangents in u (0) or in v (1), or the normals (2). */
  public double[][] vectors(int kind) {
    return kind == 2
        ? points.normals()
        : new double[][] {frames[3 + 3 * kind], frames[4 + 3 * kind], frames[5 + 3 * kind]};
  }

  /**
   * A row for each node, with its weight times each of Dubiner's polynomials. The next call
   * overwrites it.
   */
  public Matrix table(int degree) {
    int n = (size + Scratch.LANES.width() - 1) & -Scratch.LANES.width();
    double[] table = arrays.array(TABLE, n * Dubiner.count(degree) + Matrix.PADDING);
    Dubiner.evaluate(degree, u(), v(), weights(), table, n);
    return Matrix.wrap(table, size, Dubiner.count(degree), n);
  }
}
