package org.h2bem.bem.internal.quadrature;

import java.util.Arrays;
import org.h2bem.bem.internal.geometry.Triangle;
import org.h2bem.bem.internal.kernel.Laplace;
import org.h2bem.bem.internal.kernel.Scratch;
import org.h2bem.core.internal.dense.Matrix;
import org.joml.Vector3d;
import org.joml.Vector3dc;
import org.jspecify.annotations.Nullable;

/**
 * Closed forms for V(p) = ∫ λ(y)/(4π|p − y|) dy over a triangle and for its gradient, at many
 * points p at once. Let h be the height of p over the plane and Ω the signed solid angle. For each
 * edge, let ν be its outward direction, d the distance of p's foot from it, and L = ∫ 1/r along it.
 * Then
 *
 * <pre>
 * λ = 1:    4π V = Φ = Σ d L − h Ω          4π ∇V = −Σ ν L − Ω n
 * λ a hat:  4π V = λ(p) Φ + ∇λ · Σ ν ∫ r    4π ∇V = Φ ∇λ − Σ ν ∫ λ/r − (λ(p) Ω − h ∇λ · Σ ν L) n
 * </pre>
 *
 * One instance serves one thread.
 */
final class TrianglePotential {
  /** For each point: the three d, the three distances to the corners, h, and the point itself. */
  private static final int STRIDE = 10;

  /**
   * The columns for the {@link PowerPotentials}: by edge d, the distance from its start, s there
   * and L; then h, Φ and Ω.
   */
  static final int SIDES = 0;

  static final int CORNERS = 3;
  static final int ALONG = 6;
  static final int LOGS = 9;
  static final int HEIGHT = 12;
  static final int CONSTANT = 13;
  static final int ANGLE = 14;

  private final Scratch columns = new Scratch();

  /** The last direction's parts along each ν, and along the normal. */
  private final double[] across = new double[3];

  private double up;
  private final Vector3d[] outward = {new Vector3d(), new Vector3d(), new Vector3d()};

  /** The corners, the three ν and the normal, as plain numbers for the loop over the points. */
  private final double[] frame = new double[21];

  private final double[] lengths = new double[3];
  private final Scratch results = new Scratch();
  private Triangle triangle = Triangle.UNIT;
  private double[] known = new double[0];

  /** The arguments of the three logarithms of each point, and of its arctangent. */
  private double[] ratios = new double[0];

  private double[] rises = new double[0];
  private double[] runs = new double[0];
  private int size;

  void start(Triangle source) {
    triangle = source;
    size = 0;
    for (int edge = 0; edge < 3; edge++) {
      Vector3dc from = source.corner(edge);
      lengths[edge] = source.corner(edge + 1).sub(from, outward[edge]).length();
      outward[edge].cross(source.normal()).mul(1 / lengths[edge]);
      put(from, 3 * edge);
    }
    // The corners may run either way around the normal.
    boolean reversed = outward[0].cross(outward[1], new Vector3d()).dot(source.normal()) < 0;
    for (int edge = 0; edge < 3; edge++) {
      put(outward[edge].mul(reversed ? -1 : 1), 9 + 3 * edge);
    }
    put(source.normal(), 18);
  }

  private void put(Vector3dc vector, int at) {
    frame[at] = vector.x();
    frame[at + 1] = vector.y();
    frame[at + 2] = vector.z();
  }

  Triangle triangle() {
    return triangle;
  }

  /** The points that wait to be evaluated. */
  int size() {
    return size;
  }

