package org.h2bem.core.internal.matrix;

import org.h2bem.core.internal.basis.ClusterBasis;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.parallel.Slots;
import org.h2bem.core.internal.parallel.Workers;
import org.h2bem.core.internal.tree.BlockTree;
import org.h2bem.core.internal.tree.Cluster;
import org.h2bem.core.internal.tree.ClusterTree;

/**
 * y = G x for several vectors at once, in O(nk) each: a forward transformation, the coupling and
 * nearfield matrices, and a backward transformation. Vectors are the rows of a matrix, so that G is
 * read once and equally fast in both layouts.
 */
public final class VectorProduct {
  private final NestedMatrix matrix;
  private final Dense dense;
  private final Matrix x;
  private final Matrix y;
  private final Slots<Matrix> forward;
  private final Slots<Matrix> backward;

  private VectorProduct(NestedMatrix matrix, Dense dense, Matrix x) {
    this.matrix = matrix;
    this.dense = dense;
    this.x = x;
    y = Matrix.zeros(x.rows(), matrix.rows());
    forward = new Slots<>(matrix.blocks().columnTree().clusters().size());
    backward = new Slots<>(matrix.blocks().rowTree().clusters().size());
  }

  /** Each row of the result is G times that row of x, in tree order. */
  public static Matrix of(NestedMatrix matrix, Matrix x, Dense dense, Workers workers) {
    VectorProduct product = new VectorProduct(matrix, dense, x);
    ClusterTree rowTree = matrix.blocks().rowTree();
    matrix.blocks().columnTree().bottomUp(workers, product::transformForward);
    product.backward.set(
        rowTree.root().id(), Matrix.zeros(x.rows(), matrix.rowBasis().rank(rowTree.root())));
    rowTree.topDown(workers, product::transformBackward);
    return product.y;
  }

  /** x̂_s = W_sᵀ x|s. */
  private void transformForward(Cluster s) {
    ClusterBasis w = matrix.columnBasis();
    Matrix coefficients = Matrix.zeros(x.rows(), w.rank(s));
    if (s.isLeaf()) {
      dense.addProduct(x.columnRange(s.start(), s.end()), w.stored(s), coefficients);
    }
    for (Cluster child : s.children()) {
      dense.addProduct(forward.get(child.id()), w.transfer(child), coefficients);
    }
    forward.set(s.id(), coefficients);
  }

  /** ŷ_t += Σ S_ts x̂_s; then ŷ_t goes to the children, or into y. */
  private void transformBackward(Cluster t) {
    BlockTree blocks = matrix.blocks();
    Matrix coefficients = backward.take(t.id());
    Matrix values = Matrix.zeros(x.rows(), t.isLeaf() ? t.size() : 0);
    for (int block : blocks.blocksOfRow(t)) {
      if (blocks.isLeaf(block) && !matrix.isZero(block)) {
        Cluster s = blocks.column(block);
        if (blocks.isAdmissible(block)) {
          dense.addProduct(forward.get(s.id()), matrix.leaf(block).transpose(), coefficients);
        } else {
          dense.addProduct(
              x.columnRange(s.start(), s.end()), matrix.leaf(block).transpose(), values);
        }
      }
    }
    for (Cluster child : t.children()) {
      backward.set(
          child.id(), dense.times(coefficients, matrix.rowBasis().transfer(child).transpose()));
    }
    if (t.isLeaf()) {
      dense.addProduct(coefficients, matrix.rowBasis().stored(t).transpose(), values);
      // A copy, not a product: vector stores would touch the entries of other threads.
      y.columnRange(t.start(), t.end()).assign(values);
    }
  }
}
