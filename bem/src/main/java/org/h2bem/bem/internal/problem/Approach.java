package org.h2bem.bem.internal.problem;

import java.util.Arrays;
import java.util.List;
import org.h2bem.bem.BoundarySolver;
import org.h2bem.bem.internal.geometry.Bend;
import org.h2bem.bem.internal.geometry.Chart;
import org.h2bem.bem.internal.geometry.Nearness;
import org.h2bem.bem.internal.geometry.Panels;
import org.h2bem.bem.internal.quadrature.TriangleRule;
import org.h2bem.core.Partitioning;
import org.h2bem.mesh.Mesh;
import org.h2bem.mesh.Surfaces;
import org.joml.Vector2d;
import org.joml.Vector3d;

/** Moves points that lie on the surface to the side on which the solution is sought. */
public final class Approach {
  /** Nearer than this share of the diameter, a point is on the surface. */
  static final double ON = 1e-8;

  private final Panels panels;
  private final Nearness nearness;
  private final Mesh mesh;
  private final double side;
  private final double doubt;

  /**
   * The nearest point of the surface, relative to its origin, and the unit direction away from it.
   */
  record Foot(Vector3d point, Vector3d away, double distance, double width) {}

  Approach(Mesh mesh, Panels panels, BoundarySolver.Side side) {
    this.mesh = mesh;
    this.panels = panels;
    this.side = side == BoundarySolver.Side.EXTERIOR ? 1 : -1;
    nearness = new Nearness(panels);
    // The largest distance from the true surface is some ten times the mean.
    doubt =
        panels.isCurved() && Surfaces.order(mesh) > 1
            ? (10 * Bend.geometryError(mesh) + 1e-6) * panels.radius()
            : 0;
  }

  /** A point that only the geometry's error puts off a curved surface counts as on it. */
  Foot foot(double[] point) {
    Vector3d x = nearness.relative(point);
    int i = nearness.nearest(x);
    Vector3d foot = panels.nearestPoint(i, x);
    Vector3d away = new Vector3d(x).sub(foot);
    Vector3d normal = normal(i, foot).mul(side);
    double distance = away.length();
    boolean behind = away.dot(normal) < 0 && mesh.enclosureFault().isEmpty();
    double width = panels.area(i) / panels.half(i);
    if (distance > ON * panels.diameter()
        && !(behind && distance <= (panels.isCurved() ? doubt : sag(panels.meshIndex(i))))) {
      return new Foot(foot, away.div(distance), distance, width);
    }
    // From an edge, the normal alone could run along the next face.
    Vector3d inward = panels.middle(i).sub(foot);
    return new Foot(foot, normal.fma(1 / (inward.length() + width), inward).normalize(), 0, width);
  }

  private Vector3d normal(int i, Vector3d foot) {
    if (panels.sag(i) == 0) {
      return panels.normal(i);
    }
    Chart chart = panels.chart(i);
    Vector2d place = chart.foot(new Vector3d(foot).sub(chart.origin()));
    Vector3d[] frame = chart.frame(place.x, place.y);
    return frame[1].cross(frame[2]).normalize();
  }

  private double sag(int triangle) {
    List<Vector2d> middle = List.of(new Vector2d(1.0 / 3));
    return Surfaces.isCurved(mesh)
        ? 1.5
            * Surfaces.points(mesh, triangle, middle)
                .get(0)
                .distance(TriangleRule.ofDegree(1).point(mesh, triangle, 0))
        : 0;
  }

  double[] at(Foot foot, double distance) {
    return panels.absolute(new Vector3d(foot.point).fma(distance, foot.away));
  }

  double[][] moved(double[][] points) {
    return Arrays.stream(points)
        .map(
            point -> {
              Foot foot = point.length == 3 && new Vector3d(point).isFinite() ? foot(point) : null;
              return foot == null || foot.distance > 0 ? point : at(foot, ON * panels.diameter());
            })
        .toArray(double[][]::new);
  }

  /** Whether a point lies within a fiftieth of its triangle's width of the surface. */
  public static boolean isAnyNear(Mesh mesh, double[][] points) {
    Approach approach =
        new Approach(
            mesh,
            Panels.curved(mesh, Partitioning.standard().leafSize()),
            BoundarySolver.Side.EXTERIOR);
    return Arrays.stream(points)
        .filter(point -> point.length == 3 && new Vector3d(point).isFinite())
        .map(approach::foot)
        .anyMatch(foot -> 50 * foot.distance < foot.width);
  }
}
