package org.h2bem.core.internal.tree;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.h2bem.core.internal.parallel.Workers;

/** The paper's cluster tree, with the permutation that makes each cluster a range. */
public final class ClusterTree {
  /** Smaller subtrees stay on one thread. */
  private static final int SHARED_SIZE = 512;

  /** A mesh that was saved in single precision stays the same. */
  private static final double SAME_PLACE = 1e-5;

  private final List<Cluster> clusters;
  private final int[] order;

  /** A hash of what was clustered, or 0. */
  private final long fingerprint;

  private final boolean loaded;

  /** The clusters by their id, and the caller's index at each position. */
  public ClusterTree(List<Cluster> clusters, int[] order) {
    this(clusters, order, 0, false);
  }

  public ClusterTree(List<Cluster> clusters, int[] order, long fingerprint, boolean loaded) {
    this.fingerprint = fingerprint;
    this.loaded = loaded;
    this.clusters = clusters;
    this.order = order;
  }

  public Cluster root() {
    return clusters.get(clusters.size() - 1);
  }

  /** All clusters by their id. */
  public List<Cluster> clusters() {
    return clusters;
  }

  /** The number of indices. */
  public int size() {
    return order.length;
  }

  /** The caller's index at a position of the tree. */
  public int index(int position) {
    return order[position];
  }

  /** Runs the action for each cluster, after it has run for the cluster's children. */
  public void bottomUp(Workers workers, Consumer<Cluster> action) {
    walk(root(), workers, t -> {}, action);
  }

  /** Runs the action for each cluster, after it has run for the cluster's parent. */
  public void topDown(Workers workers, Consumer<Cluster> action) {
    walk(root(), workers, action, t -> {});
  }

  private static void walk(
      Cluster t, Workers workers, Consumer<Cluster> before, Consumer<Cluster> after) {
    before.accept(t);
    workers.forEach(
        t.size() >= SHARED_SIZE, t.children().size(), i -> walk(t.part(i), workers, before, after));
    after.accept(t);
  }

  /** Whether both trees split the same indices in the same way. */
  public boolean matches(ClusterTree other) {
    return Arrays.equals(order, other.order)
        && clusters.size() == other.clusters.size()
        && clusters.stream()
            .allMatch(
                mine -> {
                  Cluster theirs = other.clusters.get(mine.id());
                  return mine.start() == theirs.start() && mine.end() == theirs.end();
                });
  }

  /**
   * As {@link #matches}. A tree from a file must also have the same boxes, and the same fingerprint
   * if both have one.
   */
  public boolean canMeet(ClusterTree other) {
    if (!matches(other) || !(loaded || other.loaded)) {
      return matches(other);
    }
    double slack = SAME_PLACE * root().box().diameter();
    return (fingerprint == other.fingerprint || fingerprint == 0 || other.fingerprint == 0)
        && clusters.stream()
            .allMatch(t -> t.box().isWithin(slack, other.clusters.get(t.id()).box()));
  }

  public long fingerprint() {
    return fingerprint;
  }

  public ClusterTree withFingerprint(long hash) {
    return new ClusterTree(clusters, order, hash, loaded);
  }

  /** The largest clusters that are leaves or have at most this size, in order. */
  public List<Cluster> pieces(int maxSize) {
    List<Cluster> pieces = new ArrayList<>();
    addPieces(root(), maxSize, pieces);
    return pieces;
  }

  private static void addPieces(Cluster t, int maxSize, List<Cluster> pieces) {
    if (t.isLeaf() || t.size() <= maxSize) {
      pieces.add(t);
    } else {
      t.children().forEach(child -> addPieces(child, maxSize, pieces));
    }
  }

  /** The leaf that holds a position. */
  public Cluster leafOf(int position) {
    Cluster t = root();
    while (!t.isLeaf()) {
      t = t.part(position < t.part(0).end() ? 0 : 1);
    }
    return t;
  }

  /** The same tree with d unknowns for each index, which are neighbours in both orders. */
  public ClusterTree expanded(int d) {
    if (d == 1) {
      return this;
    }
    List<Cluster> wider = new ArrayList<>();
    for (Cluster t : clusters) {
      wider.add(
          new Cluster(
              t.id(),
              t.level(),
              d * t.start(),
              d * t.end(),
              t.box(),
              t.children().stream().map(child -> wider.get(child.id())).toList()));
    }
    return new ClusterTree(
        List.copyOf(wider),
        IntStream.range(0, d * size()).map(p -> d * order[p / d] + p % d).toArray(),
        fingerprint,
        loaded);
  }
}
