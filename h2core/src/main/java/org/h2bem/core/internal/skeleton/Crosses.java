package org.h2bem.core.internal.skeleton;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.h2bem.core.internal.cross.CrossApproximation;
import org.h2bem.core.internal.cross.KernelMatrix;
import org.h2bem.core.internal.dense.Arena;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.factor.Factors;
import org.h2bem.core.internal.tree.Box;
import org.h2bem.core.internal.tree.Cluster;
import org.jspecify.annotations.Nullable;

/**
 * Entries as cross approximation takes them. A block of a fast decaying kernel has all its weight
 * in a corner, which samples miss and pivots find. Indices are those of the real form.
 */
record Crosses(OrderedEntries source, EntrySource.Shape shape, Dense numbers)
    implements KernelMatrix {
  /** Random entries in each row and each column that try an approximation. */
  private static final int PROBES = 3;

  @Override
  public Matrix dense(Cluster t, Cluster s) {
    Matrix block = source.finiteBlock(source.positions(t), source.positions(s));
    return block.isTransposed() ? block.copy() : block;
  }

  @Override
  public boolean isSymmetric() {
    return shape.symmetric();
  }

  @Override
  public boolean isComplex() {
    return shape.complex();
  }

  @Override
  public int group() {
    return numbers.width() * (shape.rowsEach() == shape.columnsEach() ? shape.rowsEach() : 1);
  }

  @Override
  public double[] entries(int[] rows, int[] columns) {
    return source.pairs(rows, columns);
  }

  @Override
  public double rowDistance(int row, Box box) {
    return box.distance(source.point(true, row / numbers.width()), 0);
  }

  @Override
  public double columnDistance(int column, Box box) {
    return box.distance(source.point(false, column / numbers.width()), 0);
  }

  @Override
  public double noise(Cluster t, Cluster s) {
    return 8 * Dense.ULP * source.nearestEntry(t, s) + Dense.NEGLIGIBLE;
  }

  @Override
  public void requireRoom(Cluster t, Cluster s, int rank, boolean sampled) {
    if (rank > 2 * CrossApproximation.MAX_RANK) {
      throw new Construction.HighRanks(
          "a rank of "
              + rank
              + " near "
              + source.place(t.start() / numbers.width(), s.start() / numbers.width()));
    }
  }

  @Override
  public @Nullable Factors cross(Cluster t, Cluster s, double relative, int effort) {
    double accuracy = Math.max(relative * Math.pow(0.1, 2 + effort), 8 * Dense.ULP);
    int maxRank = Math.min(CrossApproximation.MAX_RANK, Math.min(t.size(), s.size()));
    Block block = new Block(t, s);
    CrossApproximation cross =
        CrossApproximation.of(numbers, block, nearestRow(t, s) - t.start(), accuracy, 0, maxRank);
    int width = numbers.width();
    block.mend(
        cross,
        1,
        i -> width * source.nearest(false, s, source.point(true, i / width)),
        j -> width * source.nearest(true, t, source.point(false, j / width)));
    // Near points are soon pivots, where no residual shows. Repeated points need random partners.
    SplittableRandom random = new SplittableRandom((31L * t.id() + s.id()) * 31 + effort);
    block.mend(
        cross,
        PROBES,
        i -> random.nextInt(s.start(), s.end()),
        j -> random.nextInt(t.start(), t.end()));
    return cross.converged() ? new Factors(cross.left(), cross.right()) : null;
  }

  private final class Block implements CrossApproximation.Entries {
    private final Cluster t;
    private final Cluster s;

    Block(Cluster t, Cluster s) {
      this.t = t;
      this.s = s;
    }

    @Override
    public int rows() {
      return t.size();
    }

    @Override
    public int columns() {
      return s.size();
    }

    @Override
    public int group() {
      return Crosses.this.group();
    }

    @Override
    public void row(int i, double[] out) {
      Arena.temporary(
          () ->
              write(
                  source
                      .finiteBlock(
                          new int[] {(t.start() + i) / numbers.width()}, source.positions(s))
                      .transpose(),
                  i,
                  out));
    }

    @Override
    public void column(int j, double[] out) {
      Arena.temporary(
          () ->
              write(
                  source.finiteBlock(
                      source.positions(t), new int[] {(s.start() + j) / numbers.width()}),
                  j,
                  out));
    }

    private void write(Matrix line, int index, double[] out) {
      Arrays.setAll(out, k -> k < line.rows() ? line.get(k, index % numbers.width()) : 0);
    }

    /**
     * Resumes the approximation until it holds at so many entries in every row and every column.
     */
    void mend(
        CrossApproximation cross,
        int perLine,
        IntUnaryOperator columnFor,
        IntUnaryOperator rowFor) {
      int byRow = perLine * rows();
      int count = byRow + perLine * columns();
      int[] x =
          IntStream.range(0, count)
              .map(
                  p ->
                      p < byRow
                          ? t.start() + p / perLine
                          : rowFor.applyAsInt(s.start() + (p - byRow) / perLine))
              .toArray();
      int[] y =
          IntStream.range(0, count)
              .map(p -> p < byRow ? columnFor.applyAsInt(x[p]) : s.start() + (p - byRow) / perLine)
              .toArray();
      double[] residuals = entries(x, y);
      for (int subtracted = -1; subtracted < cross.rank() && cross.converged(); ) {
        Matrix u = cross.left();
        Matrix v = cross.right();
        for (subtracted = Math.max(0, subtracted); subtracted < cross.rank(); subtracted++) {
          for (int p = 0; p < count; p++) {
            residuals[p] -=
                u.get(x[p] - t.start(), subtracted) * v.get(y[p] - s.start(), subtracted);
          }
        }
        cross.resume(
            x[CrossApproximation.largest(residuals, count)] - t.start(),
            Math.abs(residuals[CrossApproximation.largest(residuals, count)]));
      }
    }
  }
}
