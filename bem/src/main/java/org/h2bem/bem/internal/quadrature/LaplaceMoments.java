package org.h2bem.bem.internal.quadrature;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.h2bem.bem.Layer;
import org.h2bem.bem.internal.geometry.Triangle;
import org.h2bem.bem.internal.geometry.TrianglePair;
import org.h2bem.bem.internal.kernel.Channels;
import org.h2bem.bem.internal.kernel.Laplace;
import org.h2bem.core.internal.dense.Matrix;
import org.joml.Matrix3d;
import org.joml.Vector3d;
import org.joml.Vector3dc;
import org.jspecify.annotations.Nullable;

/**
 * The moments of Laplace's two layers, and of those of higher powers of r, on triangles of any
 * shape that touch or are close. The inner integral is a {@link TrianglePotential}, which is
 * analytic but for its triangle's corners and edges. The outer one runs along lines, with a {@link
 * GradedRule} for just those singularities. One instance serves one thread.
 */
final class LaplaceMoments {
  /** A derivative's poles are stronger than the potential's logarithms. */
  private static final double DIPOLE_MARGIN = 10;

  private final Setting setting;
  private final int rows;
  private final int columns;
  private final boolean dipoles;
  private final TrianglePotential potential = new TrianglePotential();
  private final GradedRule line = new GradedRule();
  private final GradedRule fan = new GradedRule();
  private final Vector3d first = new Vector3d();
  private final Vector3d second = new Vector3d();
  private final Vector3d edge = new Vector3d();

  private final PowerPotentials higher = new PowerPotentials();
  private final @Nullable KelvinPotential kelvin;

  /** By power and layer, the sums for each pair of shapes. */
  private double[][] sums = {};

  /** The degree that the higher powers add to the outer rules. */
  private int raised;

  /** Whether the sums are those of Kelvin's solution, by term. */
  private boolean tensor;

  /**
   * For each shape of the outer triangle, its values times the weights at the potential's points.
   */
  private final double[][] weights = new double[3][256];

  private double relative;

  LaplaceMoments(Setting setting) {
    this.setting = setting;
    rows = setting.xShapes();
    columns = setting.yShapes();
    dipoles = setting.integrand().has(Layer.DOUBLE);
    kelvin = setting.integrand().kelvin().map(KelvinPotential::new).orElse(null);
  }

  /** The moments of the parts with r⁻¹, r⁰, r¹ and so on. The triangles must not cross. */
  double[] integrate(TrianglePair pair, List<LaplacePart> parts, double accuracy) {
    boolean flat = !dipoles || pair.isCoplanar(setting.panels().slack());
    relative = accuracy / (flat ? 1 : DIPOLE_MARGIN);
    sums = new double[2 * parts.size()][rows * columns];
    raised = parts.size() / 2;
    tensor = false;
    if (pair.common() == 3 && rows * columns == 1 && parts.size() == 1) {
      sums[0][0] = onItself(pair.x());
    } else if (pair.common() == 0) {
      overSurface(pair, pair.x().area() <= pair.y().area());
    } else {
      overFarEdge(pair, true);
      overFarEdge(pair, false);
      for (int k = 0; k < sums.length; k++) {
        overRadius(sums[k], 2 + k / 2 - k % 2);
      }
    }
    double[] moments = new double[setting.moments()];
    for (int j = 0, each = rows * columns; j < parts.size(); j++) {
      LaplacePart part = parts.get(j);
      for (int m = 0; m < moments.length; m++) {
        moments[m] +=
            part.single()[m / each] * sums[2 * j][m % each]
                + (flat ? 0 : part.dipole()[m / each] * sums[2 * j + 1][m % each]);
      }
    }
    return moments;
  }

  /**
   * The moments of Kelvin's solution, or of a sum with its traction, whose closed form needs y in
   * the inner triangle.
   */
  double[] ofKelvin(TrianglePair pair, double accuracy) {
    relative = accuracy / DIPOLE_MARGIN;
    raised = 0;
    tensor = true;
    double[] moments = new double[setting.moments()];
    boolean whole = pair.common() == 0 || dipoles;
    for (boolean overX :
        whole ? List.of(dipoles || pair.x().area() <= pair.y().area()) : List.of(true, false)) {
      sums = new double[KelvinPotential.TERMS][rows * columns];
      if (whole) {
        overSurface(pair, overX);
      } else {
        overFarEdge(pair, overX);
      }
      double[][] channels = channelsOfKelvin(overX);
      for (int c = 0; c < channels.length; c++) {
        if (!whole) {
          overRadius(channels[c], 2);
        }
        for (int m = 0; m < rows * columns; m++) {
          moments[c * rows * columns + m] += channels[c][m];
        }
      }
    }
    return moments;
  }

