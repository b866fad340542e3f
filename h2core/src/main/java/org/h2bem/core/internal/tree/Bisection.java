package org.h2bem.core.internal.tree;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Builds a cluster tree by cutting the box around the items' centres across its longest side: in
 * the middle, or at the median where the middle is lopsided. The median tends to part flat faces.
 */
public final class Bisection {
  /** From this level on, clusters are halved by count, so that no grading makes a tree deep. */
  private static final int GEOMETRIC_LEVELS = 48;

  /** A cut through the middle must leave each half this share of the items. */
  private static final double MIN_SHARE = 0.38;

  private final int dimension;
  private final double[] lower;
  private final double[] upper;
  private final int leafSize;
  private final int[] order;
  private final double[] centres;
  private final List<Cluster> clusters = new ArrayList<>();

  private Bisection(int dimension, double[] lower, double[] upper, int leafSize) {
    this.dimension = dimension;
    this.lower = lower;
    this.upper = upper;
    this.leafSize = leafSize;
    order = IntStream.range(0, lower.length / dimension).toArray();
    centres = new double[lower.length];
    Arrays.setAll(centres, i -> lower[i] / 2 + upper[i] / 2);
  }

  /**
   * Item i lies in the box whose corners start at {@code lower[i·dimension]} and the same upper.
   */
  public static ClusterTree of(int dimension, double[] lower, double[] upper, int leafSize) {
    Bisection bisection = new Bisection(dimension, lower, upper, leafSize);
    bisection.build(0, bisection.order.length, 0);
    return new ClusterTree(List.copyOf(bisection.clusters), bisection.order);
  }

  private Cluster build(int start, int end, int level) {
    List<Cluster> children = List.of();
    if (end - start > leafSize) {
      int middle = level < GEOMETRIC_LEVELS ? partition(start, end) : start;
      if (middle == start || middle == end) {
        middle = (start + end) >>> 1;
      }
      children = List.of(build(start, middle, level + 1), build(middle, end, level + 1));
    }
    Box box =
        children.isEmpty()
            ? bounds(lower, upper, start, end)
            : children.get(0).box().union(children.get(1).box());
    Cluster cluster = new Cluster(clusters.size(), level, start, end, box, children);
    clusters.add(cluster);
    return cluster;
  }

  private int partition(int start, int end) {
    Box box = bounds(centres, centres, start, end);
    int axis = 0;
    for (int other = 1; other < dimension; other++) {
      axis = box.extent(other) > box.extent(axis) ? other : axis;
    }
    int middle = partition(start, end, axis, box.centre(axis));
    if (Math.min(middle - start, end - middle) >= MIN_SHARE * (end - start)) {
      return middle;
    }
    int longest = axis;
    double[] sorted =
        IntStream.range(start, end)
            .mapToDouble(p -> centres[order[p] * dimension + longest])
            .sorted()
            .toArray();
    int atMedian = partition(start, end, axis, sorted[sorted.length / 2]);
    return atMedian > start ? atMedian : partition(start, end, axis, Math.nextUp(sorted[0]));
  }

  /** Moves the items below the cut to the front, and returns where the others start. */
  private int partition(int start, int end, int axis, double cut) {
    int middle = start;
    for (int position = start; position < end; position++) {
      int item = order[position];
      if (centres[item * dimension + axis] < cut) {
        order[position] = order[middle];
        order[middle++] = item;
      }
    }
    return middle;
  }

  private Box bounds(double[] from, double[] to, int start, int end) {
    double[] min = new double[dimension];
    double[] max = new double[dimension];
    Arrays.fill(min, Double.POSITIVE_INFINITY);
    Arrays.fill(max, Double.NEGATIVE_INFINITY);
    for (int position = start; position < end; position++) {
      for (int axis = 0, at = order[position] * dimension; axis < dimension; axis++) {
        min[axis] = Math.min(min[axis], from[at + axis]);
        max[axis] = Math.max(max[axis], to[at + axis]);
      }
    }
    return new Box(min, max);
  }
}
