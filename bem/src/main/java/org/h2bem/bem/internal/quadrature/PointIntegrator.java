package org.h2bem.bem.internal.quadrature;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.h2bem.bem.Layer;
import org.h2bem.bem.internal.kernel.Laplace;
import org.h2bem.bem.internal.kernel.ListBatch;
import org.h2bem.bem.internal.kernel.Points;
import org.h2bem.bem.internal.kernel.Scratch;
import org.h2bem.core.internal.tree.Box;
import org.joml.Intersectiond;
import org.joml.Vector3d;
import org.joml.Vector3dc;

/**
 * The integrals over a triangle for points at any distance, even on it. One instance serves one
 * thread.
 */
public final class PointIntegrator {
  /** Points that need more than this many orders above a far point's are taken one by one. */
  private static final int SHARED_ORDERS = 2;

  private static final long MAX_POINTS = 2_000_000;

  private final Setting setting;
  private final Panels panels;
  private final Integrator integrator;
  private final Integrator single;
  private final Cubature cubature;
  private final ListBatch batch = new ListBatch();
  private final Scratch scratch = new Scratch();
  private final Points one = new Points().resize(1);

  public PointIntegrator(Setting setting) {
    this.setting = setting;
    panels = setting.panels();
    integrator = new Integrator(setting);
    single = new Integrator(setting);
    int order = (int) Math.round(-0.6 * Math.log10(setting.accuracy())) + 1;
    cubature = new Cubature(2, integrator.channels(), order, order + 2, MAX_POINTS);
  }

  public Integrator integrator() {
    return integrator;
  }

  /**
   * By channel, the integrals over a triangle for points in a box; the next call overwrites them.
   */
  public double[][] integrals(int triangle, Points points, Box box) {
    double radius = panels.radius(triangle);
    int boost =
        setting.kernel() == Laplace.INSTANCE ? 0 : setting.profile().isResolved(2 * radius) ? 1 : 6;
    int needed = integrator.order(panels.distance(triangle, box) / radius - 1);
    int order = Math.min(needed, integrator.order(100) + SHARED_ORDERS);
    double[][] values =
        integrator.integrate(
            triangle, TriangleRule.of(order + boost), points, true, setting.layer());
    if (order < needed) {
      double[] squares = scratch.array(0, points.size());
      Vector3d centre = panels.centre(triangle);
      Scratch.LANES.squaredDistances(
          points.positions(),
          new double[] {centre.x, centre.y, centre.z},
          0,
          squares,
          0,
          points.size());
      double limit = Math.pow((integrator.reach(order) + 1) * radius, 2);
      TrianglePotential potential = null;
      for (int p = 0; p < points.size(); p++) {
        if (squares[p] < limit) {
          potential =
              potential == null ? new TrianglePotential(panels.triangle(triangle)) : potential;
          double[] value =
              near(
                  triangle,
                  potential,
                  new Vector3d(points.get(p)),
                  integrator.order(Math.sqrt(squares[p]) / radius - 1) + boost);
          for (int c = 0; c < value.length; c++) {
            values[c][p] = value[c];
          }
        }
      }
    }
    return values;
  }

  private double[] near(int index, TrianglePotential potential, Vector3d p, int order) {
    Triangle triangle = potential.triangle();
    if (setting.kernel() != Laplace.INSTANCE && order <= TriangleRule.MAX_ORDER) {
      IntStream.range(0, 3).forEach(axis -> one.positions()[axis][0] = p.get(axis));
      return Arrays.stream(
              single.integrate(index, TriangleRule.of(order), one.pad(), true, setting.layer()))
          .mapToDouble(channel -> channel[0])
          .toArray();
    }
    boolean inPlane =
        Math.abs(p.sub(triangle.a(), new Vector3d()).dot(triangle.normal())) <= 2 * panels.slack();
    if (setting.layer() == Layer.DOUBLE && inPlane && setting.profile().radial()) {
      return new double[integrator.channels()];
    }
    double laplace =
        setting.layer() == Layer.SINGLE
            ? potential.value(p)
            : -potential.derivative(p, triangle.normal());
    if (setting.kernel() == Laplace.INSTANCE) {
      return new double[] {laplace};
    }
    double[] subtracted = setting.profile().laplaceCoefficients();
    Vector3d foot = nearestPoint(triangle, p);
    List<Cubature.Integrand> sectors =
        IntStream.range(0, 3).mapToObj(k -> sector(p, foot, triangle, k, subtracted)).toList();
    double floor =
        0.01
            * setting.accuracy()
            * triangle.area()
            * (setting.layer() == Layer.SINGLE
                ? setting.profile().sizeAt(triangle.longestEdge())
                : setting.profile().gradientAt(triangle.longestEdge()));
    return cubature.integrate(
        sectors,
        Arrays.stream(subtracted).map(c -> c * laplace).toArray(),
        setting.accuracy(),
        floor);
  }

  private static Vector3d nearestPoint(Triangle t, Vector3dc p) {
    Vector3d nearest = new Vector3d();
    Intersectiond.findClosestPointOnTriangle(
        t.a().x(), t.a().y(), t.a().z(), t.b().x(), t.b().y(), t.b().z(), t.c().x(), t.c().y(),
        t.c().z(), p.x(), p.y(), p.z(), nearest);
    return nearest;
  }

  /** The part between the foot and an edge, in Duffy's coordinates with the radius t². */
  private Cubature.Integrand sector(
      Vector3dc p, Vector3dc foot, Triangle triangle, int edge, double[] subtracted) {
    Vector3d from = triangle.corner(edge).sub(foot, new Vector3d());
    Vector3d to = triangle.corner(edge + 1).sub(foot, new Vector3d());
    double twiceArea = from.cross(to, new Vector3d()).length();
    return (points, count, out) -> {
      batch.start(count, panels.absolute(p));
      for (int axis = 0; axis < 3; axis++) {
        for (int k = 0; k < count; k++) {
          batch.steps().positions()[axis][k] =
              foot.get(axis)
                  - p.get(axis)
                  + points[0][k]
                      * points[0][k]
                      * (from.get(axis) + points[1][k] * (to.get(axis) - from.get(axis)));
        }
        Arrays.fill(batch.steps().normals()[axis], 0, count, triangle.normal().get(axis));
      }
      double[][] values =
          Laplace.remainder(
              setting.kernel(), setting.layer(), subtracted, batch, scratch.array(1, count));
      double[] r = batch.distances();
      for (int c = 0; c < values.length; c++) {
        for (int k = 0; k < count; k++) {
          out[c][k] =
              r[k] > 2 * panels.slack()
                  ? 2 * twiceArea * Math.pow(points[0][k], 3) * values[c][k]
                  : 0;
        }
      }
    };
  }
}
