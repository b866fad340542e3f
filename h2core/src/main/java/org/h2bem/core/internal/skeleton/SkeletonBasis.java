package org.h2bem.core.internal.skeleton;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.h2bem.core.internal.basis.ClusterBasis;
import org.h2bem.core.internal.dense.Arena;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Interpolation;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.dense.PivotedQr;
import org.h2bem.core.internal.parallel.Phase;
import org.h2bem.core.internal.parallel.Slots;
import org.h2bem.core.internal.parallel.Workers;
import org.h2bem.core.internal.tree.BlockTree;
import org.h2bem.core.internal.tree.Cluster;

/**
 * An isometric cluster basis V with A|t×far ≈ V_t R_t A|skeleton×far, for the row side or, through
 * the adjoint, the column side. From the leaves up, a cluster's candidates are its own rows or its
 * children's skeletons. Its skeleton interpolates them on a sample of the far field.
 */
final class SkeletonBasis {
  /**
   * The shares of the tolerance for one cluster's skeleton and for its basis. The errors of both
   * sides and of all levels below a block add up in squares, to about 0.7 of the tolerance.
   */
  private static final double INTERPOLATION_SHARE = 0.15;

  private static final double BASIS_SHARE = 0.38;

  /** Entries are fetched about so many at a time. */
  private static final int BATCH = 1_000_000;

  /** The distant parts that are kept, over {@link Construction#samplesEach}. */
  private static final double DISTANT_PARTS = 8;

  /** Samples are counted for the expected rank, half of the candidates, and so many more. */
  private static final int SPARE = 25;

  /**
   * The shares are for so many near blocks. Among more, each block gets less of a cluster's error.
   */
  private static final double NEAR_BLOCKS = 16;

  /** Smaller subtrees stay on one thread. */
  private static final int SHARED_SIZE = 200;

  private final Construction job;
  private final BlockTree blocks;
  private final boolean ofRows;
  private final Dense dense;
  private final ClusterBasis basis;
  private final Slots<int[]> skeletons;

  /** R_t, from the skeleton to the basis. */
  private final Slots<Matrix> changes;

  SkeletonBasis(Construction job, boolean ofRows) {
    this.job = job;
    this.ofRows = ofRows;
    blocks = ofRows ? job.blocks() : job.blocks().transpose();
    dense = job.dense();
    basis = new ClusterBasis(blocks.rowTree());
    skeletons = new Slots<>(blocks.rowTree().clusters().size());
    changes = new Slots<>(blocks.rowTree().clusters().size());
  }

  void build(Workers workers, Phase phase) {
    build(blocks.rowTree().root(), Partners.NONE, workers, phase);
  }

  private void build(Cluster t, Partners above, Workers workers, Phase phase) {
    SplittableRandom random = new SplittableRandom(2L * t.id() + (ofRows ? 0 : 1));
    Partners far = above.seenFrom(t, blocks, DISTANT_PARTS * job.samplesEach(), random);
    workers.forEach(
        t.size() >= SHARED_SIZE, t.children().size(), i -> build(t.part(i), far, workers, phase));
    Arena.temporary(() -> choose(t, far, random));
    phase.advance(1.0 / blocks.rowTree().clusters().size());
  }

  private void choose(Cluster t, Partners far, SplittableRandom random) {
    int[] candidates =
        t.isLeaf()
            ? job.entries().positions(t)
            : IntStream.concat(
                    Arrays.stream(skeleton(t.part(0))), Arrays.stream(skeleton(t.part(1))))
                .toArray();
    double[] weights = weights(t, candidates.length);

    Samples samples =
        Samples.draw(
            far.parts(),
            far.counts(t, job.samplesEach() * (SPARE + candidates.length / 2.0), dense.width()),
            position -> t.box().distance(job.entries().point(!ofRows, position), 0),
            dense.width(),
            random);

    double tolerance =
        job.tolerance() * Math.sqrt(Math.min(Math.max(1, far.nearBlocks(t) / NEAR_BLOCKS), 3));
    Interpolation found =
        interpolation(candidates, weights, samples, INTERPOLATION_SHARE * tolerance);
    job.requireRoom(
        candidates.length,
        found.skeleton().length,
        () -> job.entries().point(ofRows, candidates[0]));
    PivotedQr qr = PivotedQr.of(dense, below(t, found.root()), 0, BASIS_SHARE * tolerance);
    keep(
        t,
        Arrays.stream(found.skeleton()).map(k -> candidates[k]).toArray(),
        qr.q(),
        dense.times(qr.q().transpose(), below(t, found.t())));
  }

