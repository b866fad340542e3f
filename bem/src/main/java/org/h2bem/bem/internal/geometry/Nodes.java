package org.h2bem.bem.internal.geometry;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.h2bem.bem.internal.kernel.Points;
import org.h2bem.bem.internal.kernel.Scratch;
import org.h2bem.bem.internal.polynomial.Basis;
import org.h2bem.bem.internal.polynomial.Dubiner;
import org.h2bem.bem.internal.polynomial.Frame;
import org.h2bem.bem.internal.polynomial.Shapes;
import org.h2bem.bem.internal.polynomial.Trace;
import org.h2bem.core.internal.dense.Matrix;
import org.joml.Vector2d;
import org.joml.Vector3d;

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
  private static final int FRAMES = 13;

  private final Scratch arrays = new Scratch();
  private final Points points = new Points();

  /** By axis: the points, and their derivatives in u and in v. */
  private final double[][] frames = new double[9][];

  private final Map<Frame, double[][]> known = new EnumMap<>(Frame.class);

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
    known.clear();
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

  /** A frame's vectors at the nodes, by axis. */
  public double[][] vectors(Frame frame) {
    return frame == Frame.NORMAL ? points.normals() : known.computeIfAbsent(frame, this::computed);
  }

  private double[][] computed(Frame frame) {
    int n = Matrix.paddedLength(size);
    int tangent = frame == Frame.ALONG_U || frame == Frame.ACROSS_U ? 3 : 6;
    double[][] vectors = new double[3][];
    for (int axis = 0; axis < 3; axis++) {
      double[] out = arrays.array(FRAMES + 3 * frame.ordinal() + axis, n);
      int next = (axis + 1) % 3;
      int last = (axis + 2) % 3;
      switch (frame) {
        case ALONG_U, ALONG_V -> System.arraycopy(frames[tangent + axis], 0, out, 0, n);
        case ACROSS_U, ACROSS_V -> {
          Scratch.LANES.multiply(points.normals()[next], frames[tangent + last], out, n);
          Scratch.LANES.addProducts(
              -1, points.normals()[last], 0, frames[tangent + next], 0, out, 0, n);
        }
        default -> Arrays.fill(out, 0, n, axis == 0 ? 1 : 0);
      }
      if (frame != Frame.ONE) {
        Scratch.LANES.divide(out, arrays.array(JACOBIANS, n), out, n);
      }
      vectors[axis] = out;
    }
    return vectors;
  }

  /** The same on a flat triangle, where it is constant. */
  public static Vector3d vector(Frame frame, Panels panels, int i) {
    Vector3d along =
        panels
            .corner(i, frame == Frame.ALONG_U || frame == Frame.ACROSS_U ? 1 : 2)
            .sub(panels.corner(i, 0))
            .div(2 * panels.area(i));
    return switch (frame) {
      case ONE -> new Vector3d(1, 0, 0);
      case PER_AREA -> new Vector3d(0.5 / panels.area(i), 0, 0);
      case NORMAL -> panels.normal(i);
      case ALONG_U, ALONG_V -> along;
      case ACROSS_U, ACROSS_V -> panels.normal(i).cross(along);
    };
  }

  /** A row for each node, with its weight times one component of each function's trace. */
  public Matrix table(Basis basis, Trace trace, int axis) {
    Matrix sum = Matrix.zeros(size, basis.count());
    for (Basis.Factor factor : basis.factors(trace)) {
      Matrix values = Shapes.dense().times(table(factor.degree()), factor.polynomials());
      for (int k = 0; k < basis.count(); k++) {
        Scratch.LANES.addProducts(
            1,
            vectors(factor.frame())[axis],
            0,
            values.data(),
            values.index(0, k),
            sum.data(),
            sum.index(0, k),
            size);
      }
    }
    return sum;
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
