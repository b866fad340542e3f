package org.h2bem.core.internal.functions;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import org.h2bem.core.internal.compress.Goal;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.factor.CheckedFactors;
import org.h2bem.core.internal.factor.Factors;
import org.h2bem.core.internal.matrix.Nearfield;
import org.h2bem.core.internal.matrix.NestedMatrix;
import org.h2bem.core.internal.matrix.PowerIteration;
import org.h2bem.core.internal.matrix.Rescaling;
import org.h2bem.core.internal.matrix.VectorProduct;
import org.h2bem.core.internal.parallel.Workers;
import org.h2bem.core.internal.product.Multiplication;
import org.h2bem.core.internal.product.Summation;
import org.h2bem.core.internal.tree.BlockTree;
import org.jspecify.annotations.Nullable;

/**
 * The operations that the matrix functions are written in.
 *
 * @param eta the admissibility parameter of all results
 * @param dense the back end
 * @param workers the threads
 */
public record Algebra(double eta, Dense dense, Workers workers) {
  private static final double SMALLEST_TOLERANCE = 1e-14;
  private static final int POWER_STEPS = 10;

  /**
   * A result with its measured error.
   *
   * @param matrix the result
   * @param error what each function says it is
   */
  public record Measured(NestedMatrix matrix, double error) {}

  /**
   * X Y. Blocks may err by the floor, so that one whose terms cancel is not resolved into noise.
   */
  NestedMatrix times(
      NestedMatrix x, NestedMatrix y, double tolerance, double floor, boolean symmetric) {
    return Multiplication.run(
            x,
            y,
            BlockTree.admissibility(eta),
            goal(tolerance, floor, symmetric),
            Multiplication.prefersLinear(x),
            dense,
            workers)
        .matrix();
  }

  /** (X + Xᵀ)/2, stored as symmetric. */
  NestedMatrix symmetricPart(NestedMatrix x, double tolerance) {
    NestedMatrix half = Rescaling.scaled(x, 0.5);
    return Summation.of(
        List.of(half, half.transpose()),
        BlockTree.admissibility(eta),
        goal(tolerance, 0, true),
        dense,
        workers);
  }

  Goal goal(double tolerance, double floor, boolean symmetric) {
    return new Goal(Math.max(SMALLEST_TOLERANCE, tolerance), floor, symmetric);
  }

  /** a X + b I. */
  NestedMatrix affine(double a, NestedMatrix x, double b) {
    double[] diagonal = new double[x.rows()];
    Arrays.fill(diagonal, b);
    return Nearfield.plusDiagonal(a == 1 ? x : Rescaling.scaled(x, a), diagonal, dense);
  }

  Matrix apply(NestedMatrix x, Matrix vectors) {
    return VectorProduct.of(x, vectors, dense, workers);
  }

  /** Seeded vectors as rows. */
  static Matrix random(int count, int length) {
    return Matrix.of(
        count, length, new SplittableRandom(1).doubles((long) count * length, -1, 1).toArray());
  }

  double norm(NestedMatrix x) {
    return new PowerIteration(dense, workers, POWER_STEPS, 1).norm(x);
  }

  /** ‖X Y − Z‖₂, where no Z means I. */
  double distance(NestedMatrix x, NestedMatrix y, @Nullable NestedMatrix z) {
    return new PowerIteration(dense, workers, POWER_STEPS, 1)
        .norm(
            y.columns(),
            v -> dense.minus(apply(x, apply(y, v)), z == null ? v : apply(z, v)),
            v ->
                dense.minus(
                    apply(y.transpose(), apply(x.transpose(), v)),
                    z == null ? v : apply(z.transpose(), v)));
  }

  /** A coarse factorisation, which tells singular and definite matrices. */
  Factors factor(NestedMatrix a, double tolerance) {
    return CheckedFactors.of(a, tolerance, dense, workers).factors();
  }

  /** About the smallest singular value of a factored matrix. */
  double smallest(Factors f) {
    return 1
        / new PowerIteration(dense, workers, POWER_STEPS / 2, 1)
            .norm(f.size(), v -> f.solve(v, 0, dense, workers), v -> f.solve(v, 1, dense, workers));
  }

  static ArithmeticException missed(String function, double tolerance, double error) {
    return new ArithmeticException(
        String.format(
            Locale.ROOT,
            "%s does not reach the tolerance %.1e%s; the matrix is too ill-conditioned for it",
            function,
            tolerance,
            error < 1 ? String.format(Locale.ROOT, ", only %.1e", error) : ""));
  }
}
