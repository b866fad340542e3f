package org.h2bem.core.internal.matrix;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.h2bem.core.internal.basis.ClusterBasis;
import org.h2bem.core.internal.dense.Arena;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.dense.PivotedQr;
import org.h2bem.core.internal.dense.RealForm;
import org.h2bem.core.internal.parallel.Slots;
import org.h2bem.core.internal.tree.BlockTree;
import org.h2bem.core.internal.tree.Cluster;
import org.h2bem.core.internal.tree.ClusterTree;

/**
 * Exact changes of an H²-matrix that keep its blocks: scalings, and those of a complex one's form.
 */
public final class Rescaling {
  private Rescaling() {}

  /** a · A, with the same bases. */
  public static NestedMatrix scaled(NestedMatrix matrix, double a) {
    return matrix.withLeaves(
        matrix.blocks(),
        a == 0
            ? new Slots<>(matrix.blocks().size())
            : leaves(matrix, matrix.storedLeaves(), leaf -> leaf.copy().scale(a)));
  }

  /** (re + i·im) · A for a complex A. */
  public static NestedMatrix scaled(NestedMatrix matrix, double re, double im) {
    return matrix.withLeaves(
        matrix.blocks(),
        leaves(matrix, matrix.storedLeaves(), leaf -> RealForm.scale(leaf.copy(), re, im)));
  }

  /** A real matrix as a complex one. */
  public static NestedMatrix complex(NestedMatrix real) {
    return mapped(real, real.blocks().expanded(2), RealForm::of, RealForm::of, RealForm::of);
  }

  public static NestedMatrix conjugate(NestedMatrix form) {
    return mapped(
        form, form.blocks(), RealForm::conjugate, RealForm::conjugate, RealForm::conjugate);
  }

  /**
   * The complex matrix of a file that holds it in real numbers: as a real form or, if it is
   * symmetric, as ((a, b), (b, −a)).
   */
  public static NestedMatrix nearestComplex(NestedMatrix form) {
    boolean flipped = form.isSymmetric();
    return mapped(
        form,
        form.blocks(),
        RealForm::nearest,
        basis -> flipped ? RealForm.conjugate(RealForm.nearest(basis)) : RealForm.nearest(basis),
        leaf ->
            Arena.result(
                () -> RealForm.nearest(flipped ? RealForm.negateOddColumns(leaf.copy()) : leaf)));
  }

  private static NestedMatrix mapped(
      NestedMatrix matrix,
      BlockTree blocks,
      UnaryOperator<Matrix> rows,
      UnaryOperator<Matrix> columns,
      UnaryOperator<Matrix> leaf) {
    return new NestedMatrix(
        blocks,
        basis(matrix.rowBasis(), blocks.rowTree(), rows),
        basis(matrix.columnBasis(), blocks.columnTree(), columns),
        leaves(matrix, blocks.leaves().filter(b -> !matrix.isZero(b)), leaf));
  }

  private static ClusterBasis basis(
      ClusterBasis old, ClusterTree tree, UnaryOperator<Matrix> change) {
    ClusterBasis basis = new ClusterBasis(tree);
    for (Cluster t : tree.clusters()) {
      Matrix changed = change.apply(old.stored(t));
      basis.set(t, changed.isTransposed() ? changed.copy() : changed);
    }
    return basis;
  }

  private static Slots<Matrix> leaves(
      NestedMatrix matrix, IntStream blocks, UnaryOperator<Matrix> change) {
    Slots<Matrix> leaves = new Slots<>(matrix.blocks().size());
    blocks.forEach(block -> leaves.set(block, change.apply(matrix.leaf(block))));
    return leaves;
  }

  /**
   * diag(left) · A · diag(right), with both in tree order. It stays symmetric if they are equal.
   */
  public static NestedMatrix scaled(
      NestedMatrix matrix, double[] left, double[] right, Dense dense) {
    boolean symmetric = matrix.isSymmetric() && Arrays.equals(left, right);
    Side rows = Side.of(matrix.rowBasis(), left, dense);
    Side columns = symmetric ? rows : Side.of(matrix.columnBasis(), right, dense);
    BlockTree blocks = matrix.blocks();
    Slots<Matrix> leaves = new Slots<>(blocks.size());
    blocks
        .leavesByRow(symmetric)
        .filter(b -> !matrix.isZero(b))
        .forEach(
            b -> {
              Cluster t = blocks.row(b);
              Cluster s = blocks.column(b);
              leaves.set(
                  b,
                  Arena.result(
                      () ->
                          blocks.isAdmissible(b)
                              ? dense.times(
                                  rows.change.get(t.id()),
                                  matrix.leaf(b),
                                  columns.change.get(s.id()).transpose())
                              : scaleRows(
                                      scaleRows(matrix.leaf(b).copy(), left, t).transpose(),
                                      right,
                                      s)
                                  .transpose()));
            });
    return symmetric
        ? NestedMatrix.symmetric(blocks, rows.basis, leaves)
        : new NestedMatrix(blocks, rows.basis, columns.basis, leaves);
  }

  private static Matrix scaleRows(Matrix m, double[] factors, Cluster t) {
    for (int j = 0; j < m.columns(); j += m.isComplex() ? 2 : 1) {
      for (int i = 0; i < m.rows(); i++) {
        m.set(i, j, m.get(i, j) * factors[t.start() + i]);
      }
    }
    return m;
  }

  /** D V_t = Q_t R_t with an isometric basis Q. */
  private record Side(ClusterBasis basis, Slots<Matrix> change) {
    static Side of(ClusterBasis old, double[] factors, Dense dense) {
      Side side = new Side(new ClusterBasis(old.tree()), new Slots<>(old.tree().clusters().size()));
      for (Cluster t : old.tree().clusters()) {
        Matrix scaled =
            t.isLeaf()
                ? scaleRows(old.stored(t).copy(), factors, t)
                : Matrix.stack(
                    t.children().stream()
                        .map(child -> dense.times(side.change.get(child.id()), old.transfer(child)))
                        .toList());
        PivotedQr qr = PivotedQr.of(dense, scaled.paddedCopy(), 0, 0);
        side.basis.set(t, qr.q().copy());
        side.change.set(t.id(), qr.r().copy());
      }
      return side;
    }
  }
}
