package org.h2bem.bem.internal.quadrature;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.h2bem.bem.Kernel;
import org.h2bem.bem.internal.kernel.GridBatch;
import org.h2bem.bem.internal.kernel.Laplace;
import org.h2bem.bem.internal.kernel.Layer;
import org.h2bem.bem.internal.kernel.PaddedKernel;
import org.h2bem.bem.internal.kernel.Points;
import org.h2bem.bem.internal.kernel.Scratch;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.tree.Box;
import org.h2bem.core.internal.tree.Cluster;

/**
 * Integrates a kernel over triangles, with orders that follow the accuracy. One instance a thread.
 */
public final class Integrator {
  /** The highest order chosen by distance; closer pairs are integrated adaptively. */
  private static final int MAX_REGULAR_ORDER = 12;

  /** Extra orders to try when a sampled entry shows that the kernel needs more than 1/r does. */
  private static final int[] BOOSTS = {0, 1, 2, 4, 8, TriangleRule.MAX_ORDER};

  /** c in the error model of the regular rules; the tests hold it against much higher orders. */
  private static final double ERROR_CONSTANT = 0.3;

  private static final int CLOSE = Integer.MAX_VALUE / 2;

  private final Setting setting;
  private final Panels panels;
  private final ClosePairs close;
  private final GridBatch batch = new GridBatch();
  private final Scratch scratch = new Scratch();
  private final Points gathered = new Points();
  private final Points[] allColumns =
      Stream.generate(Points::new).limit(TriangleRule.MAX_ORDER + 1).toArray(Points[]::new);
  private final double[] normal = new double[3];

  /** By order: the gap, in radii, from which that order is enough. */
  private final double[] reach = new double[MAX_REGULAR_ORDER + 1];

  /**
   * What is integrated, and how well.
   *
   * @param panels the triangles
   * @param kernel the kernel
   * @param layer its values or its normal derivatives
   * @param profile its behaviour on this mesh
   * @param accuracy the relative error of an entry
   * @param dense the back end
   */
  public record Setting(
      Panels panels,
      Kernel kernel,
      Layer layer,
      KernelProfile profile,
      double accuracy,
      Dense dense) {
    /**
     * The noise in normal derivatives, relative to the gradient. Users' kernels may use
     * differences.
     */
    public double roundingLevel() {
      return kernel instanceof PaddedKernel ? 1e-14 : 1e-11;
    }

    /** What the rounding of coordinates does to a kernel that uses them, at a distance. */
    double coordinateNoise(double r) {
      return 16 * panels.slack() * profile.gradientAt(r) / (layer == Layer.SINGLE ? 1 : r);
    }

    /** The rounding noise in the kernel's values at a distance. */
    public double noise(double r) {
      double coordinates = 4 * Dense.ULP * panels.tree().root().box().diameter();
      return profile.negligible(layer)
          + (profile.radial() ? 0 : coordinateNoise(r))
          + (layer == Layer.SINGLE
              ? 1e-14 * profile.sizeAt(r)
              : (roundingLevel() + coordinates / r) * profile.gradientAt(r));
    }

    public Setting withAccuracy(double other) {
      return new Setting(panels, kernel, layer, profile, other, dense);
    }
  }

  public Integrator(Setting setting) {
    this.setting = setting;
    panels = setting.panels;
    close = new ClosePairs(setting);
    for (int order = 1; order <= MAX_REGULAR_ORDER; order++) {
      // A Gauss rule errs by about c·ρ^(−2q), where ρ = z + √(z² + 1) for a pole z radii away.
      double constant = ERROR_CONSTANT * (setting.layer == Layer.SINGLE ? 1 : 4 * order);
      double rho = Math.pow(constant / setting.accuracy, 0.5 / order);
      reach[order] = Math.max(0.25, (rho - 1 / rho) / 2 - 0.5);
    }
  }

