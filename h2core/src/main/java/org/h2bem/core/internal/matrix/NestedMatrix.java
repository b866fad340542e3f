package org.h2bem.core.internal.matrix;

import java.util.BitSet;
import org.h2bem.core.internal.basis.ClusterBasis;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.parallel.Slots;
import org.h2bem.core.internal.tree.BlockTree;

/** The paper's H²-matrix, with isometric bases and indices in tree order. Immutable. */
public final class NestedMatrix {
  private final BlockTree blocks;
  private final ClusterBasis rowBasis;
  private final ClusterBasis columnBasis;
  private final Slots<Matrix> leaves;
  private final BitSet nonZero;
  private final boolean transposed;

  /** {@code leaves} holds the coupling and nearfield matrices; an absent one is zero. */
  public NestedMatrix(
      BlockTree blocks, ClusterBasis rowBasis, ClusterBasis columnBasis, Slots<Matrix> leaves) {
    this.blocks = blocks;
    this.rowBasis = rowBasis;
    this.columnBasis = columnBasis;
    this.leaves = leaves;
    transposed = false;
    nonZero = new BitSet(blocks.size());
    markNonZero(BlockTree.ROOT);
  }

  private NestedMatrix(NestedMatrix original) {
    blocks = original.blocks.transpose();
    rowBasis = original.columnBasis;
    columnBasis = original.rowBasis;
    leaves = original.leaves;
    nonZero = original.nonZero;
    transposed = !original.transposed;
  }

  private boolean markNonZero(int block) {
    boolean found = leaves.find(block) != null;
    for (int i = 0; !blocks.isLeaf(block) && i < blocks.row(block).parts(); i++) {
      for (int j = 0; j < blocks.column(block).parts(); j++) {
        found |= markNonZero(blocks.child(block, i, j));
      }
    }
    nonZero.set(block, found);
    return found;
  }

  /** A view that shares all storage. */
  public NestedMatrix transpose() {
    return new NestedMatrix(this);
  }

  public BlockTree blocks() {
    return blocks;
  }

  public ClusterBasis rowBasis() {
    return rowBasis;
  }

  public ClusterBasis columnBasis() {
    return columnBasis;
  }

  public int rows() {
    return blocks.rowTree().size();
  }

  public int columns() {
    return blocks.columnTree().size();
  }

  /** Whether the block is known to be zero without looking at numbers. */
  public boolean isZero(int block) {
    return !nonZero.get(block);
  }

  /** The coupling or nearfield matrix of a leaf that is not {@linkplain #isZero zero}. */
  public Matrix leaf(int block) {
    Matrix leaf = leaves.get(block);
    return transposed ? leaf.transpose() : leaf;
  }

  /** How many numbers the coupling, nearfield, leaf and transfer matrices hold. */
  public long entries() {
    long inBlocks = blocks.leaves().mapToLong(b -> isZero(b) ? 0 : leaf(b).entries()).sum();
    return inBlocks + rowBasis.entries() + columnBasis.entries();
  }
}
