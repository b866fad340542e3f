package org.h2bem.core.internal.product;

import java.util.ArrayList;
import java.util.List;
import org.h2bem.core.internal.compress.Cutoff;
import org.h2bem.core.internal.compress.LowRank;
import org.h2bem.core.internal.dense.Arena;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.dense.Stage;
import org.h2bem.core.internal.tree.Cluster;

/** Turns the accumulator of an admissible block of the result into one low-rank matrix. */
record Coarsening(
    InducedBasis rows,
    InducedBasis columns,
    ExactTrees exactRows,
    ExactTrees exactColumns,
    Cutoff cutoff) {

  /**
   * Splits until no product is pending, truncates the leaves of the induced block tree, and
   * agglomerates them. Each step adds its computed error to the bound in the result.
   */
  LowRank approximate(Accumulator accumulator) {
    Dense dense = rows.factor().frame().dense();
    Cluster t = accumulator.row();
    Cluster r = accumulator.column();
    if (accumulator.isSmall()) {
      Matrix block =
          dense.during(Stage.TREES, () -> accumulator.flatten(exactRows, exactColumns).nearfield());
      return LowRank.ofDense(rows.factor().frame(), t, columns.factor().frame(), r, block, cutoff);
    }
    Accumulator settled = dense.during(Stage.TREES, () -> accumulator.addProducts(rows, columns));
    if (!settled.hasPendingProducts()) {
      return settled.semiUniformPart().truncate(rows, columns, cutoff).plusError(settled.error());
    }
    List<LowRank> children = new ArrayList<>(4);
    for (Accumulator child : dense.during(Stage.TREES, settled::split)) {
      children.add(Arena.temporary(() -> approximate(child).lasting()));
    }
    return LowRank.agglomerate(t, r, children, cutoff).plusError(settled.error());
  }
}
