package org.h2bem.core.internal.matrix;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.parallel.Slots;
import org.h2bem.core.internal.tree.BlockTree;
import org.h2bem.core.internal.tree.Cluster;

/** Exact changes to the diagonal of a matrix whose rows and columns have the same tree. */
public final class Diagonal {
  private final NestedMatrix matrix;
  private final BlockTree finer;
  private final Dense dense;
  private final Slots<Matrix> leaves;

  private Diagonal(NestedMatrix matrix, BlockTree finer, Dense dense) {
    this.matrix = matrix;
    this.finer = finer;
    this.dense = dense;
    leaves = new Slots<>(finer.size());
  }

  /** A + diag(d), with d in tree order. All other blocks are shared. */
  public static NestedMatrix added(NestedMatrix a, double[] diagonal, Dense dense) {
    NestedMatrix matrix = inNearfield(a, dense);
    BlockTree blocks = matrix.blocks();
    Slots<Matrix> leaves = new Slots<>(blocks.size());
    matrix.storedLeaves().forEach(block -> leaves.set(block, matrix.leaf(block)));
    for (int block : blocks.leaves().filter(b -> isOnDiagonal(blocks, b)).toArray()) {
      Cluster t = blocks.row(block);
      Matrix sum =
          matrix.isZero(block) ? dense.zeros(t.size(), t.size()) : matrix.leaf(block).copy();
      for (int i = 0; i < t.size(); i += dense.width()) {
        sum.set(i, i, sum.get(i, i) + diagonal[t.start() + i]);
      }
      leaves.set(block, sum);
    }
    return matrix.withLeaves(blocks, leaves);
  }

  /** The same matrix without admissible blocks on its diagonal, which repeated points make. */
  public static NestedMatrix inNearfield(NestedMatrix matrix, Dense dense) {
    BlockTree blocks = matrix.blocks();
    if (blocks.leaves().noneMatch(b -> blocks.isAdmissible(b) && isOnDiagonal(blocks, b))) {
      return matrix;
    }
    Set<List<Cluster>> near =
        IntStream.range(0, blocks.size())
            .filter(b -> !blocks.isAdmissible(b))
            .mapToObj(b -> List.of(blocks.row(b), blocks.column(b)))
            .collect(Collectors.toSet());
    Diagonal copy =
        new Diagonal(
            matrix,
            BlockTree.of(
                blocks.rowTree(),
                blocks.columnTree(),
                (t, s) -> t.id() != s.id() && !near.contains(List.of(t, s))),
            dense);
    copy.copy(BlockTree.ROOT, BlockTree.ROOT);
    return matrix.withLeaves(copy.finer, copy.leaves);
  }

  private static boolean isOnDiagonal(BlockTree blocks, int block) {
    return blocks.row(block).id() == blocks.column(block).id();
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

  private void spread(Matrix coupling, int block) {
    Cluster t = finer.row(block);
    if (finer.isAdmissible(block)) {
      leaves.set(block, coupling);
    } else if (t.isLeaf()) {
      leaves.set(
          block,
          dense.times(
              matrix.rowBasis().stored(t), coupling, matrix.columnBasis().stored(t).transpose()));
    } else {
      for (int c = 0; c < 4; c++) {
        spread(
            dense.times(
                matrix.rowBasis().transfer(t.part(c / 2)),
                coupling,
                matrix.columnBasis().transfer(t.part(c % 2)).transpose()),
            finer.child(block, c / 2, c % 2));
      }
    }
  }
}
