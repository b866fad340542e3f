package org.h2bem.core.internal.skeleton;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.h2bem.core.internal.dense.Arena;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.tree.BlockTree;
import org.h2bem.core.internal.tree.Box;
import org.h2bem.core.internal.tree.Cluster;
import org.h2bem.core.internal.tree.ClusterTree;

/** The entries of a source by the positions of its trees, with the words for its faults. */
public final class OrderedEntries {
  private final EntrySource source;
  private final BlockTree tree;
  private final EntrySource.Blocks blocks;
  private final Dense dense;
  private final double[][] rowPoints;
  private final double[][] columnPoints;

  public OrderedEntries(EntrySource source, BlockTree tree, Dense dense) {
    this.source = source;
    this.tree = tree;
    this.dense = dense;
    int[] rowOrder = order(tree.rowTree(), source.rowPoints());
    int[] columnOrder = order(tree.columnTree(), source.columnPoints());
    blocks = source.ordering().of(rowOrder, columnOrder);
    rowPoints = EntrySource.ordered(source.rowPoints(), rowOrder);
    columnPoints =
        tree.rowTree() == tree.columnTree()
            ? rowPoints
            : EntrySource.ordered(source.columnPoints(), columnOrder);
  }

  private static int[] order(ClusterTree tree, double[][] points) {
    int each = tree.size() / points.length;
    return IntStream.range(0, points.length).map(p -> tree.index(each * p) / each).toArray();
  }

  /** The positions of a cluster, a complex unknown as one. */
  public int[] positions(Cluster t) {
    return IntStream.range(t.start() / dense.width(), t.end() / dense.width()).toArray();
  }

  /** Not yet known to be finite. */
  Matrix block(int[] rows, int[] columns) {
    return rows.length == 0 || columns.length == 0
        ? dense.zeros(dense.width() * rows.length, dense.width() * columns.length)
        : blocks.of(rows, columns);
  }

  public Matrix finiteBlock(int[] rows, int[] columns) {
    Matrix block = block(rows, columns);
    if (!Double.isFinite(dense.frobenius(block))) {
      throw notFinite(block, rows, columns);
    }
    return block;
  }

  /** Names the first entry of a block that is NaN or infinite. */
  private ArithmeticException notFinite(Matrix block, int[] rows, int[] columns) {
    for (int j = 0; j < block.columns(); j++) {
      for (int i = 0; i < block.rows(); i++) {
        if (!Double.isFinite(block.get(i, j))) {
          return new NotFiniteException(
              (isKernel() ? "the kernel is " : "the entry is ")
                  + block.get(i, j)
                  + " at "
                  + place(rows[i / dense.width()], columns[j / dense.width()]),
              Arrays.equals(
                  point(true, rows[i / dense.width()]), point(false, columns[j / dense.width()])));
        }
      }
    }
    return new ArithmeticException("the entries are too large to compute with");
  }

  boolean isKernel() {
    return source.nature().compareTo(EntrySource.Nature.KERNEL) <= 0;
  }

  private int index(boolean row, int position) {
    return (row ? tree.rowTree() : tree.columnTree()).index(dense.width() * position)
        / dense.width();
  }

  double[] point(boolean row, int position) {
    return row
        ? rowPoints[position / source.shape().rowsEach()]
        : columnPoints[position / source.shape().columnsEach()];
  }

  /** An entry in the caller's terms. */
  String place(int row, int column) {
    return isKernel()
        ? "x = "
            + Arrays.toString(point(true, row))
            + ", y = "
            + Arrays.toString(point(false, column))
        : "row " + index(true, row) + ", column " + index(false, column);
  }

  /** The row or column of a cluster that is about the nearest to a point. */
  int nearest(boolean row, Cluster cluster, double[] point) {
    Cluster leaf = cluster;
    while (!leaf.isLeaf()) {
      leaf =
          leaf.part(
              leaf.part(0).box().distance(point, 0) <= leaf.part(1).box().distance(point, 0)
                  ? 0
                  : 1);
    }
    Box at = new Box(point, point);
    return leaf.minimise(position -> at.distance(point(row, position / dense.width()), 0))
        / dense.width();
  }

  /** The size of the entry between about the nearest points of two clusters. */
  double nearestEntry(Cluster t, Cluster s) {
    int column =
        nearest(false, s, point(true, nearest(true, t, point(false, s.start() / dense.width()))));
    return finiteBlock(new int[] {nearest(true, t, point(false, column))}, new int[] {column})
        .maxAbs();
  }

  /**
   * Scattered entries of the real form. They are taken from small blocks, one for each run of them.
   */
  double[] pairs(int[] rows, int[] columns) {
    int width = dense.width();
    double[] entries = new double[rows.length];
    for (int start = 0; start < rows.length; start += blocks.run()) {
      int from = start;
      int to = Math.min(rows.length, from + blocks.run());
      Arena.temporary(
          () -> {
            int[] x = new int[to - from];
            int[] y = new int[to - from];
            Arrays.setAll(x, k -> rows[from + k] / width);
            Arrays.setAll(y, k -> columns[from + k] / width);
            Matrix block = finiteBlock(x, y);
            for (int k = from; k < to; k++) {
              entries[k] =
                  block.get(
                      width * (k - from) + rows[k] % width,
                      width * (k - from) + columns[k] % width);
            }
          });
    }
    return entries;
  }
}
