package org.h2bem.core.internal.functions;

import java.util.List;
import org.h2bem.core.internal.basis.Frame;
import org.h2bem.core.internal.compress.CondensedBlock;
import org.h2bem.core.internal.compress.Goal;
import org.h2bem.core.internal.compress.GoalSource;
import org.h2bem.core.internal.compress.LowRank;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.tree.ClusterPair;

/** A dense square matrix, block by block. */
record DenseSource(Matrix matrix, Frame frame, Goal goal) implements GoalSource<ClusterPair> {

  @Override
  public ClusterPair root() {
    return new ClusterPair(frame.basis().tree().root(), frame.basis().tree().root());
  }

  @Override
  public List<ClusterPair> split(ClusterPair pair) {
    return pair.split();
  }

  @Override
  public CondensedBlock farfield(ClusterPair pair) {
    return goal.reach(
        cutoff -> LowRank.ofDense(frame, pair.t(), frame, pair.s(), nearfield(pair), cutoff));
  }

  @Override
  public Matrix nearfield(ClusterPair pair) {
    return matrix
        .rowRange(pair.t().start(), pair.t().end())
        .columnRange(pair.s().start(), pair.s().end())
        .copy();
  }
}
