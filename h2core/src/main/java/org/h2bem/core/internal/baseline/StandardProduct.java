package org.h2bem.core.internal.baseline;

import java.util.List;
import java.util.Objects;
import org.h2bem.core.internal.basis.ClusterBasis;
import org.h2bem.core.internal.basis.Frame;
import org.h2bem.core.internal.compress.CondensedBlock;
import org.h2bem.core.internal.compress.Goal;
import org.h2bem.core.internal.compress.GoalSource;
import org.h2bem.core.internal.compress.LowRank;
import org.h2bem.core.internal.compress.Recompression;
import org.h2bem.core.internal.dense.Arena;
import org.h2bem.core.internal.dense.CountingKernels;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.dense.PivotedQr;
import org.h2bem.core.internal.matrix.NestedMatrix;
import org.h2bem.core.internal.parallel.Workers;
import org.h2bem.core.internal.product.Run;
import org.h2bem.core.internal.tree.BlockTree;

/**
 * The standard product of H-matrices (Grasedyck and Hackbusch, Computing 70, 2003), in O(n k² log²
 * n). Each intermediate sum is truncated relative to itself, so errors add up and nothing bounds a
 * block.
 */
public final class StandardProduct implements GoalSource<HMatrix> {
  /** Smaller blocks stay on one thread. */
  private static final int SHARED_SIZE = 200;

  /** The factors keep nearly all their digits, so that the error is the product's own. */
  private static final double CONVERSION_SHARE = 1e-3;

  private final HMatrix result;
  private final Goal goal;
  private final Frame rows;
  private final Frame columns;
  private final Workers workers;

  private StandardProduct(BlockTree blocks, double tolerance, Dense dense, Workers workers) {
    this.workers = workers;
    result = HMatrix.of(blocks, BlockTree.ROOT, dense, (leaf, block) -> {});
    goal = new Goal(tolerance, 0, false);
    rows = new Frame(new ClusterBasis(blocks.rowTree()), dense);
    columns = new Frame(new ClusterBasis(blocks.columnTree()), dense);
  }

  /** Making H-matrices of the factors, and an H²-matrix of the result, is timed apart. */
  public static Run multiply(
      NestedMatrix x,
      NestedMatrix y,
      BlockTree blocks,
      double tolerance,
      Dense backend,
      Workers workers) {
    long start = System.nanoTime();
    CountingKernels counter = new CountingKernels(backend.kernels());
    Dense dense = backend.with(counter);
    HMatrix left = converted(x, tolerance, dense);
    HMatrix right = y == x ? left : converted(y, tolerance, dense);
    long before = counter.operations();
    long begun = System.nanoTime();
    StandardProduct product = new StandardProduct(blocks, tolerance, dense, workers);
    product.add(left, right, product.result);
    double seconds = (System.nanoTime() - begun) / 1e9;
    long operations = counter.operations() - before;
    NestedMatrix z = Recompression.of(blocks, product, tolerance, dense, workers);
    return Run.plain(z, seconds, operations, (System.nanoTime() - start) / 1e9 - seconds);
  }

  /** Each far block gets its own rank, which is below that of the shared bases. */
  private static HMatrix converted(NestedMatrix matrix, double tolerance, Dense dense) {
    Frame rows = new Frame(matrix.rowBasis(), dense);
    Frame columns = new Frame(matrix.columnBasis(), dense);
    return HMatrix.of(
        matrix.blocks(),
        BlockTree.ROOT,
        dense,
        (leaf, block) -> {
          if (matrix.isZero(block) || !matrix.blocks().isAdmissible(block)) {
            leaf.entries = matrix.isZero(block) ? null : matrix.leaf(block);
            return;
          }
          PivotedQr coupling =
              PivotedQr.of(dense, matrix.leaf(block).paddedCopy(), CONVERSION_SHARE * tolerance, 0);
          leaf.a = dense.zeros(leaf.t.size(), coupling.rank());
          leaf.b = dense.zeros(leaf.s.size(), coupling.rank());
          rows.addExpansion(leaf.t, coupling.q(), leaf.a);
          columns.addExpansion(leaf.s, coupling.r().transpose(), leaf.b);
        });
  }

  /** Z += X Y. */
  private void add(HMatrix x, HMatrix y, HMatrix z) {
    Workers.checkpoint();
    double tolerance = goal.tolerance();
    Matrix left = x.entries;
    Matrix right = y.entries;
    if (x.isLowRank() || y.isLowRank()) {
      boolean byLeft = x.isLowRank() && (!y.isLowRank() || x.a.columns() <= y.a.columns());
      if ((byLeft ? x : y).a.columns() > 0) {
        Arena.temporary(
            () ->
                z.add(
                    byLeft ? x.a : x.times(y.a, false),
                    byLeft ? y.times(x.b, true) : y.b,
                    tolerance));
      }
    } else if (left != null && right != null) {
      z.add(left, right.transpose(), tolerance);
    } else {
      boolean joined = z.isLowRank() && z.t.parts() * z.s.parts() > 1;
      if (joined) {
        z.split();
      }
      workers.forEach(
          z.t.size() >= SHARED_SIZE,
          z.t.parts() * z.s.parts(),
          place -> {
            int i = place / z.s.parts();
            int j = place % z.s.parts();
            for (int k = 0; k < x.s.parts(); k++) {
              add(x.child(i, k), y.child(k, j), z.child(i, j));
            }
          });
      if (joined) {
        z.merge(tolerance);
      }
    }
  }

  @Override
  public Goal goal() {
    return goal;
  }

  @Override
  public HMatrix root() {
    return result;
  }

  @Override
  public List<HMatrix> split(HMatrix block) {
    return block.children;
  }

  @Override
  public CondensedBlock farfield(HMatrix block) {
    return goal.reach(
        cutoff -> LowRank.ofFactors(rows, block.t, columns, block.s, block.a, block.b, cutoff));
  }

  @Override
  public Matrix nearfield(HMatrix block) {
    return Objects.requireNonNull(block.entries);
  }
}
