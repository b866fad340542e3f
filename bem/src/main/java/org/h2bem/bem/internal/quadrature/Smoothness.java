package org.h2bem.bem.internal.quadrature;

import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.h2bem.bem.internal.kernel.Laplace;
import org.h2bem.bem.internal.kernel.Yukawa;

/**
 * Finds kinks away from x = y. On triangles that lie well apart, Gauss rules converge exponentially
 * for a smooth kernel, and only slowly across a kink or a ridge that the mesh does not resolve.
 */
public final class Smoothness {
  /** What to do about it. */
  public static final String ADVICE =
      "the kernel has a kink or a sharp ridge away from x = y (from abs, min, max, sign, or strong anisotropy), which makes quadrature very slow. It helps to smooth it, as sqrt(d^2+0.01) for abs(d); to stretch the mesh in place of the kernel; or to loosen --assembly-eps";

  private static final int PAIRS = 160;
  private static final int LOW_ORDER = 7;
  private static final int HIGH_ORDER = 10;

  /** At these orders and gaps, 1/r differs by less than a hundredth of this. */
  private static final double ROUGH = 2e-6;

  /** About what doubling the orders gains across a kink. */
  private static final double SLOW_GAIN = 30;

  private Smoothness() {}

  static boolean isRough(Setting setting) {
    return worstDifference(setting) > ROUGH;
  }

  /** The largest difference of two high-order rules, relative to the largest sampled mean of g. */
  private static double worstDifference(Setting setting) {
    if (setting.kernel() instanceof Laplace || setting.kernel() instanceof Yukawa) {
      return 0;
    }
    Panels panels = setting.panels();
    Integrator integrator = new Integrator(setting);
    int n = panels.tree().size();
    SplittableRandom random = new SplittableRandom(1);
    double worst = 0;
    double size = setting.profile().sizeAt(panels.radius(0)) / 100;
    for (int tries = 0, found = 0; tries < 40 * PAIRS && found < PAIRS; tries++) {
      // Neighbours in the tree are mostly close in space, so this samples all distances.
      int i = random.nextInt(n);
      int j = (i + (int) Math.pow(n, random.nextDouble())) % n;
      if (panels.gap(i, j) >= Math.max(panels.radius(i), panels.radius(j))) {
        double areas = panels.area(i) * panels.area(j);
        double[] high = integrator.byRule(i, j, HIGH_ORDER);
        double value = Cubature.size(high) / areas;
        double difference = distance(high, integrator.byRule(i, j, LOW_ORDER)) / areas;
        // A smooth kernel that varies fast has converged a few orders later.
        if (difference > ROUGH * size && difference > worst) {
          worst =
              Math.max(
                  worst,
                  SLOW_GAIN
                      * distance(
                          integrator.byRule(i, j, 2 * HIGH_ORDER),
                          integrator.byRule(i, j, 2 * LOW_ORDER))
                      / areas);
        }
        size = Double.isFinite(value) ? Math.max(size, Math.abs(value)) : size;
        found++;
        if (worst > 10 * ROUGH * size && found > PAIRS / 8) {
          break;
        }
      }
    }
    return worst == 0 ? 0 : worst / size;
  }

  private static double distance(double[] a, double[] b) {
    return IntStream.range(0, a.length).mapToDouble(c -> Math.abs(a[c] - b[c])).sum();
  }
}