  void add(double x, double y, double z) {
    if (size == runs.length) {
      runs = Arrays.copyOf(runs, 2 * size + 8 * Matrix.PADDING);
      rises = Arrays.copyOf(rises, runs.length);
      ratios = Arrays.copyOf(ratios, 3 * runs.length);
      known = Arrays.copyOf(known, STRIDE * runs.length);
    }
    double[] f = frame;
    double ax = f[0] - x;
    double ay = f[1] - y;
    double az = f[2] - z;
    double bx = f[3] - x;
    double by = f[4] - y;
    double bz = f[5] - z;
    double cx = f[6] - x;
    double cy = f[7] - y;
    double cz = f[8] - z;
    double ra = Math.sqrt(ax * ax + ay * ay + az * az);
    double rb = Math.sqrt(bx * bx + by * by + bz * bz);
    double rc = Math.sqrt(cx * cx + cy * cy + cz * cz);
    double height =
        -(ra <= rb && ra <= rc
            ? dot(18, ax, ay, az)
            : rb <= rc ? dot(18, bx, by, bz) : dot(18, cx, cy, cz));
    double ab = ax * bx + ay * by + az * bz;
    double bc = bx * cx + by * cy + bz * cz;
    double ca = cx * ax + cy * ay + cz * az;
    addEdge(0, dot(9, ax, ay, az), height, ra, rb, ab);
    addEdge(1, dot(12, bx, by, bz), height, rb, rc, bc);
    addEdge(2, dot(15, cx, cy, cz), height, rc, ra, ca);
    int at = STRIDE * size;
    known[at + 6] = height;
    known[at + 7] = x;
    known[at + 8] = y;
    known[at + 9] = z;
    // The formula of van Oosterom and Strackee for tan(Ω/2).
    rises[size] = 2 * triangle.area() * height;
    runs[size++] = ra * rb * rc + ab * rc + bc * ra + ca * rb;
  }

  private double dot(int at, double x, double y, double z) {
    return frame[at] * x + frame[at + 1] * y + frame[at + 2] * z;
  }

  /**
   * L = ln((s + l)/(s − l)) with s = |a| + |b|, and s² − l² = 2(|a||b| + a·b) without cancellation.
   */
  private void addEdge(int edge, double d, double height, double from, double to, double product) {
    double length = lengths[edge];
    double both = from * to;
    double sum = from + to + length;
    double square = sum * sum;
    boolean beside = product >= -0.5 * both;
    double top = beside ? square : square * (both - product);
    double gap = beside ? both + product : length * length * (d * d + height * height);
    ratios[3 * size + edge] = top / (2 * gap + 1e-40 * top);
    known[STRIDE * size + edge] = d;
    known[STRIDE * size + 3 + edge] = from;
  }

  /**
   * Computes V for each shape at the waiting points and, if one is given, its derivative in a
   * direction.
   */
  void evaluate(int shapes, @Nullable Vector3dc direction) {
    Scratch.LANES.log(ratios, ratios, 3 * size);
    Scratch.LANES.angle(rises, runs, rises, size);
    Arrays.fill(across, 0);
    up = direction == null ? 0 : direction.dot(triangle.normal());
    for (int edge = 0; direction != null && direction != triangle.normal() && edge < 3; edge++) {
      across[edge] = outward[edge].dot(direction);
    }
    double[] values = results.array(0, size);
    double[] derivatives = results.array(3, size);
    for (int p = 0; p < size; p++) {
      double omega = 2 * rises[p];
      double value = -known[STRIDE * p + 6] * omega;
      double derivative = -up * omega;
      for (int edge = 0; edge < 3; edge++) {
        value += known[STRIDE * p + edge] * ratios[3 * p + edge];
        derivative -= across[edge] * ratios[3 * p + edge];
      }
      values[p] = Laplace.INV_FOUR_PI * value;
      derivatives[p] = Laplace.INV_FOUR_PI * derivative;
    }
    if (shapes == 3) {
      toHats();
    }
    size = 0;
  }

