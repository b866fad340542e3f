package org.h2bem.bem.internal.quadrature;

import org.h2bem.bem.Layer;
import org.h2bem.bem.internal.geometry.Panels;
import org.h2bem.bem.internal.kernel.GridBatch;
import org.h2bem.bem.internal.kernel.Points;
import org.h2bem.bem.internal.kernel.Scratch;

/**
 * Integrates over many pairs of triangles. It gives each pair its share of the block's error, and
 * leaves it to a product of two rules or, where those would be too large, to {@link ClosePairs}.
 * One instance serves one thread.
 */
public final class PairQuadrature {
  /** From so many points on, closed forms are cheaper than a product of rules. */
  private static final int POINTS_BESIDE_CLOSED_FORMS = 800;

  /** A kernel that is this much smaller than its envelope has cancelled, and so have its errors. */
  private static final double MAX_CANCELLATION = 100;

  private static final double MAX_RELATIVE = 0.01;

  private final Setting setting;
  private final Panels panels;
  private final RegularPairs regular;
  private final ClosePairs close;
  private final GridBatch centres = new GridBatch();
  private final Points rowCentres = new Points();
  private final Scratch scratch = new Scratch();
  private final boolean steep;
  private final int maxPoints;

  public PairQuadrature(Setting setting) {
    this.setting = setting;
    panels = setting.panels();
    close = new ClosePairs(setting);
    regular = new RegularPairs(setting, close);
    steep = setting.integrand().has(Layer.DOUBLE) || setting.profile().strength() > 1.1;
    maxPoints =
        (int)
            (POINTS_BESIDE_CLOSED_FORMS
                * Math.max(1, Math.pow(Math.log10(setting.accuracy()) / 5, 2))
                * (setting.integrand().hasClosedForms() ? 1 : 4));
  }

  /**
   * The moments of all pairs (xs[i], ys[j]), as pair i + j · xs.length.
   *
   * <p>The block's error budget is spent half in proportion to the pairs' means |f|, and half
   * evenly: the mean of a pair may err by accuracy · (|f| + level)/2, where level is the block's.
   *
   * @param lower whether only the pairs with i ≥ j are wanted
   */
  public Moments block(int[] xs, int[] ys, boolean lower) {
    double[] sizes = scratch.array(0, xs.length * ys.length);
    double level = sizesAtCentres(xs, ys, sizes);
    Moments moments = Moments.zero(setting, xs.length * ys.length);
    regular.start(moments, level);
    for (int j = 0; j < ys.length; j++) {
      for (int i = lower ? j : 0; i < xs.length; i++) {
        plan(i + j * xs.length, xs[i], ys[j], sizes[i + j * xs.length], level);
      }
    }
    regular.finish();
    return moments;
  }

  /** The moments of the pairs (xs[k], ys[k]), each to the accuracy relative to its own envelope. */
  public Moments list(int[] xs, int[] ys) {
    Moments moments = Moments.zero(setting, xs.length);
    regular.start(moments, 0);
    for (int k = 0; k < xs.length; k++) {
      plan(k, xs[k], ys[k], Double.NaN, 0);
    }
    regular.finish();
    return moments;
  }

  /**
   * Finds |f| between the centres, and returns the level: its mean over the block. Of the means
   * that belong to the plain norm and to the norm scaled by the diagonal, that is the smaller.
   */
  private double sizesAtCentres(int[] xs, int[] ys, double[] sizes) {
    panels.centres(xs, rowCentres);
    double[] plain = scratch.array(1, xs.length);
    double[] scaled = scratch.array(2, xs.length);
    for (int i = 0; i < xs.length; i++) {
      plain[i] = panels.area(xs[i]) * panels.area(xs[i]);
      scaled[i] = Math.sqrt(panels.area(xs[i]));
    }
    double[] point = new double[3];
    double[] normal = new double[3];
    double[] sums = new double[4];
    for (int j = 0; j < ys.length; j++) {
      panels.copyCentre(ys[j], point);
      panels.copyNormal(ys[j], normal);
      double[][] values =
          setting.integrand().evaluate(centres.pair(point, 1, normal, rowCentres, panels.origin()));
      double[] r = centres.distances();
      double inPlain = 0;
      double inScaled = 0;
      for (int i = 0; i < xs.length; i++) {
        double size = 0;
        for (double[] channel : values) {
          size += Math.abs(channel[i]);
        }
        // Centres that are closer than the triangles are long say nothing about the mean.
        size =
            2 * r[i] > panels.half(xs[i]) + panels.half(ys[j]) && size < Double.POSITIVE_INFINITY
                ? size
                : 0;
        sizes[i + j * xs.length] = size;
        inPlain += plain[i] * size;
        inScaled += scaled[i] * size;
      }
      double area = panels.area(ys[j]);
      sums[0] += area * area * inPlain;
      sums[1] += area * area;
      sums[2] += Math.sqrt(area) * inScaled;
      sums[3] += Math.sqrt(area);
    }
    return Math.min(
        sums[0] / sums[1] / sum(plain, xs.length), sums[2] / sums[3] / sum(scaled, xs.length));
  }

  private static double sum(double[] values, int count) {
    double sum = 0;
    for (int i = 0; i < count; i++) {
      sum += values[i];
    }
    return sum;
  }

  /** Chooses a rule for each of the two triangles. The size is NaN if it is not known. */
  private void plan(int pair, int i, int j, double size, double level) {
    double tilt = setting.heightMatters() ? panels.height(i, j) : Double.POSITIVE_INFINITY;
    if (tilt <= 2 * panels.slack() && !setting.integrand().has(Layer.SINGLE)) {
      return;
    }
    double distance = panels.distance(i, j);
    boolean apart = distance > 3 * (panels.half(i) + panels.half(j));
    double reachI = apart ? panels.half(i) : panels.reach(i, j) / distance;
    double reachJ = apart ? panels.half(j) : panels.reach(j, i) / distance;
    double gap = distance - reachI - reachJ;
    if (!(gap > 0)) {
      regular.leaveToClose(pair, i, j);
      return;
    }

    double relative = setting.accuracy();
    if (size >= 0) {
      relative *=
          Math.max(
              1 / MAX_CANCELLATION,
              (size + level) / 2 / Math.max(size, setting.envelope((gap + distance) / 2, tilt)));
    }
    relative = relative < MAX_RELATIVE ? relative : MAX_RELATIVE;
    double rate = setting.profile().rateAt(distance);
    // A triangle sees the other's points at their mean distance more than at the least.
    int ofX =
        degree(i, gap + lesser(gap, reachJ / 2), reachI, rate, relative) + setting.xShapes() / 3;
    int ofY =
        degree(j, gap + lesser(gap, reachI / 2), reachJ, rate, relative) + setting.yShapes() / 3;
    if (Math.max(ofX, ofY) >= Degrees.NONE - 4
        || (ofX + ofY > 16
            && TriangleRule.ofDegree(ofX).size() * TriangleRule.ofDegree(ofY).size() > maxPoints)) {
      regular.leaveToClose(pair, i, j);
    } else {
      regular.add(pair, i, j, TriangleRule.rungOf(ofX), TriangleRule.rungOf(ofY));
    }
  }

  private int degree(int i, double gap, double reach, double rate, double relative) {
    return Degrees.needed(
        Degrees.decay(panels.half(i), gap, reach), rate * panels.half(i), steep, relative);
  }

  /** Math.min is slower, since it cares for NaN and −0. */
  private static double lesser(double a, double b) {
    return a < b ? a : b;
  }
}
