package org.h2bem.core.internal.dense;

/**
 * A ≈ Q R by Gram–Schmidt with column pivoting, stopped as early as the tolerance allows. It costs
 * 4·rows·columns·rank operations, a small part of an SVD, and the residual is computed, not
 * estimated.
 *
 * @param q an isometric matrix
 * @param r QᵀA; its rows decrease in size
 * @param error ‖A − QR‖ in the Frobenius norm
 */
public record PivotedQr(Matrix q, Matrix r, double error) {
  /** Downdated squares are computed afresh once they have shrunk by this factor. */
  private static final double REFRESH = 1e-11;

  /** Below this share of the whole, a pivot's square calls for a second orthogonalisation. */
  private static final double REORTHOGONALISE = 1e-8;

  /**
   * Truncates until the error is at most max(absolute, relative · ν), where ν ≤ ‖A‖₂ is the length
   * of the first row of R, or until only rounding noise is left.
   *
   * @param work a padded matrix that holds A, and the residual afterwards
   */
  public static PivotedQr of(Dense dense, Matrix work, double relative, double absolute) {
    if (!work.isComplex()) {
      return of(dense, work, relative, absolute, false);
    }
    PivotedQr parts = of(dense, work.stored(), relative, absolute, true);
    return new PivotedQr(
        parts.q.evenColumns().asComplex(), parts.r.copy().asComplex(), parts.error);
  }

  /** The same for a real A; if {@code complex}, the columns of Q come in pairs (q, iq). */
  private static PivotedQr of(
      Dense dense, Matrix work, double relative, double absolute, boolean complex) {
    int columns = work.columns();
    double[] squares = new double[columns];
    double total = columnSquares(dense, work, squares);
    if (!Dense.isSafeSquare(total)) {
      return rescaled(dense, work, relative, absolute, complex);
    }
    int maxRank = Math.min(work.rows(), complex ? 2 * columns : columns);
    Matrix q = Matrix.padded(work.rows(), Math.min(maxRank, 12));
    Matrix rt = Matrix.zeros(columns, q.columns());
    double[] direction = new double[work.columnStride()];
    double[] row = new double[columns];
    double allowed = Math.max(absolute * absolute, 4 * Dense.ULP * Dense.ULP * total);
    double remaining = total;
    double refreshed = total;
    double leading = 0;
    int rank = 0;
    while ((remaining > allowed && rank < maxRank) || (complex && rank % 2 == 1)) {
      if (rank == q.columns()) {
        q = q.widened(Math.min(maxRank, 2 * rank));
        rt = rt.widened(q.columns());
      }
      if (complex && rank % 2 == 1) {
        RealForm.turn(direction);
      } else {
        int pivot = largest(squares);
        System.arraycopy(work.data(), work.index(0, pivot), direction, 0, direction.length);
        if (squares[pivot] < REORTHOGONALISE * total) {
          orthogonalise(dense, q.columnRange(0, rank), direction);
        }
        normalise(dense, direction);
      }
      dense.kernels().deflate(work, direction, row);
      System.arraycopy(direction, 0, q.data(), q.index(0, rank), direction.length);
      System.arraycopy(row, 0, rt.data(), rt.index(0, rank), columns);
      if (rank++ < (complex ? 2 : 1)) {
        leading += dense.kernels().dot(row, 0, row, 0, columns);
        allowed = Math.max(allowed, relative * relative * leading);
      }
      remaining = downdate(squares, row);
      if (remaining <= allowed || remaining < REFRESH * refreshed || rank == maxRank) {
        remaining = columnSquares(dense, work, squares);
        refreshed = remaining;
      }
    }
    return new PivotedQr(
        q.columnRange(0, rank), rt.columnRange(0, rank).transpose(), Math.sqrt(remaining));
  }

  private static PivotedQr rescaled(
      Dense dense, Matrix work, double relative, double absolute, boolean complex) {
    double max = work.maxAbs();
    if (!Double.isFinite(max)) {
      throw new ArithmeticException("a matrix block holds NaN or infinity");
    }
    if (max < Dense.NEGLIGIBLE) {
      return new PivotedQr(Matrix.zeros(work.rows(), 0), Matrix.zeros(0, work.columns()), 0);
    }
    PivotedQr scaled = of(dense, work.scale(1 / max), relative, absolute / max, complex);
    return new PivotedQr(scaled.q, scaled.r.scale(max), scaled.error * max);
  }

  public int rank() {
    return q.columns();
  }

  private static double columnSquares(Dense dense, Matrix work, double[] squares) {
    double total = 0;
    for (int j = 0; j < squares.length; j++) {
      squares[j] = dense.columnProduct(work, j, j);
      total += squares[j];
    }
    return total;
  }

  private static double downdate(double[] squares, double[] row) {
    double total = 0;
    for (int j = 0; j < squares.length; j++) {
      squares[j] -= row[j] * row[j];
      total += squares[j];
    }
    return total;
  }

  static int largest(double[] values) {
    int best = 0;
    double max = values[0];
    for (int j = 1; j < values.length; j++) {
      if (values[j] > max) {
        max = values[j];
        best = j;
      }
    }
    return best;
  }

  private static void orthogonalise(Dense dense, Matrix q, double[] direction) {
    double[] overlaps = new double[q.columns()];
    for (int j = 0; j < overlaps.length; j++) {
      overlaps[j] = dense.kernels().dot(q.data(), q.index(0, j), direction, 0, direction.length);
    }
    dense.kernels().addCombination(-1, q, overlaps, direction);
  }

  private static void normalise(Dense dense, double[] direction) {
    double factor =
        1 / Math.sqrt(dense.kernels().dot(direction, 0, direction, 0, direction.length));
    for (int i = 0; i < direction.length; i++) {
      direction[i] *= factor;
    }
  }
}
