package org.h2bem.bem;

import java.util.Arrays;
import org.h2bem.bem.internal.check.CloudInspection;
import org.h2bem.bem.internal.formula.FormulaKernel;
import org.h2bem.bem.internal.kernel.Channels;
import org.h2bem.bem.internal.kernel.CloudBlocks;
import org.h2bem.bem.internal.kernel.Complex;
import org.h2bem.bem.internal.kernel.PaddedKernel;
import org.h2bem.core.Compute;
import org.h2bem.core.H2Matrix;
import org.h2bem.core.Partitioning;
import org.h2bem.core.Tolerance;
import org.h2bem.core.internal.skeleton.EntrySource;
import org.h2bem.core.internal.skeleton.NotFiniteException;
import org.jspecify.annotations.Nullable;

/**
 * Points of any dimension, on which a {@link Kernel} gives the matrix g(xᵢ, yⱼ). Immutable; the
 * points are shared, not copied.
 */
public final class PointCloud {
  private final double[][] rows;
  private final double[][] columns;
  private final @Nullable Complex diagonal;
  private final Partitioning partitioning;
  private final Compute compute;

  private PointCloud(
      double[][] rows,
      double[][] columns,
      @Nullable Complex diagonal,
      Partitioning partitioning,
      Compute compute) {
    this.rows = rows;
    this.columns = columns;
    this.diagonal = diagonal;
    this.partitioning = partitioning;
    this.compute = compute;
  }

  /** The same points for the rows and the columns, with the standard settings. */
  public static PointCloud of(double[][] points) {
    return of(points, points);
  }

  /** Points x for the rows, and y for the columns. */
  public static PointCloud of(double[][] rows, double[][] columns) {
    return new PointCloud(rows, columns, null, Partitioning.standard(), Compute.standard());
  }

  /**
   * With this entry wherever x = y, as a singular kernel needs. A matrix kernel gets it times the
   * identity.
   */
  public PointCloud withDiagonal(double real, double imag) {
    if (!Double.isFinite(real) || !Double.isFinite(imag)) {
      throw new IllegalArgumentException(
          "the diagonal must be finite; got " + (Double.isFinite(real) ? imag : real));
    }
    return new PointCloud(rows, columns, new Complex(real, imag), partitioning, compute);
  }

  /** With other blocks. */
  public PointCloud with(Partitioning other) {
    return new PointCloud(rows, columns, diagonal, other, compute);
  }

  /** On another back end or number of threads. */
  public PointCloud with(Compute other) {
    return new PointCloud(rows, columns, diagonal, partitioning, other);
  }

  /**
   * The kernel's matrix, built and checked as by {@link H2Matrix#ofPoints}.
   *
   * @throws ArithmeticException if the kernel is NaN or infinite; the message names the points
   */
  public H2Matrix matrix(Kernel kernel, Tolerance tolerance) {
    try {
      return H2Matrix.of(entries(kernel), tolerance, partitioning, compute);
    } catch (NotFiniteException fault) {
      throw fault.isCoincident()
          ? new ArithmeticException(
              fault.getMessage()
                  + "; give the entry where x = y as the diagonal, as in --diagonal 0 or diagonal=0")
          : fault;
    }
  }

  /**
   * Whether a kernel suits these points. The checks make matrices dense, and so want a few
   * thousand.
   */
  public KernelCheck check(Kernel kernel, Tolerance tolerance) {
    return new CloudInspection(
            entries(kernel), eps -> matrix(kernel, Tolerance.of(eps)), tolerance.value(), compute)
        .run();
  }

  private EntrySource entries(Kernel given) {
    if (diagonal != null && diagonal.im() != 0 && !given.isComplex()) {
      throw new IllegalArgumentException(
          "a real kernel needs a real diagonal; add a complex one to the matrix afterwards");
    }
    Kernel kernel =
        given instanceof FormulaKernel formula && rows.length > 0 && rows[0].length > 3
            ? formula.beyondSpace()
            : given;
    int d = Channels.of(kernel).dimension();
    return new EntrySource(
        rows,
        columns,
        new EntrySource.Shape(
            d, d, kernel.isComplex(), kernel.isSymmetric() && Arrays.deepEquals(rows, columns)),
        kernel instanceof PaddedKernel known && known.isRadial()
            ? EntrySource.Nature.RADIAL
            : EntrySource.Nature.KERNEL,
        (rowOrder, columnOrder) ->
            EntrySource.byPoints(
                d,
                new CloudBlocks(
                    kernel,
                    EntrySource.ordered(rows, rowOrder),
                    EntrySource.ordered(columns, columnOrder),
                    diagonal)));
  }
}
