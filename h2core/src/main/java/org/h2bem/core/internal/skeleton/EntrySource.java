package org.h2bem.core.internal.skeleton;

import java.util.Arrays;
import java.util.function.BiPredicate;
import org.h2bem.core.Entries;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.dense.RealForm;
import org.h2bem.core.internal.tree.Bisection;
import org.h2bem.core.internal.tree.BlockTree;
import org.h2bem.core.internal.tree.Cluster;
import org.h2bem.core.internal.tree.ClusterTree;

/**
 * A matrix whose rows and columns belong to points, and whose entries come a block at a time.
 *
 * @param ordering makes the blocks once the clusters have put the points in order
 */
public record EntrySource(
    double[][] rowPoints, double[][] columnPoints, Shape shape, Nature nature, Ordering ordering) {
  /** With the rows, and the columns, that one point has; they are neighbours. */
  public record Shape(int rowsEach, int columnsEach, boolean complex, boolean symmetric) {}

  /** What is known of the entries, which decides how many are checked. */
  public enum Nature {
    /** A function of the distance. Whatever is rough in it shows in many rows. */
    RADIAL,
    /** A function of the two points, which may have an island anywhere. */
    KERNEL,
    /** Any numbers: those of equal points may differ, and small ones may be rounding noise. */
    ENTRIES,
    /** The same in memory, where looking at all of them is cheap. */
    STORED
  }

  /** From the caller's point at each position of the two trees. */
  public interface Ordering {
    Blocks of(int[] rowOrder, int[] columnOrder);
  }

  /** Rows and columns are counted in the order of the trees, a complex one as one. */
  public interface Blocks {
    /** A new matrix, which may be a transposed view. It may lie in the {@link Arena}. */
    Matrix of(int[] rows, int[] columns);

    /** A square block with so many rows costs not much more than a single entry. */
    default int run() {
      return 6;
    }
  }

  /** For a caller's entries, of which each point has an equal share. */
  public static EntrySource of(
      Entries entries, int rows, int columns, double[][] rowPoints, double[][] columnPoints) {
    Shape shape =
        new Shape(
            each(rows, rowPoints, "rows"),
            each(columns, columnPoints, "columns"),
            entries.isComplex(),
            entries.isSymmetric());
    if (shape.symmetric && (rows != columns || !Arrays.deepEquals(rowPoints, columnPoints))) {
      throw new IllegalArgumentException(
          "a symmetric matrix has the same points for its rows and its columns");
    }
    return new EntrySource(
        rowPoints,
        columnPoints,
        shape,
        entries.isStored() ? Nature.STORED : Nature.ENTRIES,
        (rowOrder, columnOrder) ->
            (i, j) -> {
              int length = (shape.complex ? 2 : 1) * j.length;
              double[] out = new double[i.length * length + Matrix.PADDING];
              entries.block(
                  indices(i, rowOrder, shape.rowsEach),
                  indices(j, columnOrder, shape.columnsEach),
                  out);
              Matrix transposed = Matrix.wrap(out, length, i.length, length);
              return (shape.complex
                      ? RealForm.conjugateInPlace(transposed.asComplex())
                      : transposed)
                  .transpose();
            });
  }

  private static int each(int count, double[][] points, String lines) {
    if (points.length == 0 || count <= 0 || count % points.length != 0) {
      throw new IllegalArgumentException(
          points.length + " points cannot share " + count + " " + lines + " equally");
    }
    return count / points.length;
  }

  private static int[] indices(int[] positions, int[] order, int each) {
    int[] indices = new int[positions.length];
    Arrays.setAll(indices, k -> each * order[positions[k] / each] + positions[k] % each);
    return indices;
  }

  /** For a kernel that gives all d × d entries of two points at once, by the points' positions. */
  public static Blocks byPoints(int d, Blocks ofPoints) {
    return d == 1
        ? ofPoints
        : (rows, columns) -> {
          int[] x = Arrays.stream(rows).map(row -> row / d).distinct().sorted().toArray();
          int[] y = Arrays.stream(columns).map(column -> column / d).distinct().sorted().toArray();
          return ofPoints
              .of(x, y)
              .select(
                  Arrays.stream(rows)
                      .map(row -> d * Arrays.binarySearch(x, row / d) + row % d)
                      .toArray(),
                  Arrays.stream(columns)
                      .map(column -> d * Arrays.binarySearch(y, column / d) + column % d)
                      .toArray());
        };
  }

  /** The blocks, in real unknowns. Equal points are far from each other only for a kernel. */
  public BlockTree blockTree(int leafSize, double eta) {
    int dimension = rowPoints.length == 0 ? 0 : rowPoints[0].length;
    int width = shape.complex ? 2 : 1;
    ClusterTree rows = cluster(rowPoints, dimension, leafSize);
    boolean same = Arrays.deepEquals(rowPoints, columnPoints);
    ClusterTree columns = same ? rows : cluster(columnPoints, dimension, leafSize);
    BiPredicate<Cluster, Cluster> far = BlockTree.admissibility(eta);
    ClusterTree expanded = rows.expanded(width * shape.rowsEach);
    return BlockTree.of(
        expanded,
        same && shape.rowsEach == shape.columnsEach
            ? expanded
            : columns.expanded(width * shape.columnsEach),
        nature.compareTo(Nature.KERNEL) <= 0
            ? far
            : far.and((t, s) -> t.box().distance(s.box()) > 0));
  }

  /** The cluster tree of one or more finite points of the same dimension. */
  private static ClusterTree cluster(double[][] points, int dimension, int leafSize) {
    if (points.length == 0 || dimension == 0) {
      throw new IllegalArgumentException("a matrix needs at least one point with a coordinate");
    }
    double[] coordinates = new double[dimension * points.length];
    for (int i = 0; i < points.length; i++) {
      boolean fits = points[i].length == dimension;
      for (int axis = 0; fits && axis < dimension; axis++) {
        coordinates[dimension * i + axis] = points[i][axis];
        fits = Double.isFinite(points[i][axis]);
      }
      if (!fits) {
        throw new IllegalArgumentException(
            "point "
                + i
                + " is "
                + Arrays.toString(points[i])
                + ", not "
                + dimension
                + " finite coordinates");
      }
    }
    return Bisection.of(dimension, coordinates, coordinates, leafSize);
  }

  /** Copies of points, which lie in memory in the given order. */
  public static double[][] ordered(double[][] points, int[] order) {
    return Arrays.stream(order).mapToObj(p -> points[p].clone()).toArray(double[][]::new);
  }
}