  /** The order for a triangle that is this many radii away from the singularity; may be "close". */
  private int order(double gap) {
    for (int order = 1; order <= MAX_REGULAR_ORDER; order++) {
      if (gap >= reach[order]) {
        return order;
      }
    }
    return CLOSE;
  }

  private int order(int i, int j) {
    return order(panels.gap(i, j) / Math.max(panels.radius(i), panels.radius(j)));
  }

  /** One entry, with some orders more than the distance asks for. */
  public double entry(int i, int j, int extra) {
    int order = order(i, j) + extra;
    if (order > TriangleRule.MAX_ORDER) {
      return close.entry(i, j);
    }
    double value = byRule(i, j, order);
    return Double.isFinite(value) ? value : close.entry(i, j);
  }

  /** All entries of a block. For kernels other than Laplace's, samples decide on extra orders. */
  public Matrix block(Cluster t, Cluster s) {
    for (int k = 0; ; k++) {
      Matrix block = block(t, s, BOOSTS[k]);
      if (setting.kernel == Laplace.INSTANCE
          || k == BOOSTS.length - 1
          || isConfirmed(t, s, block, BOOSTS[k])) {
        return block;
      }
    }
  }

  /** Checks the largest entry of each order's class, and a few more, with a higher order. */
  private boolean isConfirmed(Cluster t, Cluster s, Matrix block, int boost) {
    Map<Integer, int[]> samples = new TreeMap<>();
    for (int j = 0; j < s.size(); j++) {
      for (int i = 0; i < t.size(); i++) {
        int order = order(t.start() + i, s.start() + j);
        int[] known = samples.get(order);
        if (order != CLOSE
            && (known == null
                || Math.abs(block.get(i, j)) > Math.abs(block.get(known[0], known[1])))) {
          samples.put(order, new int[] {i, j});
        }
      }
    }
    List<int[]> chosen = new ArrayList<>(samples.values());
    SplittableRandom random = new SplittableRandom(31L * t.id() + s.id());
    for (int k = 0; k < 4; k++) {
      chosen.add(new int[] {random.nextInt(t.size()), random.nextInt(s.size())});
    }
    double typical = setting.dense.frobenius(block) / Math.sqrt((double) block.entries());
    for (int[] sample : chosen) {
      int i = t.start() + sample[0];
      int j = s.start() + sample[1];
      double value = block.get(sample[0], sample[1]);
      double allowed =
          2 * setting.accuracy * Math.max(typical, Math.abs(value))
              + setting.noise(panels.centre(i).distance(panels.centre(j)))
                  * panels.area(i)
                  * panels.area(j);
      if (order(i, j) != CLOSE && !(Math.abs(entry(i, j, boost + 2) - value) <= allowed)) {
        return false;
      }
    }
    return true;
  }

  /** The integral by a fixed rule on both triangles. */
  double byRule(int i, int j, int order) {
    TriangleRule rule = TriangleRule.of(order);
    panels.append(j, rule, gathered.resize(0));
    return weigh(rule, integrate(i, rule, gathered.pad(), false), 0) * panels.area(j);
  }

