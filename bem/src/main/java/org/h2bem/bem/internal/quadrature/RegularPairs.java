package org.h2bem.bem.internal.quadrature;

import java.util.Arrays;
import java.util.BitSet;
import org.h2bem.bem.internal.geometry.Panels;
import org.h2bem.bem.internal.kernel.PairBatch;
import org.h2bem.bem.internal.kernel.Scratch;
import org.jspecify.annotations.Nullable;

/**
 * Pairs of triangles that lie apart, sorted by their two rules and run in full vectors.
 *
 * <p>{@link Degrees} knows Laplace's kernel. For any other, each queue first runs a few pilots on
 * the next rules too. If they disagree, the queue moves up before any of it is integrated.
 */
final class RegularPairs {
  /** The points of one batch, which then stays in the cache. */
  private static final int BATCH_POINTS = 1024;

  private static final int PILOTS = 4;

  /** The budget is for the mean over a block, so a single pair may take this multiple of it. */
  private static final double PILOT_MARGIN = 3;

  /** Beyond this product of rules, adaptive cubature takes over. */
  private static final int MAX_POINTS = 30_000;

  private static final int RUNGS = TriangleRule.RUNGS;

  private final Setting setting;
  private final Panels panels;
  private final ClosePairs close;
  private final PairBatch batch = new PairBatch();
  private final Scratch scratch = new Scratch();

  /** At rung of x · RUNGS + rung of y, those that have been used. */
  private final @Nullable Queue[] queues = new Queue[RUNGS * RUNGS];

  private final BitSet waiting = new BitSet();
  private Moments moments = new Moments(new double[0][]);
  private double level;

  /** Pairs as three numbers each: the place of the result, and the two panels. */
  private final class Queue {
    final TriangleRule x;
    final TriangleRule y;

    /** For each pair of shapes, the weights of the product rule. */
    final double[][] weights;

    int[] pairs = new int[3 * PairBatch.MAX_LANES];
    int size;

    Queue(TriangleRule x, TriangleRule y) {
      this.x = x;
      this.y = y;
      int shapes = setting.yShapes();
      weights = new double[setting.xShapes() * shapes][x.size() * y.size()];
      for (int m = 0; m < weights.length; m++) {
        for (int k = 0; k < weights[m].length; k++) {
          int p = k / y.size();
          int q = k % y.size();
          weights[m][k] =
              x.weights()[p]
                  * x.shape(setting.xShapes(), m / shapes, p)
                  * y.weights()[q]
                  * y.shape(shapes, m % shapes, q);
        }
      }
    }
  }

  RegularPairs(Setting setting, ClosePairs close) {
    this.setting = setting;
    this.close = close;
    panels = setting.panels();
  }

  /** Starts a block with this mean of |f|. */
  void start(Moments results, double meanSize) {
    moments = results;
    level = meanSize;
    waiting.clear();
  }

  void add(int pair, int i, int j, int xRung, int yRung) {
    Queue queue = queue(xRung, yRung);
    if (!waiting.get(xRung * RUNGS + yRung)) {
      waiting.set(xRung * RUNGS + yRung);
      queue.size = 0;
    }
    if (3 * queue.size == queue.pairs.length) {
      queue.pairs = Arrays.copyOf(queue.pairs, 6 * queue.size);
    }
    int at = 3 * queue.size++;
    queue.pairs[at] = pair;
    queue.pairs[at + 1] = i;
    queue.pairs[at + 2] = j;
  }

  void setZero(int pair) {
    for (double[] moment : moments.values()) {
      moment[pair] = 0;
    }
  }

  /** Whether the pilots among some pairs, which are given as in a queue, agree with two rules. */
  boolean confirms(int[] pairs, int count, TriangleRule x, TriangleRule y) {
    if (setting.integrand().hasClosedForms()) {
      return true;
    }
    Queue queue = queue(x.rung(), y.rung());
    System.arraycopy(pairs, 0, queue.pairs, 0, 3 * count);
    queue.size = count;
    return runPilots(queue, 0, choosePilots(queue), false);
  }

  void leaveToClose(int pair, int i, int j) {
    moments.set(pair, close.moments(i, j, level));
  }

  private Queue queue(int xRung, int yRung) {
    Queue queue = queues[xRung * RUNGS + yRung];
    if (queue == null) {
      queue = new Queue(TriangleRule.onRung(xRung), TriangleRule.onRung(yRung));
      queues[xRung * RUNGS + yRung] = queue;
    }
    return queue;
  }

  /** Runs all queues, the lowest rules first. */
  void finish() {
    for (int k = waiting.nextSetBit(0); k >= 0; k = waiting.nextSetBit(k + 1)) {
      Queue queue = queue(k / RUNGS, k % RUNGS);
      if (setting.integrand().hasClosedForms()) {
        integrate(queue, 0);
        continue;
      }
      // A kink may pass through any pair, so all pairs of a rough kernel are pilots.
      int pilots = setting.rough() ? queue.size : choosePilots(queue);
      boolean agreed = true;
      for (int from = 0; from < pilots; from += PILOTS) {
        agreed &= runPilots(queue, from, Math.min(PILOTS, pilots - from), true);
      }
      if (agreed) {
        integrate(queue, pilots);
      }
      for (int p = pilots; !agreed && p < queue.size; p++) {
        moveUp(queue, p);
      }
    }
  }

