package org.h2bem.core.internal.matrix;

import java.util.function.BiFunction;
import java.util.function.Function;
import org.h2bem.core.internal.basis.ClusterBasis;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.dense.PivotedQr;
import org.h2bem.core.internal.parallel.Slots;
import org.h2bem.core.internal.tree.BlockTree;
import org.h2bem.core.internal.tree.Cluster;
import org.h2bem.core.internal.tree.ClusterTree;

/**
 * Any nested basis as V_t = Q_t R_t.
 *
 * @param basis the isometric Q
 * @param change R_t by the cluster's number
 */
public record Orthogonalised(ClusterBasis basis, Slots<Matrix> change) {
  /**
   * @param leaf gives V_t of a leaf
   * @param transfer multiplies by a child's transfer matrix from the right
   */
  static Orthogonalised of(
      ClusterTree tree,
      Function<Cluster, Matrix> leaf,
      BiFunction<Matrix, Cluster, Matrix> transfer,
      Dense dense) {
    Orthogonalised side =
        new Orthogonalised(new ClusterBasis(tree), new Slots<>(tree.clusters().size()));
    for (Cluster t : tree.clusters()) {
      Matrix stacked =
          t.isLeaf()
              ? leaf.apply(t)
              : Matrix.stack(
                  t.children().stream()
                      .map(child -> transfer.apply(side.of(child), child))
                      .toList());
      PivotedQr qr = PivotedQr.of(dense, stacked.paddedCopy(), 0, 0);
      side.basis.set(t, qr.q().copy());
      side.change.set(t.id(), qr.r().copy());
    }
    return side;
  }

  Matrix of(Cluster t) {
    return change.get(t.id());
  }

  /**
   * U Vᴴ on the trees of some blocks, with both factors in tree order. It is stored once if they
   * are one real matrix.
   */
  public static NestedMatrix lowRank(BlockTree like, Matrix u, Matrix v, Dense dense) {
    boolean symmetric = u == v && !u.isComplex();
    Orthogonalised rows = of(like.rowTree(), u, dense);
    Orthogonalised columns = symmetric ? rows : of(like.columnTree(), v, dense);
    BlockTree whole = BlockTree.of(like.rowTree(), like.columnTree(), (t, s) -> true);
    Slots<Matrix> leaves = new Slots<>(1);
    leaves.set(
        BlockTree.ROOT,
        dense.times(
            rows.of(like.rowTree().root()), columns.of(like.columnTree().root()).transpose()));
    return symmetric
        ? NestedMatrix.symmetric(whole, rows.basis, leaves)
        : new NestedMatrix(whole, rows.basis, columns.basis, leaves);
  }

  private static Orthogonalised of(ClusterTree tree, Matrix factor, Dense dense) {
    return of(tree, t -> factor.rowRange(t.start(), t.end()), (change, child) -> change, dense);
  }

  /** The zero matrix with these blocks. */
  public static NestedMatrix zero(BlockTree blocks, Dense dense) {
    ClusterBasis rows = of(blocks.rowTree(), dense.zeros(blocks.rowTree().size(), 0), dense).basis;
    return blocks.rowTree() == blocks.columnTree()
        ? NestedMatrix.symmetric(blocks, rows, new Slots<>(blocks.size()))
        : new NestedMatrix(
            blocks,
            rows,
            of(blocks.columnTree(), dense.zeros(blocks.columnTree().size(), 0), dense).basis,
            new Slots<>(blocks.size()));
  }
}
