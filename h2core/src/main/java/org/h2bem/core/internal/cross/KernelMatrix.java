package org.h2bem.core.internal.cross;

import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.tree.Box;
import org.h2bem.core.internal.tree.Cluster;
import org.jspecify.annotations.Nullable;

/**
 * A matrix whose entries come from a kernel function, so that far blocks are nearly of low rank.
 */
public interface KernelMatrix {
  /** The block with all its entries. */
  Matrix dense(Cluster t, Cluster s);

  /**
   * Far blocks with at most this many pairs of points or triangles are cheaper to compute whole.
   */
  default int cheapEntries() {
    return 64 * 64;
  }

  /**
   * How many neighbouring rows, or columns, are the polynomials of one triangle. They cost no more
   * than one. The first, its mean, shows most of a cross approximation's error, and the last most
   * of a rule's.
   */
  default int run(boolean ofRows) {
    return group();
  }

  /** Whether the matrix is known to be symmetric. */
  boolean isSymmetric();

  /** Whether its blocks are complex. Indices are then those of the real form. */
  boolean isComplex();

  /** The number of rows that belong to one point or triangle. */
  int group();

  /** Some entries of the real form, by tree positions, computed apart from {@link #cross}. */
  double[] entries(int[] rows, int[] columns);

  /** The weight of an index in the entries: the area of a triangle, 1 for a point. */
  default double rowWeight(int row) {
    return 1;
  }

  default double columnWeight(int column) {
    return 1;
  }

  /** The distance of a row's support from a box. */
  double rowDistance(int row, Box box);

  double columnDistance(int column, Box box);

  /** The position in t that lies nearest to s. */
  default int nearestRow(Cluster t, Cluster s) {
    return t.minimise(row -> rowDistance(row, s.box()));
  }

  default int nearestColumn(Cluster t, Cluster s) {
    return s.minimise(column -> columnDistance(column, t.box()));
  }

  /** Errors in entries divided by their weights count as rounding up to this size. */
  double noise(Cluster t, Cluster s);

  /** Factors of an admissible block, or null if they were not found. More effort costs more. */
  @Nullable Factors cross(Cluster t, Cluster s, double relative, int effort);

  /** Is told a high rank of a far block, and throws if the work should stop. */
  void requireRoom(Cluster t, Cluster s, int rank, boolean sampled);

  /** U and V of U Vᵀ. */
  record Factors(Matrix left, Matrix right) {}
}
