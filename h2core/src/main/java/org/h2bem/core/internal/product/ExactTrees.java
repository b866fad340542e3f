package org.h2bem.core.internal.product;

import java.util.List;
import org.h2bem.core.internal.basis.BasisTree;
import org.h2bem.core.internal.dense.Arena;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.parallel.Memo;
import org.h2bem.core.internal.tree.BlockTree;
import org.h2bem.core.internal.tree.Cluster;

/** The paper's exact basis trees in V_X. Each is built once and shared through its lazy M. */
final class ExactTrees implements InducedBasis {
  /** A heap with this many bytes for each row has room to keep the trees of all sizes. */
  private static final long AMPLE_BYTES = 32 << 10;

  /** In a tighter heap, smaller trees are cheaper to build again than to keep. */
  private static final int DEAR_SIZE = 1024;

  private final Factor factor;
  private final Memo<BasisTree> trees;
  private final int dearSize;

  ExactTrees(Factor factor) {
    this.factor = factor;
    trees = new Memo<>(factor.blocks().size());
    long rows = factor.blocks().rowTree().root().size();
    dearSize = Runtime.getRuntime().maxMemory() >= AMPLE_BYTES * rows ? 0 : DEAR_SIZE;
  }

  @Override
  public Factor factor() {
    return factor;
  }

  @Override
  public BasisTree uniform(Cluster t, Matrix c) {
    return BasisTree.uniform(factor.frame(), t, c);
  }

  @Override
  public BasisTree tree(int block) {
    BlockTree blocks = factor.blocks();
    Cluster t = blocks.row(block);
    Cluster s = blocks.column(block);
    if (factor.matrix().isZero(block)) {
      return BasisTree.zero(factor.frame(), t, factor.partnerBasis().rank(s));
    }
    if (blocks.isAdmissible(block)) {
      return uniform(t, factor.dense().times(factor.matrix().leaf(block), factor.basisProduct(s)));
    }
    BasisTree known = trees.find(block);
    return known != null
        ? known
        : trees.keep(block, Arena.lasting(() -> build(block, t, s)), t.size() >= dearSize);
  }

  /** The recursion of the paper's addproduct, for S = I and α = 0. */
  private BasisTree build(int block, Cluster t, Cluster s) {
    if (factor.blocks().isLeaf(block)) {
      Matrix n = factor.dense().times(factor.matrix().leaf(block), factor.partnerBasis().stored(s));
      return BasisTree.nearfield(factor.frame(), t, n);
    }
    if (factor.isExplicit(t)) {
      Matrix n = factor.dense().zeros(t.size(), factor.partnerBasis().rank(s));
      for (int i = 0; i < t.parts(); i++) {
        int part = i;
        Arena.temporary(
            () -> BasisTree.addYields(termsOfRow(block, part), t.rowsOf(t.part(part), n)));
      }
      return BasisTree.nearfield(factor.frame(), t, n);
    }
    return BasisTree.stack(
        t, List.of(BasisTree.add(termsOfRow(block, 0)), BasisTree.add(termsOfRow(block, 1))));
  }

  @Override
  public double error(SubMatrix x, SubMatrix y) {
    return 0;
  }
}
