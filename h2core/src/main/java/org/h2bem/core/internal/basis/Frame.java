package org.h2bem.core.internal.basis;

import org.h2bem.core.internal.dense.Arena;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.parallel.Memo;
import org.h2bem.core.internal.tree.Cluster;

/** A cluster basis V at work on one back end: what the coefficients of a basis tree refer to. */
public final class Frame {
  /** Up to this size, one product with V_t is faster than going through the transfer matrices. */
  private static final int DIRECT_SIZE = 256;

  private final ClusterBasis basis;
  private final Dense dense;
  private final Memo<Matrix> expanded;

  public Frame(ClusterBasis basis, Dense dense) {
    this.basis = basis;
    this.dense = dense;
    expanded = new Memo<>(basis.tree().clusters().size());
  }

  public ClusterBasis basis() {
    return basis;
  }

  public Dense dense() {
    return dense;
  }

  /** V_t with all its rows. The caller must not change it. */
  public Matrix expanded(Cluster t) {
    if (t.isLeaf()) {
      return basis.stored(t);
    }
    Matrix known = expanded.find(t.id());
    if (known != null) {
      return known;
    }
    Matrix v = Arena.lasting(() -> dense.zeros(t.size(), basis.rank(t)));
    for (Cluster child : t.children()) {
      addExpansion(child, basis.transfer(child), t.rowsOf(child, v));
    }
    return expanded.keep(t.id(), v, false);
  }

  /** out += V_t C. */
  public void addExpansion(Cluster t, Matrix coefficients, Matrix out) {
    if (basis.isIdentity(t)) {
      dense.add(1, coefficients, out);
    } else if (t.isLeaf() || t.size() <= DIRECT_SIZE) {
      dense.addProduct(expanded(t), coefficients, out);
    } else {
      for (Cluster child : t.children()) {
        addExpansion(child, dense.times(basis.transfer(child), coefficients), t.rowsOf(child, out));
      }
    }
  }
}
