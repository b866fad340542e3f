package org.h2bem.core.internal.product;

import java.util.ArrayList;
import java.util.List;
import org.h2bem.core.internal.basis.BasisTree;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.tree.BlockTree;
import org.h2bem.core.internal.tree.Cluster;

/**
 * The matrices V_{X,t} and X|t×s V_{Y,s}, which span the rows of the product, as basis trees. The
 * two product methods differ in nothing but this.
 */
interface InducedBasis {
  Factor factor();

  /** The tree with yield V_{X,t} C. */
  BasisTree uniform(Cluster t, Matrix c);

  /** The tree for X|t×s V_{Y,s}, where (t, s) is a block of X. It does not depend on r. */
  BasisTree tree(int block);

  /** A bound of the error in {@code tree(x) · S_sr}, where y is the admissible Yᵀ|r×s. */
  double error(SubMatrix x, SubMatrix y);

  /** The terms X|t'×s' V_{Y,s'} E_{Y,s'} whose sum is part i of the rows of a subdivided block. */
  default List<BasisTree> termsOfRow(int block, int i) {
    BlockTree blocks = factor().blocks();
    Cluster s = blocks.column(block);
    List<BasisTree> terms = new ArrayList<>(s.parts());
    for (int j = 0; j < s.parts(); j++) {
      BasisTree term = tree(blocks.child(block, i, j));
      terms.add(s.isLeaf() ? term : term.mul(factor().partnerBasis().transfer(s.part(j))));
    }
    return terms;
  }
}
