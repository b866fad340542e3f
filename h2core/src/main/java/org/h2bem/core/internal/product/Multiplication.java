package org.h2bem.core.internal.product;

import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.BiPredicate;
import org.h2bem.core.internal.compress.BlockSource;
import org.h2bem.core.internal.compress.CondensedBlock;
import org.h2bem.core.internal.compress.Recompression;
import org.h2bem.core.internal.dense.Arena;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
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
public final class Multiplication implements BlockSource<Accumulator> {
  /** The share of ε for one truncation in the coarsening. It affects speed, never the bound. */
  private static final double TRUNCATION_SHARE = 0.06;

  /** The share of ε for the compressed induced bases. It affects speed, never the bound. */
  private static final double COMPRESSION_SHARE = 0.05;

  private static final double TIGHTENING = 8;

  private final double tolerance;
  private final ExactTrees exactRows;
  private final ExactTrees exactColumns;
  private final InducedBasis rows;
  private final InducedBasis columns;
  private final LongAdder tightened = new LongAdder();
  private final LongAdder fallbacks = new LongAdder();

  /**
   * The product and how it went.
   *
   * @param matrix Z
   * @param seconds the wall time
   * @param columnSeconds the part of it for the column basis and the coupling matrices
   * @param tightened how often a block was coarsened again with a smaller tolerance
   * @param fallbacks how many blocks of the linear method needed exact basis trees
   */
  public record Result(
      NestedMatrix matrix, double seconds, double columnSeconds, long tightened, long fallbacks) {}

  Multiplication(
      NestedMatrix x,
      NestedMatrix y,
      double tolerance,
      boolean linear,
      Granularity granularity,
      Dense dense,
      Workers workers) {
    this.tolerance = tolerance;
    Slots<Matrix> products = x.columnBasis().products(y.rowBasis(), dense, workers);
    exactRows =
        new ExactTrees(new Factor(x, y.rowBasis(), s -> products.get(s.id()), granularity, dense));
    exactColumns =
        new ExactTrees(
            new Factor(
                y.transpose(),
                x.columnBasis(),
                s -> products.get(s.id()).transpose(),
                granularity,
                dense));
    double accuracy = COMPRESSION_SHARE * tolerance;
    rows = linear ? new CompressedTrees(exactRows, y, accuracy, workers) : exactRows;
    columns =
        linear ? new CompressedTrees(exactColumns, x.transpose(), accuracy, workers) : exactColumns;
  }

  /**
   * The column tree of X must match the row tree of Y; the condition prescribes the blocks of Z.
   */
  public static Result run(
      NestedMatrix x,
      NestedMatrix y,
      BiPredicate<Cluster, Cluster> admissible,
      double tolerance,
      boolean linear,
      Dense dense,
      Workers workers) {
    long start = System.nanoTime();
    BlockTree target = BlockTree.of(x.blocks().rowTree(), y.blocks().columnTree(), admissible);
    Multiplication product =
        new Multiplication(x, y, tolerance, linear, Granularity.STANDARD, dense, workers);
    long prepared = System.nanoTime();
    Recompression.Result z = Recompression.of(target, product, tolerance, dense, workers);
    long end = System.nanoTime();
    return new Result(
        z.matrix(),
        (end - start) / 1e9,
        z.columnShare() * (end - prepared) / 1e9,
        product.tightened.sum(),
        product.fallbacks());
  }

  long fallbacks() {
    return fallbacks.sum();
  }

  @Override
  public String activity() {
    return "multiplying";
  }

  @Override
  public Accumulator root() {
    return Accumulator.root(exactRows.factor(), exactColumns.factor());
  }

  @Override
  public List<Accumulator> split(Accumulator accumulator) {
    return (accumulator.isSmall() ? accumulator.flatten(exactRows, exactColumns) : accumulator)
        .split();
  }

  @Override
  public Matrix nearfield(Accumulator accumulator) {
    return Arena.result(() -> accumulator.flatten(exactRows, exactColumns).nearfield());
  }

  @Override
  public CondensedBlock farfield(Accumulator accumulator) {
    double relative = TRUNCATION_SHARE * tolerance;
    CondensedBlock block =
        CondensedBlock.of(
            new Coarsening(rows, columns, exactRows, exactColumns, relative)
                .approximate(accumulator));
    if (rows != exactRows && !block.leavesRoomWithin(tolerance)) {
      fallbacks.increment();
      block = exactly(accumulator, relative);
    }
    while (!block.leavesRoomWithin(tolerance) && relative > Dense.ULP) {
      tightened.increment();
      relative /= TIGHTENING;
      block = exactly(accumulator, relative);
    }
    return block;
  }

  /**
   * With exact trees. Their frame may differ from that of other blocks, so they are written out.
   */
  private CondensedBlock exactly(Accumulator accumulator, double relative) {
    Coarsening exact = new Coarsening(exactRows, exactColumns, exactRows, exactColumns, relative);
    return CondensedBlock.of(exact.approximate(accumulator).explicit());
  }
}
