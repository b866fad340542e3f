package org.h2bem.core.internal.skeleton;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.h2bem.core.internal.dense.Arena;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.dense.RealForm;
import org.h2bem.core.internal.matrix.NestedMatrix;
import org.h2bem.core.internal.parallel.Phase;
import org.h2bem.core.internal.parallel.Slots;
import org.h2bem.core.internal.parallel.Workers;
import org.h2bem.core.internal.tree.BlockTree;
import org.h2bem.core.internal.tree.Cluster;

/**
 * One attempt to build an H²-matrix from entries. With the bases of {@link SkeletonBasis}, the
 * coupling matrix of a block is R_t A|skeleton(t)×skeleton(s) R_sᵀ.
 *
 * @param tolerance the relative error at which each block aims
 * @param noise the size of an entry that is no more than rounding
 * @param sampled whether samples stand for the far field; otherwise every entry counts
 */
record Construction(
    BlockTree blocks,
    OrderedEntries entries,
    boolean symmetric,
    double tolerance,
    double noise,
    boolean sampled,
    Dense dense) {
  /** Up to this size, a matrix is finished in reasonable time however high its ranks are. */
  private static final int ANY_RANK_SIZE = 6000;

  /** Beyond it, the highest rank. */
  private static final int MAX_RANK = 1500;

  /**
   * A cluster with so many candidates, of which nearly all are needed, shows that the ranks will
   * grow on.
   */
  private static final int MANY_CANDIDATES = 800;

  private static final double NEARLY_ALL = 0.97;

  /** The ranks are too high to go on. The message names a point near which they are. */
  static final class HighRanks extends ArithmeticException {
    private static final long serialVersionUID = 1;

    HighRanks(String evidence) {
      super(evidence);
    }
  }

  /** The samples that a cluster takes for each unit of its rank. More digits need more. */
  double samplesEach() {
    return sampled ? Math.max(6, -1.5 * Math.log10(tolerance)) : Double.POSITIVE_INFINITY;
  }

  NestedMatrix matrix(Workers workers) {
    SkeletonBasis rows = new SkeletonBasis(this, true);
    SkeletonBasis columns = symmetric ? rows : new SkeletonBasis(this, false);
    Slots<Matrix> leaves = new Slots<>(blocks.size());
    List<Cluster> clusters = blocks.rowTree().clusters();
    try (Phase phase = workers.phase("assembling", symmetric ? 1.5 : 2.5)) {
      workers.forEach(
          symmetric ? 1 : 2, side -> (side == 0 ? rows : columns).build(workers, phase));
      workers.forEach(
          clusters.size(),
          k -> {
            for (boolean far : new boolean[] {false, true}) {
              Arena.temporary(() -> fill(clusters.get(k), far, rows, columns, leaves));
            }
            phase.advance(0.5 / clusters.size());
          });
    }
    return symmetric
        ? NestedMatrix.symmetric(blocks, rows.basis(), leaves)
        : new NestedMatrix(blocks, rows.basis(), columns.basis(), leaves);
  }

  /**
   * The leaves in a cluster's row that are admissible, or those that are not; of a symmetric
   * matrix, the lower ones.
   */
  int[] leavesOf(Cluster t, boolean far) {
    return Arrays.stream(blocks.blocksOfRow(t))
        .filter(
            b ->
                blocks.isLeaf(b)
                    && blocks.isAdmissible(b) == far
                    && (!symmetric || blocks.isLower(b)))
        .toArray();
  }

  /**
   * All near or all far blocks of a cluster, from one call for their entries. They share one array,
   * in the order in which a product reads them.
   */
  private void fill(
      Cluster t, boolean far, SkeletonBasis rows, SkeletonBasis columns, Slots<Matrix> leaves) {
    int[] own = leavesOf(t, far);
    if (own.length == 0) {
      return;
    }
    List<int[]> lists =
        Arrays.stream(own)
            .mapToObj(blocks::column)
            .map(s -> far ? columns.skeleton(s) : entries.positions(s))
            .toList();
    Matrix all =
        entries.finiteBlock(
            far ? rows.skeleton(t) : entries.positions(t),
            lists.stream().flatMapToInt(Arrays::stream).toArray());
    Matrix left = far ? dense.times(rows.change(t), all) : all;
    int[] widths =
        Arrays.stream(own)
            .mapToObj(blocks::column)
            .mapToInt(s -> far ? columns.basis().rank(s) : s.size())
            .toArray();
    Matrix stored = Arena.lasting(() -> dense.zeros(left.rows(), Arrays.stream(widths).sum()));
    for (int k = 0, from = 0, to = 0;
        k < own.length;
        from += dense.width() * lists.get(k).length, to += widths[k++]) {
      Matrix part = left.columnRange(from, from + dense.width() * lists.get(k).length);
      Matrix leaf = stored.columnRange(to, to + widths[k]);
      Cluster s = blocks.column(own[k]);
      if (far) {
        // The column basis of a complex symmetric matrix is the conjugate of its row basis.
        dense.addProduct(
            part,
            symmetric ? RealForm.plainTranspose(columns.change(s)) : columns.change(s).transpose(),
            leaf);
      } else {
        leaf.assign(part);
      }
      if (!leaf.isZero()) {
        leaves.set(own[k], symmetric && s.id() == t.id() ? leaf.symmetrise() : leaf);
      }
    }
  }

  /** Stops at ranks that would take hours. */
  void requireRoom(int candidates, int rank, Supplier<double[]> point) {
    if (blocks.rowTree().size() > ANY_RANK_SIZE
        && (rank * dense.width() > MAX_RANK
            || (sampled && candidates > MANY_CANDIDATES && rank > NEARLY_ALL * candidates))) {
      throw new HighRanks("a rank of " + rank + " near x = " + Arrays.toString(point.get()));
    }
  }
}
