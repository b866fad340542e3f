package org.h2bem.bem.internal.quadrature;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.h2bem.bem.Layer;
import org.h2bem.bem.internal.geometry.Panels;
import org.h2bem.bem.internal.geometry.Triangle;
import org.h2bem.bem.internal.kernel.Integrand;
import org.h2bem.bem.internal.kernel.ListBatch;
import org.h2bem.bem.internal.kernel.Points;
import org.h2bem.bem.internal.kernel.Scratch;
import org.h2bem.core.internal.tree.Box;
import org.joml.Vector3d;
import org.joml.Vector3dc;

/**
 * The integrals over a triangle for points at any distance, even on it. One instance serves one
 * thread.
 */
public final class PointIntegrator {
  /** Points within this many half lengths of a triangle's centre are taken one by one. */
  private static final double NEAR = 4;

  private static final long MAX_POINTS = 2_000_000;

  private final Setting setting;
  private final Integrand integrand;
  private final Panels panels;
  private final LaplacePart part;
  private final PanelIntegrator shared;
  private final PanelIntegrator single;
  private final TrianglePotential potential = new TrianglePotential();
  private final Cubature cubature;
  private final ListBatch batch = new ListBatch();
  private final Scratch scratch = new Scratch();
  private final Points one = new Points().resize(1);
  private final int shapes;

  public PointIntegrator(Setting setting) {
    this.setting = setting;
    integrand = setting.integrand();
    panels = setting.panels();
    shapes = setting.yShapes();
    part = LaplacePart.of(setting);
    shared = new PanelIntegrator(setting);
    single = new PanelIntegrator(setting);
    int order = (int) Math.round(-0.6 * Math.log10(setting.accuracy())) + 1;
    cubature = new Cubature(2, setting.moments(), order, order + 2, MAX_POINTS);
  }

  /** The integrator for points that lie apart. */
  public PanelIntegrator apart() {
    return shared;
  }

  /** By channel and shape, the integrals for points in a box; the next call overwrites them. */
  public double[][] integrals(int i, Points points, Box box) {
    double limit = NEAR * panels.half(i);
    double least = panels.distance(i, box);
    double[][] values =
        shared.integrate(
            i,
            TriangleRule.ofDegree(degree(i, Math.max(limit, least))),
            shapes,
            points,
            true,
            integrand);
    if (least < limit) {
      double[] squares = scratch.array(0, points.size());
      double[] centre = new double[3];
      panels.copyCentre(i, centre);
      Scratch.LANES.squaredDistances(points.positions(), centre, 0, squares, 0, points.size());
      potential.start(panels.triangle(i));
      for (int p = 0; p < points.size(); p++) {
        if (squares[p] < limit * limit) {
          double[] value = near(i, new Vector3d(points.get(p)), degree(i, Math.sqrt(squares[p])));
          for (int m = 0; m < value.length; m++) {
            values[m][p] = value[m];
          }
        }
      }
    }
    return values;
  }

  /** Nothing checks these rules, so a kernel other than Laplace's gets more than the model asks. */
  private int degree(int i, double distance) {
    return shared.degree(i, distance, integrand)
        + shapes / 3
        + (integrand.hasClosedForms() ? 1 : 3);
  }

  private double[] near(int i, Vector3d p, int degree) {
    Triangle triangle = potential.triangle();
    if (!integrand.hasClosedForms() && degree < Degrees.NONE) {
      IntStream.range(0, 3).forEach(axis -> one.positions()[axis][0] = p.get(axis));
      return Arrays.stream(
              single.integrate(
                  i, TriangleRule.ofDegree(degree), shapes, one.pad(), true, integrand))
          .mapToDouble(channel -> channel[0])
          .toArray();
    }
    boolean inPlane = Math.abs(triangle.height(p)) <= 2 * panels.slack();
    double[] known = new double[setting.moments()];
    if (inPlane && setting.heightMatters() && !integrand.has(Layer.SINGLE)) {
      return known;
    }
    potential.add(p.x, p.y, p.z);
    potential.evaluate(shapes, triangle.normal());
    Arrays.setAll(
        known,
        m ->
            part.single()[m / shapes] * potential.values(m % shapes)[0]
                - (inPlane ? 0 : part.dipole()[m / shapes] * potential.derivatives(m % shapes)[0]));
    if (integrand.hasClosedForms()) {
      return known;
    }
    Vector3d foot = triangle.nearestPoint(p);
    List<Cubature.Integrand> sectors = new ArrayList<>();
    for (int edge = 0; edge < 3; edge++) {
      addSectors(p, foot, edge, sectors);
    }
    double floor =
        0.01
            * setting.accuracy()
            * triangle.area()
            * setting.envelope(triangle.longestEdge(), Double.POSITIVE_INFINITY);
    return cubature.integrate(sectors, known, setting.accuracy(), floor);
  }

  /**
   * The part between the foot and an edge. An edge that passes close by is cut there and at growing
   * distances, so that no rule can step over its peak.
   */
  private void addSectors(Vector3dc p, Vector3dc foot, int edge, List<Cubature.Integrand> sectors) {
    Vector3d from = potential.triangle().corner(edge).sub(foot, new Vector3d());
    Vector3d along = potential.triangle().corner(edge + 1).sub(foot, new Vector3d()).sub(from);
    double passing = from.cross(along, new Vector3d()).length();
    // Without area, as where the point lies on this edge, there is nothing to integrate.
    if (passing <= 4 * panels.slack() * along.length()) {
      return;
    }
    double closest = Math.max(0, Math.min(1, -from.dot(along) / along.lengthSquared()));
    double gap =
        (new Vector3d(from).fma(closest, along).length() + foot.distance(p)) / along.length();
    for (int sign = -1; sign <= 1; sign += 2) {
      double rest = sign < 0 ? closest : 1 - closest;
      for (double done = 0; done < rest; ) {
        double next = Math.min(rest, 8 * Math.max(done, gap / 2));
        sectors.add(
            sector(
                p,
                foot,
                new Vector3d(from).fma(closest + sign * done, along),
                along.mul(sign * (next - done), new Vector3d())));
        done = next;
      }
    }
  }

  /** foot + t² (from + s · along), in Duffy's coordinates. */
  private Cubature.Integrand sector(Vector3dc p, Vector3dc foot, Vector3dc from, Vector3dc along) {
    Triangle triangle = potential.triangle();
    double twiceArea = from.cross(along, new Vector3d()).length();
    return (points, count, out) -> {
      batch.start(count, panels.absolute(p));
      for (int axis = 0; axis < 3; axis++) {
        for (int k = 0; k < count; k++) {
          batch.steps().positions()[axis][k] =
              foot.get(axis)
                  - p.get(axis)
                  + points[0][k] * points[0][k] * (from.get(axis) + points[1][k] * along.get(axis));
        }
        Arrays.fill(batch.steps().normals()[axis], 0, count, triangle.normal().get(axis));
      }
      double[][] values = part.remainder(integrand, batch, scratch.array(1, count));
      double[] r = batch.distances();
      for (int m = 0; m < out.length; m++) {
        for (int k = 0; k < count; k++) {
          double shape =
              shapes == 1 ? 1 : triangle.hat(m % 3, new Vector3d(batch.steps().get(k)).add(p));
          out[m][k] =
              r[k] > 2 * panels.slack()
                  ? 2 * twiceArea * Math.pow(points[0][k], 3) * shape * values[m / shapes][k]
                  : 0;
        }
      }
    };
  }
}
