package org.h2bem.core.internal.product;

import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.BiFunction;
import java.util.function.BiPredicate;
import org.h2bem.core.internal.compress.CondensedBlock;
import org.h2bem.core.internal.compress.Cutoff;
import org.h2bem.core.internal.compress.Goal;
import org.h2bem.core.internal.compress.GoalSource;
import org.h2bem.core.internal.compress.LowRank;
import org.h2bem.core.internal.compress.Recompression;
import org.h2bem.core.internal.dense.Arena;
import org.h2bem.core.internal.dense.CountingKernels;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.dense.Stage;
import org.h2bem.core.internal.matrix.NestedMatrix;
import org.h2bem.core.internal.parallel.Slots;
import org.h2bem.core.internal.parallel.Workers;
import org.h2bem.core.internal.tree.BlockTree;
import org.h2bem.core.internal.tree.Cluster;

/**
 * Z ≈ X Y with ‖(XY − Z)|b‖₂ ≤ ε ‖(XY)|b‖₂ for each leaf b of a prescribed block tree.
 *
 * <p>Accumulators are split along that tree. Each admissible block is coarsened with a computed
 * bound of its error; if that leaves too little of ε for the bases, the block is computed again,
 * with exact basis trees and then with tighter truncations.
 */
public final class Multiplication implements GoalSource<Accumulator> {
  /** The share of ε for the compressed induced bases. It affects speed, never the bound. */
  private static final double COMPRESSION_SHARE = 0.05;

  /** The rows, in multiples of the rank, from which the linear method does less work. */
  private static final long LINEAR_FROM = 1500;

  /** Exact basis trees take their terms at once up to this multiple of the explicit size. */
  private static final int SETTLED_SIZES = 16;

  private final Goal goal;
  private final int settledSize;
  private final ExactTrees exactRows;
  private final ExactTrees exactColumns;
  private final InducedBasis rows;
  private final InducedBasis columns;
  private final LongAdder tightened = new LongAdder();
  private final LongAdder fallbacks = new LongAdder();

  Multiplication(
      NestedMatrix x,
      NestedMatrix y,
      Goal goal,
      boolean linear,
      Granularity granularity,
      Dense dense,
      Workers workers) {
    this.goal = goal;
    settledSize = linear ? granularity.explicitSize() : SETTLED_SIZES * granularity.explicitSize();
    Slots<Matrix> products = x.columnBasis().products(y.rowBasis(), dense, workers);
    // The terms of an oscillating kernel cancel, which would send many blocks to the exact trees.
    double accuracy = COMPRESSION_SHARE * goal.tolerance() / (dense.isComplex() ? 3 : 1);
    exactRows =
        new ExactTrees(new Factor(x, y.rowBasis(), s -> products.get(s.id()), granularity, dense));
    rows = linear ? new CompressedTrees(exactRows, y, accuracy, workers) : exactRows;
    if (goal.symmetric() && y == x.transpose()) {
      exactColumns = exactRows;
      columns = rows;
    } else {
      exactColumns =
          new ExactTrees(
              new Factor(
                  y.transpose(),
                  x.columnBasis(),
                  s -> products.get(s.id()).transpose(),
                  granularity,
                  dense));
      columns =
          linear
              ? new CompressedTrees(exactColumns, x.transpose(), accuracy, workers)
              : exactColumns;
    }
  }

  /**
   * The column tree of X must match the row tree of Y; the condition prescribes the blocks of Z.
   */
  public static Run run(
      NestedMatrix x,
      NestedMatrix y,
      BiPredicate<Cluster, Cluster> admissible,
      Goal goal,
      boolean linear,
      Dense backend,
      Workers workers) {
    long start = System.nanoTime();
    CountingKernels counter = new CountingKernels(backend.kernels());
    Dense dense = backend.with(counter);
    BlockTree target = BlockTree.of(x.blocks().rowTree(), y.blocks().columnTree(), admissible);
    Multiplication product =
        new Multiplication(
            x, y, goal, linear, Granularity.forRank(x.rowBasis().typicalRank()), dense, workers);
    long prepared = System.nanoTime();
    NestedMatrix z = Recompression.of(target, product, goal.tolerance(), dense, workers);
    long end = System.nanoTime();
    // The wall time after the preparation is shared out as the threads' working time was.
    Map<Stage, Run.Cost> stages = new EnumMap<>(Stage.class);
    Set<Stage> working = EnumSet.range(Stage.TREES, Stage.COUPLINGS);
    double busy = Math.max(1, working.stream().mapToLong(counter::nanos).sum());
    working.forEach(
        stage ->
            stages.put(
                stage,
                new Run.Cost(
                    (end - prepared) / 1e9 * counter.nanos(stage) / busy,
                    counter.operations(stage))));
    stages.merge(
        Stage.TREES,
        new Run.Cost((prepared - start) / 1e9, counter.operations(Stage.NONE)),
        Run.Cost::plus);
    return new Run(
        z,
        (end - start) / 1e9,
        counter.operations(),
        stages,
        product.tightened.sum(),
        product.fallbacks(),
        0);
  }

  /** Whether the linear method is the faster one: its compression pays only on deep trees. */
  public static boolean prefersLinear(NestedMatrix x) {
    return x.rows() > LINEAR_FROM * x.rowBasis().typicalRank();
  }

  long fallbacks() {
    return fallbacks.sum();
  }

  @Override
  public String activity() {
    return "computing the product";
  }

  @Override
  public Goal goal() {
    return goal;
  }

  @Override
  public Accumulator root() {
    return Accumulator.root(exactRows.factor(), exactColumns.factor());
  }

  @Override
  public List<Accumulator> split(Accumulator accumulator) {
    if (accumulator.isSmall()) {
      return accumulator.flatten(exactRows, exactColumns).split();
    }
    // Exact terms cost one product here, and many if they wait. In large blocks they take memory.
    boolean settles =
        Math.max(accumulator.row().size(), accumulator.column().size()) <= settledSize;
    return (settles ? accumulator.addProducts(exactRows, exactColumns) : accumulator).split();
  }

  @Override
  public Matrix nearfield(Accumulator accumulator) {
    return Arena.result(() -> accumulator.flatten(exactRows, exactColumns).nearfield());
  }

  @Override
  public CondensedBlock farfield(Accumulator accumulator) {
    return farfield(accumulator, (block, cutoff) -> block);
  }

  /** The block after a last step, whose result has to meet the goal. */
  CondensedBlock farfield(Accumulator accumulator, BiFunction<LowRank, Cutoff, LowRank> last) {
    Cutoff first = goal.firstCutoff();
    if (rows != exactRows) {
      CondensedBlock block =
          goal.condense(
              last.apply(
                  new Coarsening(rows, columns, exactRows, exactColumns, first)
                      .approximate(accumulator),
                  first));
      if (block.leavesRoomWithin(goal.tolerance())) {
        return block;
      }
      fallbacks.increment();
    }
    return goal.reach(
        cutoff -> {
          tightened.add(cutoff.equals(first) ? 0 : 1);
          LowRank block =
              new Coarsening(exactRows, exactColumns, exactRows, exactColumns, cutoff)
                  .approximate(accumulator);
          // The other blocks of the linear method have another frame, so this one is written out.
          return last.apply(rows == exactRows ? block : block.explicit(), cutoff);
        });
  }
}
