package org.h2bem.core.internal.cross;

import java.util.Locale;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.matrix.NestedMatrix;
import org.h2bem.core.internal.parallel.Workers;
import org.h2bem.core.internal.tree.BlockTree;
import org.h2bem.core.internal.tree.Cluster;

/**
 * A compressed kernel matrix that has passed its final check.
 *
 * @param matrix the matrix
 * @param error its relative error in the Frobenius norm, as the {@link LineCheck} estimates it
 * @param tolerance what was asked
 */
public record CheckedMatrix(NestedMatrix matrix, double error, double tolerance) {
  /** The most entries that are all looked at when samples cannot be trusted. */
  private static final long MAX_ENTRIES = 1L << 30;

  private static final String TOO_LARGE =
      ". Only computing every entry would be safe, which works up to 32768 rows and columns; smooth the kernel or rescale the coordinates";

  /** What rounding alone adds to the measured error. */
  private static final double ROUNDING = 1e-13;

  /**
   * Compresses by cross approximation. A failed final check discredits the samples of all blocks;
   * then every entry is computed.
   *
   * @param share the part of the tolerance that the compression may use
   * @throws ArithmeticException if the tolerance cannot be met
   */
  public static CheckedMatrix of(
      BlockTree blocks,
      Source kernel,
      double tolerance,
      double share,
      Dense dense,
      Workers workers) {
    boolean affordable = (long) blocks.rowTree().size() * blocks.columnTree().size() <= MAX_ENTRIES;
    if (kernel.wantsEveryEntry() && !affordable) {
      throw new ArithmeticException("the kernel is not smooth away from x = y" + TOO_LARGE);
    }
    if (!kernel.wantsEveryEntry()) {
      CheckedMatrix sampled =
          checked(
              new KernelCompression(blocks, kernel, share * tolerance, true, dense),
              kernel,
              tolerance,
              dense,
              workers);
      if (sampled.meets()) {
        return sampled;
      }
      String cause =
          "the kernel is not smooth away from x = y, or varies much faster in one direction: "
              + sampled.describe();
      if (!affordable) {
        throw new ArithmeticException(cause + TOO_LARGE);
      }
      workers.notice(cause + ". Every entry is computed instead, which takes longer");
    }
    CheckedMatrix whole =
        checked(
            new KernelCompression(blocks, kernel, share * tolerance, false, dense),
            kernel,
            tolerance,
            dense,
            workers);
    if (!whole.meets()) {
      throw new ArithmeticException(
          "the tolerance "
              + tolerance
              + " was not met: "
              + whole.describe()
              + "; the kernel may be too rough or noisy"
              + (kernel.isSymmetric() ? ", or not symmetric as it declares" : ""));
    }
    return whole;
  }

  private static CheckedMatrix checked(
      KernelCompression compression,
      Source kernel,
      double tolerance,
      Dense dense,
      Workers workers) {
    NestedMatrix matrix = compression.compress(workers).packed();
    return new CheckedMatrix(matrix, LineCheck.error(kernel, matrix, dense, workers), tolerance);
  }

  private boolean meets() {
    return error <= tolerance + ROUNDING;
  }

  private String describe() {
    return String.format(Locale.ROOT, "whole rows and columns show the error %.1e", error);
  }

  /** A kernel matrix with what its final check needs. */
  public interface Source extends KernelMatrix {
    /** A part of the real form, from the most accurate rules and without shortcuts. */
    Matrix reference(Cluster t, Cluster s);

    /** How many whole rows, and as many columns, the check can afford. */
    int checkedLines();

    /** Whether samples should not be tried at all, as for a kernel that is known to be rough. */
    boolean wantsEveryEntry();

    @Override
    default void requireRoom(Cluster t, Cluster s, int rank, boolean sampled) {
      if (!sampled) {
        throw new ArithmeticException(
            "the kernel is not smooth away from x = y, or varies much faster in one direction: a far block has a rank above "
                + CrossApproximation.MAX_RANK
                + ", so it does not compress; smooth the kernel, rescale the coordinates, or loosen the tolerance");
      }
    }

    /** The rounding error that one entry may carry. */
    double entryNoise(int row, int column);
  }
}
