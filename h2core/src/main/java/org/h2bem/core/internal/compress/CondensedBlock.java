package org.h2bem.core.internal.compress;

import java.util.List;
import org.h2bem.core.internal.basis.BasisTree;
import org.h2bem.core.internal.basis.Cut;
import org.h2bem.core.internal.dense.Arena;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.GramFactor;
import org.h2bem.core.internal.dense.Matrix;

/**
 * An admissible block as G̃ = scale · L K Rᵀ, ready for the basis construction. L is the paper's
 * condensed matrix Gᶜ and R that of the transposed block, both divided by {@code scale}.
 *
 * @param rowFactor L, with the left singular vectors and the singular values of G̃ / scale
 * @param link K
 * @param columnFactor R, with the right singular vectors and the singular values of G̃ / scale
 * @param scale the Frobenius norm of G̃
 * @param norm a lower bound of ‖G̃‖₂
 * @param error a bound of ‖G − G̃‖₂
 */
public record CondensedBlock(
    BasisTree rowFactor,
    Matrix link,
    BasisTree columnFactor,
    double scale,
    double norm,
    double error) {

  /** A block may spend this share of its tolerance before the bases are built. */
  private static final double MAX_SPENT = 0.5;

  public static CondensedBlock of(LowRank block) {
    Dense dense = block.left().frame().dense();
    Cut cut = Cut.of(List.of(block.right()));
    Matrix right = cut.coordinates(List.of(block.right()));
    double scale = dense.frobenius(right);
    if (scale == 0) {
      Matrix none = dense.zeros(block.rank(), 0);
      return new CondensedBlock(
          block.left().mul(none), dense.zeros(0, 0), block.right().mul(none), 0, 0, block.error());
    }
    GramFactor gram = GramFactor.of(dense, right.scale(1 / scale));
    return new CondensedBlock(
        block.left().mul(gram.factor()),
        gram.inverse(),
        cut.tree(right),
        scale,
        scale * gram.norm(),
        block.error());
  }

  /** A compact copy outside the {@link Arena}. */
  CondensedBlock lasting() {
    return new CondensedBlock(
        Cut.lasting(rowFactor),
        Arena.lasting(link::copy),
        Cut.lasting(columnFactor),
        scale,
        norm,
        error);
  }

  public int rank() {
    return link.rows();
  }

  /** Whether the error so far leaves the bases enough of the relative tolerance. */
  public boolean leavesRoomWithin(double tolerance) {
    return error <= MAX_SPENT * tolerance * (norm - error);
  }

  /**
   * The error that each basis may add. ‖G‖₂ ≥ norm − error, and the errors of the two bases are
   * orthogonal, so each gets 1/√2 of what is left.
   */
  double allowedPerBasis(double tolerance) {
    double left =
        leavesRoomWithin(tolerance)
            ? tolerance * (norm - error) - error
            : (1 - MAX_SPENT) * tolerance * norm; // only rounding noise fails the test
    return left / Math.sqrt(2);
  }
}
