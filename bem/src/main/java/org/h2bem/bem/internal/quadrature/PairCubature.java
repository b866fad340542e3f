package org.h2bem.bem.internal.quadrature;

import java.util.ArrayList;
import java.util.List;
import org.h2bem.bem.internal.kernel.Channels;
import org.h2bem.bem.internal.kernel.Laplace;
import org.h2bem.bem.internal.kernel.ListBatch;
import org.h2bem.bem.internal.kernel.Scratch;
import org.jspecify.annotations.Nullable;

/**
 * ∫∫ (g − c·Laplace) over two close triangles in Sauter–Schwab coordinates. Fixed rules of rising
 * order come first, since two of them agree for most pairs; adaptive cubature takes the others.
 */
final class PairCubature {
  private static final long MAX_POINTS = 60_000_000;
  private static final int RUNGS = 4;

  private final Setting setting;
  private final int order;
  private final Cubature cubature;
  private final PairRule cell;
  private final ListBatch batch = new ListBatch();
  private final Scratch scratch = new Scratch();
  private final double[] reference = new double[4];

  PairCubature(Setting setting) {
    this.setting = setting;
    order = Math.min(8, Math.max(3, (int) Math.round(-0.75 * Math.log10(setting.accuracy()))));
    cubature = new Cubature(4, Channels.of(setting.kernel()).count(), order, order + 1, MAX_POINTS);
    cell = PairRule.empty((int) Math.pow(order + 1, 4));
  }

  /** known + the integral, to the setting's accuracy or the floor; NaN if that is out of reach. */
  double[] integrate(TrianglePair pair, double[] subtracted, double[] known, double floor) {
    double[] value =
        setting.rough() || setting.profile().needsGrading()
            ? null
            : byFixedRules(pair, subtracted, known, floor);
    if (value != null) {
      return value;
    }
    List<Cubature.Integrand> regions = new ArrayList<>();
    for (int index = 0; index < SauterSchwab.regions(pair.common()); index++) {
      int region = index;
      regions.add((points, count, out) -> inCell(pair, region, points, count, subtracted, out));
    }
    return cubature.integrate(regions, known, setting.accuracy(), floor);
  }

  private double @Nullable [] byFixedRules(
      TrianglePair pair, double[] subtracted, double[] known, double floor) {
    // A singular part is constant along the first axis, and needs its points in the others.
    boolean singular = Cubature.size(subtracted) == 0 && setting.profile().strength() > 0.5;
    int regions = SauterSchwab.regions(pair.common());
    double[] before = new double[regions * known.length];
    for (int rung = 0; rung < RUNGS; rung++) {
      int low = Math.max(2, order - 2) + rung;
      int angular = singular ? order + 1 + 2 * rung : low;
      PairRule rule =
          PairRule.whole(
              pair.common(), pair.common() == 0 ? angular : singular ? low : low + 1, angular);
      int perRegion = rule.weights().length / regions;
      rule.place(pair, rule.weights().length, setting, batch);
      double[][] values = remainder(subtracted);
      double[] total = known.clone();
      double error = 0;
      for (int k = 0; k < before.length; k++) {
        int from = k % regions * perRegion;
        double part =
            pair.x().area()
                * pair.y().area()
                * setting
                    .dense()
                    .kernels()
                    .dot(values[k / regions], from, rule.weights(), from, perRegion);
        total[k / regions] += part;
        error += Math.abs(part - before[k]);
        before[k] = part;
      }
      if (!Double.isFinite(error)) {
        return null;
      }
      if (rung > 0 && error <= Math.max(floor, setting.accuracy() * Cubature.size(total))) {
        return total;
      }
    }
    return null;
  }

  private void inCell(
      TrianglePair pair,
      int region,
      double[][] points,
      int count,
      double[] subtracted,
      double[][] out) {
    // The singularity sits where one of the first `common` coordinates vanishes.
    int graded = setting.profile().needsGrading() ? pair.common() : 0;
    for (int p = 0; p < count; p++) {
      double jacobian = pair.x().area() * pair.y().area();
      for (int axis = 0; axis < 4; axis++) {
        double t = points[axis][p];
        reference[axis] = axis < graded ? t * t : t;
        jacobian *= axis < graded ? 2 * t : 1;
      }
      cell.set(p, pair.common(), region, reference, jacobian);
    }
    cell.place(pair, count, setting, batch);
    double[][] values = remainder(subtracted);
    double[] r = batch.distances();
    // Closer points have the same coordinates, which a kernel may take for x = y.
    double resolution = 2 * setting.panels().slack();
    for (int c = 0; c < values.length; c++) {
      for (int p = 0; p < count; p++) {
        boolean finite = Double.isFinite(values[c][p]);
        if (!finite && r[p] > resolution) {
          throw batch.notFinite(p, values[c][p]);
        }
        out[c][p] = finite && r[p] > 0 ? cell.weights()[p] * values[c][p] : 0;
      }
    }
  }

  private double[][] remainder(double[] subtracted) {
    return Laplace.remainder(
        setting.kernel(), setting.layer(), subtracted, batch, scratch.array(0, batch.size()));
  }
}