  /** From the sums of the terms, by channel and pair of shapes. */
  private double[][] channelsOfKelvin(boolean overX) {
    Channels channels = setting.integrand().channels();
    double[][] all = new double[channels.count()][rows * columns];
    int inner = overX ? columns : rows;
    List<List<Matrix3d>> matrices =
        IntStream.range(0, inner)
            .mapToObj(b -> KelvinPotential.matrices(potential, b, inner))
            .toList();
    Matrix3d sum = new Matrix3d();
    Matrix3d term = new Matrix3d();
    for (int m = 0; m < rows * columns; m++) {
      sum.zero();
      for (int k = 0; k < sums.length; k++) {
        sum.add(matrices.get(overX ? m % columns : m / columns).get(k).scale(sums[k][m], term));
      }
      for (int entry = 0; entry < 9; entry++) {
        all[channels.ofComponent()[entry]][m] = sum.getRowColumn(entry / 3, entry % 3);
      }
    }
    return all;
  }

  /** (4A²/3) Σ ln(p/(p − 2l))/(4πl) over the edges l, with the perimeter p. */
  private static double onItself(Triangle t) {
    double sum = 0;
    for (int k = 0; k < 3; k++) {
      Vector3d a = t.corner(k + 1).sub(t.corner(k), new Vector3d());
      Vector3d b = t.corner(k + 2).sub(t.corner(k), new Vector3d());
      double both = Math.sqrt(a.lengthSquared() * b.lengthSquared());
      double length = a.distance(b);
      double perimeter = a.length() + b.length() + length;
      // p(p − 2l)/2 = |a||b| + a·b, which cancels at a blunt corner.
      double gap = a.dot(b) >= 0 ? both + a.dot(b) : 4 * t.area() * t.area() / (both - a.dot(b));
      sum += Math.log(perimeter * perimeter / (2 * gap)) / length;
    }
    return 4 * t.area() * t.area() / 3 * Laplace.INV_FOUR_PI * sum;
  }

  /**
   * With a common corner as the origin, the pair is two cones (x, y) = ρ(p, q): p lies on the far
   * edge of one triangle, and q anywhere in the other. This is the integral over the cone's base.
   */
  private void overFarEdge(TrianglePair pair, boolean ofX) {
    Triangle outer = ofX ? pair.x() : pair.y();
    potential.start(ofX ? pair.y() : pair.x());
    addLine(outer, ofX, new double[] {0, 1, 0}, new double[] {0, 0, 1}, 2 * outer.area(), false);
    collect(pair, ofX);
  }

  /**
   * The kernel is homogeneous, so ρ enters only as ρ^e times the shapes λ(ρp) = (1 − ρ) λ(0) + ρ
   * λ(p). Only the first shape is not zero at the origin.
   */
  private void overRadius(double[] base, int e) {
    double both = 1.0 / (e + 3);
    double one = both / (e + 2);
    double neither = 2 * one / (e + 1);
    double[] before = base.clone();
    for (int m = 0; m < base.length; m++) {
      base[m] *= both;
    }
    for (int m = 0; m < base.length; m++) {
      base[m % columns] += one * before[m];
      base[m - m % columns] += one * before[m];
      base[0] += neither * before[m];
    }
  }

  /** A fan of lines from the corner opposite the shortest edge, so that a sliver needs few. */
  private void overSurface(TrianglePair pair, boolean overX) {
    Triangle outer = overX ? pair.x() : pair.y();
    Triangle source = overX ? pair.y() : pair.x();
    potential.start(source);
    int apex = outer.sharpestCorner();
    Vector3d toStart = outer.corner(apex + 1).sub(outer.corner(apex), new Vector3d());
    Vector3d base = outer.corner(apex + 2).sub(outer.corner(apex + 1), new Vector3d());
    // A line's integral is singular where its end meets the source's rim, or it meets a corner.
    avoidRim(fan, outer.corner(apex + 1), base, source);
    for (int k = 0; k < 3; k++) {
      Vector3d toCorner = source.corner(k).sub(outer.corner(apex), new Vector3d());
      toCorner.cross(toStart, first);
      toCorner.cross(base, second);
      edge.set(toStart).fma(-first.dot(second) / second.lengthSquared(), base);
      double along = toCorner.dot(edge);
      if (along > 0 && along < edge.lengthSquared()) {
        fan.avoidZeroOf(first, second);
      }
    }
    fan.build(relative, source.width() / base.length(), (overX ? rows : columns) / 3 + raised);
    double[] from = new double[3];
    double[] to = new double[3];
    from[apex] = 1;
    for (int p = 0; p < fan.size(); p++) {
      to[(apex + 1) % 3] = 1 - fan.node(p);
      to[(apex + 2) % 3] = fan.node(p);
      addLine(outer, overX, from, to, 2 * outer.area() * fan.weight(p), true);
      if (potential.size() > 200 || p == fan.size() - 1) {
        collect(pair, overX);
      }
    }
  }

