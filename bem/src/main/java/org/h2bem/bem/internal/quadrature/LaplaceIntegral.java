package org.h2bem.bem.internal.quadrature;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.h2bem.bem.Layer;
import org.h2bem.core.internal.dense.Dense;
import org.joml.Vector3d;
import org.joml.Vector3dc;

/**
 * The Laplace entry of two triangles of any shape that touch or are close.
 *
 * <p>The kernel is homogeneous of degree d = −1 or −2. Take as origin a point on both planes; then
 * the divergence theorem in four dimensions gives (4 + d) ∫∫ g = Σ (p·ν) ∫ Φ over the six edges,
 * where Φ is the closed-form integral over the other triangle. Where the planes meet far away or
 * not at all, Φ is integrated over the smaller triangle instead.
 */
final class LaplaceIntegral {
  /** How many triangle sizes away the planes may meet before cancellation costs too many digits. */
  private static final double MAX_LEVER = 100;

  /** Closer than this share of an edge, a feature of Φ gets a cut of its own. */
  private static final double NEAR = 0.05;

  private final Layer layer;
  private final Cubature line;
  private final Cubature surface;

  LaplaceIntegral(Layer layer, double accuracy) {
    this.layer = layer;
    int order = (int) Math.round(-0.6 * Math.log10(accuracy)) + 1;
    line = new Cubature(1, 1, order, order + 2, 100_000);
    surface = new Cubature(2, 1, order, order + 2, 20_000_000);
  }

  /**
   * NaN if the accuracy is out of reach. Corners within {@code slack} of a plane count as on it.
   */
  double integrate(TrianglePair pair, double slack, double relative, double absolute) {
    boolean coplanar = pair.isCoplanar(slack);
    if (coplanar && layer == Layer.DOUBLE) {
      return 0;
    }
    Vector3d origin = pair.common() > 0 || coplanar ? new Vector3d() : onBothPlanes(pair);
    // Φ is a sum of terms of about this size, whose rounding errors no rule can remove.
    double noise = Dense.ULP * (layer == Layer.SINGLE ? pair.size() : 1);
    if (!(origin.length() <= MAX_LEVER * pair.size())) {
      double floor = Math.max(absolute, noise * Math.min(pair.x().area(), pair.y().area()));
      boolean overX = pair.x().area() <= pair.y().area();
      Triangle outer = overX ? pair.x() : pair.y();
      Triangle source = overX ? pair.y() : pair.x();
      // Close above a triangle, Φ all but jumps over its edges.
      boolean hovers =
          Math.abs(outer.a().sub(source.a(), new Vector3d()).dot(source.normal()))
              < NEAR * outer.longestEdge();
      ToDoubleFunction<Vector3dc> inner = inner(pair, overX);
      return surface
          .integrate(
              (hovers ? outer.cutAlongWallsOf(source, slack) : List.of(outer))
                  .stream().map(piece -> overTriangle(piece, inner)).toList(),
              new double[1],
              relative,
              floor)[0];
    }
    List<Cubature.Integrand> edges = new ArrayList<>();
    addEdges(edges, pair.x(), pair.y(), pair.common(), origin, inner(pair, true));
    addEdges(edges, pair.y(), pair.x(), pair.common(), origin, inner(pair, false));
    double levers = pair.size() * (origin.length() + pair.size());
    return line.integrate(edges, new double[1], relative, Math.max(absolute, noise * levers))[0];
  }

  /** The point of both planes that is nearest to the x triangle's first corner. */
  private static Vector3d onBothPlanes(TrianglePair pair) {
    Vector3dc n = pair.y().normal();
    Vector3d inPlane = pair.x().normal().cross(n, new Vector3d()).cross(pair.x().normal());
    return inPlane.mul(pair.y().a().dot(n) / inPlane.lengthSquared());
  }

  /** The integral over y as a function of x, or the other way round. */
  private ToDoubleFunction<Vector3dc> inner(TrianglePair pair, boolean ofX) {
    TrianglePotential potential = new TrianglePotential(ofX ? pair.y() : pair.x());
    if (layer == Layer.SINGLE) {
      return potential::value;
    }
    double sign = ofX ? -1 : 1;
    return p -> sign * potential.derivative(p, pair.y().normal());
  }

