package org.h2bem.core.internal.basis;

import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.parallel.Slots;
import org.h2bem.core.internal.parallel.Workers;
import org.h2bem.core.internal.tree.Cluster;
import org.h2bem.core.internal.tree.ClusterTree;

/**
 * The paper's cluster basis, always isometric: leaf matrices V_t, and transfer matrices with V_t|t'
 * = V_t' E_t'. It is filled from the leaves up and then left alone. Ranks vary and may be zero. A
 * cluster that was never given a basis stands for the identity.
 */
public final class ClusterBasis {
  private final ClusterTree tree;

  /** V_t for a leaf, and otherwise the paper's V̂_t: the children's transfer matrices, stacked. */
  private final Slots<Matrix> stored;

  private final Slots<Matrix> transfers;

  public ClusterBasis(ClusterTree tree) {
    this.tree = tree;
    stored = new Slots<>(tree.clusters().size());
    transfers = new Slots<>(tree.clusters().size());
  }

  /** Sets V_t for a leaf, or V̂_t for a cluster whose children are set. */
  public void set(Cluster t, Matrix basis) {
    stored.set(t.id(), basis);
    int row = 0;
    for (Cluster child : t.children()) {
      transfers.set(child.id(), basis.rowRange(row, row + rank(child)));
      row += rank(child);
    }
  }

  public ClusterTree tree() {
    return tree;
  }

  public boolean isIdentity(Cluster t) {
    return stored.find(t.id()) == null;
  }

  public int rank(Cluster t) {
    return isIdentity(t) ? t.size() : stored.get(t.id()).columns();
  }

  /** V_t of a leaf, and V̂_t of any other cluster. */
  public Matrix stored(Cluster t) {
    return stored.get(t.id());
  }

  /** E_t' of a cluster that has a parent. */
  public Matrix transfer(Cluster child) {
    return transfers.get(child.id());
  }

  /** How many numbers the basis stores. */
  public long entries() {
    return tree.clusters().stream().mapToLong(t -> stored.get(t.id()).entries()).sum();
  }

  /** The basis products P_s = W_sᵀ V_s, where this basis is W and the other is V. */
  public Slots<Matrix> products(ClusterBasis other, Dense dense, Workers workers) {
    Slots<Matrix> products = new Slots<>(tree.clusters().size());
    tree.bottomUp(
        workers,
        s -> {
          Matrix product = dense.zeros(rank(s), other.rank(s));
          if (s.isLeaf()) {
            dense.addProduct(stored(s).transpose(), other.stored(s), product);
          }
          for (Cluster child : s.children()) {
            Matrix right = dense.times(products.get(child.id()), other.transfer(child));
            dense.addProduct(transfer(child).transpose(), right, product);
          }
          products.set(s.id(), product);
        });
    return products;
  }

  /** The mean rank of the clusters that have grandchildren, where it is not limited by the size. */
  public int typicalRank() {
    return (int)
        tree.clusters().stream()
            .filter(t -> !t.part(0).isLeaf())
            .mapToInt(this::rank)
            .average()
            .orElse(0);
  }
}
