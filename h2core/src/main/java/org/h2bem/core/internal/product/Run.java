package org.h2bem.core.internal.product;

import java.util.Map;
import org.h2bem.core.internal.dense.Stage;
import org.h2bem.core.internal.matrix.NestedMatrix;

/**
 * A product and how it went.
 *
 * @param seconds the wall time
 * @param operations the floating-point operations
 * @param stages what they were spent on, in the paper's method; empty in any other
 * @param tightened how often a block was coarsened again with a smaller tolerance
 * @param fallbacks how many blocks of the linear method needed exact basis trees
 * @param conversionSeconds the further time to change between formats
 */
public record Run(
    NestedMatrix matrix,
    double seconds,
    long operations,
    Map<Stage, Cost> stages,
    long tightened,
    long fallbacks,
    double conversionSeconds) {
  /** A stage's share of the wall time, and its operations. */
  public record Cost(double seconds, long operations) {
    public Cost plus(Cost other) {
      return new Cost(seconds + other.seconds, operations + other.operations);
    }
  }

  /** That of a method without stages. */
  public static Run plain(
      NestedMatrix matrix, double seconds, long operations, double conversionSeconds) {
    return new Run(matrix, seconds, operations, Map.of(), 0, 0, conversionSeconds);
  }
}
