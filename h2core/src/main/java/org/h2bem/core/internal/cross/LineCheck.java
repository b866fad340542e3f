package org.h2bem.core.internal.cross;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.matrix.NestedMatrix;
import org.h2bem.core.internal.matrix.VectorProduct;
import org.h2bem.core.internal.parallel.Phase;
import org.h2bem.core.internal.parallel.Workers;
import org.h2bem.core.internal.tree.Cluster;
import org.h2bem.core.internal.tree.ClusterTree;

/**
 * The final check of a compressed kernel matrix: seeded whole rows and columns, computed afresh,
 * give an estimate of its relative error in the Frobenius norm.
 */
final class LineCheck {
  private static final int PIECE_SIZE = 256;

  private final CheckedMatrix.Source matrix;
  private final NestedMatrix compressed;
  private final Dense dense;
  private final Workers workers;

  private LineCheck(
      CheckedMatrix.Source matrix, NestedMatrix compressed, Dense dense, Workers workers) {
    this.matrix = matrix;
    this.compressed = compressed;
    this.dense = dense;
    this.workers = workers;
  }

  static double error(
      CheckedMatrix.Source matrix, NestedMatrix compressed, Dense dense, Workers workers) {
    LineCheck check = new LineCheck(matrix, compressed, dense, workers);
    try (Phase phase = workers.phase("checking the assembly", 2)) {
      double error = Math.max(check.estimate(true, phase), check.estimate(false, phase));
      return error <= Dense.NEGLIGIBLE
          ? 0
          : error / compressed.frobenius(dense) / Math.sqrt(matrix.isComplex() ? 2 : 1);
    }
  }

  /** The Frobenius norm of the error, extrapolated from rows or from columns. */
  private double estimate(boolean rows, Phase phase) {
    NestedMatrix view = rows ? compressed.transpose() : compressed;
    ClusterTree across = view.blocks().columnTree();
    int count = Math.min(matrix.checkedLines(), across.size());
    SplittableRandom random = new SplittableRandom(rows ? 1 : 2);
    int[] lines =
        IntStream.range(0, count)
            .map(
                k ->
                    random.nextInt(
                        (int) ((long) k * across.size() / count),
                        (int) ((k + 1L) * across.size() / count)))
            .toArray();
    int width = matrix.run(rows) > matrix.group() ? matrix.run(rows) : 1;
    Matrix units = Matrix.zeros(count * width, across.size());
    for (int k = 0; k < count * width; k++) {
      lines[k / width] -= lines[k / width] % width;
      units.set(k, lines[k / width] + k % width, 1);
    }
    Matrix stored = VectorProduct.of(view, units, dense, workers);
    List<Cluster> pieces = view.blocks().rowTree().pieces(PIECE_SIZE);
    double[] errors = new double[count * pieces.size()];
    workers.forEach(
        errors.length,
        job -> {
          int k = job / pieces.size();
          Cluster line = across.leafOf(lines[k]).slice(lines[k], lines[k] + width);
          Cluster piece = pieces.get(job % pieces.size());
          Matrix difference =
              rows ? matrix.reference(line, piece).transpose() : matrix.reference(piece, line);
          for (int i = 0, other = piece.start(); other < piece.end(); i++, other++) {
            double noise =
                rows ? matrix.entryNoise(lines[k], other) : matrix.entryNoise(other, lines[k]);
            for (int w = 0; w < width; w++) {
              difference.set(
                  i,
                  w,
                  Math.max(
                      0,
                      Math.abs(difference.get(i, w) - stored.get(k * width + w, other)) - noise));
            }
          }
          errors[job] = dense.frobenius(difference);
          phase.advance(1.0 / errors.length);
        });
    return dense.frobenius(Matrix.of(errors.length, 1, errors))
        * Math.sqrt((double) across.size() / count / width);
  }
}
