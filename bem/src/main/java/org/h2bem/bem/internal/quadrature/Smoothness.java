package org.h2bem.bem.internal.quadrature;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.h2bem.bem.Kernel;
import org.h2bem.bem.Layer;
import org.h2bem.bem.internal.geometry.Panels;
import org.h2bem.bem.internal.kernel.GridBatch;
import org.h2bem.bem.internal.kernel.PaddedKernel;
import org.h2bem.bem.internal.kernel.Points;
import org.h2bem.bem.internal.kernel.Scratch;
import org.h2bem.core.internal.dense.Matrix;

/**
 * Finds kinks away from x = y. On triangles that lie well apart, Gauss rules converge exponentially
 * for a smooth kernel, and only slowly across a kink or a ridge that the mesh does not resolve.
 */
public final class Smoothness {
  /** What to do about it. */
  public static final String ADVICE =
      "the kernel has a kink or a sharp ridge away from x = y (from abs, min, max, sign, or strong anisotropy), which makes quadrature very slow. It helps to smooth it, as sqrt(d^2+0.01) for abs(d); to stretch the mesh in place of the kernel; or to loosen the assembly's tolerance";

  private static final int PAIRS = 160;
  private static final int LOW_DEGREE = 13;
  private static final int HIGH_DEGREE = 19;

  /** At these orders and gaps, 1/r differs by less than a hundredth of this. */
  private static final double ROUGH = 2e-6;

  /** About what doubling the orders gains across a kink. */
  private static final double SLOW_GAIN = 30;

  private Smoothness() {}

  static boolean isRough(Kernel kernel, Panels panels, KernelProfile profile) {
    return !(kernel instanceof PaddedKernel known && known.isAnalytic())
        && worstDifference(kernel, panels, profile) > ROUGH;
  }

  /** The largest difference of two high-order rules, relative to the largest sampled mean of g. */
  private static double worstDifference(Kernel kernel, Panels panels, KernelProfile profile) {
    GridBatch batch = new GridBatch();
    int n = panels.tree().size();
    SplittableRandom random = new SplittableRandom(1);
    double worst = 0;
    double size = profile.sizeAt(panels.half(0)) / 100;
    for (int tries = 0, found = 0; tries < 40 * PAIRS && found < PAIRS; tries++) {
      // Neighbours in the tree are mostly close in space, so this samples all distances.
      int i = random.nextInt(n);
      int j = (i + (int) Math.pow(n, random.nextDouble())) % n;
      double apart = panels.distance(i, j);
      if (apart - (panels.reach(i, j) + panels.reach(j, i)) / apart
          >= 1.2 * Math.max(panels.half(i), panels.half(j))) {

        IntFunction<double[]> mean =
            degree -> mean(kernel, panels, i, j, TriangleRule.ofDegree(degree), batch);
        double[] high = mean.apply(HIGH_DEGREE);
        double value = Cubature.size(high);
        double difference = distance(high, mean.apply(LOW_DEGREE));
        // A smooth kernel that varies fast has converged a few degrees later.
        if (difference > ROUGH * size && difference > worst) {
          worst =
              Math.max(
                  worst,
                  SLOW_GAIN
                      * distance(mean.apply(2 * HIGH_DEGREE + 1), mean.apply(2 * LOW_DEGREE + 1)));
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

  /** The mean over two triangles by one rule on both. */
  private static double[] mean(
      Kernel kernel, Panels panels, int i, int j, TriangleRule rule, GridBatch batch) {
    double[] nodes = new double[3 * rule.size()];
    rule.place(panels, j, nodes, 3);
    Points ys = new Points().resize(rule.size());
    for (int k = 0; k < nodes.length; k++) {
      ys.positions()[k % 3][k / 3] = nodes[k];
    }
    rule.place(panels, i, nodes, 3);
    ys.face(panels.normal(j));
    double[] normal = new double[3];
    panels.copyNormal(i, normal);
    double[] sums = new double[Matrix.paddedLength(rule.size())];
    return Arrays.stream(
            batch
                .pair(nodes, rule.size(), null, ys.pad(), panels.origin())
                .facing(normal)
                .evaluate(kernel, Layer.SINGLE))
        .mapToDouble(
            values -> {
              Scratch.LANES.weigh(values, rule.weights(), sums, sums.length);
              return IntStream.range(0, rule.size())
                  .mapToDouble(q -> rule.weights()[q] * sums[q])
                  .sum();
            })
        .toArray();
  }
}
