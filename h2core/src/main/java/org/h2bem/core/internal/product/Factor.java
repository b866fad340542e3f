package org.h2bem.core.internal.product;

import java.util.function.Function;
import org.h2bem.core.internal.basis.ClusterBasis;
import org.h2bem.core.internal.basis.Frame;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.matrix.Expansion;
import org.h2bem.core.internal.matrix.NestedMatrix;
import org.h2bem.core.internal.tree.BlockTree;
import org.h2bem.core.internal.tree.Cluster;

/**
 * The factor X of X Y, with the row basis V_Y of its partner. The column side of the product is the
 * same thing for Yᵀ and W_X, so everything is written once, in the names of the row side.
 */
final class Factor {
  private final NestedMatrix matrix;
  private final ClusterBasis partnerBasis;
  private final Function<Cluster, Matrix> basisProducts;
  private final Expansion expansion;
  private final Granularity granularity;
  private final Dense dense;

  Factor(
      NestedMatrix matrix,
      ClusterBasis partnerBasis,
      Function<Cluster, Matrix> basisProducts,
      Granularity granularity,
      Dense dense) {
    this.granularity = granularity;
    this.matrix = matrix;
    this.partnerBasis = partnerBasis;
    this.basisProducts = basisProducts;
    this.dense = dense;
    expansion = new Expansion(matrix, dense);
  }

  /** X. */
  NestedMatrix matrix() {
    return matrix;
  }

  BlockTree blocks() {
    return matrix.blocks();
  }

  /** V_X. */
  Frame frame() {
    return expansion.rowFrame();
  }

  /** V_Y. */
  ClusterBasis partnerBasis() {
    return partnerBasis;
  }

  /** P_s = W_{X,s}ᵀ V_{Y,s}. */
  Matrix basisProduct(Cluster s) {
    return basisProducts.apply(s);
  }

  Matrix denseBlock(int block) {
    return blocks().isLeaf(block) && !blocks().isAdmissible(block)
        ? matrix.leaf(block)
        : expansion.dense(block);
  }

  Dense dense() {
    return dense;
  }

  boolean isDense(Cluster cluster) {
    return cluster.isLeaf() || cluster.size() <= granularity.denseSize();
  }

  boolean isExplicit(Cluster cluster) {
    return cluster.isLeaf() || cluster.size() <= granularity.explicitSize();
  }
}
