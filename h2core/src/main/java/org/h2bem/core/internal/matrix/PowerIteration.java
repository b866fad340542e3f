package org.h2bem.core.internal.matrix;

import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.parallel.Phase;
import org.h2bem.core.internal.parallel.Workers;

/** Spectral norms by the power iteration for AᵀA. The estimates are lower bounds. */
public final class PowerIteration {
  private final Dense dense;
  private final Workers workers;
  private final int steps;
  private final long seed;

  public PowerIteration(Dense dense, Workers workers, int steps, long seed) {
    this.dense = dense;
    this.workers = workers;
    this.steps = steps;
    this.seed = seed;
  }

  public double norm(NestedMatrix g) {
    return norm(g.columns(), v -> apply(g, v), v -> apply(g.transpose(), v));
  }

  /** The norm of any operator on vectors of this length, which are the rows of its argument. */
  public double norm(int length, UnaryOperator<Matrix> operator, UnaryOperator<Matrix> adjoint) {
    return iterate(1, length, operator, adjoint)[0];
  }

  /**
   * ‖XY − Z‖₂ / ‖XY‖₂, and 0 if both vanish. The two iterations share their passes over X and Y.
   */
  public double relativeError(NestedMatrix x, NestedMatrix y, NestedMatrix z) {
    double[] norms =
        iterate(
            2,
            y.columns(),
            v -> errorAndProduct(x, y, z, v),
            v -> errorAndProduct(y.transpose(), x.transpose(), z.transpose(), v));
    return norms[0] == 0 ? 0 : norms[0] / norms[1];
  }

  private Matrix errorAndProduct(NestedMatrix x, NestedMatrix y, NestedMatrix z, Matrix vectors) {
    Matrix result = apply(x, apply(y, vectors));
    dense.add(-1, apply(z, vectors.rowRange(0, 1)), result.rowRange(0, 1));
    return result;
  }

  private double[] iterate(
      int count, int length, UnaryOperator<Matrix> operator, UnaryOperator<Matrix> adjoint) {
    SplittableRandom random = new SplittableRandom(seed);
    Matrix vectors =
        Matrix.of(count, length, random.doubles((long) count * length, -1, 1).toArray());
    double[] norms = normalise(vectors);
    try (Phase phase = workers.phase("measuring by the power iteration", steps)) {
      for (int step = 0; step < steps; step++) {
        Matrix images = operator.apply(vectors);
        normalise(images);
        vectors = adjoint.apply(images);
        norms = normalise(vectors);
        phase.advance(1);
      }
    }
    return norms;
  }

  private double[] normalise(Matrix vectors) {
    double[] norms = new double[vectors.rows()];
    for (int i = 0; i < norms.length; i++) {
      Matrix vector = vectors.rowRange(i, i + 1);
      norms[i] = dense.frobenius(norms.length == 1 ? vector : vector.transpose().copy());
      vector.scale(norms[i] == 0 ? 0 : 1 / norms[i]);
    }
    return norms;
  }

  private Matrix apply(NestedMatrix g, Matrix vectors) {
    return VectorProduct.of(g, vectors, dense, workers);
  }
}
