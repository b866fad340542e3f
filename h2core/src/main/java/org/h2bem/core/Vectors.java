package org.h2bem.core;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.matrix.Expansion;
import org.h2bem.core.internal.matrix.NestedMatrix;
import org.h2bem.core.internal.tree.BlockTree;
import org.h2bem.core.internal.tree.ClusterTree;

/**
 * Between the caller's vectors and the stored ones. A complex matrix acts as its real form, in
 * which an entry a + ib is the block ((a, −b), (b, a)), and a vector has real and imaginary parts
 * in turn.
 */
final class Vectors {
  private Vectors() {}

  /** One vector in each row, in the order of the tree. */
  static Matrix inTreeOrder(double[][] vectors, ClusterTree tree) {
    Matrix rows = Matrix.zeros(vectors.length, tree.size());
    double[] data = rows.data();
    for (int v = 0; v < vectors.length; v++) {
      double[] vector = vectors[v];
      for (int j = 0, at = rows.index(v, 0); j < tree.size(); j++, at += vectors.length) {
        data[at] = vector[tree.index(j)];
      }
    }
    return rows;
  }

  static double[][] inCallersOrder(Matrix rows, ClusterTree tree) {
    double[][] vectors = new double[rows.rows()][tree.size()];
    double[] data = rows.data();
    int stride = rows.columnStride();
    for (int v = 0; v < vectors.length; v++) {
      double[] vector = vectors[v];
      for (int j = 0, at = rows.index(v, 0); j < tree.size(); j++, at += stride) {
        vector[tree.index(j)] = data[at];
      }
    }
    return vectors;
  }

  /** The vectors themselves, if they suit a real matrix with this many columns. */
  static double[][] stored(double[][] vectors, int length, boolean complexMatrix) {
    if (complexMatrix) {
      throw new IllegalStateException(
          "the matrix is complex, so the result is too; pass a ComplexVector");
    }
    for (int v = 0; v < vectors.length; v++) {
      requireLength(v, vectors[v].length, length);
    }
    return vectors;
  }

  /** In the real form for a complex matrix; for a real one, each part is a vector of its own. */
  static double[][] stored(ComplexVector[] vectors, int length, boolean complexMatrix) {
    List<double[]> stored = new ArrayList<>();
    for (int v = 0; v < vectors.length; v++) {
      ComplexVector z = vectors[v];
      requireLength(v, z.size(), length);
      stored.addAll(complexMatrix ? List.of(z.interleaved()) : List.of(z.real(), z.imag()));
    }
    return stored.toArray(double[][]::new);
  }

  /** Their images under a linear map of stored vectors, which is spared the parts that are zero. */
  static ComplexVector[] mapped(
      ComplexVector[] vectors, int length, boolean complexMatrix, UnaryOperator<double[][]> map) {
    double[][] stored = stored(vectors, length, complexMatrix);
    int[] taken =
        IntStream.range(0, stored.length)
            .filter(v -> complexMatrix || v % 2 == 0 || !isZero(stored[v]))
            .toArray();
    double[][] images =
        map.apply(Arrays.stream(taken).mapToObj(v -> stored[v]).toArray(double[][]::new));
    Arrays.setAll(
        stored,
        v -> {
          int at = Arrays.binarySearch(taken, v);
          return at >= 0 ? images[at] : new double[images[0].length];
        });
    return complex(stored, complexMatrix);
  }

  static ComplexVector[] complex(double[][] stored, boolean complexMatrix) {
    return complexMatrix
        ? Arrays.stream(stored).map(ComplexVector::ofInterleaved).toArray(ComplexVector[]::new)
        : IntStream.range(0, stored.length / 2)
            .mapToObj(v -> new ComplexVector(stored[2 * v], stored[2 * v + 1]))
            .toArray(ComplexVector[]::new);
  }

  private static boolean isZero(double[] vector) {
    for (double entry : vector) {
      if (entry != 0) {
        return false;
      }
    }
    return true;
  }

  static void requireLength(int vector, int length, int wanted) {
    if (length != wanted) {
      throw new IllegalArgumentException(
          "vector "
              + vector
              + " has "
              + length
              + " entries, but the matrix has "
              + wanted
              + " columns");
    }
  }

  static double[][] requireFinite(double[][] vectors) {
    for (int v = 0; v < vectors.length; v++) {
      for (double entry : vectors[v]) {
        if (!Double.isFinite(entry)) {
          throw new IllegalArgumentException("vector " + v + " holds " + entry);
        }
      }
    }
    return vectors;
  }

  /**
   * A vector for the rows of a tree, in its order; for a complex matrix, with both parts in turn.
   */
  static double[] alongTree(ComplexVector entries, ClusterTree tree, boolean complex, String name) {
    int wanted = tree.size() / (complex ? 2 : 1);
    if (entries.size() != wanted) {
      throw new IllegalArgumentException(
          name + " has " + entries.size() + " entries, but the matrix needs " + wanted);
    }
    double[] stored = complex ? entries.interleaved() : entries.real();
    requireFinite(new double[][] {stored});
    return IntStream.range(0, tree.size()).mapToDouble(i -> stored[tree.index(i)]).toArray();
  }

  /** The position of each of the caller's indices in a tree. */
  static int[] positions(ClusterTree tree) {
    int[] positions = new int[tree.size()];
    IntStream.range(0, positions.length).forEach(p -> positions[tree.index(p)] = p);
    return positions;
  }

  /** The rows of a stored matrix in the caller's order; of a real form, every second one. */
  static double[][] rows(NestedMatrix matrix, int step, Dense dense) {
    if ((long) matrix.rows() * matrix.columns() > Integer.MAX_VALUE - 2 * Matrix.PADDING) {
      throw new IllegalStateException("a dense matrix can hold at most 2^31 numbers");
    }
    BlockTree blocks = matrix.blocks();
    Matrix transposed = new Expansion(matrix.transpose(), dense).dense(BlockTree.ROOT);
    double[][] entries = new double[matrix.rows() / step][matrix.columns()];
    for (int i = 0; i < matrix.rows(); i += step) {
      double[] row = entries[blocks.rowTree().index(i) / step];
      for (int j = 0; j < row.length; j++) {
        // The first row of a + ib is (a, −b).
        row[blocks.columnTree().index(j)] =
            j % step == 0 ? transposed.get(j, i) : -transposed.get(j, i);
      }
    }
    return entries;
  }

  /** An operator on stored vectors. A real one takes two of them as the parts of one. */
  static UnaryOperator<double[][]> onStored(LinearOperator a, boolean complex) {
    return x -> {
      double[][] paired = Arrays.copyOf(x, complex ? x.length : x.length + x.length % 2);
      Arrays.fill(paired, x.length, paired.length, new double[a.columns()]);
      return Arrays.copyOf(stored(a.apply(complex(paired, complex)), a.rows(), complex), x.length);
    };
  }
}
