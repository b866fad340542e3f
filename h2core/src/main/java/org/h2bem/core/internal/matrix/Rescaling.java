package org.h2bem.core.internal.matrix;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.h2bem.core.internal.basis.ClusterBasis;
import org.h2bem.core.internal.dense.Arena;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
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
   * diag(left) · A · diag(right), with both in tree order; for a complex A, with real and imaginary
   * parts in turn. It stays symmetric if they are equal.
   */
  public static NestedMatrix scaled(
      NestedMatrix matrix, double[] left, double[] right, Dense dense) {
    boolean symmetric = matrix.isStoredOnce() && Arrays.equals(left, right);
    // The column side is that of the adjoint.
    double[] conjugates =
        IntStream.range(0, right.length)
            .mapToDouble(i -> i % dense.width() == 0 ? right[i] : -right[i])
            .toArray();
    Orthogonalised rows = scaled(matrix.rowBasis(), left, dense);
    Orthogonalised columns = symmetric ? rows : scaled(matrix.columnBasis(), conjugates, dense);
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
                                  rows.of(t),
                                  matrix.leaf(b),
                                  symmetric
                                      ? RealForm.plainTranspose(rows.of(s))
                                      : columns.of(s).transpose())
                              : scaledRows(
                                  scaledRows(matrix.leaf(b).transpose(), conjugates, s).transpose(),
                                  left,
                                  t)));
            });
    return symmetric
        ? NestedMatrix.symmetric(blocks, rows.basis(), leaves)
        : new NestedMatrix(blocks, rows.basis(), columns.basis(), leaves);
  }

  private static Matrix scaledRows(Matrix given, double[] factors, Cluster t) {
    Matrix m = given.copy();
    if (m.isComplex()) {
      for (int i = 0; i < m.rows(); i += 2) {
        RealForm.scale(m.rowRange(i, i + 2), factors[t.start() + i], factors[t.start() + i + 1]);
      }
      return m;
    }
    for (int j = 0; j < m.columns(); j++) {
      for (int i = 0; i < m.rows(); i++) {
        m.set(i, j, m.get(i, j) * factors[t.start() + i]);
      }
    }
    return m;
  }

  private static Orthogonalised scaled(ClusterBasis old, double[] factors, Dense dense) {
    return Orthogonalised.of(
        old.tree(),
        t -> scaledRows(old.stored(t), factors, t),
        (change, child) -> dense.times(change, old.transfer(child)),
        dense);
  }
}
