package org.h2bem.bem.internal.quadrature;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.h2bem.bem.AssemblyException;
import org.h2bem.bem.internal.kernel.Laplace;
import org.h2bem.bem.internal.kernel.Layer;
import org.h2bem.bem.internal.kernel.ListBatch;
import org.h2bem.bem.internal.kernel.Scratch;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.parallel.Workers;

/**
 * Entries of triangles that touch or are too close for a fixed rule. The kernel's Laplace part goes
 * to {@link LaplaceIntegral}, and the milder rest to adaptive cubature in Sauter–Schwab
 * coordinates. One instance serves one thread.
 */
final class ClosePairs {
  private static final long MAX_POINTS = 60_000_000;

  /** Subtraction must not cancel more than this: the Laplace part has that much spare accuracy. */
  private static final double MAX_CANCELLATION = 30;

  private static final double PIECE_SHARE = 0.002;

  private final Integrator.Setting setting;
  private final LaplaceIntegral laplace;
  private final Cubature cubature;
  private final ListBatch batch = new ListBatch();
  private final double[] reference = new double[4];

  ClosePairs(Integrator.Setting setting) {
    this.setting = setting;
    laplace = new LaplaceIntegral(setting.layer(), setting.accuracy());
    int order = Math.min(8, Math.max(3, (int) Math.round(-0.75 * Math.log10(setting.accuracy()))));
    cubature = new Cubature(4, order, order + 1, MAX_POINTS);
  }

  double entry(int row, int column) {
    Panels panels = setting.panels();
    TrianglePair pair = TrianglePair.of(panels.triangle(row), panels.triangle(column));
    Workers.checkpoint();
    double value = 0;
    for (TrianglePair piece : Conforming.pieces(pair, panels.slack())) {
      value += integrate(piece, pair);
    }
    if (Double.isNaN(value)) {
      throw new AssemblyException(
          "the integral over triangles "
              + panels.meshIndex(row)
              + " and "
              + panels.meshIndex(column)
              + " does not converge: the kernel is too singular, not smooth, or varies too fast for"
              + " their size and shape; refine the mesh or loosen the tolerance");
    }
    return value;
  }

  private double integrate(TrianglePair pair, TrianglePair whole) {
    KernelProfile profile = setting.profile();
    double slack = setting.panels().slack();
    double accuracy = setting.accuracy();
    double areas = pair.x().area() * pair.y().area();
    double floor = profile.negligible(setting.layer()) * areas;
    if (pair != whole) {
      // A small piece need not be known better than its share of the whole entry.
      floor +=
          PIECE_SHARE
              * accuracy
              * whole.x().area()
              * whole.y().area()
              * (setting.layer() == Layer.SINGLE
                  ? profile.sizeAt(whole.size())
                  : profile.gradientAt(whole.size()));
    }
    if (!profile.radial()) {
      floor += setting.coordinateNoise(whole.size()) * areas;
    }
    if (setting.layer() == Layer.DOUBLE) {
      if (profile.radial() && pair.isCoplanar(slack)) {
        return 0;
      }
      // Nearly flat pairs: an error far below that of a bent pair's entry.
      floor +=
          Math.max(1e-4 * accuracy, setting.roundingLevel())
              * areas
              * profile.gradientAt(pair.size());
    }
    if (setting.kernel() == Laplace.INSTANCE) {
      return laplace.integrate(pair, slack, accuracy, floor);
    }
    double coefficient = profile.laplaceCoefficient();
    // A kernel that has died out over this distance gains nothing from the subtraction.
    double reach = (pair.size() + pair.y().a().length()) / 4;
    if (coefficient != 0
        && MAX_CANCELLATION * profile.sizeAt(reach) * reach
            > Math.abs(coefficient) * Laplace.QUARTER_PI) {
      double part =
          coefficient
              * laplace.integrate(
                  pair, slack, accuracy / MAX_CANCELLATION, floor / Math.abs(coefficient));
      double value = cubature.integrate(regions(pair, coefficient), part, accuracy, floor);
      if (!(MAX_CANCELLATION * (Math.abs(value) + floor) < Math.abs(part))) {
        return value;
      }
    }
    return cubature.integrate(regions(pair, 0), 0, accuracy, floor);
  }