  private void addEdges(
      List<Cubature.Integrand> edges,
      Triangle triangle,
      Triangle other,
      int common,
      Vector3dc origin,
      ToDoubleFunction<Vector3dc> inner) {
    // With a common corner as origin, the two edges through it add nothing.
    for (int edge = common > 0 ? 1 : 0; edge < (common > 0 ? 2 : 3); edge++) {
      Vector3dc from = triangle.corner(edge);
      Vector3dc to = triangle.corner(edge + 1);
      double lever = triangle.outward(edge).dot(from.sub(origin, new Vector3d()));
      double weight = lever / (layer == Layer.SINGLE ? 3 : 2);
      if (common == 3) {
        Vector3d middle = from.lerp(to, 0.5, new Vector3d());
        edges.add(alongEdge(from, middle, true, weight, inner));
        edges.add(alongEdge(to, middle, true, weight, inner));
      } else if (common == 2) {
        edges.add(alongEdge(from, to, true, weight, inner));
      } else {
        Vector3dc start = from;
        for (double pass : closePasses(from, to, other)) {
          Vector3d stop = from.lerp(to, pass, new Vector3d());
          edges.add(alongEdge(start, stop, false, weight, inner));
          start = stop;
        }
        edges.add(alongEdge(start, to, false, weight, inner));
      }
    }
  }

  /**
   * Where a segment passes close by an edge of a triangle. A rule could step over the jump there.
   */
  private static double[] closePasses(Vector3dc from, Vector3dc to, Triangle other) {
    Vector3d u = to.sub(from, new Vector3d());
    double[] passes = new double[3];
    int count = 0;
    for (int edge = 0; edge < 3; edge++) {
      Vector3d v = other.corner(edge + 1).sub(other.corner(edge), new Vector3d());
      Vector3d w = other.corner(edge).sub(from, new Vector3d());
      double determinant = u.dot(u) * v.dot(v) - u.dot(v) * u.dot(v);
      double s =
          determinant > 0
              ? Math.max(0, Math.min(1, (u.dot(v) * u.dot(w) - u.dot(u) * v.dot(w)) / determinant))
              : 0;
      double t = w.fma(s, v).dot(u) / u.dot(u);
      if (t > 1e-9 && t < 1 - 1e-9 && w.fma(-t, u).length() < NEAR * u.length()) {
        passes[count++] = t;
      }
    }
    Arrays.sort(passes, 0, count);
    return Arrays.copyOf(passes, count);
  }

  /** Where the edge starts at a common corner, u = t³ tames the logarithm there. */
  private static Cubature.Integrand alongEdge(
      Vector3dc from,
      Vector3dc to,
      boolean graded,
      double weight,
      ToDoubleFunction<Vector3dc> inner) {
    double scale = weight * from.distance(to);
    Vector3d p = new Vector3d();
    return (points, count, out) -> {
      for (int k = 0; k < count; k++) {
        double t = points[0][k];
        from.lerp(to, graded ? t * t * t : t, p);
        out[0][k] = scale * (graded ? 3 * t * t : 1) * inner.applyAsDouble(p);
      }
    };
  }

  /**
   * Collapsed at the corner opposite the shortest edge, so that a sliver is long in one axis only.
   */
  private static Cubature.Integrand overTriangle(
      Triangle triangle, ToDoubleFunction<Vector3dc> inner) {
    int tip = 0;
    for (int k = 1; k < 3; k++) {
      double opposite = triangle.corner(k + 1).distance(triangle.corner(k + 2));
      tip = opposite < triangle.corner(tip + 1).distance(triangle.corner(tip + 2)) ? k : tip;
    }
    int apex = tip;
    Vector3d p = new Vector3d();
    return (points, count, out) -> {
      for (int k = 0; k < count; k++) {
        triangle
            .corner(apex + 1)
            .lerp(triangle.corner(apex + 2), points[1][k], p)
            .lerp(triangle.corner(apex), 1 - points[0][k]);
        out[0][k] = 2 * triangle.area() * points[0][k] * inner.applyAsDouble(p);
      }
    };
  }
}
