package org.h2bem.core.internal.skeleton;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import org.h2bem.core.internal.dense.Backends;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Lanes;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.skeleton.Partners.Part;
import org.h2bem.core.internal.tree.Cluster;

/**
 * Positions that stand for a cluster's far field. Those of one block stand together.
 *
 * @param shares how many positions each sample stands for
 * @param blocks the block of each sample
 */
record Samples(int[] positions, double[] shares, int[] blocks) {
  /**
   * A sample is the nearest of so many positions. With fewer, some blocks in a volume end at 2 ε.
   */
  private static final int DRAWS = 4;

  private static final Lanes LANES = Backends.lanes();

  /**
   * A seeded sample that is spread over each part. It prefers near points, on which the high
   * frequencies show that decide the rank.
   *
   * @param distance of a position from the cluster
   * @param width the rows that one position takes
   */
  static Samples draw(
      List<Part> parts,
      int[] counts,
      IntToDoubleFunction distance,
      int width,
      SplittableRandom random) {
    int total = Arrays.stream(counts).sum();
    Samples samples = new Samples(new int[total], new double[total], new int[total]);
    for (int p = 0, at = 0; p < counts.length; p++) {
      Cluster s = parts.get(p).cluster();
      double share = (double) s.size() / width / counts[p];
      for (int k = 0; k < counts[p]; k++, at++) {
        int from = s.start() / width + (int) (k * share);
        int length = (int) ((k + 1) * share) - (int) (k * share);
        samples.positions[at] = nearest(from, length, counts[p] > 1 ? DRAWS : 1, distance, random);
        samples.shares[at] = share;
        samples.blocks[at] = parts.get(p).block();
      }
    }
    return samples;
  }

  private static int nearest(
      int from, int length, int draws, IntToDoubleFunction distance, SplittableRandom random) {
    int first = random.nextInt(length);
    int best = from + first;
    if (length == 1 || draws == 1) {
      return best;
    }
    double least = distance.applyAsDouble(best);
    for (int turn = 1; turn < Math.min(length, draws); turn++) {
      int other = from + (first + turn * Math.max(1, length / draws)) % length;
      double gap = distance.applyAsDouble(other);
      best = gap < least ? other : best;
      least = Math.min(least, gap);
    }
    return best;
  }

  /** Runs of whole blocks, each with about so many samples. */
  List<Samples> batches(int most) {
    List<Samples> batches = new ArrayList<>();
    for (int from = 0, to; from < blocks.length; from = to) {
      to = endOfBlock(Math.min(blocks.length, from + most) - 1);
      batches.add(
          to - from == blocks.length
              ? this
              : new Samples(
                  Arrays.copyOfRange(positions, from, to),
                  Arrays.copyOfRange(shares, from, to),
                  Arrays.copyOfRange(blocks, from, to)));
    }
    return batches;
  }

  private int endOfBlock(int sample) {
    int end = sample + 1;
    while (end < blocks.length && blocks[end] == blocks[sample]) {
      end++;
    }
    return end;
  }

  /**
   * Scales entries in place, so that each block has about the Frobenius norm 1. An absolute error
   * is then relative for every block.
   *
   * @param entries with a row for each sample and a column for each candidate; not transposed
   * @param weights of the candidates: how large a part of the cluster each stands for
   * @param least a block counts as if its entries were at least so large
   * @return false if some entry may not be finite
   */
  boolean normalise(Matrix entries, double[] weights, double least, Dense dense) {
    Matrix parts = entries.stored();
    double[] data = parts.data();
    int n = parts.rows();
    double[] squares = new double[n];
    for (int j = 0; j < weights.length; j++) {
      LANES.addProducts(
          weights[j] * weights[j], data, parts.index(0, j), data, parts.index(0, j), squares, 0, n);
    }
    double[] factors =
        factors(
            parts,
            squares,
            least * Math.sqrt(Arrays.stream(weights).map(weight -> weight * weight).sum()),
            dense);
    // Each column is scaled in a copy, since the vector loop takes whole padded arrays.
    double[] column = new double[factors.length];
    for (int j = 0; j < weights.length; j++) {
      System.arraycopy(data, parts.index(0, j), column, 0, n);
      LANES.multiply(column, factors, column, n);
      System.arraycopy(column, 0, data, parts.index(0, j), n);
    }
    return Double.isFinite(Arrays.stream(squares).sum());
  }

  /** For each row, the root of its share over its block's norm. */
  private double[] factors(Matrix parts, double[] squares, double leastRow, Dense dense) {
    int width = dense.width();
    double[] factors = new double[Matrix.paddedLength(squares.length)];
    for (int first = 0, end; first < blocks.length; first = end) {
      end = endOfBlock(first);
      double square = 0;
      double columns = 0;
      for (int k = width * first; k < width * end; k++) {
        columns += shares[k / width] / width;
        square += shares[k / width] * squares[k];
      }
      // Squares that underflow or overflow give way to a norm that is scaled as it is summed.
      double norm =
          square > Dense.NEGLIGIBLE && square < 1 / Dense.NEGLIGIBLE
              ? Math.sqrt(square)
              : dense.frobenius(parts.rowRange(width * first, width * end));
      norm = Math.max(norm, leastRow * Math.sqrt(columns));
      for (int k = width * first; k < width * end && norm > Dense.NEGLIGIBLE; k++) {
        factors[k] = Math.sqrt(shares[k / width]) / norm;
      }
    }
    return factors;
  }
}
