package org.h2bem.core.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.h2bem.core.internal.basis.ClusterBasis;
import org.h2bem.core.internal.dense.Backends;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.matrix.Expansion;
import org.h2bem.core.internal.matrix.NestedMatrix;
import org.h2bem.core.internal.parallel.Slots;
import org.h2bem.core.internal.tree.Bisection;
import org.h2bem.core.internal.tree.BlockTree;
import org.h2bem.core.internal.tree.Cluster;
import org.h2bem.core.internal.tree.ClusterTree;

/**
 * Seeded random trees, bases and H²-matrices, and a dense product that shares no code with them.
 */
public final class RandomMatrices {
  public static final Dense DENSE = Backends.tuned();

  private final Random random;

  public RandomMatrices(long seed) {
    random = new Random(seed);
  }

  public Matrix matrix(int rows, int columns) {
    return Matrix.of(
        rows,
        columns,
        DoubleStream.generate(random::nextGaussian).limit((long) rows * columns).toArray());
  }

  /** Graded points on a line, so that leaves lie on very different levels. */
  public ClusterTree tree(int size, int leafSize) {
    double grading = 1 + 2 * random.nextDouble();
    double[] points = random.doubles(size).map(x -> Math.pow(x, grading)).toArray();
    return Bisection.of(1, points, points, leafSize);
  }

  /** Ranks from 0 to the given one. */
  public ClusterBasis basis(ClusterTree tree, int maxRank) {
    ClusterBasis basis = new ClusterBasis(tree);
    for (Cluster t : tree.clusters()) {
      int rows = t.isLeaf() ? t.size() : t.children().stream().mapToInt(basis::rank).sum();
      int rank = Math.min(rows, random.nextInt(12) == 0 ? 0 : 1 + random.nextInt(maxRank));
      basis.set(t, DENSE.lapack().svd(matrix(rows, rank)).left());
    }
    return basis;
  }

  /** Block norms spread over some decades, columns decay, and one block in eight is zero. */
  public NestedMatrix h2(ClusterTree rows, ClusterTree columns, double eta, double decades) {
    BlockTree blocks = BlockTree.of(rows, columns, BlockTree.admissibility(eta));
    ClusterBasis v = basis(rows, 8);
    ClusterBasis w = basis(columns, 8);
    Slots<Matrix> leaves = new Slots<>(blocks.size());
    for (int b : blocks.leaves().toArray()) {
      Cluster t = blocks.row(b);
      Cluster s = blocks.column(b);
      Matrix leaf =
          blocks.isAdmissible(b) ? matrix(v.rank(t), w.rank(s)) : matrix(t.size(), s.size());
      double norm = Math.pow(10, decades * (random.nextDouble() - 0.5));
      for (int j = 0; j < leaf.columns(); j++) {
        leaf.columnRange(j, j + 1).scale(norm * Math.pow(0.03, blocks.isAdmissible(b) ? j : 0));
      }
      int kind = blocks.size() == 1 ? 2 : random.nextInt(16);
      if (kind > 0) {
        leaves.set(b, leaf.scale(kind == 1 ? 0 : 1));
      }
    }
    return new NestedMatrix(blocks, v, w, leaves);
  }

  public static Matrix dense(NestedMatrix matrix) {
    return new Expansion(matrix, DENSE).dense(BlockTree.ROOT);
  }

  /** The schoolbook product. */
  public static Matrix times(Matrix a, Matrix b) {
    Matrix c = Matrix.zeros(a.rows(), b.columns());
    for (int j = 0; j < b.columns(); j++) {
      for (int p = 0; p < a.columns(); p++) {
        for (int i = 0; i < a.rows(); i++) {
          c.set(i, j, c.get(i, j) + a.get(i, p) * b.get(p, j));
        }
      }
    }
    return c;
  }

  public static Matrix minus(Matrix a, Matrix b) {
    assertEquals(List.of(a.rows(), a.columns()), List.of(b.rows(), b.columns()));
    double[] left = a.toArray();
    double[] right = b.toArray();
    Arrays.setAll(left, i -> left[i] - right[i]);
    return Matrix.of(a.rows(), a.columns(), left);
  }

  public static void assertClose(Matrix expected, Matrix actual) {
    double error = minus(expected, actual).maxAbs();
    assertTrue(error <= 1e-12 * Math.max(expected.maxAbs(), 1e-3), "off by " + error);
  }
}
