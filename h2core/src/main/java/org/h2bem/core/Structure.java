package org.h2bem.core;

import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.h2bem.core.internal.matrix.NestedMatrix;
import org.h2bem.core.internal.tree.BlockTree;
import org.h2bem.core.internal.tree.Cluster;
import org.h2bem.core.internal.tree.ClusterTree;

/** The blocks and ranks of an {@link H2Matrix}. Positions are those of the cluster trees. */
public final class Structure {
  private final NestedMatrix matrix;
  private final int width;

  /**
   * A leaf of the block tree. Ends are exclusive.
   *
   * @param rowStart the first row's position
   * @param rowEnd the position behind the last row
   * @param columnStart the first column's position
   * @param columnEnd the position behind the last column
   * @param rank the smaller side of the coupling matrix; −1 for a block that is stored whole
   */
  public record Block(int rowStart, int rowEnd, int columnStart, int columnEnd, int rank) {}

  Structure(NestedMatrix matrix, boolean complex) {
    this.matrix = matrix;
    width = complex ? 2 : 1;
  }

  /** All leaves, which together cover the matrix. */
  public List<Block> blocks() {
    BlockTree tree = matrix.blocks();
    return tree.leaves()
        .mapToObj(
            b -> {
              Cluster t = tree.row(b);
              Cluster s = tree.column(b);
              int rank =
                  matrix.isZero(b)
                      ? 0
                      : Math.min(matrix.rowBasis().rank(t), matrix.columnBasis().rank(s));
              return new Block(
                  t.start() / width,
                  t.end() / width,
                  s.start() / width,
                  s.end() / width,
                  tree.isAdmissible(b) ? rank / width : -1);
            })
        .toList();
  }

  /** The caller's row at each position. The transpose's gives the columns. */
  public int[] rowOrder() {
    ClusterTree tree = matrix.blocks().rowTree();
    return IntStream.range(0, tree.size() / width)
        .map(p -> tree.index(width * p) / width)
        .toArray();
  }

  /**
   * The bytes of a matrix.
   *
   * @param nearfield those of the blocks that are stored whole
   * @param couplings those of the other blocks' coupling matrices
   * @param bases those of the row and the column basis
   */
  public record Storage(long nearfield, long couplings, long bases) {}

  /** What the storage consists of. */
  public Storage storage() {
    long[] blocks = new long[2];
    NestedMatrix stored = matrix.isConjugateView() ? matrix.transpose() : matrix;
    stored
        .storedLeaves()
        .forEach(
            b ->
                blocks[stored.blocks().isAdmissible(b) ? 1 : 0] +=
                    Double.BYTES * stored.leaf(b).entries());
    return new Storage(
        blocks[0], blocks[1], Double.BYTES * stored.entries() - blocks[0] - blocks[1]);
  }

  /** The ranks of the row basis: for each level from the root, those of its clusters. */
  public int[][] ranks() {
    return matrix.blocks().rowTree().clusters().stream()
        .collect(Collectors.groupingBy(Cluster::level, TreeMap::new, Collectors.toList()))
        .values()
        .stream()
        .map(level -> level.stream().mapToInt(t -> matrix.rowBasis().rank(t) / width).toArray())
        .toArray(int[][]::new);
  }
}
