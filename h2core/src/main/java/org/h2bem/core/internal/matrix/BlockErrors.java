package org.h2bem.core.internal.matrix;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.dense.PivotedQr;
import org.h2bem.core.internal.parallel.Phase;
import org.h2bem.core.internal.parallel.Workers;
import org.h2bem.core.internal.tree.BlockTree;
import org.h2bem.core.internal.tree.Cluster;

/**
 * Holds every leaf b of Z against the dense product: ‖(XY − Z)|b‖₂ / ‖(XY)|b‖₂.
 *
 * <p>Rounding alone changes a block (t, r) by a few units in the last place of ‖X|t×J‖ ‖Y|J×r‖,
 * here as in the product under test. That much is taken off the error first; it matters only where
 * the terms of a block cancel.
 */
public final class BlockErrors {
  /** The allowance for rounding, in units in the last place. */
  private static final double ROUNDING_ULPS = 16;

  /** Larger blocks are reduced by a pivoted QR before their SVD. */
  private static final int DIRECT_SVD_SIZE = 40;

  private static final int STRIP = 48;

  /** About the dense product's share of the time. */
  private static final double PRODUCT_SHARE = 0.4;

  private BlockErrors() {}

  /** The relative error by block number; 0 for blocks that are not leaves. */
  public static double[] of(
      NestedMatrix x, NestedMatrix y, NestedMatrix z, Dense dense, Workers workers) {
    try (Phase phase = workers.phase("verifying against the dense product", 1)) {
      return of(x, y, z, dense, workers, phase);
    }
  }

  private static double[] of(
      NestedMatrix x, NestedMatrix y, NestedMatrix z, Dense dense, Workers workers, Phase phase) {
    double[] rowSquares = squares(new Expansion(x.transpose(), dense).dense(BlockTree.ROOT), dense);
    Matrix right = new Expansion(y, dense).dense(BlockTree.ROOT);
    double[] columnSquares = squares(right, dense);
    Matrix product = product(x, right, dense, workers, phase);
    Expansion result = new Expansion(z, dense);
    BlockTree blocks = z.blocks();
    double[] errors = new double[blocks.size()];
    int[] leaves = blocks.leaves().toArray();
    workers.forEach(
        leaves.length,
        leaf -> {
          Cluster t = blocks.row(leaves[leaf]);
          Cluster r = blocks.column(leaves[leaf]);
          Matrix exact = product.rowRange(t.start(), t.end()).columnRange(r.start(), r.end());
          Matrix difference = result.dense(leaves[leaf]);
          dense.add(-1, exact, difference);
          double rounding =
              ROUNDING_ULPS * Dense.ULP * norm(rowSquares, t) * norm(columnSquares, r);
          if (!(dense.frobenius(difference) <= rounding)) {
            double error = Math.max(0, spectralNorm(difference, true, dense) - rounding);
            errors[leaves[leaf]] = error == 0 ? 0 : error / spectralNorm(exact, false, dense);
          }
          phase.advance((1 - PRODUCT_SHARE) * exact.entries() / product.entries());
        });
    return errors;
  }

  /** An upper or a lower bound, within 1 % of the norm. */
  private static double spectralNorm(Matrix a, boolean upper, Dense dense) {
    if (Math.min(a.rows(), a.columns()) <= DIRECT_SVD_SIZE) {
      return dense.spectralNorm(a);
    }
    PivotedQr qr = PivotedQr.of(dense, a.paddedCopy(), 0.1, 0);
    return Math.hypot(dense.spectralNorm(qr.r()), upper ? qr.error() : 0);
  }

  /** X times each column of the dense Y, without any truncation. A square X overwrites Y. */
  private static Matrix product(
      NestedMatrix x, Matrix right, Dense dense, Workers workers, Phase phase) {
    Matrix product = x.rows() == right.rows() ? right : Matrix.zeros(x.rows(), right.columns());
    workers.forEach(
        (right.columns() + STRIP - 1) / STRIP,
        strip -> {
          int from = strip * STRIP;
          int to = Math.min(right.columns(), from + STRIP);
          product
              .columnRange(from, to)
              .assign(
                  VectorProduct.of(
                          x, right.columnRange(from, to).transpose(), dense, new Workers(1))
                      .transpose());
          phase.advance(PRODUCT_SHARE * (to - from) / right.columns());
        });
    return product;
  }

  private static double[] squares(Matrix a, Dense dense) {
    return IntStream.range(0, a.columns())
        .mapToDouble(j -> Math.pow(dense.frobenius(a.columnRange(j, j + 1)), 2))
        .toArray();
  }

  private static double norm(double[] squares, Cluster cluster) {
    return Math.sqrt(Arrays.stream(squares, cluster.start(), cluster.end()).sum());
  }
}
