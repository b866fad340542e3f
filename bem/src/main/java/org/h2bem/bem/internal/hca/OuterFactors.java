package org.h2bem.bem.internal.hca;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.h2bem.core.internal.cross.KernelMatrix;
import org.h2bem.core.internal.dense.Arena;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.GramFactor;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.dense.PivotedQr;
import org.h2bem.core.internal.tree.Cluster;

/**
 * A far block as U Vᵀ, with U = A L and V = B R, where A and B are the integrals of a {@link
 * Skeleton}'s outer factors over the triangles.
 *
 * <p>The skeleton serves two whole boxes, and has two or three times the rank that the triangles
 * need. In a large block, a sample of the triangles shows the combinations that matter, and only
 * those are formed. The block's own check comes afterwards.
 */
final class OuterFactors {
  /** The triangles in a sample, for each pivot. */
  private static final int SAMPLES_PER_PIVOT = 6;

  /** Sampling pays where a block has this many times the triangles of its samples. */
  private static final int SAMPLING_FROM = 4;

  /** The share of the tolerance that the samples may lose. */
  private static final double SAMPLE_SHARE = 0.01;

  /** Below this tolerance, the rounding errors of a Gram matrix would show. */
  private static final double SAMPLED_FROM = 1e-7;

  /** Triangles that are integrated at a time, so that A stays in the cache. */
  private static final int STRIP = 240;

  private OuterFactors() {}

  /**
   * A or B.
   *
   * @param triangles the cluster
   * @param group the rows of each triangle
   * @param integrals the rows for a slice of the cluster
   * @param inner L or R
   */
  record Side(Cluster triangles, int group, Function<Cluster, Matrix> integrals, Matrix inner) {
    private Matrix sample(int count) {
      int size = triangles.size();
      int taken = Math.min(count, size);
      List<Matrix> rows = new ArrayList<>();
      for (int k = 0; k < taken; k++) {
        int i = triangles.start() + (int) ((k + 0.5) * size / taken);
        rows.add(integrals.apply(triangles.slice(i, i + 1)));
      }
      return Matrix.stack(rows);
    }

    private Matrix times(Matrix factor, Dense dense) {
      Matrix product = dense.zeros(group * triangles.size(), factor.columns());
      for (int from = 0; from < triangles.size(); from += STRIP) {
        int to = Math.min(triangles.size(), from + STRIP);
        Cluster strip = triangles.slice(triangles.start() + from, triangles.start() + to);
        Matrix out = product.rowRange(group * from, group * to);
        Arena.temporary(() -> dense.addProduct(integrals.apply(strip), factor, out));
      }
      return product;
    }
  }

  /** Without sampling if the tolerance is 0. */
  static KernelMatrix.Factors of(Side a, Side b, double tolerance, Dense dense) {
    Matrix left = a.inner;
    Matrix right = b.inner;
    int count = SAMPLES_PER_PIVOT * left.columns();
    if (tolerance >= SAMPLED_FROM
        && a.triangles.size() + b.triangles.size() >= SAMPLING_FROM * 2 * count) {
      Matrix u = dense.times(a.sample(count), left);
      Matrix v = dense.times(b.sample(count), right);
      double size = dense.frobenius(v);
      if (size > 0 && Double.isFinite(size + dense.frobenius(u))) {
        // With T Tᵀ = VᵀV, U Vᵀ = (U T)(V T⁻ᵀ)ᵀ has an isometric right factor, and U T ≈ U T W Wᵀ.
        GramFactor gram = GramFactor.of(dense, v.scale(1 / size));
        Matrix rows = dense.times(u, gram.factor()).transpose().paddedCopy();
        Matrix w = PivotedQr.of(dense, rows, SAMPLE_SHARE * tolerance, 0).q();
        left = dense.times(left, dense.times(gram.factor(), w));
        right = dense.times(right, dense.times(gram.inverse().transpose(), w));
      }
    }
    return new KernelMatrix.Factors(a.times(left, dense), b.times(right, dense));
  }

  /**
   * U Vᵀ with an isometric U, where little of the tolerance is lost; unchanged for the tolerance 0.
   */
  static KernelMatrix.Factors truncated(Matrix u, Matrix v, double tolerance, Dense dense) {
    double size = dense.frobenius(v);
    if (tolerance < SAMPLED_FROM || !Double.isFinite(size)) {
      return new KernelMatrix.Factors(u, v);
    }
    Matrix condensed =
        size == 0
            ? dense.padded(u.rows(), 0)
            : dense.times(u, GramFactor.of(dense, v.copy().scale(1 / size)).factor()).paddedCopy();
    Matrix q = PivotedQr.of(dense, condensed, SAMPLE_SHARE * tolerance, 0).q();
    return new KernelMatrix.Factors(q, dense.times(v, dense.times(u.transpose(), q)));
  }
}
