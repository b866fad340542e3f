package org.h2bem.core.internal.skeleton;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.h2bem.core.internal.basis.ClusterBasis;
import org.h2bem.core.internal.cross.CrossApproximation;
import org.h2bem.core.internal.dense.Arena;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.matrix.NestedMatrix;
import org.h2bem.core.internal.parallel.Slots;
import org.h2bem.core.internal.parallel.Workers;
import org.h2bem.core.internal.tree.Cluster;

/**
 * Holds every far block against a grid of fresh entries. A cluster of N rows gives √(cN) of them,
 * so a block gets c entries for each of its rows. They are drawn from the children's, whose rows of
 * the basis are known.
 */
final class BlockProbes {
  private static final int BATCH = 100_000;

  /** What rounding alone adds to a relative error. */
  private static final double ROUNDING = 1e-13;

  private final Construction job;
  private final NestedMatrix matrix;
  private final Dense dense;
  private final Side rows;
  private final Side columns;

  /** For each cluster, its rows or columns in the grid, and its basis there. */
  private record Side(Slots<int[]> positions, Slots<Matrix> basis) {}

  /**
   * The worst block.
   *
   * @param error its relative error in the Frobenius norm, as far as the grid shows
   * @param place its worst entry
   */
  record Worst(double error, String place) {}

  /**
   * @param perRow c; infinite for every entry
   */
  private BlockProbes(Construction job, NestedMatrix matrix, double perRow, Workers workers) {
    this.job = job;
    this.matrix = matrix;
    dense = job.dense();
    rows = side(matrix.rowBasis(), perRow, workers);
    columns = matrix.isSymmetric() ? rows : side(matrix.columnBasis(), perRow, workers);
  }

  static Worst worst(Construction job, NestedMatrix matrix, double perRow, Workers workers) {
    BlockProbes probes = new BlockProbes(job, matrix, perRow, workers);
    List<Cluster> clusters = job.blocks().rowTree().clusters();
    Worst[] worst = new Worst[clusters.size()];
    workers.forEach(worst.length, k -> worst[k] = probes.inRow(clusters.get(k)));
    return Arrays.stream(worst).max(Comparator.comparingDouble(Worst::error)).orElseThrow();
  }

  private Side side(ClusterBasis basis, double perRow, Workers workers) {
    int count = basis.tree().clusters().size();
    Side side = new Side(new Slots<>(count), new Slots<>(count));
    basis
        .tree()
        .bottomUp(
            workers,
            t ->
                Arena.temporary(
                    () -> {
                      int[] all =
                          t.isLeaf()
                              ? job.entries().positions(t)
                              : t.children().stream()
                                  .flatMapToInt(
                                      child -> Arrays.stream(side.positions.get(child.id())))
                                  .toArray();
                      Matrix known =
                          t.isLeaf()
                              ? basis.stored(t)
                              : Matrix.stack(
                                  t.children().stream()
                                      .map(
                                          child ->
                                              dense.times(
                                                  side.basis.get(child.id()),
                                                  basis.transfer(child)))
                                      .toList());
                      int size =
                          (int)
                              Math.min(
                                  all.length, 2 + Math.sqrt(perRow * t.size() / dense.width()));
                      SplittableRandom random = new SplittableRandom(~t.id());
                      int[] chosen =
                          IntStream.range(0, size)
                              .map(
                                  k ->
                                      random.nextInt(
                                          (int) ((long) k * all.length / size),
                                          (int) ((k + 1L) * all.length / size)))
                              .toArray();
                      side.positions.set(t.id(), Arrays.stream(chosen).map(k -> all[k]).toArray());
                      side.basis.set(t.id(), Arena.lasting(() -> known.select(chosen, null)));
                    }));
    return side;
  }

  /** The blocks of a row are fetched together, up to a size that stays in the cache. */
  private Worst inRow(Cluster t) {
    int[] own = job.leavesOf(t, true);
    int height = rows.positions.get(t.id()).length;
    Worst worst = new Worst(0, "");
    for (int from = 0, to = 0; from < own.length; from = to) {
      for (long entries = 0; to < own.length && entries < BATCH; to++) {
        entries += (long) height * columns.positions.get(job.blocks().column(own[to]).id()).length;
      }
      int[] some = Arrays.copyOfRange(own, from, to);
      Worst before = worst;
      worst = Arena.temporary(() -> among(t, some, before));
    }
    return worst;
  }

  private Worst among(Cluster t, int[] some, Worst before) {
    int[] x = rows.positions.get(t.id());
    int[] y =
        Arrays.stream(some)
            .mapToObj(b -> columns.positions.get(job.blocks().column(b).id()))
            .flatMapToInt(Arrays::stream)
            .toArray();
    Matrix all = job.entries().finiteBlock(x, y);
    Worst worst = before;
    int at = 0;
    for (int block : some) {
      Cluster s = job.blocks().column(block);
      Matrix right = columns.basis.get(s.id());
      Matrix misfit = all.columnRange(at, at + right.rows());
      double stretch = Math.sqrt((double) t.size() * s.size() / misfit.rows() / misfit.columns());
      double norm =
          matrix.isZero(block)
              ? stretch * dense.frobenius(misfit)
              : dense.frobenius(matrix.leaf(block));
      if (!matrix.isZero(block)) {
        dense.addProduct(
            -1, dense.times(rows.basis.get(t.id()), matrix.leaf(block)), right.transpose(), misfit);
      }
      double noise =
          job.noise() * Math.sqrt((double) t.size() * s.size())
              + ROUNDING * norm
              + 1e3 * Dense.NEGLIGIBLE;
      double error =
          Math.max(0, stretch * dense.frobenius(misfit) - noise) / Math.max(norm, Dense.NEGLIGIBLE);
      if (error > worst.error) {
        worst =
            new Worst(
                error,
                error > job.tolerance()
                    ? place(misfit, x, Arrays.copyOfRange(y, at / dense.width(), y.length))
                    : "");
      }
      at += right.rows();
    }
    return worst;
  }

  private String place(Matrix misfit, int[] x, int[] y) {
    double[] entries = misfit.toArray();
    int largest = CrossApproximation.largest(entries, entries.length);
    return job.entries()
        .place(
            x[largest % misfit.rows() / dense.width()], y[largest / misfit.rows() / dense.width()]);
  }
}
