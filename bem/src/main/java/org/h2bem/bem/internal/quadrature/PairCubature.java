package org.h2bem.bem.internal.quadrature;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.PriorityQueue;
import org.h2bem.bem.internal.geometry.Distances;
import org.h2bem.bem.internal.geometry.Triangle;
import org.h2bem.bem.internal.geometry.TrianglePair;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.parallel.Workers;
import org.joml.Vector3dc;

/**
 * The moments of any kernel on two close triangles, by adaptive cubature on their {@link Cone}s.
 *
 * <p>Geometry comes before any estimate. A cell is resolved if its parts of A and B are no longer
 * than a few times their distance; only then is the difference of two rules taken for its error. An
 * unresolved cell is charged a share of all its variation, or for a kernel stronger than 1/r an
 * infinite error, and is cut across its longest side. One instance serves one thread.
 */
final class PairCubature {
  static final long MAX_POINTS = 60_000_000;

  /** The most length of a resolved cell, in distances. */
  private static final double RESOLVED = 3;

  /**
   * The share of an unresolved cell's variation that may be error: for a bounded f, and for 1/r.
   */
  private static final double BOUNDED_SHARE = 0.02;

  private static final double SINGULAR_SHARE = 0.3;

  /** What one more point on each axis gains at least, on a resolved cell of a smooth kernel. */
  private static final double GAIN = 3;

  /** And at most. Two rules that agree better than that have done so by chance. */
  private static final double MAX_GAIN = 60;

  private static final int MAX_ORDER = 14;

  private final Setting setting;
  private final ConeRule rule;
  private TrianglePair pair = TrianglePair.of(Triangle.UNIT, Triangle.UNIT);
  private LaplacePart subtracted = LaplacePart.NONE;

  /** α in r^−α for what is integrated, and the relative error that the first rules aim at. */
  private double strength;

  private double aim;
  private long points;

  /** The error that the mean may have, whatever its size. */
  private double negligible;

  /**
   * A box of a cone's unit cube with its moments.
   *
   * @param cut the axis along which the box is too long, or −1 if it is resolved
   * @param fast whether more points have paid so far
   */
  private record Cell(
      Cone cone,
      double[] lower,
      double[] width,
      int[] orders,
      double[] value,
      double error,
      int cut,
      boolean fast) {}

  PairCubature(Setting setting) {
    this.setting = setting;
    rule = new ConeRule(setting);
  }

  /**
   * known + the moments of the rest, to the accuracy or the floor; NaN if that needs more points.
   */
  double[] integrate(
      TrianglePair triangles, LaplacePart part, double[] known, double floor, long maxPoints) {
    pair = triangles;
    subtracted = part;
    points = 0;
    KernelProfile profile = setting.profile();
    strength =
        !part.isZero()
            ? 0
            : profile.strength()
                + (profile.isSteep() || (setting.isSteep() && profile.strength() > 0.01) ? 1 : 0);
    aim =
        setting.accuracy()
            / (part.isZero() && strength > 0.01
                ? 1
                : Math.min(1, 1e-3 + profile.rateAt(pair.size()) * pair.size() / 4));
    double areas = pair.x().area() * pair.y().area();
    negligible = floor / areas;
    double[] total = new double[known.length];
    Arrays.setAll(total, m -> known[m] / areas);
    PriorityQueue<Cell> cells = new PriorityQueue<>((a, b) -> Double.compare(b.error, a.error));
    List<Cell> fresh = new ArrayList<>();
    Cone.of(pair).forEach(cone -> start(cone, fresh));
    double error = 0;
    double rounding = 0;
    for (int step = 1; ; step++) {
      for (Cell cell : fresh) {
        error += add(1, cell, total);
        rounding += step == 1 ? 64 * Dense.ULP * Cubature.size(cell.value) : 0;
        cells.add(cell);
      }
      fresh.clear();
      double allowed =
          Math.max(Math.max(negligible, rounding), setting.accuracy() * Cubature.size(total));
      boolean done = error <= allowed && cells.element().error <= allowed;
      if (done || points > maxPoints) {
        Arrays.setAll(total, m -> done ? areas * total[m] : Double.NaN);
        return total;
      }
      if (step % 256 == 0) {
        Workers.checkpoint();
      }
      Cell worst = cells.remove();
      error += add(-1, worst, total);
      improve(worst, fresh);
    }
  }

  /** Adds or takes away a cell, and returns the change in the sum of the finite errors. */
  private static double add(int sign, Cell cell, double[] total) {
    for (int m = 0; m < total.length; m++) {
      total[m] += sign * cell.value[m];
    }
    return Double.isFinite(cell.error) ? sign * cell.error : 0;
  }

  /** The cone in shells around its tip, down to where a sharp kernel has its peak. */
  private void start(Cone cone, List<Cell> out) {
    double outer = 1;
    while (cone.hasRadius()
        && Math.pow(outer, rule.grading(cone)) * pair.size() > 4 * setting.profile().peakWidth()) {
      outer /= 2;
      out.add(cell(cone, new double[] {outer, 0, 0, 0}, new double[] {outer, 1, 1, 1}));
    }
    out.add(cell(cone, new double[4], new double[] {outer, 1, 1, 1}));
  }

