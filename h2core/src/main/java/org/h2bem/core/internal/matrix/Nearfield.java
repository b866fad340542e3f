package org.h2bem.core.internal.matrix;

import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import org.h2bem.core.internal.basis.ClusterBasis;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.parallel.Slots;
import org.h2bem.core.internal.tree.BlockTree;
import org.h2bem.core.internal.tree.Cluster;

/**
 * Exact changes of single entries. Far blocks that hold them are split down to dense ones; all
 * others are shared.
 */
public final class Nearfield {
  private final NestedMatrix matrix;
  private final BlockTree finer;
  private final Dense dense;
  private final Slots<Matrix> leaves;

  /**
   * A value at two positions of the trees. They count in the real form, and are even in a complex
   * matrix.
   */
  public record Entry(int row, int column, double re, double im) {}

  private Nearfield(NestedMatrix matrix, BlockTree finer, Dense dense) {
    this.matrix = matrix;
    this.finer = finer;
    this.dense = dense;
    leaves = new Slots<>(finer.size());
  }

  /** A + diag(d) for a real d in tree order. */
  public static NestedMatrix plusDiagonal(NestedMatrix a, double[] diagonal, Dense dense) {
    return plus(
        a,
        IntStream.range(0, diagonal.length)
            .filter(i -> i % dense.width() == 0)
            .mapToObj(i -> new Entry(i, i, diagonal[i], 0))
            .toList(),
        dense);
  }

  /** A with entries added. It stays symmetric if they are. */
  public static NestedMatrix plus(NestedMatrix a, List<Entry> entries, Dense dense) {
    Set<List<Integer>> holding = new HashSet<>();
    for (Entry entry : entries) {
      int block = leafOf(a.blocks(), entry);
      Cluster t = a.blocks().row(block);
      Cluster s = a.blocks().column(block);
      for (boolean more = a.blocks().isAdmissible(block); more; ) {
        holding.add(List.of(t.id(), s.id()));
        more = !t.isLeaf() || !s.isLeaf();
        t = t.part(side(t, entry.row));
        s = s.part(side(s, entry.column));
      }
    }
    boolean once = a.isStoredOnce() && isSymmetric(entries);
    NestedMatrix split =
        holding.isEmpty()
            ? a
            : split(a, (t, s) -> holding.contains(List.of(t.id(), s.id())), once, dense);
    BlockTree blocks = split.blocks();

    Slots<Matrix> leaves = new Slots<>(blocks.size());
    blocks
        .leavesByRow(once)
        .filter(b -> !split.isZero(b))
        .forEach(b -> leaves.set(b, split.leaf(b)));
    BitSet copied = new BitSet();
    for (Entry entry : entries) {
      int block = leafOf(blocks, entry);
      Cluster t = blocks.row(block);
      Cluster s = blocks.column(block);
      if (!once || blocks.isLower(block)) {
        if (!copied.get(block)) {
          copied.set(block);
          leaves.set(
              block,
              split.isZero(block) ? dense.zeros(t.size(), s.size()) : split.leaf(block).copy());
        }
        Matrix sum = leaves.get(block);
        for (int part = 0, i = entry.row - t.start(), j = entry.column - s.start();
            part < dense.width();
            part++) {
          sum.set(i + part, j, sum.get(i + part, j) + (part == 0 ? entry.re : entry.im));
        }
      }
    }
    return once
        ? split.withLeaves(blocks, leaves)
        : new NestedMatrix(blocks, a.rowBasis(), a.columnBasis(), leaves);
  }

  private static boolean isSymmetric(List<Entry> entries) {
    Map<Long, double[]> skew = new HashMap<>();
    for (Entry entry : entries) {
      if (entry.row != entry.column) {
        double[] sum =
            skew.computeIfAbsent(
                (long) Math.min(entry.row, entry.column) * Integer.MAX_VALUE
                    + Math.max(entry.row, entry.column),
                key -> new double[2]);
        sum[0] += Integer.signum(entry.row - entry.column) * entry.re;
        sum[1] += Integer.signum(entry.row - entry.column) * entry.im;
      }
    }
    return skew.values().stream().allMatch(sum -> sum[0] == 0 && sum[1] == 0);
  }

  private static int leafOf(BlockTree blocks, Entry entry) {
    int block = BlockTree.ROOT;
    while (!blocks.isLeaf(block)) {
      block =
          blocks.child(
              block, side(blocks.row(block), entry.row), side(blocks.column(block), entry.column));
    }
    return block;
  }

  /** The part of a cluster that holds a position. */
  private static int side(Cluster cluster, int position) {
    return position < cluster.part(0).end() ? 0 : 1;
  }

  /** The same matrix without admissible blocks on its diagonal, which repeated points make. */
  public static NestedMatrix onDiagonal(NestedMatrix matrix, Dense dense) {
    BlockTree blocks = matrix.blocks();
    return blocks
            .leaves()
            .anyMatch(b -> blocks.isAdmissible(b) && blocks.row(b).id() == blocks.column(b).id())
        ? split(matrix, (t, s) -> t.id() == s.id(), matrix.isStoredOnce(), dense)
        : matrix;
  }

  /** The same matrix, in which some further blocks are not admissible. */
  private static NestedMatrix split(
      NestedMatrix matrix, BiPredicate<Cluster, Cluster> near, boolean once, Dense dense) {
    BlockTree blocks = matrix.blocks();
    Set<List<Integer>> before = new HashSet<>();
    IntStream.range(0, blocks.size())
        .filter(b -> !blocks.isAdmissible(b))
        .forEach(b -> before.add(List.of(blocks.row(b).id(), blocks.column(b).id())));
    Nearfield copy =
        new Nearfield(
            matrix,
            BlockTree.of(
                blocks.rowTree(),
                blocks.columnTree(),
                (t, s) ->
                    !near.test(t, s)
                        && !(once && near.test(s, t))
                        && !before.contains(List.of(t.id(), s.id()))),
            dense);
    copy.copy(BlockTree.ROOT, BlockTree.ROOT);
    return once
        ? matrix.withLeaves(copy.finer, copy.leaves)
        : new NestedMatrix(copy.finer, matrix.rowBasis(), matrix.columnBasis(), copy.leaves);
  }

  private void copy(int from, int to) {
    if (matrix.isZero(from)) {
      return;
    }
    if (matrix.blocks().isAdmissible(from)) {
      spread(matrix.leaf(from), to);
    } else if (finer.isLeaf(to)) {
      leaves.set(to, matrix.leaf(from));
    } else {
      for (int i = 0; i < finer.row(to).parts(); i++) {
        for (int j = 0; j < finer.column(to).parts(); j++) {
          copy(matrix.blocks().child(from, i, j), finer.child(to, i, j));
        }
      }
    }
  }

  /** Hands a coupling matrix down to the leaves of a block. */
  private void spread(Matrix coupling, int block) {
    Cluster t = finer.row(block);
    Cluster s = finer.column(block);
    ClusterBasis rows = matrix.rowBasis();
    ClusterBasis columns = matrix.columnBasis();
    if (finer.isLeaf(block)) {
      leaves.set(
          block,
          finer.isAdmissible(block)
              ? coupling
              : dense.times(rows.stored(t), coupling, columns.stored(s).transpose()));
      return;
    }
    for (int i = 0; i < t.parts(); i++) {
      Matrix left = t.isLeaf() ? coupling : dense.times(rows.transfer(t.part(i)), coupling);
      for (int j = 0; j < s.parts(); j++) {
        spread(
            s.isLeaf() ? left : dense.times(left, columns.transfer(s.part(j)).transpose()),
            finer.child(block, i, j));
      }
    }
  }
}
