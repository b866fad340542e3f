package org.h2bem.core.internal.cross;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.factor.Factors;
import org.h2bem.core.internal.tree.Bisection;
import org.h2bem.core.internal.tree.BlockTree;
import org.h2bem.core.internal.tree.Box;
import org.h2bem.core.internal.tree.Cluster;
import org.h2bem.core.internal.tree.ClusterTree;
import org.jspecify.annotations.Nullable;

/** The matrix of a kernel function on two sets of points, each given in the caller's order. */
public final class PointMatrix implements KernelMatrix {
  private static final int CHECKED_LINES = 32;
  private static final int SCALE_SAMPLES = 33;

  /** Up to here all entries cost about as much as the samples, and leave no doubt. */
  private static final long FEW_ENTRIES = 4096 * 4096;

  /** An island below this share of the nearfield's entries proves nothing. */
  private static final double HARMLESS = 0.01;

  /** An entry is missed if it is off by this many times what the approximation allowed. */
  private static final double MISSED = 100;

  /** Random entries in each row and each column of a block. */
  private static final int PROBES = 6;

  /** An island is an entry that stands this far above most of its block. */
  private static final double ISLAND = 1000;

  private final double[][] rowPoints;
  private final double[][] columnPoints;
  private final PointValues kernel;
  private final int group;
  private final Dense dense;

  /** The largest entry of a typical nearfield block. */
  private final double nearScale;

  public PointMatrix(
      BlockTree blocks,
      double[][] rowPoints,
      double[][] columnPoints,
      PointValues kernel,
      Dense dense) {
    group = kernel.group();
    this.rowPoints = inTreeOrder(blocks.rowTree(), rowPoints);
    this.columnPoints = inTreeOrder(blocks.columnTree(), columnPoints);
    this.kernel = kernel;
    this.dense = dense.over(kernel.complex());
    int[] near = blocks.leaves().filter(b -> !blocks.isAdmissible(b)).toArray();
    double[] sizes =
        IntStream.range(0, Math.min(near.length, SCALE_SAMPLES))
            .map(k -> near[(int) (k * 0.6180339887 * near.length % near.length)])
            .mapToDouble(b -> dense(blocks.row(b), blocks.column(b)).maxAbs())
            .sorted()
            .toArray();
    nearScale = sizes.length == 0 ? 0 : sizes[sizes.length / 2];
  }

  @Override
  public boolean isSymmetric() {
    return kernel.symmetric();
  }

  @Override
  public boolean isComplex() {
    return kernel.complex();
  }

  @Override
  public int group() {
    return group;
  }

  @Override
  public boolean wantsEveryEntry() {
    return (long) rowPoints.length * columnPoints.length <= FEW_ENTRIES;
  }

  @Override
  public int checkedLines() {
    return CHECKED_LINES;
  }

