package org.h2bem.core.internal.baseline;

import java.util.EnumMap;
import java.util.Map;
import java.util.function.Function;
import org.h2bem.core.internal.compress.Goal;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Stage;
import org.h2bem.core.internal.matrix.NestedMatrix;
import org.h2bem.core.internal.matrix.PowerIteration;
import org.h2bem.core.internal.matrix.VectorProduct;
import org.h2bem.core.internal.parallel.Workers;
import org.h2bem.core.internal.product.Run;

/**
 * A product with ‖XY − Z‖₂ ≤ ε ‖XY‖₂. Every block may have the same absolute error, a share of ε
 * ‖XY‖₂. The blocks' errors are nearly orthogonal, so a proven share would be far too small: the
 * error is measured, and the share lowered if need be.
 */
public final class MatrixControl {
  private static final double FIRST_SHARE = 0.125;

  /** The power iteration estimates from below, so its error must stay within this share. */
  private static final double MARGIN = 0.7;

  private static final int NORM_STEPS = 3;
  private static final int ERROR_STEPS = 10;
  private static final int ATTEMPTS = 5;

  /** What rounding alone adds to the measured error. */
  private static final double ROUNDING = 1e-14;

  private MatrixControl() {}

  /** The time includes the measurements and all attempts. */
  public static Run multiply(
      NestedMatrix x,
      NestedMatrix y,
      double tolerance,
      Function<Goal, Run> product,
      Dense dense,
      Workers workers) {
    long start = System.nanoTime();
    Dense real = dense.over(false);
    double norm =
        new PowerIteration(real, workers, NORM_STEPS, 2)
            .norm(
                y.columns(),
                v -> VectorProduct.of(x, VectorProduct.of(y, v, real, workers), real, workers),
                v ->
                    VectorProduct.of(
                        y.transpose(),
                        VectorProduct.of(x.transpose(), v, real, workers),
                        real,
                        workers));
    Map<Stage, Run.Cost> stages = new EnumMap<>(Stage.class);
    long operations = 0;
    double share = 1;
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
      Run run =
          product.apply(new Goal(share * tolerance, share * FIRST_SHARE * tolerance * norm, false));
      run.stages().forEach((stage, cost) -> stages.merge(stage, cost, Run.Cost::plus));
      operations += run.operations();
      double error =
          new PowerIteration(real, workers, ERROR_STEPS, 2).relativeError(x, y, run.matrix());
      if (error <= MARGIN * tolerance + ROUNDING) {
        return new Run(
            run.matrix(),
            (System.nanoTime() - start) / 1e9,
            operations,
            stages,
            run.tightened(),
            run.fallbacks(),
            0);
      }
      share *= MARGIN * tolerance / error / 2;
    }
    throw new ArithmeticException(
        "rounding keeps the product from the tolerance " + tolerance + ", since its terms cancel");
  }
}