  /**
   * More samples than fit in the cache come in batches, each after what condenses those before it.
   */
  private Interpolation interpolation(
      int[] candidates, double[] weights, Samples samples, double error) {
    Interpolation found = Interpolation.empty(dense, dense.width() * candidates.length);
    List<Samples> batches =
        candidates.length == 0
            ? List.of()
            : samples.batches(Math.max(BATCH / candidates.length, 16 * candidates.length));
    for (Samples some : batches) {
      Matrix before = found.root();
      found =
          Arena.temporary(
              () -> {
                Matrix rows = normalised(candidates, weights, some);
                Interpolation next =
                    Interpolation.of(
                        dense,
                        before.rows() == 0 ? rows : Matrix.stack(List.of(before, rows)),
                        weights,
                        error / Math.sqrt(batches.size()));
                return Arena.lasting(next::copy);
              });
    }
    return found;
  }

  /**
   * The scaled adjoint of the entries, with a row for each sample and a column for each candidate.
   */
  private Matrix normalised(int[] candidates, double[] weights, Samples samples) {
    int[] rows = ofRows ? candidates : samples.positions();
    int[] columns = ofRows ? samples.positions() : candidates;
    Matrix block = job.entries().block(rows, columns);
    Matrix adjoint = ofRows ? block.transpose() : block;
    Matrix entries = adjoint.isTransposed() ? adjoint.copy() : adjoint;
    if (!samples.normalise(entries, weights, job.noise() / job.tolerance(), dense)) {
      job.entries().finiteBlock(rows, columns);
    }
    return entries;
  }

  private void keep(Cluster t, int[] skeleton, Matrix isometric, Matrix change) {
    skeletons.set(t.id(), skeleton);
    basis.set(t, Arena.lasting(isometric::copy));
    changes.set(t.id(), Arena.lasting(change::copy));
  }

  /** How much each candidate's row counts in the cluster: the length of its column of R. */
  private double[] weights(Cluster t, int count) {
    double[] weights = new double[count];
    Arrays.fill(weights, 1);
    int at = 0;
    for (Cluster child : t.children()) {
      for (int j = 0; j < change(child).columns(); j += dense.width()) {
        weights[at++] = dense.frobenius(change(child).columnRange(j, j + dense.width()));
      }
    }
    return weights;
  }

  /**
   * The adjoint of a matrix with a column for each candidate, in the children's bases. It is
   * padded.
   */
  private Matrix below(Cluster t, Matrix byCandidate) {
    if (t.isLeaf()) {
      return byCandidate.transpose().paddedCopy();
    }
    Matrix stacked =
        dense.padded(basis.rank(t.part(0)) + basis.rank(t.part(1)), byCandidate.rows());
    int row = 0;
    int column = 0;
    for (Cluster child : t.children()) {
      Matrix change = change(child);
      dense.addProduct(
          change,
          byCandidate.columnRange(column, column + change.columns()).transpose(),
          stacked.rowRange(row, row + change.rows()));
      row += change.rows();
      column += change.columns();
    }
    return stacked;
  }

  ClusterBasis basis() {
    return basis;
  }

  int[] skeleton(Cluster t) {
    return skeletons.get(t.id());
  }

  Matrix change(Cluster t) {
    return changes.get(t.id());
  }
}
