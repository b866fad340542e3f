package org.h2bem.core.internal.tree;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;

/**
 * The paper's block tree. A block is a number, the root is 0, and the transposed tree uses the same
 * numbers. Inadmissible leaves are pairs of leaf clusters.
 */
public final class BlockTree {
  public static final int ROOT = 0;

  private static final int ADMISSIBLE = -1;
  private static final int NEARFIELD = -2;

  private final Axis rows;
  private final Axis columns;
  private final int[] firstChild;
  private final boolean transposed;

  /** The cluster of each block, and the blocks of each cluster in ascending order. */
  private record Axis(ClusterTree tree, int[] clusterOf, int[][] blocksOf) {
    static Axis of(ClusterTree tree, int[] clusterOf) {
      int[] counts = new int[tree.clusters().size()];
      for (int cluster : clusterOf) {
        counts[cluster]++;
      }
      int[][] blocksOf = new int[counts.length][];
      Arrays.setAll(blocksOf, cluster -> new int[counts[cluster]]);
      for (int block = clusterOf.length - 1; block >= 0; block--) {
        blocksOf[clusterOf[block]][--counts[clusterOf[block]]] = block;
      }
      return new Axis(tree, clusterOf, blocksOf);
    }
  }

  private BlockTree(Axis rows, Axis columns, int[] firstChild, boolean transposed) {
    this.rows = rows;
    this.columns = columns;
    this.firstChild = firstChild;
    this.transposed = transposed;
  }

  /** The paper's condition: max(diam t, diam s) ≤ 2η·dist(t, s). */
  public static BiPredicate<Cluster, Cluster> admissibility(double eta) {
    return (t, s) ->
        Math.max(t.box().diameter(), s.box().diameter()) <= 2 * eta * t.box().distance(s.box());
  }

  /** Splits blocks, level by level, until they are admissible or pairs of leaves. */
  public static BlockTree of(
      ClusterTree rowTree, ClusterTree columnTree, BiPredicate<Cluster, Cluster> admissible) {
    List<Cluster> rowOf = new ArrayList<>(List.of(rowTree.root()));
    List<Cluster> columnOf = new ArrayList<>(List.of(columnTree.root()));
    IntStream.Builder firstChild = IntStream.builder();
    for (int block = 0; block < rowOf.size(); block++) {
      Cluster t = rowOf.get(block);
      Cluster s = columnOf.get(block);
      if (admissible.test(t, s)) {
        firstChild.add(ADMISSIBLE);
      } else if (t.isLeaf() && s.isLeaf()) {
        firstChild.add(NEARFIELD);
      } else {
        firstChild.add(rowOf.size());
        for (int i = 0; i < t.parts(); i++) {
          for (int j = 0; j < s.parts(); j++) {
            rowOf.add(t.part(i));
            columnOf.add(s.part(j));
          }
        }
      }
    }
    return new BlockTree(
        Axis.of(rowTree, rowOf.stream().mapToInt(Cluster::id).toArray()),
        Axis.of(columnTree, columnOf.stream().mapToInt(Cluster::id).toArray()),
        firstChild.build().toArray(),
        false);
  }

  public BlockTree transpose() {
    return new BlockTree(columns, rows, firstChild, !transposed);
  }

  public ClusterTree rowTree() {
    return rows.tree;
  }

  public ClusterTree columnTree() {
    return columns.tree;
  }

  /** The number of blocks, leaves or not. */
  public int size() {
    return firstChild.length;
  }

  public Cluster row(int block) {
    return rows.tree.clusters().get(rows.clusterOf[block]);
  }

  public Cluster column(int block) {
    return columns.tree.clusters().get(columns.clusterOf[block]);
  }

  public boolean isLeaf(int block) {
    return firstChild[block] < 0;
  }

  public boolean isAdmissible(int block) {
    return firstChild[block] == ADMISSIBLE;
  }

  /** The child for part i of the row cluster and part j of the column cluster. */
  public int child(int block, int i, int j) {
    return firstChild[block]
        + (transposed ? j * row(block).parts() + i : i * column(block).parts() + j);
  }

  /** All blocks (t, ·), each after its parent. The caller must not change the array. */
  public int[] blocksOfRow(Cluster t) {
    return rows.blocksOf[t.id()];
  }

  public IntStream leaves() {
    return IntStream.range(0, size()).filter(this::isLeaf);
  }

  /** Whether a block of a square tree lies on or below the diagonal. */
  public boolean isLower(int block) {
    return row(block).start() >= column(block).start();
  }

  /** For each block (t, s) of a symmetric tree, the block (s, t). */
  public int[] mirrors() {
    int[] mirror = new int[size()];
    for (int block = 0; block < size(); block++) {
      for (int i = 0; !isLeaf(block) && i < row(block).parts(); i++) {
        for (int j = 0; j < column(block).parts(); j++) {
          mirror[child(block, i, j)] = child(mirror[block], j, i);
        }
      }
    }
    return mirror;
  }

  /** The same blocks with d unknowns for each index. */
  public BlockTree expanded(int d) {
    return new BlockTree(
        new Axis(rows.tree.expanded(d), rows.clusterOf, rows.blocksOf),
        new Axis(columns.tree.expanded(d), columns.clusterOf, columns.blocksOf),
        firstChild,
        transposed);
  }

  /** Whether this is a transposed view, whose children are numbered column by column. */
  public boolean isTransposed() {
    return transposed;
  }

  /** Whether a square tree is its own mirror image. */
  public boolean isSymmetric() {
    return mirrors(ROOT, ROOT);
  }

  private boolean mirrors(int block, int image) {
    if (isLeaf(block) || isLeaf(image)) {
      return firstChild[block] == firstChild[image];
    }
    int parts = column(block).parts();
    return IntStream.range(0, row(block).parts() * parts)
        .allMatch(
            c -> mirrors(child(block, c / parts, c % parts), child(image, c % parts, c / parts)));
  }

  /** The leaves in the order of their row clusters; if {@code lower}, none above the diagonal. */
  public IntStream leavesByRow(boolean lower) {
    return rowTree().clusters().stream()
        .flatMapToInt(t -> Arrays.stream(blocksOfRow(t)))
        .filter(block -> isLeaf(block) && (!lower || isLower(block)));
  }
}