  /** The hat of corner k has the gradient −ν l/(2 area) of the edge k + 1. */
  private void toHats() {
    double[] slopes = new double[9];
    for (int k = 0; k < 9; k++) {
      slopes[k] = slope(k / 3, k % 3);
    }
    double[][] out = new double[6][];
    Arrays.setAll(out, slot -> results.array(slot, size));
    double[] ofDistance = new double[3];
    double[] ofEnd = new double[3];
    for (int p = 0; p < size; p++) {
      int at = STRIDE * p;
      double height = known[at + 6];
      for (int edge = 0; edge < 3; edge++) {
        Vector3dc from = triangle.corner(edge);
        Vector3dc to = triangle.corner(edge + 1);
        double length = lengths[edge];
        // s runs along the edge from the foot of p.
        double s =
            ((from.x() - known[at + 7]) * (to.x() - from.x())
                    + (from.y() - known[at + 8]) * (to.y() - from.y())
                    + (from.z() - known[at + 9]) * (to.z() - from.z()))
                / length;
        double end = known[at + 3 + (edge + 1) % 3];
        double growth = length * (2 * s + length) / (end + known[at + 3 + edge]);
        double log = ratios[3 * p + edge];
        ofDistance[edge] =
            (length * end
                    + s * growth
                    + (known[at + edge] * known[at + edge] + height * height) * log)
                / 2;
        ofEnd[edge] = (growth - s * log) / length;
      }
      double constant = out[0][p] / Laplace.INV_FOUR_PI;
      for (int k = 0; k < 3; k++) {
        int opposite = (k + 1) % 3;
        int before = (k + 2) % 3;
        double steepness = lengths[opposite] / (2 * triangle.area());
        double hat = known[at + opposite] * steepness;
        double value = hat * constant;
        double angle = hat * 2 * rises[p];
        for (int edge = 0; edge < 3; edge++) {
          value += slopes[3 * k + edge] * ofDistance[edge];
          angle -= height * slopes[3 * k + edge] * ratios[3 * p + edge];
        }
        out[k][p] = Laplace.INV_FOUR_PI * value;
        out[3 + k][p] =
            -Laplace.INV_FOUR_PI
                * (constant * steepness * across[opposite]
                    + across[k] * (ratios[3 * p + k] - ofEnd[k])
                    + across[before] * ofEnd[before]
                    + up * angle);
      }
    }
  }

  Vector3dc outward(int edge) {
    return outward[edge];
  }

  double length(int edge) {
    return lengths[edge];
  }

  /** |∇λ| of a corner's hat. */
  double steepness(int corner) {
    return lengths[(corner + 1) % 3] / (2 * triangle.area());
  }

  /** ∇λ · ν. */
  double slope(int corner, int edge) {
    return -outward[(corner + 1) % 3].dot(outward[edge]) * steepness(corner);
  }

  double across(int edge) {
    return across[edge];
  }

  double up() {
    return up;
  }

  /** For the points that were evaluated last. */
  void fillColumns(int count) {
    double[] heights = columns.array(HEIGHT, count);
    double[] constants = columns.array(CONSTANT, count);
    double[] angles = columns.array(ANGLE, count);
    for (int p = 0; p < count; p++) {
      heights[p] = known[STRIDE * p + 6];
      angles[p] = 2 * rises[p];
      constants[p] = -heights[p] * angles[p];
    }
    for (int edge = 0; edge < 3; edge++) {
      double[] sides = columns.array(SIDES + edge, count);
      double[] corners = columns.array(CORNERS + edge, count);
      double[] along = columns.array(ALONG + edge, count);
      double[] logs = columns.array(LOGS + edge, count);
      Vector3dc from = triangle.corner(edge);
      Vector3d unit = triangle.corner(edge + 1).sub(from, new Vector3d()).div(lengths[edge]);
      for (int p = 0, at = 0; p < count; p++, at += STRIDE) {
        sides[p] = known[at + edge];
        corners[p] = known[at + 3 + edge];
        along[p] =
            unit.dot(from.x() - known[at + 7], from.y() - known[at + 8], from.z() - known[at + 9]);
        logs[p] = ratios[3 * p + edge];
        constants[p] += sides[p] * logs[p];
      }
    }
  }

  double[] column(int which) {
    return columns.array(which, 0);
  }

  double[] values(int shape) {
    return results.array(shape, 0);
  }

  double[] derivatives(int shape) {
    return results.array(3 + shape, 0);
  }
}
