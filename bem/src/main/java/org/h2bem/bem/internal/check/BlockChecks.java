package org.h2bem.bem.internal.check;

import java.util.HashMap;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.h2bem.bem.internal.hca.GalerkinMatrix;
import org.h2bem.core.H2Matrix;
import org.h2bem.core.internal.compress.LowRank;
import org.h2bem.core.internal.cross.KernelCompression;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.matrix.Expansion;
import org.h2bem.core.internal.tree.BlockTree;
import org.h2bem.core.internal.tree.Cluster;
import org.h2bem.core.internal.tree.ClusterPair;

/**
 * Holds sampled blocks against dense ones that are integrated a hundred times more accurately.
 * Errors are relative to each block's spectral norm, and the worst counts.
 */
public final class BlockChecks {
  /** Larger blocks take too long to integrate whole. */
  private static final long MAX_ENTRIES = 300 * 300;

  private final GalerkinMatrix matrix;
  private final GalerkinMatrix reference;
  private final BlockTree blocks;
  private final double tolerance;
  private final Dense dense;
  private final int[] near;
  private final int[] far;
  private final Map<Integer, Matrix> exact = new HashMap<>();

  /** Takes up to {@code samples} near blocks, and as many far blocks of all sizes. */
  public BlockChecks(
      GalerkinMatrix matrix, GalerkinMatrix reference, double tolerance, Dense dense, int samples) {
    this.tolerance = tolerance;
    this.dense = dense.over(matrix.isComplex());
    this.matrix = matrix;
    this.reference = reference;
    blocks = matrix.blocks();
    int[] nearLeaves = blocks.leaves().filter(b -> !blocks.isAdmissible(b)).toArray();
    int[] farLeaves =
        blocks
            .leaves()
            .filter(b -> blocks.isAdmissible(b) && entries(b) <= MAX_ENTRIES * matrix.group())
            .toArray();
    near = spread(nearLeaves, samples);
    far = spread(farLeaves, samples);
  }

  private long entries(int block) {
    return (long) blocks.row(block).size() * blocks.column(block).size();
  }

  /** Blocks are numbered level by level, so cubing favours the few large ones. */
  static int[] spread(int[] all, int samples) {
    return all.length <= samples
        ? all
        : IntStream.range(0, samples)
            .map(k -> all[(int) (all.length * Math.pow((double) k / samples, 3))])
            .distinct()
            .toArray();
  }

  int[] far() {
    return far;
  }

  /** The error of the near blocks, which hold the singular integrals. */
  public double quadratureError() {
    return worst(near, b -> matrix.dense(blocks.row(b), blocks.column(b)));
  }

  /** The error of the far blocks before recompression. */
  public double crossError() {
    KernelCompression compression = matrix.compression();
    return worst(
        far,
        b -> {
          LowRank block =
              compression.approximate(new ClusterPair(blocks.row(b), blocks.column(b)), tolerance);
          return dense.times(block.left().toYield(), block.right().toYield().transpose());
        });
  }

  /** The error of the near and far blocks of the finished operator. */
  public double operatorError(H2Matrix operator) {
    Expansion expansion = new Expansion(operator.nested(), dense);
    return Math.max(worst(near, expansion::dense), worst(far, expansion::dense));
  }

  Matrix exact(int block) {
    return exact.computeIfAbsent(block, b -> reference.dense(blocks.row(b), blocks.column(b)));
  }

  private double worst(int[] sample, IntFunction<Matrix> approximation) {
    double worst = 0;
    for (int block : sample) {
      Matrix difference = approximation.apply(block);
      dense.add(-1, exact(block), difference);
      double error =
          dense.spectralNorm(difference) - rounding(blocks.row(block), blocks.column(block));
      worst = error > 0 ? Math.max(worst, error / dense.spectralNorm(exact(block))) : worst;
    }
    return worst;
  }

  /** The norm of a block whose entries are all rounding noise. */
  private double rounding(Cluster t, Cluster s) {
    double noise = matrix.noise(t, s);
    double areas =
        IntStream.range(t.start(), t.end()).mapToDouble(matrix::rowWeight).max().orElse(0)
            * IntStream.range(s.start(), s.end()).mapToDouble(matrix::columnWeight).max().orElse(0);
    return Double.isFinite(noise) ? noise * areas * Math.sqrt((double) t.size() * s.size()) : 0;
  }
}
