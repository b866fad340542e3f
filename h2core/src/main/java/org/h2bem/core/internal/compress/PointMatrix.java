package org.h2bem.core.internal.compress;

import java.util.Arrays;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.tree.Bisection;
import org.h2bem.core.internal.tree.BlockTree;
import org.h2bem.core.internal.tree.Box;
import org.h2bem.core.internal.tree.Cluster;
import org.h2bem.core.internal.tree.ClusterTree;
import org.jspecify.annotations.Nullable;

/** The matrix of a kernel function on two sets of points, each given in the caller's order. */
public final class PointMatrix implements KernelMatrix {
  private final double[][] rowPoints;
  private final double[][] columnPoints;
  private final ToDoubleBiFunction<double[], double[]> kernel;
  private final Dense dense;

  public PointMatrix(
      BlockTree blocks,
      double[][] rowPoints,
      double[][] columnPoints,
      ToDoubleBiFunction<double[], double[]> kernel,
      Dense dense) {
    this.rowPoints = inTreeOrder(blocks.rowTree(), rowPoints);
    this.columnPoints = inTreeOrder(blocks.columnTree(), columnPoints);
    this.kernel = kernel;
    this.dense = dense;
  }

  private static double[][] inTreeOrder(ClusterTree tree, double[][] points) {
    return IntStream.range(0, points.length)
        .mapToObj(i -> points[tree.index(i)].clone())
        .toArray(double[][]::new);
  }

  /** The cluster tree of one or more finite points of the same dimension. */
  public static ClusterTree cluster(double[][] points, int dimension, int leafSize) {
    if (points.length == 0 || dimension == 0) {
      throw new IllegalArgumentException("a matrix needs at least one point with a coordinate");
    }
    for (int i = 0; i < points.length; i++) {
      if (points[i].length != dimension || !Arrays.stream(points[i]).allMatch(Double::isFinite)) {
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
    double[] coordinates = Arrays.stream(points).flatMapToDouble(Arrays::stream).toArray();
    return Bisection.of(dimension, coordinates, coordinates, leafSize);
  }

  @Override
  public double entry(int row, int column) {
    double value = kernel.applyAsDouble(rowPoints[row], columnPoints[column]);
    if (!Double.isFinite(value)) {
      throw new ArithmeticException(
          "the kernel is "
              + value
              + " at x = "
              + Arrays.toString(rowPoints[row])
              + ", y = "
              + Arrays.toString(columnPoints[column]));
    }
    return value;
  }

  @Override
  public Matrix dense(Cluster t, Cluster s) {
    Matrix block = Matrix.zeros(t.size(), s.size());
    for (int j = 0; j < s.size(); j++) {
      for (int i = 0; i < t.size(); i++) {
        block.set(i, j, entry(t.start() + i, s.start() + j));
      }
    }
    return block;
  }

  @Override
  public double rowWeight(int row) {
    return 1;
  }

  @Override
  public double columnWeight(int column) {
    return 1;
  }

  @Override
  public double rowDistance(int row, Box box) {
    return box.distance(rowPoints[row], 0);
  }

  @Override
  public double columnDistance(int column, Box box) {
    return box.distance(columnPoints[column], 0);
  }

  @Override
  public double noise(Cluster t, Cluster s) {
    return 8 * Dense.ULP * Math.abs(entry(nearestRow(t, s), nearestColumn(t, s)))
        + Dense.NEGLIGIBLE;
  }

  @Override
  public @Nullable Factors cross(Cluster t, Cluster s, double relative, int effort) {
    CrossApproximation.Entries entries =
        new CrossApproximation.Entries() {
          @Override
          public int rows() {
            return t.size();
          }

          @Override
          public int columns() {
            return s.size();
          }

          @Override
          public void row(int i, double[] out) {
            Arrays.setAll(out, j -> j < s.size() ? entry(t.start() + i, s.start() + j) : 0);
          }

          @Override
          public void column(int j, double[] out) {
            Arrays.setAll(out, i -> i < t.size() ? entry(t.start() + i, s.start() + j) : 0);
          }
        };
    double accuracy = Math.max(relative * Math.pow(0.1, effort + 2), 8 * Dense.ULP);
    int maxRank = Math.min(CrossApproximation.MAX_RANK, Math.min(t.size(), s.size()));
    CrossApproximation cross =
        CrossApproximation.of(dense, entries, nearestRow(t, s) - t.start(), accuracy, 0, maxRank);
    return cross.converged() ? new Factors(cross.left(), cross.right()) : null;
  }
}
