package org.h2bem.bem.internal.quadrature;

import org.h2bem.bem.Layer;
import org.h2bem.bem.internal.geometry.Panels;
import org.h2bem.bem.internal.kernel.ListBatch;
import org.h2bem.bem.internal.kernel.Points;
import org.h2bem.bem.internal.kernel.Scratch;
import org.jspecify.annotations.Nullable;

/**
 * Integrates over many pairs of triangles, within a {@link Budget}. Most pairs of a block share the
 * rules of a {@link Bulk}. Each of the others gets its own two rules or, where those would be too
 * large, goes to {@link ClosePairs}. One instance serves one thread.
 */
public final class PairQuadrature implements PairMoments {
  /** From so many points on, closed forms are cheaper than a product of rules. */
  private static final int POINTS_BESIDE_CLOSED_FORMS = 800;

  private static final double MAX_RELATIVE = 0.01;
  private static final int SAMPLES = 24;

  /** A small triangle beside a large one does not average out that one's errors. */
  private static final double UNEQUAL = 0.125;

  /** The bookkeeping for a pair with its own rules costs as much as so many of Laplace's points. */
  private static final int OWN_RULES_COST = 100;

  private final Setting setting;
  private final Panels panels;
  private final RegularPairs regular;
  private final Bulk bulk;
  private final ListBatch centres = new ListBatch();
  private final Points rowCentres = new Points();
  private final Scratch scratch = new Scratch();
  private final boolean steep;
  private final int maxPoints;

  /** The degrees that the pair which was planned last needs on its two triangles. */
  private int ofX;

  private int ofY;

  public PairQuadrature(Setting setting) {
    this.setting = setting;
    panels = setting.panels();
    regular = new RegularPairs(setting, new ClosePairs(setting));
    bulk = new Bulk(setting);
    steep = setting.isSteep() || setting.profile().strength() > 1.1;
    maxPoints =
        (int)
            (POINTS_BESIDE_CLOSED_FORMS
                * Math.max(1, Math.pow(Math.log10(setting.accuracy()) / 5, 2))
                * (setting.integrand().hasClosedForms()
                    ? 1
                    : ClosePairs.hasSeries(setting) || setting.integrand().kelvin().isPresent()
                        ? 2
                        : 4));
  }

  @Override
  public Moments block(int[] xs, int[] ys, boolean lower) {
    int[] someXs = new int[Math.min(SAMPLES, xs.length * ys.length)];
    int[] someYs = new int[someXs.length];
    for (int k = 0; k < someXs.length; k++) {
      someXs[k] = xs[(2 * k + 1) * xs.length / (2 * someXs.length)];
      someYs[k] = ys[(int) ((k * 0.6180339887 + 0.3) * ys.length) % ys.length];
    }
    // The largest triangles weigh most in a block's norm, and an even sample would miss them.
    someXs[0] = largest(xs);
    someYs[0] = largest(ys);
    Budget budget = Budget.of(setting, someXs, someYs, centres);
    Moments moments = Moments.zero(setting, xs.length * ys.length);
    regular.start(moments, budget.level());
    double[] clearance = integrateBulk(xs, ys, someXs, someYs, budget, moments);
    panels.centres(xs, rowCentres);
    double[] squares = scratch.array(0, xs.length);
    double[] centre = new double[3];
    double[] first = moments.values()[0];
    for (int j = 0; j < ys.length; j++) {
      panels.copyCentre(ys[j], centre);
      double half = panels.half(ys[j]);
      Scratch.LANES.squaredDistances(rowCentres.positions(), centre, 0, squares, 0, xs.length);
      for (int i = lower ? j : 0; i < xs.length; i++) {
        if (!isClear(squares[i], panels.half(xs[i]), half, clearance)
            || Double.isNaN(0 * first[i + j * xs.length])) {
          add(i + j * xs.length, xs[i], ys[j], budget);
        }
      }
    }
    regular.finish();
    return moments;
  }

  @Override
  public Moments list(int[] xs, int[] ys) {
    Moments moments = Moments.zero(setting, xs.length);
    regular.start(moments, 0);
    for (int k = 0; k < xs.length; k++) {
      add(k, xs[k], ys[k], Budget.OF_ONE_PAIR);
    }
    regular.finish();
    return moments;
  }

  private static boolean isClear(
      double square, double halfOfX, double halfOfY, double[] clearance) {
    double x = clearance[0] * halfOfX + halfOfY / 2;
    double y = clearance[1] * halfOfY + halfOfX / 2;
    return square >= x * x && square >= y * y;
  }