  private double[][] inTreeOrder(ClusterTree tree, double[][] points) {
    return IntStream.range(0, tree.size())
        .mapToObj(i -> points[tree.index(i) / group].clone())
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
  public double[] entries(int[] rows, int[] columns) {
    double[] entries = new double[rows.length];
    Arrays.setAll(entries, k -> entry(rows[k], columns[k]));
    return entries;
  }

  private double entry(int row, int column) {
    double value = kernel.entry(rowPoints[row], columnPoints[column], row % group, column % group);
    if (!Double.isFinite(value)) {
      throw new ArithmeticException("the kernel is " + value + " at " + points(row, column));
    }
    return value;
  }

  @Override
  public Matrix dense(Cluster t, Cluster s) {
    return written(t, s, dense);
  }

  @Override
  public Matrix reference(Cluster t, Cluster s) {
    return written(t, s, dense.over(false));
  }

  private Matrix written(Cluster t, Cluster s, Dense numbers) {
    Matrix block = numbers.zeros(t.size(), s.size());
    for (int j = 0; j < s.size(); j += numbers.width()) {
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
    Probes.Entry entry = (i, j) -> entry(t.start() + i, s.start() + j);
    Block block = new Block(t.size(), s.size(), group, entry);
    CrossApproximation cross = approximate(t, s, block, relative * Math.pow(0.1, effort));
    // Entries that the approximation has not seen test it.
    SplittableRandom random = new SplittableRandom((31L * t.id() + s.id()) * 31 + effort);
    Probes fresh =
        new Probes(
            block, PROBES, i -> random.nextInt(s.size()), j -> random.nextInt(t.size()), entry);
    int worst = fresh.worst(cross);
    judge(
        cross,
        fresh.residual(worst),
        relative,
        t.start() + fresh.row(worst),
        s.start() + fresh.column(worst));
    fresh.mend(cross);
    return cross.converged() ? new Factors(cross.left(), cross.right()) : null;
  }

  /** Every entry of a small block is known, so it shows for certain what a large one may hide. */
  @Override
  public void audit(Cluster t, Cluster s, Matrix entries, double relative) {
    requireNoIsland(t, s, entries);
    CrossApproximation cross =
        approximate(t, s, new Block(t.size(), s.size(), group, entries::get), relative);
    Matrix residual = entries.copy();
    dense.addProduct(-1, cross.left(), cross.right().transpose(), residual);
    int worst = CrossApproximation.largest(residual.toArray(), t.size() * s.size());
    judge(
        cross,
        Math.abs(residual.get(worst % t.size(), worst / t.size())),
        relative,
        t.start() + worst % t.size(),
        s.start() + worst / t.size());
  }

  /** Samples miss a large entry among small ones, unless it lies between the nearest points. */
  private void requireNoIsland(Cluster t, Cluster s, Matrix entries) {
    double[] values = entries.toArray();
    int peak = CrossApproximation.largest(values, values.length);
    double sea = Math.abs(values[peak]) / ISLAND;
    if (Math.abs(values[peak]) <= HARMLESS * nearScale
        || Arrays.stream(values).filter(value -> Math.abs(value) > sea).count()
            > values.length / (4 * group * group)) {
      return;
    }
    IntToDoubleFunction distance =
        k -> distance(rowPoints[t.start() + k % t.size()], columnPoints[s.start() + k / t.size()]);
    double far = distance.applyAsDouble(peak);
    if (IntStream.range(0, values.length)
        .anyMatch(
            k ->
                (k - peak) % group == 0
                    && (k / t.size() - peak / t.size()) % group == 0
                    && Math.abs(values[k]) < sea
                    && distance.applyAsDouble(k) < far)) {
      throw new RoughKernelException(
          "it is large at "
              + points(t.start() + peak % t.size(), s.start() + peak / t.size())
              + ", and small between nearer points");
    }
  }

  private static double distance(double[] x, double[] y) {
    return new Box(x, x).distance(y, 0);
  }

  private String points(int row, int column) {
    return "x = "
        + Arrays.toString(rowPoints[row])
        + ", y = "
        + Arrays.toString(columnPoints[column]);
  }

  /**
   * A smooth kernel is largest and hardest between near points, so those pairs guide the pivots.
   */
  private CrossApproximation approximate(Cluster t, Cluster s, Block block, double relative) {
    double accuracy = Math.max(relative / 100, 8 * Dense.ULP);
    int maxRank = Math.min(CrossApproximation.MAX_RANK, Math.min(t.size(), s.size()));
    CrossApproximation cross =
        CrossApproximation.of(dense, block, nearestRow(t, s) - t.start(), accuracy, 0, maxRank);
    new Probes(
            block,
            1,
            i -> nearest(rowPoints[t.start() + i], s, columnPoints),
            j -> nearest(columnPoints[s.start() + j], t, rowPoints),
            block.entry)
        .mend(cross);
    // Near points are soon pivots, where no residual shows. Repeated points need random partners.
    SplittableRandom random = new SplittableRandom(-31L * t.id() - s.id());
    new Probes(block, 2, i -> random.nextInt(s.size()), j -> random.nextInt(t.size()), block.entry)
        .mend(cross);
    return cross;
  }

  /** A point of the cluster that is about the nearest, counted from the cluster's start. */
  private static int nearest(double[] point, Cluster cluster, double[][] points) {
    Cluster leaf = cluster;
    while (!leaf.isLeaf()) {
      leaf =
          leaf.part(
              leaf.part(0).box().distance(point, 0) <= leaf.part(1).box().distance(point, 0)
                  ? 0
                  : 1);
    }
    Box at = new Box(point, point);
    return leaf.minimise(i -> at.distance(points[i], 0)) - cluster.start();
  }

  private void judge(
      CrossApproximation cross, double missed, double relative, int row, int column) {
    // Among very many blocks, a smooth kernel too has some that are off by a little.
    double margin = Math.max(1, Math.min(30, rowPoints.length / 30_000.0));
    if (cross.converged()
        && missed > margin * Math.max(MISSED * cross.allowed(), relative * nearScale)) {
      throw new RoughKernelException(
          "cross approximation missed the entry at " + points(row, column));
    }
  }

  private record Block(int rows, int columns, int group, Probes.Entry entry)
      implements CrossApproximation.Entries {
    @Override
    public void row(int i, double[] out) {
      Arrays.setAll(out, j -> j < columns ? entry.at(i, j) : 0);
    }

    @Override
    public void column(int j, double[] out) {
      Arrays.setAll(out, i -> i < rows ? entry.at(i, j) : 0);
    }
  }
}
