package org.h2bem.core.internal.compress;

import org.h2bem.core.internal.tree.Cluster;
import org.h2bem.core.internal.tree.ClusterTree;

/**
 * The weights of the paper's error control. A block (t, r) that may err by δ in all is allowed δ ·
 * θ^(ℓ/2) / √N_t in each cluster ℓ levels below t. With N_t = Σ θ^ℓ over those clusters, the
 * squares add up to δ² exactly, on any tree; the paper bounds N_t by 1 / (1 − σθ).
 */
class LevelWeights {
  private static final double THETA = 0.45;

  private final double[] sums;

  LevelWeights(ClusterTree tree) {
    sums = new double[tree.clusters().size()];
    for (Cluster t : tree.clusters()) {
      sums[t.id()] = 1;
      for (Cluster child : t.children()) {
        sums[t.id()] += THETA * sums[child.id()];
      }
    }
  }

  /** 1/ω for a block of cluster t, in t itself. */
  double ofBlock(Cluster t, CondensedBlock block, double tolerance) {
    return Math.sqrt(sums[t.id()]) * block.scale() / block.allowedPerBasis(tolerance);
  }

  /** The factor by which 1/ω grows from a cluster to its children. */
  double perLevel() {
    return 1 / Math.sqrt(THETA);
  }
}
