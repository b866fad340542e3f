package org.h2bem.core.internal.compress;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.IntToDoubleFunction;
import org.h2bem.core.internal.basis.ClusterBasis;
import org.h2bem.core.internal.basis.Frame;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.matrix.NestedMatrix;
import org.h2bem.core.internal.parallel.Workers;
import org.h2bem.core.internal.tree.BlockTree;
import org.h2bem.core.internal.tree.Cluster;

/**
 * Builds an H²-matrix from a kernel matrix. A cross approximation is accepted only if sampled
 * entries confirm it. Otherwise it is tried with more effort, and then the block is split, in the
 * end down to dense blocks.
 */
public final class KernelCompression implements BlockSource<KernelCompression.Pair> {
  private static final int EFFORTS = 3;
  private static final int RANDOM_SAMPLES = 16;

  /** Blocks with at most this many entries are cheaper to compute whole. */
  private static int DENSE_ENTRIES = Integer.getInteger("dentries", 4096);

  /** The shares of the tolerance for the sampled error and for one truncation. */
  private static final double SAMPLED_SHARE = 0.15;

  private static final double TRUNCATION_SHARE = 0.05;

  /** The sampled error counts this many times, since it is an estimate. */
  private static final double SAMPLING_MARGIN = 2;

  public static final LongAdder[] DBG = {
    new LongAdder(),
    new LongAdder(),
    new LongAdder(),
    new LongAdder(),
    new LongAdder(),
    new LongAdder()
  };

  private final BlockTree blocks;
  private final KernelMatrix matrix;
  private final double tolerance;
  private final Frame rows;
  private final Frame columns;

  /** A row and a column cluster. */
  public record Pair(Cluster t, Cluster s) {}

  public KernelCompression(BlockTree blocks, KernelMatrix matrix, double tolerance, Dense dense) {
    this.blocks = blocks;
    this.matrix = matrix;
    this.tolerance = tolerance;
    rows = new Frame(new ClusterBasis(blocks.rowTree()), dense);
    columns = new Frame(new ClusterBasis(blocks.columnTree()), dense);
  }

  public NestedMatrix compress(Workers workers) {
    return Recompression.of(blocks, this, tolerance, rows.dense(), workers).matrix();
  }

  @Override
  public Pair root() {
    return new Pair(blocks.rowTree().root(), blocks.columnTree().root());
  }

  @Override
  public List<Pair> split(Pair block) {
    List<Pair> children = new ArrayList<>();
    for (int c = 0; c < block.t.parts() * block.s.parts(); c++) {
      children.add(new Pair(block.t.part(c / block.s.parts()), block.s.part(c % block.s.parts())));
    }
    return children;
  }

  @Override
  public Matrix nearfield(Pair block) {
    return matrix.dense(block.t, block.s);
  }

  @Override
  public CondensedBlock farfield(Pair block) {
    for (double accuracy = tolerance; ; accuracy /= 8) {
      CondensedBlock condensed = CondensedBlock.of(approximate(block, accuracy));
      if (condensed.leavesRoomWithin(tolerance) || accuracy < Dense.ULP) {
        return condensed;
      }
      DBG[5].increment();
    }
  }

  /** A low-rank approximation of an admissible block, with its estimated error. */
  public LowRank approximate(Pair block, double accuracy) {
    Cluster t = block.t;
    Cluster s = block.s;
    double truncation = TRUNCATION_SHARE * accuracy;
    boolean small = (long) t.size() * s.size() <= DENSE_ENTRIES;
    for (int effort = 0; effort < EFFORTS && !small; effort++) {
      KernelMatrix.Factors factors = matrix.cross(t, s, accuracy, effort);
      DBG[effort].increment();
      if (factors == null) {
        break;
      }
      DBG[4].add(factors.left().columns());
      LowRank result =
          LowRank.ofFactors(rows, t, columns, s, factors.left(), factors.right(), truncation);
      double error = sampledError(t, s, factors);
      if (error <= SAMPLED_SHARE * accuracy * rows.dense().frobenius(result.right().toYield())) {
        return result.plusError(SAMPLING_MARGIN * error);
      }
    }
    if (small || (t.isLeaf() && s.isLeaf())) {
      return LowRank.ofDense(rows, t, columns, s, matrix.dense(t, s), truncation);
    }
    DBG[3].increment();
    List<LowRank> children =
        split(block).stream().map(child -> approximate(child, accuracy)).toList();
    return LowRank.agglomerate(t, s, children, truncation);
  }

  /**
   * The Frobenius norm of the error beyond the noise, estimated from random entries, from entries
   * in the nearest row and column, and from the entry where these meet: a kernel is hardest there.
   */
  private double sampledError(Cluster t, Cluster s, KernelMatrix.Factors factors) {
    SplittableRandom random = new SplittableRandom(31L * t.id() + s.id());
    int row = matrix.nearestRow(t, s);
    int column = matrix.nearestColumn(t, s);
    double noise = matrix.noise(t, s);
    double[] anywhere = new double[RANDOM_SAMPLES];
    double[] inRow = new double[RANDOM_SAMPLES / 4];
    double[] inColumn = new double[RANDOM_SAMPLES / 4];
    Pair block = new Pair(t, s);
    Arrays.setAll(
        anywhere, k -> deviation(block, factors, pick(random, t), pick(random, s), noise));
    Arrays.setAll(inRow, k -> deviation(block, factors, row, pick(random, s), noise));
    Arrays.setAll(inColumn, k -> deviation(block, factors, pick(random, t), column, noise));
    double rowWeights = norm(t, matrix::rowWeight);
    double columnWeights = norm(s, matrix::columnWeight);
    return rootMeanSquare(anywhere) * rowWeights * columnWeights
        + rootMeanSquare(inRow) * matrix.rowWeight(row) * columnWeights
        + rootMeanSquare(inColumn) * rowWeights * matrix.columnWeight(column)
        + deviation(block, factors, row, column, noise)
            * matrix.rowWeight(row)
            * matrix.columnWeight(column);
  }

  private double deviation(
      Pair block, KernelMatrix.Factors factors, int row, int column, double noise) {
    double difference = matrix.entry(row, column);
    for (int k = 0; k < factors.left().columns(); k++) {
      difference -=
          factors.left().get(row - block.t.start(), k)
              * factors.right().get(column - block.s.start(), k);
    }
    return Math.max(
        0, Math.abs(difference) / matrix.rowWeight(row) / matrix.columnWeight(column) - noise);
  }

  private static int pick(SplittableRandom random, Cluster cluster) {
    return random.nextInt(cluster.start(), cluster.end());
  }

  private static double norm(Cluster cluster, IntToDoubleFunction weight) {
    double squares = 0;
    for (int i = cluster.start(); i < cluster.end(); i++) {
      squares += weight.applyAsDouble(i) * weight.applyAsDouble(i);
    }
    return Math.sqrt(squares);
  }

  private double rootMeanSquare(double[] values) {
    return rows.dense().frobenius(Matrix.of(values.length, 1, values)) / Math.sqrt(values.length);
  }
}
