package org.h2bem.bem.internal.quadrature;

import java.util.Arrays;
import org.h2bem.bem.AssemblyException;
import org.h2bem.bem.Layer;
import org.h2bem.bem.internal.kernel.Channels;
import org.h2bem.bem.internal.kernel.Laplace;
import org.h2bem.core.internal.parallel.Workers;

/**
 * Entries of triangles that touch or are too close for a fixed rule. The kernel's Laplace part goes
 * to {@link LaplaceIntegral}, and the milder rest to {@link PairCubature}. One instance serves one
 * thread.
 */
final class ClosePairs {

  /** Subtraction must not cancel more than this: the Laplace part has that much spare accuracy. */
  private static final double MAX_CANCELLATION = 30;

  private static final double PIECE_SHARE = 0.002;

  private final Setting setting;
  private final LaplaceIntegral laplace;
  private final PairCubature cubature;
  private final double[] none;

  ClosePairs(Setting setting) {
    this.setting = setting;
    laplace = new LaplaceIntegral(setting.layer(), setting.accuracy());
    cubature = new PairCubature(setting);
    none = new double[Channels.of(setting.kernel()).count()];
  }

  double[] entry(int row, int column) {
    Panels panels = setting.panels();
    TrianglePair pair = TrianglePair.of(panels.triangle(row), panels.triangle(column));
    Workers.checkpoint();
    double[] value = new double[none.length];
    for (TrianglePair piece : Conforming.pieces(pair, panels.slack())) {
      double[] part = integrate(piece, pair);
      for (int c = 0; c < value.length; c++) {
        value[c] += part[c];
      }
    }
    if (Double.isNaN(Cubature.size(value))) {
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

  private double[] integrate(TrianglePair pair, TrianglePair whole) {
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
        return none;
      }
      // Nearly flat pairs: an error far below that of a bent pair's entry.
      floor +=
          Math.max(1e-4 * accuracy, setting.roundingLevel())
              * areas
              * profile.gradientAt(pair.size());
    }
    if (setting.kernel() == Laplace.INSTANCE) {
      return new double[] {laplace.integrate(pair, slack, accuracy, floor)};
    }
    double[] coefficients = profile.laplaceCoefficients();
    double coefficient = Cubature.size(coefficients);
    // A kernel that has died out over this distance gains nothing from the subtraction.
    double reach = (pair.size() + pair.y().a().length()) / 4;
    if (coefficient != 0
        && MAX_CANCELLATION * profile.sizeAt(reach) * reach
            > Math.abs(coefficient) * Laplace.QUARTER_PI) {
      double unit =
          laplace.integrate(pair, slack, accuracy / MAX_CANCELLATION, floor / coefficient);
      double[] part = new double[coefficients.length];
      Arrays.setAll(part, c -> coefficients[c] * unit);
      double[] value = cubature.integrate(pair, coefficients, part, floor);
      if (!(MAX_CANCELLATION * (Cubature.size(value) + floor) < Cubature.size(part))) {
        return value;
      }
    }
    return cubature.integrate(pair, none, none, floor);
  }
}
