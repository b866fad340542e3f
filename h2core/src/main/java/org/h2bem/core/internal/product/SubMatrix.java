package org.h2bem.core.internal.product;

import static java.util.Objects.requireNonNull;

import org.h2bem.core.internal.dense.Arena;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.parallel.Memo;
import org.h2bem.core.internal.tree.BlockTree;
import org.h2bem.core.internal.tree.Cluster;
import org.jspecify.annotations.Nullable;

/**
 * A part X|t×s of a factor that is not zero: a block of its block tree, or a piece of an admissible
 * leaf, which has the coupling matrix E S Fᵀ. Many products use the same part, so it is shared,
 * with what was computed from it, for as long as any of them is pending.
 */
final class SubMatrix {
  private final Factor factor;
  private final Cluster row;
  private final Cluster column;

  /** The block, or the admissible leaf that this is a piece of. */
  private final int block;

  private final @Nullable Matrix coupling;
  private final int columnDepth;
  private final Memo<SubMatrix> parts = new Memo<>(4);

  /** Keeps the memo alive in which this part is found. */
  @SuppressWarnings("unused")
  private final @Nullable SubMatrix parent;

  private volatile @Nullable Matrix coupled;
  private volatile @Nullable Matrix dense;

  private SubMatrix(Factor factor, int block, @Nullable SubMatrix parent) {
    this.factor = factor;
    this.block = block;
    this.parent = parent;
    row = factor.blocks().row(block);
    column = factor.blocks().column(block);
    coupling = factor.blocks().isAdmissible(block) ? factor.matrix().leaf(block) : null;
    columnDepth = 0;
  }

  private SubMatrix(SubMatrix parent, int i, int j) {
    this.parent = parent;
    factor = parent.factor;
    block = parent.block;
    row = parent.row.part(i);
    column = parent.column.part(j);
    columnDepth = parent.columnDepth + (parent.column.isLeaf() ? 0 : 1);
    coupling =
        Arena.lasting(
            () ->
                factor
                    .dense()
                    .zeros(
                        factor.matrix().rowBasis().rank(row),
                        factor.matrix().columnBasis().rank(column)));
    Matrix s = parent.coupling();
    if (parent.column.isLeaf()) {
      factor.dense().addProduct(factor.matrix().rowBasis().transfer(row), s, coupling);
    } else {
      Matrix es =
          parent.row.isLeaf()
              ? s
              : factor.dense().times(factor.matrix().rowBasis().transfer(row), s);
      factor
          .dense()
          .addProduct(es, factor.matrix().columnBasis().transfer(column).transpose(), coupling);
    }
  }

  /** The whole factor, or null if it is zero. */
  static @Nullable SubMatrix of(Factor factor) {
    return factor.matrix().isZero(BlockTree.ROOT)
        ? null
        : new SubMatrix(factor, BlockTree.ROOT, null);
  }

  /** The restriction to part i of t and part j of s, or null if it is zero. */
  @Nullable SubMatrix part(int i, int j) {
    if (row.isLeaf() && column.isLeaf()) {
      return this;
    }
    SubMatrix known = parts.find(2 * i + j);
    if (known != null) {
      return known;
    }
    if (isAdmissible()) {
      return parts.keep(2 * i + j, new SubMatrix(this, i, j), false);
    }
    int child = factor.blocks().child(block, i, j);
    return factor.matrix().isZero(child)
        ? null
        : parts.keep(2 * i + j, new SubMatrix(factor, child, this), false);
  }

  Cluster column() {
    return column;
  }

  int block() {
    return block;
  }

  /** How many levels s lies below the column cluster of {@link #block}. */
  int columnDepth() {
    return columnDepth;
  }

  boolean isAdmissible() {
    return coupling != null;
  }

  /** S_ts of an admissible part. */
  Matrix coupling() {
    return requireNonNull(coupling);
  }

  /** S_ts P_s of an admissible part. */
  Matrix coupled() {
    Matrix known = coupled;
    if (known == null) {
      known = Arena.lasting(() -> factor.dense().times(coupling(), factor.basisProduct(column)));
      coupled = known;
    }
    return known;
  }

  /** All entries of a small part that is not admissible. */
  Matrix dense() {
    Matrix known = dense;
    if (known == null) {
      known = Arena.lasting(() -> factor.denseBlock(block));
      dense = known;
    }
    return known;
  }
}
