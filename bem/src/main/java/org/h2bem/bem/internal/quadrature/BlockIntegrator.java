package org.h2bem.bem.internal.quadrature;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.h2bem.bem.Layer;
import org.h2bem.bem.internal.kernel.Laplace;
import org.h2bem.bem.internal.kernel.Points;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.tree.Cluster;

/** All entries of a block, by channel. One instance serves one thread. */
public final class BlockIntegrator {
  /** Extra orders to try when a sampled entry shows that the kernel needs more than 1/r does. */
  private static final int[] BOOSTS = {0, 1, 2, 4, 8, TriangleRule.MAX_ORDER};

  private static final int BEYOND = TriangleRule.MAX_ORDER + 1;

  private final Integrator integrator;
  private final Setting setting;
  private final Panels panels;
  private final Points gathered = new Points();
  private final Points[] allColumns =
      Stream.generate(Points::new).limit(BEYOND).toArray(Points[]::new);

  public BlockIntegrator(Setting setting) {
    this.setting = setting;
    integrator = new Integrator(setting);
    panels = setting.panels();
  }

  public Integrator integrator() {
    return integrator;
  }

  /** For kernels other than Laplace's, samples decide on extra orders. */
  public Matrix[] block(Cluster t, Cluster s) {
    int[][] orders = new int[t.size()][s.size()];
    for (int i = 0; i < t.size(); i++) {
      for (int j = 0; j < s.size(); j++) {
        orders[i][j] = integrator.order(t.start() + i, s.start() + j);
      }
    }
    Matrix[] block = new Matrix[integrator.channels()];
    Arrays.setAll(block, c -> Matrix.zeros(t.size(), s.size()));
    for (int k = 0; ; k++) {
      boolean[] placed = new boolean[BEYOND];
      for (int row = 0; row < t.size(); row++) {
        byRules(t.start() + row, s, orders[row], BOOSTS[k], placed, block, row);
        complete(t, s, row, orders[row], BOOSTS[k], block);
      }
      if (setting.kernel() == Laplace.INSTANCE
          || k == BOOSTS.length - 1
          || isConfirmed(t, s, orders, block, BOOSTS[k])) {
        return block;
      }
    }
  }

  /** A row takes its most common order for all columns at once, then redoes the closer ones. */
  private void byRules(
      int i, Cluster s, int[] orders, int boost, boolean[] placed, Matrix[] block, int row) {
    int[] counts = new int[BEYOND + 1];
    int highest = 0;
    for (int order : orders) {
      counts[Math.min(order + boost, BEYOND)]++;
      highest = order + boost < BEYOND ? Math.max(highest, order + boost) : highest;
    }
    int base = 0;
    for (int covered = 0; 3 * covered < s.size() && base < highest; ) {
      covered += counts[++base];
    }
    for (int order = Math.max(1, base); order <= highest; order++) {
      if (counts[order] == 0) {
        continue;
      }
      boolean all = order == base;
      TriangleRule rule = TriangleRule.of(order);
      if (all && !placed[base]) {
        gather(s, orders, 0, rule, allColumns[base]);
        placed[base] = true;
      }
      double[][] values =
          integrator.integrate(
              i,
              rule,
              all ? allColumns[base] : gather(s, orders, order - boost, rule, gathered),
              false,
              setting.layer());
      for (int c = 0; c < block.length; c++) {
        for (int j = 0, at = 0; j < orders.length; j++) {
          if (all || orders[j] + boost == order) {
            if (orders[j] != Integrator.CLOSE) {
              block[c].set(row, j, rule.weigh(values[c], at) * panels.area(s.start() + j));
            }
            at += rule.size();
          }
        }
      }
    }
  }

  /** The entries of a row that no rule has given. Those of close pairs stay from the first try. */
  private void complete(Cluster t, Cluster s, int row, int[] orders, int boost, Matrix[] block) {
    boolean mirrored = t == s && setting.layer() == Layer.SINGLE && setting.kernel().isSymmetric();
    for (int j = 0; j < s.size(); j++) {
      boolean open =
          orders[j] == Integrator.CLOSE
              ? boost == 0
              : orders[j] + boost >= BEYOND || !Double.isFinite(size(block, row, j));
      if (open && mirrored && j < row && setting.kernel().dimension() == 1) {
        for (Matrix channel : block) {
          channel.set(row, j, channel.get(j, row));
        }
      } else if (open) {
        double[] entry = integrator.entry(t.start() + row, s.start() + j, boost);
        for (int c = 0; c < block.length; c++) {
          block[c].set(row, j, entry[c]);
        }
      }
    }
  }

  private static double size(Matrix[] block, int i, int j) {
    double size = 0;
    for (Matrix channel : block) {
      size += Math.abs(channel.get(i, j));
    }
    return size;
  }

  /** Checks the largest entry of each order's class, and a few more, with a higher order. */
  private boolean isConfirmed(Cluster t, Cluster s, int[][] orders, Matrix[] block, int boost) {
    double[] largest = new double[BEYOND];
    int[] samples = new int[BEYOND + 4];
    Arrays.fill(samples, -1);
    double squares = 0;
    for (int j = 0; j < s.size(); j++) {
      for (int i = 0; i < t.size(); i++) {
        double size = size(block, i, j);
        squares += size * size;
        if (orders[i][j] != Integrator.CLOSE && size >= largest[orders[i][j]]) {
          largest[orders[i][j]] = size;
          samples[orders[i][j]] = i + j * t.size();
        }
      }
    }
    SplittableRandom random = new SplittableRandom(31L * t.id() + s.id());
    for (int k = BEYOND; k < samples.length; k++) {
      samples[k] = random.nextInt(t.size() * s.size());
    }
    double typical = Math.sqrt(squares / t.size() / s.size());
    for (int sample : samples) {
      int row = sample % t.size();
      int column = sample / t.size();
      if (sample >= 0 && orders[row][column] != Integrator.CLOSE) {
        int i = t.start() + row;
        int j = s.start() + column;
        double[] difference = integrator.entry(i, j, boost + 2);
        Arrays.setAll(difference, c -> difference[c] - block[c].get(row, column));
        double allowed =
            2 * setting.accuracy() * Math.max(typical, size(block, row, column))
                + block.length
                    * setting.noise(panels.centre(i).distance(panels.centre(j)))
                    * panels.area(i)
                    * panels.area(j);
        if (!(Cubature.size(difference) <= allowed)) {
          return false;
        }
      }
    }
    return true;
  }

  /** The points of a rule on the columns of one order, or on all columns for 0. */
  private Points gather(Cluster s, int[] orders, int wanted, TriangleRule rule, Points points) {
    points.resize(0);
    for (int j = 0; j < s.size(); j++) {
      if (wanted == 0 || orders[j] == wanted) {
        panels.append(s.start() + j, rule, points);
      }
    }
    return points.pad();
  }
}
