package org.h2bem.core.internal.matrix;

import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.h2bem.core.internal.basis.ClusterBasis;
import org.h2bem.core.internal.dense.Arena;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.dense.Packer;
import org.h2bem.core.internal.dense.RealForm;
import org.h2bem.core.internal.parallel.Slots;
import org.h2bem.core.internal.tree.BlockTree;
import org.jspecify.annotations.Nullable;

/** The paper's H²-matrix, with isometric bases and indices in tree order. Immutable. */
public final class NestedMatrix {
  private final BlockTree blocks;
  private final ClusterBasis rowBasis;
  private final ClusterBasis columnBasis;
  private final Slots<Matrix> leaves;
  private final BitSet nonZero;
  private final boolean transposed;
  private final boolean symmetric;

  /** If the matrix is complex and symmetric, each block's mirror image; otherwise empty. */
  private final int[] complexMirror;

  private volatile @Nullable NestedMatrix twin;
  private volatile @Nullable VectorProduct plan;

  /** {@code leaves} holds the coupling and nearfield matrices; an absent one is zero. */
  public NestedMatrix(
      BlockTree blocks, ClusterBasis rowBasis, ClusterBasis columnBasis, Slots<Matrix> leaves) {
    this(blocks, rowBasis, columnBasis, leaves, false, new int[0]);
  }

  /**
   * A = Aᵀ from the leaves on and below the diagonal; those above become views of them. For complex
   * numbers these views show the adjoint, and the column basis is the conjugate.
   */
  public static NestedMatrix symmetric(BlockTree blocks, ClusterBasis basis, Slots<Matrix> leaves) {
    int[] mirror = blocks.mirrors();
    for (int block = 0; block < mirror.length; block++) {
      Matrix lower = blocks.isLower(block) ? null : leaves.find(mirror[block]);
      if (lower != null) {
        leaves.set(block, lower.transpose());
      }
    }
    if (!basis.stored(basis.tree().root()).isComplex()) {
      return new NestedMatrix(blocks, basis, basis, leaves, true, new int[0]);
    }
    ClusterBasis conjugate = new ClusterBasis(basis.tree());
    basis.tree().clusters().forEach(t -> conjugate.set(t, RealForm.conjugate(basis.stored(t))));
    return new NestedMatrix(blocks, basis, conjugate, leaves, false, mirror);
  }

  private NestedMatrix(
      BlockTree blocks,
      ClusterBasis rowBasis,
      ClusterBasis columnBasis,
      Slots<Matrix> leaves,
      boolean symmetric,
      int[] complexMirror) {
    this.symmetric = symmetric;
    this.complexMirror = complexMirror;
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
    symmetric = false;
    complexMirror = original.complexMirror;
    twin = original;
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
  public synchronized NestedMatrix transpose() {
    NestedMatrix known = symmetric ? this : twin;
    if (known == null) {
      known = new NestedMatrix(this);
      twin = known;
    }
    return known;
  }

  VectorProduct plan() {
    VectorProduct known = plan;
    if (known == null) {
      known = new VectorProduct(this);
      plan = known;
    }
    return known;
  }

  /**
   * Moves the bases and leaves of a new matrix into long arrays, in the order in which a product
   * with a vector reads them, and returns the matrix.
   */
  public NestedMatrix packed() {
    Packer packer = new Packer(entries());
    for (ClusterBasis basis : symmetric ? List.of(rowBasis) : List.of(rowBasis, columnBasis)) {
      basis.tree().clusters().forEach(t -> basis.set(t, packer.copy(basis.stored(t))));
    }
    int[] mirror = isStoredOnce() ? blocks.mirrors() : new int[0];
    for (int block : storedLeaves().toArray()) {
      Matrix moved = packer.copy(leaves.get(block));
      if (isStoredOnce()) {
        leaves.set(mirror[block], moved.transpose());
      }
      leaves.set(block, moved);
    }
    return this;
  }

  /** A matrix with these bases and other blocks, which is symmetric if this one is. */
  public NestedMatrix withLeaves(BlockTree tree, Slots<Matrix> others) {
    return isStoredOnce()
        ? symmetric(tree, rowBasis, others)
        : new NestedMatrix(tree, rowBasis, columnBasis, others);
  }

  /** Whether the matrix is real and stored as symmetric, with one basis and half its blocks. */
  public boolean isSymmetric() {
    return symmetric;
  }

  /** Whether A = Aᵀ, for real or complex numbers, and only the lower blocks are stored. */
  public boolean isStoredOnce() {
    return symmetric || (complexMirror.length > 0 && !transposed);
  }

  /** Whether this is the adjoint of a complex symmetric matrix, and so its conjugate. */
  public boolean isConjugateView() {
    return complexMirror.length > 0 && transposed;
  }

  /** The leaves that hold numbers of their own, row by row. */
  public IntStream storedLeaves() {
    return blocks.leavesByRow(isStoredOnce()).filter(b -> !isZero(b));
  }

  /** The bases are isometric, so the leaves alone give the Frobenius norm. */
  public double frobenius(Dense dense) {
    double[] norms =
        blocks
            .leaves()
            .filter(b -> !isZero(b))
            .mapToDouble(b -> dense.frobenius(leaves.get(b)))
            .toArray();
    return dense.frobenius(Matrix.of(norms.length, 1, norms));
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
    Matrix stored = leaves.get(block);
    boolean mirrored =
        complexMirror.length > 0
            && complexMirror[block] != block
            && blocks.isLower(block) == transposed;
    Matrix leaf = mirrored ? Arena.lasting(() -> RealForm.conjugate(stored)) : stored;
    return transposed ? leaf.transpose() : leaf;
  }

  /** How many numbers the coupling, nearfield, leaf and transfer matrices hold. */
  public long entries() {
    if (isConjugateView()) {
      return transpose().entries();
    }
    long inBlocks = storedLeaves().mapToLong(b -> leaf(b).entries()).sum();
    return inBlocks + rowBasis.entries() + (symmetric ? 0 : columnBasis.entries());
  }
}