  /** The singularities of the potential on the line start + t · direction. */
  private void avoidRim(GradedRule rule, Vector3dc start, Vector3dc direction, Triangle source) {
    rule.clear();
    for (int k = 0; k < 3; k++) {
      rule.avoidZeroOf(start.sub(source.corner(k), first), direction);
      source.corner(k + 1).sub(source.corner(k), edge);
      // An edge counts if its line comes closest to this one between its two corners.
      direction.cross(edge, second);
      double along = first.cross(direction, new Vector3d()).dot(second) / -second.lengthSquared();
      if (along > 0 && along < 1) {
        rule.avoidZeroOf(first.cross(edge), second);
      }
    }
  }

  /**
   * Adds the nodes between two points of the outer triangle, given by their barycentric
   * coordinates.
   *
   * @param radial whether the weight grows with the distance from the first point
   */
  private void addLine(
      Triangle outer, boolean ofX, double[] from, double[] to, double weight, boolean radial) {
    Vector3d start = outer.point(from);
    Vector3d direction = outer.point(to).sub(start);
    int shapes = ofX ? rows : columns;
    avoidRim(line, start, direction, potential.triangle());
    line.build(
        relative,
        potential.triangle().width() / direction.length(),
        (radial ? 1 : 0) + shapes / 3 + raised);
    if (potential.size() + line.size() + Matrix.PADDING > weights[0].length) {
      Arrays.setAll(weights, a -> Arrays.copyOf(weights[a], 2 * (potential.size() + line.size())));
    }
    for (int p = 0; p < line.size(); p++) {
      double t = line.node(p);
      for (int a = 0; a < shapes; a++) {
        weights[a][potential.size()] =
            weight
                * line.weight(p)
                * (radial ? t : 1)
                * (shapes == 1 ? 1 : from[a] + t * (to[a] - from[a]));
      }
      potential.add(
          start.x + t * direction.x, start.y + t * direction.y, start.z + t * direction.z);
    }
  }

  /** Adds the potential's points to the sums. Since g depends on x − y, ∇ in y is −∇ in x. */
  private void collect(TrianglePair pair, boolean overX) {
    int inner = overX ? columns : rows;
    int count = potential.size();
    potential.evaluate(inner, dipoles ? pair.y().normal() : null);
    if (kelvin != null && tensor) {
      kelvin.evaluate(potential, count, inner, pair.isCoplanar(setting.panels().slack()));
      for (int k = 0; k < sums.length * inner; k++) {
        add(sums[k / inner], k % inner, kelvin.values(k / inner, k % inner), count, overX, 1);
      }
      return;
    }
    for (int k = 0; k < sums.length; k += dipoles ? 1 : 2) {
      if (k == 2) {
        higher.start(potential, count, inner);
      }
      if (k >= 2 && k % 2 == 0) {
        higher.next(dipoles);
      }
      for (int b = 0; b < inner; b++) {
        double[] values =
            k < 2
                ? (k == 0 ? potential.values(b) : potential.derivatives(b))
                : k % 2 == 0 ? higher.values(b) : higher.derivatives(b);
        add(sums[k], b, values, count, overX, k % 2 == 1 && overX ? -1 : 1);
      }
    }
  }

  /** The outer integrals of the inner shape b's potential. */
  private void add(double[] sum, int b, double[] values, int count, boolean overX, double sign) {
    for (int a = 0; a < (overX ? rows : columns); a++) {
      sum[overX ? a * columns + b : b * columns + a] +=
          sign * setting.dense().kernels().dot(weights[a], 0, values, 0, count);
    }
  }
}
