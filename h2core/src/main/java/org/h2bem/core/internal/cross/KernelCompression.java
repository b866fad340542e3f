package org.h2bem.core.internal.cross;

import java.util.List;
import org.h2bem.core.internal.basis.ClusterBasis;
import org.h2bem.core.internal.basis.Frame;
import org.h2bem.core.internal.compress.BlockSource;
import org.h2bem.core.internal.compress.CondensedBlock;
import org.h2bem.core.internal.compress.Cutoff;
import org.h2bem.core.internal.compress.LowRank;
import org.h2bem.core.internal.compress.Recompression;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.matrix.NestedMatrix;
import org.h2bem.core.internal.parallel.Workers;
import org.h2bem.core.internal.tree.BlockTree;
import org.h2bem.core.internal.tree.Cluster;
import org.h2bem.core.internal.tree.ClusterPair;

/**
 * Builds an H²-matrix from a kernel matrix. A cross approximation is accepted only if sampled
 * entries confirm it. Otherwise it is tried with more effort, and then the block is split, in the
 * end down to dense blocks.
 */
public final class KernelCompression implements BlockSource<ClusterPair> {
  private static final int EFFORTS = 3;

  /** Without samples, blocks with at most this many entries are truncated whole. */
  private static final int DENSE_ENTRIES = 128 * 128;

  /** Up to this size, a matrix is finished in reasonable time however high its ranks are. */
  private static final int ANY_RANK_SIZE = 6000;

  /** The shares of the tolerance for the sampled error and for one truncation. */
  private static final double SAMPLED_SHARE = 0.15;

  private static final double TRUNCATION_SHARE = 0.05;

  /** The sampled error counts this many times, since it is an estimate. */
  private static final double SAMPLING_MARGIN = 2;

  private final BlockTree blocks;
  private final KernelMatrix matrix;
  private final double tolerance;
  private final boolean sampled;
  private final Frame rows;
  private final Frame columns;

  /** Unless {@code sampled}, every entry is computed and no cross approximation is tried. */
  public KernelCompression(
      BlockTree blocks, KernelMatrix matrix, double tolerance, boolean sampled, Dense dense) {
    this.sampled = sampled;
    this.blocks = blocks;
    this.matrix = matrix;
    this.tolerance = tolerance;
    rows = new Frame(new ClusterBasis(blocks.rowTree()), dense.over(matrix.isComplex()));
    columns = new Frame(new ClusterBasis(blocks.columnTree()), rows.dense());
  }

  public NestedMatrix compress(Workers workers) {
    return Recompression.of(blocks, this, tolerance, rows.dense(), workers);
  }

  @Override
  public String activity() {
    return "assembling";
  }

  @Override
  public boolean isSymmetric() {
    return matrix.isSymmetric();
  }

  @Override
  public ClusterPair root() {
    return new ClusterPair(blocks.rowTree().root(), blocks.columnTree().root());
  }

  @Override
  public List<ClusterPair> split(ClusterPair block) {
    return block.split();
  }

  @Override
  public Matrix nearfield(ClusterPair block) {
    return matrix.dense(block.t(), block.s());
  }

  @Override
  public CondensedBlock farfield(ClusterPair block) {
    for (double accuracy = tolerance; ; accuracy /= 8) {
      CondensedBlock condensed = CondensedBlock.of(approximate(block, accuracy));
      if (condensed.leavesRoomWithin(tolerance) || accuracy < Dense.ULP) {
        return condensed;
      }
    }
  }

  /** A low-rank approximation of an admissible block, with its estimated error. */
  public LowRank approximate(ClusterPair block, double accuracy) {
    Cluster t = block.t();
    Cluster s = block.s();
    Cutoff truncation = Cutoff.relative(TRUNCATION_SHARE * accuracy);
    Workers.checkpoint();
    boolean small =
        (long) t.size() * s.size()
            <= (long) (sampled ? matrix.cheapEntries() : DENSE_ENTRIES)
                * matrix.group()
                * matrix.group();
    for (int effort = 0; effort < EFFORTS && sampled && !small; effort++) {
      KernelMatrix.Factors factors = matrix.cross(t, s, accuracy, effort);
      if (factors == null) {
        break;
      }
      LowRank result =
          LowRank.ofFactors(rows, t, columns, s, factors.left(), factors.right(), truncation);
      double error = new SampledError(matrix, t, s, factors).estimate();
      if (error <= SAMPLED_SHARE * accuracy * rows.dense().frobenius(result.right().toYield())) {
        return result.plusError(SAMPLING_MARGIN * error);
      }
    }
    if (small || (t.isLeaf() && s.isLeaf())) {
      return LowRank.ofDense(rows, t, columns, s, matrix.dense(t, s), truncation);
    }
    List<LowRank> children =
        split(block).stream().map(child -> approximate(child, accuracy)).toList();
    LowRank whole = LowRank.agglomerate(t, s, children, truncation);
    if (whole.rank() > CrossApproximation.MAX_RANK
        && blocks.rowTree().size() > ANY_RANK_SIZE * matrix.group()) {
      matrix.requireRoom(t, s, whole.rank(), sampled);
    }
    return whole;
  }
}