  /**
   * Integrates with the rules that are cheapest for the samples. Returns, for x and for y, in how
   * many half lengths from a triangle's centre they hold.
   */
  private double[] integrateBulk(
      int[] xs, int[] ys, int[] someXs, int[] someYs, Budget budget, Moments moments) {
    double[] never = {Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY};
    TriangleRule[] rules =
        setting.rough() || someXs.length < SAMPLES
            ? null
            : cheapestRules(someXs, someYs, new Budget(0, 2 * budget.share()));
    if (rules == null) {
      return never;
    }
    double rate = 0;
    for (int k = 0; k < SAMPLES; k++) {
      rate = Math.max(rate, setting.profile().rateAt(panels.distance(someXs[k], someYs[k])));
    }
    double relative = Math.min(MAX_RELATIVE, setting.accuracy() * budget.share());
    double[] clearance = {
      Degrees.clearance(
          rules[0].degree() - setting.xDegree(), rate * longestHalf(xs), steep, relative),
      Degrees.clearance(
          rules[1].degree() - setting.yDegree(), rate * longestHalf(ys), steep, relative)
    };
    int[] clear = new int[3 * SAMPLES];
    int count = 0;
    for (int k = 0; k < SAMPLES; k++) {
      if (isClear(
          panels.squaredDistance(someXs[k], someYs[k]),
          panels.half(someXs[k]),
          panels.half(someYs[k]),
          clearance)) {
        clear[3 * count + 1] = someXs[k];
        clear[3 * count++ + 2] = someYs[k];
      }
    }
    if (count < SAMPLES / 4 || !regular.confirms(clear, count, rules[0], rules[1])) {
      return never;
    }
    bulk.integrate(xs, ys, rules[0], rules[1], moments);
    return clearance;
  }

  private int largest(int[] triangles) {
    int largest = triangles[0];
    for (int i : triangles) {
      largest = panels.area(i) > panels.area(largest) ? i : largest;
    }
    return largest;
  }

  private double longestHalf(int[] triangles) {
    double longest = 0;
    for (int i : triangles) {
      longest = panels.half(i) > longest ? panels.half(i) : longest;
    }
    return longest;
  }

  /**
   * Of the rules that some sample needs, those with the least work; null if each pair had better
   * take its own.
   */
  private TriangleRule @Nullable [] cheapestRules(int[] xs, int[] ys, Budget budget) {
    int overhead = setting.integrand().hasClosedForms() ? OWN_RULES_COST : OWN_RULES_COST / 4;
    TriangleRule[][] needed = new TriangleRule[SAMPLES][];
    int[] work = new int[SAMPLES];
    int least = 0;
    for (int k = 0; k < SAMPLES; k++) {
      if (plan(xs[k], ys[k], budget) && ofX > 0) {
        needed[k] = new TriangleRule[] {TriangleRule.ofDegree(ofX), TriangleRule.ofDegree(ofY)};
        work[k] = overhead + needed[k][0].size() * needed[k][1].size();
        least += work[k];
      }
    }
    TriangleRule[] best = null;
    for (int c = 0; c < SAMPLES; c++) {
      if (work[c] > 0) {
        int total = SAMPLES * (work[c] - overhead);
        for (int k = 0; k < SAMPLES; k++) {
          total +=
              work[k] > 0
                      && (needed[k][0].rung() > needed[c][0].rung()
                          || needed[k][1].rung() > needed[c][1].rung())
                  ? work[k]
                  : 0;
        }
        best = total < least ? needed[c] : best;
        least = Math.min(least, total);
      }
    }
    return best;
  }

  private void add(int pair, int i, int j, Budget budget) {
    if (!plan(i, j, budget)) {
      regular.leaveToClose(pair, i, j);
    } else if (ofX > 0) {
      regular.add(pair, i, j, TriangleRule.rungOf(ofX), TriangleRule.rungOf(ofY));
    } else {
      regular.setZero(pair);
    }
  }

  /**
   * Chooses the two degrees, or 0 if the integral vanishes. Returns whether a product of rules will
   * do.
   */
  private boolean plan(int i, int j, Budget budget) {
    double tilt = setting.tilt(i, j);
    if (tilt <= 2 * panels.slack() && !setting.integrand().has(Layer.SINGLE)) {
      ofX = 0;
      return true;
    }
    double distance = panels.distance(i, j);
    boolean apart = distance > 3 * (panels.half(i) + panels.half(j));
    double reachI = apart ? panels.half(i) : panels.reach(i, j) / distance;
    double reachJ = apart ? panels.half(j) : panels.reach(j, i) / distance;
    double gap = distance - reachI - reachJ;
    if (!(gap > 0)) {
      return false;
    }
    double relative =
        lesser(
            setting.accuracy() * budget.relativeTo(setting.envelope((gap + distance) / 2, tilt)),
            MAX_RELATIVE);
    if (steep && !apart && lesser(panels.half(i), panels.half(j)) < UNEQUAL * distance) {
      relative *= UNEQUAL;
    }
    double rate = setting.profile().rateAt(distance);
    // A triangle sees the other's points at their mean distance more than at the least.
    ofX = degree(i, gap + lesser(gap, reachJ / 2), reachI, rate, relative) + setting.xDegree();
    ofY = degree(j, gap + lesser(gap, reachI / 2), reachJ, rate, relative) + setting.yDegree();
    return Math.max(ofX, ofY) < Degrees.NONE - 4
        && (ofX + ofY <= 16
            || TriangleRule.ofDegree(ofX).size() * TriangleRule.ofDegree(ofY).size() <= maxPoints);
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