  /** One more point on each axis while that pays, and otherwise two halves. */
  private void improve(Cell cell, List<Cell> out) {
    int axis = cell.cut;
    if (axis < 0 && cell.fast && Arrays.stream(cell.orders).allMatch(n -> n < MAX_ORDER)) {
      out.add(raised(cell, false));
      return;
    }
    if (axis < 0) {
      apply(cell.cone, cell.lower, cell.width, cell.orders);
      axis = rule.roughestAxis(cell.orders, cell.width, other -> isExact(cell.cone, other));
    }
    double[] width = cell.width.clone();
    width[axis] /= 2;
    for (int half = 0; half < 2; half++) {
      double[] lower = cell.lower.clone();
      lower[axis] += half * width[axis];
      out.add(cell(cell.cone, lower, width));
    }
  }

  private Cell cell(Cone cone, double[] lower, double[] width) {
    List<Vector3dc> a = cone.a().image(lower, width, cone.axisOfA());
    List<Vector3dc> b = cone.b().image(lower, width, cone.axisOfB());
    double distance = Distances.between(a, b);
    double[] lengths = new double[4];
    sides(a, lengths, cone.axisOfA());
    sides(b, lengths, cone.axisOfB());
    int longest = cone.axisOfA();
    for (int axis = longest; axis < 4; axis++) {
      longest = lengths[axis] > lengths[longest] ? axis : longest;
    }
    int cut = lengths[longest] > RESOLVED * distance ? longest : -1;
    int[] orders = new int[4];
    if (cut >= 0 && strength > 1.01 && distance > 16 * setting.panels().slack()) {
      points += 100;
      return new Cell(
          cone,
          lower,
          width,
          orders,
          new double[setting.moments()],
          Double.POSITIVE_INFINITY,
          cut,
          false);
    }
    double worst = 0;
    int digits = (int) Math.max(0, -Math.log10(aim));
    int hats = setting.xShapes() / 3 + setting.yShapes() / 3;
    for (int axis = 0; axis < 4; axis++) {
      orders[axis] =
          axis < cone.axisOfA()
              ? (axis > 0 && isExact(cone, axis)
                  ? 1 + hats / 2 + cone.common().dimension() / 2 * (hats % 2)
                  : axis == 0 && isExact(cone, 0)
                      ? 2 + (hats + 1) / 2
                      : (axis == 0 ? 3 - Math.min(1, (int) (strength + 0.01) / 2) : 2)
                          + hats / 2
                          + digits / 6)
              : order(lengths[axis], cut < 0 ? distance : lengths[longest]);
      worst =
          axis < cone.axisOfA() || cut >= 0
              ? worst
              : Math.max(
                  worst,
                  Degrees.error(
                      Degrees.decay(lengths[axis] / 2, distance, 0), 2 * orders[axis] - 1));
    }
    double[] value = apply(cone, lower, width, orders);
    return raised(
        new Cell(cone, lower, width, orders, value, worst * Cubature.size(value), cut, true), true);
  }

  /** The longest side of a segment or a quadrangle along each of its axes. */
  private static void sides(List<Vector3dc> image, double[] lengths, int axis) {
    if (image.size() > 1) {
      lengths[axis] = image.get(0).distance(image.get(1));
    }
    if (image.size() > 2) {
      lengths[axis] = Math.max(lengths[axis], image.get(3).distance(image.get(2)));
      lengths[axis + 1] = image.get(1).distance(image.get(2));
    }
  }

  /**
   * Along S, a kernel of x − y alone is constant. If it is homogeneous like 1/r, its product with
   * the volume element is a polynomial in ρ. A traction's has a further 1/ρ, which cancels between
   * mirrored cones as long as they have one rule for ρ.
   */
  private boolean isExact(Cone cone, int axis) {
    KernelProfile profile = setting.profile();
    return axis < cone.axisOfA()
        && profile.isStationary()
        && (axis > 0
            || ((Math.abs(strength - 1) < 1e-9 || setting.integrand().isTraction())
                && subtracted.isZero()
                && profile.isHomogeneous()));
  }

  /**
   * The points for a side of some length, by the ellipse through a singularity beside it. Fewer
   * than √(k · length) points miss the peak of exp(kr), and agree with each other all the same.
   */
  private int order(double length, double distance) {
    double decay = Degrees.decay(length / 2, distance, length / 4);
    int forPole = Degrees.needed(decay, 0, strength > 1.01, GAIN * aim) / 2 + 1;
    int forPeak =
        setting.envelope(distance, distance) > negligible
            ? (int) Math.sqrt(setting.profile().rateAt(distance) * length)
            : 0;
    return Math.min(MAX_ORDER - 4, Math.max(2, Math.max(forPole, forPeak)));
  }

  /**
   * The cell by one more point on each axis, with the change as its error. The first comes with the
   * error that geometry allows.
   */
  private Cell raised(Cell cell, boolean first) {
    int[] orders = cell.orders.clone();
    Arrays.setAll(orders, axis -> orders[axis] + (isExact(cell.cone, axis) ? 0 : 1));
    double[] value = apply(cell.cone, cell.lower, cell.width, orders);
    double change = 0;
    for (int m = 0; m < value.length; m++) {
      change += Math.abs(value[m] - cell.value[m]);
    }
    double error =
        cell.cut >= 0
            ? Math.max(
                change, (strength > 0.01 ? SINGULAR_SHARE : BOUNDED_SHARE) * rule.variation())
            : setting.rough() ? change : Math.max(change / GAIN, cell.error / MAX_GAIN);
    return new Cell(
        cell.cone,
        cell.lower,
        cell.width,
        orders,
        value,
        error,
        cell.cut,
        !setting.rough() && (first || error < cell.error / GAIN));
  }

  private double[] apply(Cone cone, double[] lower, double[] width, int[] orders) {
    double[] moments = rule.apply(pair, subtracted, cone, lower, width, orders);
    points += rule.size();
    return moments;
  }
}
