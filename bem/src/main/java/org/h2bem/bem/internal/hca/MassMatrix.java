package org.h2bem.bem.internal.hca;

import java.util.Arrays;
import org.h2bem.bem.internal.polynomial.Shapes;
import org.h2bem.bem.internal.polynomial.Trace;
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

  /**
   * With so many components to a function.
   *
   * @param turned whether tangential fields are tested as n × φ
   */
  static NestedMatrix of(Unknowns test, Unknowns trial, int dimension, boolean turned, double eta) {
    BlockTree blocks =
        BlockTree.of(test.tree(), trial.tree(), BlockTree.admissibility(eta)).expanded(dimension);
    Slots<Matrix> leaves = new Slots<>(blocks.size());
    for (int i = 0; i < test.panels().size(); i++) {
      Matrix local = local(test, trial, i, turned);
      for (int k = 0; k < test.slots() * trial.slots(); k++) {
        int x = test.slots() * i + k / trial.slots();
        int y = trial.slots() * i + k % trial.slots();
        int row = dimension * test.position(x);
        int column = dimension * trial.position(y);
        if (row >= 0 && column >= 0) {
          int block = leafAt(blocks, row, column);
          Cluster t = blocks.row(block);
          Cluster s = blocks.column(block);
          if (leaves.find(block) == null) {
            leaves.set(block, Matrix.zeros(t.size(), s.size()));
          }
          Matrix leaf = leaves.get(block);
          double value =
              test.factor(x) * trial.factor(y) * local.get(test.shape(x), trial.shape(y));
          for (int a = row - t.start(), b = column - s.start(), c = 0; c < dimension; c++) {
            leaf.set(a + c, b + c, leaf.get(a + c, b + c) + value);
          }
        }
      }
    }
    return test == trial && !turned
        ? NestedMatrix.symmetric(blocks, emptyBasis(blocks.rowTree()), leaves)
        : new NestedMatrix(
            blocks, emptyBasis(blocks.rowTree()), emptyBasis(blocks.columnTree()), leaves);
  }

  private static Matrix local(Unknowns test, Unknowns trial, int i, boolean turned) {
    if (!(test.basis() instanceof Shapes rows && trial.basis() instanceof Shapes columns)) {
      return Integrals.ofFields(
          test.panels(), i, test.basis(), turned ? Trace.TURNED : Trace.FIELD, trial.basis());
    }
    if (!test.isLowest() || !trial.isLowest()) {
      return Integrals.gram(test.panels(), i, rows, columns);
    }
    int count = rows.count() * columns.count();
    double[] entries = new double[count];
    Arrays.setAll(entries, k -> test.panels().area(i) / (count < 9 ? count : k % 4 == 0 ? 6 : 12));
    return Matrix.of(rows.count(), columns.count(), entries);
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
