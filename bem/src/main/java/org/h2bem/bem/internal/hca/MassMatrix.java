package org.h2bem.bem.internal.hca;

import org.h2bem.bem.internal.space.Integrals;
import org.h2bem.bem.internal.space.Unknowns;
import org.h2bem.core.internal.basis.ClusterBasis;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.matrix.NestedMatrix;
import org.h2bem.core.internal.parallel.Slots;
import org.h2bem.core.internal.tree.BlockTree;
import org.h2bem.core.internal.tree.Cluster;
import org.h2bem.core.internal.tree.ClusterTree;

/**
 * ∫ φ ψ for the functions of two spaces. Supports that meet lie in near blocks, so all ranks are
 * zero.
 */
final class MassMatrix {
  private MassMatrix() {}

  /** With so many components to a function. */
  static NestedMatrix of(Unknowns test, Unknowns trial, int dimension, double eta) {
    BlockTree blocks =
        BlockTree.of(test.tree(), trial.tree(), BlockTree.admissibility(eta)).expanded(dimension);
    Slots<Matrix> leaves = new Slots<>(blocks.size());
    int shapes = test.shapes() * trial.shapes();
    boolean lowest = test.isLowest() && trial.isLowest();
    Matrix local = Matrix.zeros(0, 0);
    for (int k = 0; k < shapes * test.panels().size(); k++) {
      local =
          lowest || k % shapes > 0
              ? local
              : Integrals.gram(test.panels(), k / shapes, test.basis(), trial.basis());
      int a = k % shapes / trial.shapes();
      int b = k % trial.shapes();
      int row = dimension * test.position(k / shapes, a);
      int column = dimension * trial.position(k / shapes, b);
      if (row >= 0 && column >= 0) {
        int block = leafAt(blocks, row, column);
        Cluster t = blocks.row(block);
        Cluster s = blocks.column(block);
        if (leaves.find(block) == null) {
          leaves.set(block, Matrix.zeros(t.size(), s.size()));
        }
        Matrix leaf = leaves.get(block);
        double value =
            !lowest
                ? local.get(a, b)
                : test.panels().area(k / shapes) / (shapes < 9 ? shapes : a == b ? 6 : 12);
        for (int i = row - t.start(), j = column - s.start(), c = 0; c < dimension; c++) {
          leaf.set(i + c, j + c, leaf.get(i + c, j + c) + value);
        }
      }
    }
    return test == trial
        ? NestedMatrix.symmetric(blocks, emptyBasis(blocks.rowTree()), leaves)
        : new NestedMatrix(
            blocks, emptyBasis(blocks.rowTree()), emptyBasis(blocks.columnTree()), leaves);
  }

  private static int leafAt(BlockTree blocks, int row, int column) {
    int block = BlockTree.ROOT;
    while (!blocks.isLeaf(block)) {
      block =
          blocks.child(
              block,
              row < blocks.row(block).part(0).end() ? 0 : 1,
              column < blocks.column(block).part(0).end() ? 0 : 1);
    }
    return block;
  }

  private static ClusterBasis emptyBasis(ClusterTree tree) {
    ClusterBasis basis = new ClusterBasis(tree);
    tree.clusters().forEach(t -> basis.set(t, Matrix.zeros(t.isLeaf() ? t.size() : 0, 0)));
    return basis;
  }
}
