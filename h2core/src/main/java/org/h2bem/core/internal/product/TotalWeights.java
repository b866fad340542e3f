package org.h2bem.core.internal.product;

import java.util.function.Predicate;
import org.h2bem.core.internal.dense.ColumnSpace;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.matrix.NestedMatrix;
import org.h2bem.core.internal.parallel.Slots;
import org.h2bem.core.internal.parallel.Workers;
import org.h2bem.core.internal.tree.Cluster;
import org.h2bem.core.internal.tree.ClusterTree;

/**
 * For a cluster s, a small matrix Z_s that stands for all admissible blocks of Y that use V_{Y,s}:
 * Z_s Z_sᵀ ⪰ S_sr S_srᵀ / ‖S_sr‖² for its own blocks, and Z_s' Z_s'ᵀ ⪰ γ² E_s' Z_s Z_sᵀ E_s'ᵀ for
 * its children. So ‖R S_sr‖₂ ≤ ‖R Z_s‖₂ · {@link #size} for any R.
 */
final class TotalWeights {
  /** γ. An error in a child counts 1/γ in its parent, which keeps the sum over the levels small. */
  static final double GROWTH = 1.45;

  private final NestedMatrix y;
  private final double[] norms;
  private final Slots<Matrix> weights;

  /** Computes Z_s for the wanted clusters, whose ancestors must be wanted too. */
  TotalWeights(NestedMatrix y, Predicate<Cluster> wanted, Dense dense, Workers workers) {
    this.y = y;
    ClusterTree tree = y.blocks().rowTree();
    norms = new double[y.blocks().size()];
    weights = new Slots<>(tree.clusters().size());
    tree.topDown(
        workers,
        s -> {
          if (wanted.test(s)) {
            condense(s, dense);
          }
        });
  }

  /** Replaces what s inherited by Z_s, and hands that on to the children. */
  private void condense(Cluster s, Dense dense) {
    ColumnSpace space = new ColumnSpace(dense, y.rowBasis().rank(s));
    Matrix inherited = weights.find(s.id());
    if (inherited != null) {
      space.add(inherited, GROWTH);
    }
    for (int block : y.blocks().blocksOfRow(s)) {
      if (y.blocks().isAdmissible(block) && !y.isZero(block)) {
        norms[block] = Math.max(dense.frobenius(y.leaf(block)), Dense.NEGLIGIBLE);
        space.add(y.leaf(block).copy().scale(1 / norms[block]), 1);
      }
    }
    Matrix weight = space.condensed();
    weights.set(s.id(), weight);
    for (Cluster child : s.children()) {
      weights.set(child.id(), dense.times(y.rowBasis().transfer(child), weight));
    }
  }

  /** Z_s. */
  Matrix of(Cluster s) {
    return weights.get(s.id());
  }

  /** The factor in the bound above for an admissible part of Yᵀ. */
  double size(SubMatrix part) {
    return norms[part.block()] / Math.pow(GROWTH, part.columnDepth());
  }
}