  /** Each row takes its most common order for all columns at once, then redoes the closer ones. */
  private Matrix block(Cluster t, Cluster s, int boost) {
    Matrix block = Matrix.zeros(t.size(), s.size());
    boolean[] placed = new boolean[TriangleRule.MAX_ORDER + 1];
    int[] orders = new int[s.size()];
    int[] counts = new int[TriangleRule.MAX_ORDER + 2];
    for (int row = 0; row < t.size(); row++) {
      int i = t.start() + row;
      Arrays.fill(counts, 0);
      for (int j = 0; j < s.size(); j++) {
        orders[j] = Math.min(order(i, s.start() + j) + boost, counts.length - 1);
        counts[orders[j]]++;
      }
      int base = 0;
      for (int covered = 0; 3 * covered < s.size() && base < TriangleRule.MAX_ORDER; ) {
        covered += counts[++base];
      }
      for (int order = base; order <= TriangleRule.MAX_ORDER; order++) {
        if (counts[order] == 0) {
          continue;
        }
        boolean all = order == base;
        if (all && !placed[base]) {
          gather(s, orders, 0, base, allColumns[base]);
          placed[base] = true;
        }
        TriangleRule rule = TriangleRule.of(order);
        double[] values =
            integrate(
                i, rule, all ? allColumns[base] : gather(s, orders, order, order, gathered), false);
        for (int j = 0, at = 0; j < s.size(); j++) {
          if (all || orders[j] == order) {
            block.set(row, j, weigh(rule, values, at) * panels.area(s.start() + j));
            at += rule.size();
          }
        }
      }
      for (int j = 0; j < s.size(); j++) {
        boolean covered =
            orders[j] <= TriangleRule.MAX_ORDER && counts[Math.max(base, orders[j])] > 0;
        if (!covered || !Double.isFinite(block.get(row, j))) {
          // The single layer of a radial kernel is symmetric.
          boolean known =
              t == s && j < row && setting.layer == Layer.SINGLE && setting.kernel.isSymmetric();
          block.set(row, j, known ? block.get(j, row) : entry(i, s.start() + j, boost));
        }
      }
    }
    return block;
  }

  /** The points of a rule on the columns of one order, or on all columns for 0. */
  private Points gather(Cluster s, int[] orders, int wanted, int order, Points points) {
    points.resize(0);
    for (int j = 0; j < s.size(); j++) {
      if (wanted == 0 || orders[j] == wanted) {
        panels.append(s.start() + j, TriangleRule.of(order), points);
      }
    }
    return points.pad();
  }

  private static double weigh(TriangleRule rule, double[] values, int from) {
    double[] weights = rule.weights();
    double sum = 0;
    for (int p = 0; p < weights.length; p++) {
      sum += weights[p] * values[from + p];
    }
    return sum;
  }

  /**
   * For fixed points in the other cluster's box (rows), the integrals over each triangle (columns).
   *
   * @param overY whether the triangles hold y, with the layer's function, or x, with the kernel
   *     itself
   */
  public Matrix integrals(Cluster cluster, boolean overY, Points points, Box other, int boost) {
    Matrix integrals = Matrix.zeros(points.size(), cluster.size());
    double least = cluster.box().distance(other);
    for (int i = cluster.start(); i < cluster.end(); i++) {
      double gap =
          Math.max(least / panels.radius(i), panels.distance(i, other) / panels.radius(i) - 1);
      TriangleRule rule = TriangleRule.of(Math.min(order(gap), MAX_REGULAR_ORDER) + boost);
      double[] values = integrate(i, rule, points, overY, overY ? setting.layer : Layer.SINGLE);
      System.arraycopy(
          values, 0, integrals.data(), integrals.index(0, i - cluster.start()), points.size());
    }
    return integrals;
  }

  private double[] integrate(int i, TriangleRule rule, Points points, boolean overY) {
    return integrate(i, rule, points, overY, setting.layer);
  }

  /** ∫ g over triangle i for each of the points, in an array that the next call overwrites. */
  private double[] integrate(int i, TriangleRule rule, Points points, boolean overY, Layer layer) {
    double[] nodes = scratch.array(0, 3 * rule.size());
    panels.place(i, rule, nodes);
    if (overY) {
      panels.copyNormal(i, normal);
    }
    batch.pair(nodes, rule.size(), overY ? normal : null, points, panels.origin());
    Matrix values =
        Matrix.wrapPadded(batch.evaluate(setting.kernel, layer), points.size(), rule.size());
    double[] out = scratch.array(1, points.size());
    Arrays.fill(out, 0, values.columnStride(), 0);
    setting.dense.kernels().addCombination(panels.area(i), values, rule.weights(), out);
    return out;
  }
}
