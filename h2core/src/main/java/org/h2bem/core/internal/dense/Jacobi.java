package org.h2bem.core.internal.dense;

/**
 * A few sweeps of one-sided Jacobi. They need not converge: rotations leave L Lᵀ as it is, and
 * Gershgorin's theorem bounds whatever is dropped afterwards.
 */
final class Jacobi {
  private static final int SWEEPS = 2;

  private Jacobi() {}

  /**
   * Rotates the columns of a padded matrix whose columns decrease in size, and returns how many to
   * keep so that the others have a squared spectral norm of at most {@code limit}.
   */
  static int leadingColumns(Dense dense, Matrix work, double limit) {
    int columns = work.columns();
    double[] squares = new double[columns];
    for (int j = 0; j < columns; j++) {
      squares[j] = dense.columnProduct(work, j, j);
    }
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
      // Pairs with the same sum of indices are independent, so the processor overlaps them.
      for (int sum = 1; sum < 2 * columns - 2; sum++) {
        for (int i = Math.max(0, sum - columns + 1); 2 * i < sum; i++) {
          rotate(dense, work, squares, i, sum - i);
        }
      }
    }
    double[] radii = new double[columns];
    int kept = columns;
    while (kept > 0 && canDrop(dense, work, kept - 1, radii, limit)) {
      kept--;
    }
    return kept;
  }

  /** Makes two columns orthogonal, with the longer one first. */
  private static void rotate(Dense dense, Matrix work, double[] squares, int i, int j) {
    double product = dense.columnProduct(work, i, j);
    double gap = squares[i] - squares[j];
    if (gap >= 0 && product * product <= 1e-4 * squares[i] * squares[j]) {
      return;
    }
    double root = Math.sqrt(gap * gap + 4 * product * product);
    double cos = gap >= 0 ? gap + root : 2 * product;
    double sin = gap >= 0 ? 2 * product : root - gap;
    double scale = 1 / Math.sqrt(cos * cos + sin * sin);
    dense.kernels().rotate(work, i, j, cos * scale, sin * scale);
    double mean = (squares[i] + squares[j]) / 2;
    squares[i] = mean + root / 2;
    squares[j] = mean - root / 2;
  }

  /** Adds a column to the dropped ones and checks the row sums of their Gram matrix. */
  private static boolean canDrop(
      Dense dense, Matrix work, int column, double[] sums, double limit) {
    sums[column] = dense.columnProduct(work, column, column);
    for (int j = column + 1; j < work.columns(); j++) {
      double product = Math.abs(dense.columnProduct(work, column, j));
      sums[column] += product;
      sums[j] += product;
      if (sums[j] > limit) {
        return false;
      }
    }
    return sums[column] <= limit;
  }
}
