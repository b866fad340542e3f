package org.h2bem.core.internal.factor;

import java.util.List;
import java.util.stream.Stream;
import org.h2bem.core.internal.dense.Arena;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.dense.RealForm;
import org.h2bem.core.internal.dense.Scaling;
import org.h2bem.core.internal.parallel.Workers;

/**
 * A finished factorisation F.
 *
 * @param size the number of unknowns, which come first in the work vector, in tree order
 * @param workLength the length of the work vector
 * @param waves the steps; those of one wave touch different unknowns
 * @param symmetric whether F = Fᵀ; a real one is then positive definite
 * @param complex whether the numbers are complex
 */
public record Factors(
    int size, int workLength, List<List<Step>> waves, boolean symmetric, boolean complex) {
  /** A wave with fewer steps stays on one thread. */
  private static final int SHARED_STEPS = 3;

  /** F⁻¹ (side 0) or F⁻ᵀ (side 1) times each row. */
  public Matrix solve(Matrix rows, int side, Dense dense, Workers workers) {
    Matrix work = Matrix.zeros(rows.rows(), workLength);
    work.columnRange(0, size).assign(rows);
    workers.inPool(() -> sweep(work, side, dense, workers));
    Matrix result = work.columnRange(0, size);
    return symmetric && complex && side == 0 ? RealForm.negateOddColumns(result) : result;
  }

  /** Through the waves, and back. */
  private void sweep(Matrix work, int side, Dense dense, Workers workers) {
    for (int w = 0; w < 2 * waves.size(); w++) {
      boolean forward = w < waves.size();
      // The steps of a complex symmetric F hold the conjugate of their second side.
      if (symmetric && complex && (w == waves.size() || (w == 0 && side == 1))) {
        RealForm.negateOddColumns(work);
      }
      List<Step> wave = waves.get(forward ? w : 2 * waves.size() - 1 - w);
      workers.forEach(
          wave.size() >= SHARED_STEPS,
          wave.size(),
          i ->
              Arena.temporary(
                  () -> {
                    if (forward) {
                      wave.get(i).forward(work, side, dense);
                    } else {
                      wave.get(i).backward(work, side, dense);
                    }
                  }));
    }
  }

  public long entries() {
    return waves.stream().flatMap(List::stream).mapToLong(Step::entries).sum();
  }

  /** log |det F|. */
  public double logDeterminant() {
    return scalings().mapToDouble(Scaling::logDeterminant).sum();
  }

  public int determinantSign() {
    return scalings().mapToInt(Scaling::sign).reduce(1, (a, b) -> a * b);
  }

  private Stream<Scaling> scalings() {
    return waves.stream()
        .flatMap(List::stream)
        .filter(Step.Pivot.class::isInstance)
        .map(step -> ((Step.Pivot) step).scaling());
  }
}
