package org.h2bem.core.internal.skeleton;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.h2bem.core.internal.tree.BlockTree;
import org.h2bem.core.internal.tree.Cluster;

/**
 * All that a cluster's basis must serve: the admissible partners of the cluster and of its
 * ancestors, cut into parts that are small for their distance. The parts of one block stand
 * together.
 */
record Partners(List<Part> parts) {
  static final Partners NONE = new Partners(List.of());

  /** From so many diameters on, the parts of ancestors' blocks all look alike to a cluster. */
  private static final double DISTANT = 4;

  /** The fewest samples of a part that is not distant. */
  private static final double LEAST = 2;

  /**
   * A piece of a block's other cluster.
   *
   * @param distance from the cluster that sees it
   */
  record Part(Cluster cluster, int block, double distance) {}

  /**
   * Those of a cluster, from its parent's and its own admissible blocks.
   *
   * @param kept about so many of the distant parts stay, and the others are left to them
   */
  Partners seenFrom(Cluster t, BlockTree blocks, double kept, SplittableRandom random) {
    List<Part> seen = new ArrayList<>(parts.size() + 32);
    Arrays.stream(blocks.blocksOfRow(t))
        .filter(blocks::isAdmissible)
        .forEach(block -> add(t, blocks.column(block), block, seen));
    double reach = DISTANT * t.box().diameter();
    long distant = parts.stream().filter(part -> part.distance > reach).count();
    for (Part part : parts) {
      if (part.distance <= reach || random.nextDouble() * distant < kept) {
        add(t, part.cluster, part.block, seen);
      }
    }
    return new Partners(seen);
  }

  private static void add(Cluster t, Cluster s, int block, List<Part> seen) {
    double distance = t.box().distance(s.box());
    if (s.isLeaf() || s.box().diameter() <= distance) {
      seen.add(new Part(s, block, distance));
    } else {
      s.children().forEach(child -> add(t, child, block, seen));
    }
  }

  /** The blocks that come nearer to a cluster than its diameter. They decide its rank. */
  long nearBlocks(Cluster t) {
    return parts.stream()
        .filter(part -> part.distance <= t.box().diameter())
        .mapToInt(Part::block)
        .distinct()
        .count();
  }

  /**
   * How many samples each part gets: the more, the nearer it is.
   *
   * @param wanted how many are shared out; infinite for every position
   * @param width the rows that one position takes
   */
  int[] counts(Cluster t, double wanted, int width) {
    double diameter = t.box().diameter() + Double.MIN_NORMAL;
    double[] weights = new double[parts.size()];
    double sum = 0;
    for (int p = 0; p < weights.length; p++) {
      Part part = parts.get(p);
      // A leaf that is too near for its size cannot be cut, and counts as the parts that it would
      // give.
      double size =
          Math.max(
              1, Math.min(4, part.cluster.box().diameter() / (part.distance + Double.MIN_NORMAL)));
      // The high frequencies that decide the rank fall off fast with the distance.
      double nearness = diameter / (diameter + part.distance);
      weights[p] = size * size * nearness * nearness + 1e-9;
      sum += weights[p];
    }
    int[] counts = new int[weights.length];
    // Parts that are too small for their share leave the rest to the others.
    for (int factor = 1, total = 0; factor <= 64 && total < wanted / 2; factor *= 4) {
      total = 0;
      for (int p = 0; p < counts.length; p++) {
        int positions = parts.get(p).cluster.size() / width;
        counts[p] =
            (int)
                Math.min(
                    positions,
                    (parts.get(p).distance > DISTANT * diameter ? 1 : LEAST)
                        + factor * wanted * weights[p] / sum);
        total += counts[p];
      }
    }
    return counts;
  }
}
