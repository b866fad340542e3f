package org.h2bem.core.internal.functions;

import java.util.Arrays;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.matrix.Nearfield;
import org.h2bem.core.internal.matrix.NestedMatrix;
import org.h2bem.core.internal.matrix.Rescaling;
import org.h2bem.core.internal.parallel.Phase;
import org.h2bem.core.internal.tree.BlockTree;
import org.jspecify.annotations.Nullable;

/**
 * X ≈ A⁻¹ by {@link BlockElimination} of S A S, whose diagonal S evens out graded rows. The inner
 * tolerance follows from the condition, and is tightened until the measured error is small enough.
 */
public final class Inverse {
  private static final int ATTEMPTS = 4;

  private final Algebra algebra;
  private final double[] scales;

  private Inverse(NestedMatrix a, Algebra algebra) {
    this.algebra = algebra;
    scales = equilibration(Nearfield.onDiagonal(a, algebra.dense()), algebra);
  }

  /**
   * The inverse with its error ‖I − AX‖₂.
   *
   * @throws ArithmeticException if A is singular, or the tolerance is out of reach
   */
  public static Algebra.Measured of(NestedMatrix a, double tolerance, Algebra algebra) {
    return new Inverse(a, algebra).invert(a, tolerance);
  }

  private Algebra.Measured invert(NestedMatrix original, double tolerance) {
    NestedMatrix a = scaled(original);
    double largest = algebra.norm(a);
    double condition = largest / algebra.smallest(algebra.factor(a, 1e-2));
    double floor = 0.6 * tolerance;
    double error = Double.NaN;
    boolean normal = false;
    for (int attempt = 0; attempt < ATTEMPTS && condition * Dense.ULP < tolerance; attempt++) {
      double inner = 2 * floor / Math.sqrt(condition);
      NestedMatrix x;
      try (Phase phase = algebra.workers().phase("inverting", a.rows())) {
        x =
            normal
                ? byNormalEquations(a, inner / condition, floor / condition, largest, phase)
                : new BlockElimination(algebra, inner, floor, largest, phase).invert(a);
      }
      double before = error;
      if (x != null) {
        x = scaled(x).packed();
        error = algebra.distance(original, x, null);

        if (error <= tolerance) {
          return new Algebra.Measured(x, error);
        }
        floor *= Math.max(1e-4, 0.3 * tolerance / error);
      }
      normal |= x == null || error > before / 2;
    }
    throw Algebra.missed("the inverse", tolerance, error);
  }

  /** (AᵀA)⁻¹Aᵀ, whose leading blocks are regular where those of A are not. */
  private @Nullable NestedMatrix byNormalEquations(
      NestedMatrix a, double inner, double floor, double largest, Phase phase) {
    NestedMatrix x =
        new BlockElimination(algebra, inner, floor, largest * largest, phase)
            .invert(algebra.times(a.transpose(), a, inner, 0, !algebra.dense().isComplex()));
    return x == null ? null : algebra.times(x, a.transpose(), inner, floor / largest, false);
  }

  private NestedMatrix scaled(NestedMatrix m) {
    return Rescaling.scaled(m, scales, scales, algebra.dense());
  }

  /**
   * 1/√ of each row's norm within its diagonal block; the mean of the others where that is zero.
   */
  private static double[] equilibration(NestedMatrix a, Algebra algebra) {
    BlockTree blocks = a.blocks();
    double[] norms = new double[a.rows()];
    int group = algebra.dense().width();
    blocks
        .leaves()
        .filter(b -> blocks.row(b).id() == blocks.column(b).id() && !a.isZero(b))
        .forEach(
            b -> {
              for (int i = 0; i < blocks.row(b).size(); i++) {
                norms[blocks.row(b).start() + i] =
                    algebra
                        .dense()
                        .frobenius(a.leaf(b).rowRange(i - i % group, i - i % group + group));
              }
            });
    double mean = Arrays.stream(norms).filter(norm -> norm > 0).average().orElse(1);
    return Arrays.stream(norms)
        .map(norm -> 1 / Math.sqrt(norm > Dense.ULP * mean ? norm : mean))
        .toArray();
  }
}