  private List<Cubature.Integrand> regions(TrianglePair pair, double subtracted) {
    List<Cubature.Integrand> regions = new ArrayList<>();
    for (int index = 0; index < SauterSchwab.regions(pair.common()); index++) {
      int region = index;
      regions.add(
          (points, count, out) -> {
            place(pair, region, points, count, out);
            weigh(subtracted, out);
          });
    }
    return regions;
  }

  /** Fills the batch with the mapped points, and {@code out} with their Jacobians. */
  private void place(TrianglePair pair, int region, double[][] points, int count, double[] out) {
    batch.start(count, setting.panels().absolute(pair.origin()));
    double[] xu = batch.starts().normals()[0];
    double[] xv = batch.starts().normals()[1];
    double[] du = batch.starts().normals()[2];
    double[] dv = batch.steps().normals()[0];
    // The singularity sits where one of the first `common` coordinates vanishes.
    int graded = setting.profile().needsGrading() ? pair.common() : 0;
    double scale = 4 * pair.x().area() * pair.y().area();
    for (int p = 0; p < count; p++) {
      double jacobian = scale;
      for (int axis = 0; axis < 4; axis++) {
        double t = points[axis][p];
        reference[axis] = axis < graded ? t * t : t;
        jacobian *= axis < graded ? 2 * t : 1;
      }
      out[p] =
          jacobian
              * SauterSchwab.map(
                  pair.common(),
                  region,
                  reference[0],
                  reference[1],
                  reference[2],
                  reference[3],
                  reference);
      xu[p] = reference[0];
      xv[p] = reference[1];
      du[p] = reference[2] - reference[0];
      dv[p] = reference[3] - reference[1];
    }
    for (int axis = 0; axis < 3; axis++) {
      double along = pair.x().b().get(axis);
      double across = pair.x().c().get(axis) - along;
      double offset = pair.y().a().get(axis);
      double yAlong = pair.y().b().get(axis) - offset;
      double yAcross = pair.y().c().get(axis) - pair.y().b().get(axis);
      double[] x = batch.starts().positions()[axis];
      double[] step = batch.steps().positions()[axis];
      for (int p = 0; p < count; p++) {
        x[p] = xu[p] * along + xv[p] * across;
        // Common edges drop out exactly, so y − x keeps its digits however small it is.
        step[p] =
            offset
                + xu[p] * (yAlong - along)
                + xv[p] * (yAcross - across)
                + du[p] * yAlong
                + dv[p] * yAcross;
      }
    }
    for (int axis = 0; axis < 3; axis++) {
      Arrays.fill(batch.steps().normals()[axis], 0, count, pair.y().normal().get(axis));
    }
  }

  /** out *= g − subtracted · Laplace. */
  private void weigh(double subtracted, double[] out) {
    int count = batch.size();
    double[] values = batch.evaluate(setting.kernel(), setting.layer());
    double[] r = batch.distances();
    // Closer points have the same coordinates, which a kernel may take for x = y.
    double resolution = 2 * setting.panels().slack();
    for (int p = 0; p < count; p++) {
      if (!Double.isFinite(values[p]) && r[p] > resolution) {
        throw batch.notFinite(p, values[p]);
      }
    }
    if (subtracted != 0) {
      double[] singular = new double[Matrix.paddedLength(count)];
      setting.layer().evaluate(Laplace.INSTANCE, batch, singular);
      Scratch.LANES.add(values, -subtracted, singular, values, count);
    }
    for (int p = 0; p < count; p++) {
      out[p] = r[p] > 0 && Double.isFinite(values[p]) ? out[p] * values[p] : 0;
    }
  }
}