  /** Brings the closest pair, the farthest and two others to the front. */
  private int choosePilots(Queue queue) {
    if (queue.size <= PILOTS) {
      return queue.size;
    }
    for (int pilot = 0; pilot < 2; pilot++) {
      int best = pilot;
      double extreme = Double.NEGATIVE_INFINITY;
      for (int p = pilot; p < queue.size; p++) {
        double square =
            (2 * pilot - 1)
                * panels.squaredDistance(queue.pairs[3 * p + 1], queue.pairs[3 * p + 2]);
        if (square > extreme) {
          extreme = square;
          best = p;
        }
      }
      swap(queue, pilot, best);
    }
    swap(queue, 2, Math.max(2, (int) (0.38 * queue.size)));
    swap(queue, 3, Math.max(3, (int) (0.76 * queue.size)));
    return PILOTS;
  }

  private static void swap(Queue queue, int p, int q) {
    for (int k = 0; k < 3; k++) {
      int kept = queue.pairs[3 * p + k];
      queue.pairs[3 * p + k] = queue.pairs[3 * q + k];
      queue.pairs[3 * q + k] = kept;
    }
  }

  /** A pilot keeps the value of the higher rules, or moves up if the two disagree. */
  private boolean runPilots(Queue queue, int from, int count, boolean kept) {
    int lanes = load(queue, from, count);
    double[][] coarse = means(queue, lanes, 0);
    double[][] fine = means(queue(higher(queue.x), higher(queue.y)), lanes, coarse.length);
    boolean agreed = true;
    for (int lane = 0; lane < count; lane++) {
      double error = 0;
      double size = 0;
      for (int m = 0; m < fine.length; m++) {
        error += Math.abs(fine[m][lane] - coarse[m][lane]);
        size += Math.abs(fine[m][lane]);
      }
      int at = 3 * (from + lane);
      double noise =
          fine.length * setting.noise(panels.distance(queue.pairs[at + 1], queue.pairs[at + 2]));
      boolean agrees =
          error
              <= (setting.rough() ? 1 : PILOT_MARGIN) * setting.accuracy() * (size + level) / 2
                  + noise;
      agreed &= agrees;
      if (kept && agrees) {
        store(queue, from + lane, fine, lane);
      } else if (kept) {
        moveUp(queue, from + lane);
      }
    }
    return agreed;
  }

  /** A symmetric rule is nearly exact for one degree more, so two more are needed to judge it. */
  private static int higher(TriangleRule rule) {
    return TriangleRule.rungOf(rule.degree() + (rule.degree() < 12 ? 2 : rule.degree() / 3));
  }

  private void moveUp(Queue queue, int p) {
    TriangleRule x = TriangleRule.onRung(higher(queue.x));
    TriangleRule y = TriangleRule.onRung(higher(queue.y));
    int[] pairs = queue.pairs;
    if (x.size() * y.size() > MAX_POINTS || Math.max(x.rung(), y.rung()) == RUNGS - 1) {
      leaveToClose(pairs[3 * p], pairs[3 * p + 1], pairs[3 * p + 2]);
    } else {
      add(pairs[3 * p], pairs[3 * p + 1], pairs[3 * p + 2], x.rung(), y.rung());
    }
  }

  private void integrate(Queue queue, int first) {
    int width = Scratch.LANES.width();
    int step =
        Math.max(
            width,
            Math.min(PairBatch.MAX_LANES, BATCH_POINTS / queue.weights[0].length / width * width));
    for (int from = first; from < queue.size; from += step) {
      int count = Math.min(step, queue.size - from);
      double[][] means = means(queue, load(queue, from, count), 0);
      for (int lane = 0; lane < count; lane++) {
        store(queue, from + lane, means, lane);
      }
    }
  }

  /** Fills whole vectors with some pairs, repeating the last, and returns the lanes. */
  private int load(Queue queue, int from, int count) {
    int lanes = (count + Scratch.LANES.width() - 1) & -Scratch.LANES.width();
    for (int lane = 0; lane < lanes; lane++) {
      int at = 3 * (from + Math.min(lane, count - 1));
      batch.set(
          lane,
          panels.frames(),
          PairBatch.FRAME * queue.pairs[at + 1],
          PairBatch.FRAME * queue.pairs[at + 2]);
    }
    return lanes;
  }

  /** The moments of the loaded pairs over their areas, by a queue's rules. */
  private double[][] means(Queue rules, int lanes, int firstSlot) {
    double[][] values =
        setting
            .integrand()
            .evaluate(batch.start(lanes, rules.x.nodes(), rules.y.nodes(), panels.origin()));
    double[][] means = new double[values.length * rules.weights.length][];
    for (int m = 0; m < means.length; m++) {
      means[m] = scratch.array(firstSlot + m, PairBatch.MAX_LANES);
      Scratch.LANES.weigh(
          values[m / rules.weights.length],
          rules.weights[m % rules.weights.length],
          means[m],
          lanes);
    }
    return means;
  }

  private void store(Queue queue, int p, double[][] means, int lane) {
    int pair = queue.pairs[3 * p];
    double areas = panels.area(queue.pairs[3 * p + 1]) * panels.area(queue.pairs[3 * p + 2]);
    double[][] values = moments.values();
    double sum = 0;
    for (int m = 0; m < means.length; m++) {
      sum += means[m][lane];
      values[m][pair] = areas * means[m][lane];
    }
    if (!Double.isFinite(sum)) {
      leaveToClose(pair, queue.pairs[3 * p + 1], queue.pairs[3 * p + 2]); // which names the point
    }
  }
}
