package org.h2bem.core.internal.functions;

import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.factor.Factors;
import org.h2bem.core.internal.matrix.NestedMatrix;
import org.h2bem.core.internal.matrix.Rescaling;
import org.h2bem.core.internal.parallel.Phase;
import org.jspecify.annotations.Nullable;

/**
 * X ≈ √A by the coupled Newton–Schulz steps T = α(3I − α²ZY)/2, Y ← YT, Z ← TZ from Y = A/‖A‖ and Z
 * = I. If the spectrum of √(ZY) lies in [ℓ, 1], α² = 3/(1 + ℓ + ℓ²) raises ℓ the most.
 */
public final class SquareRoot {
  /** A larger α would let truncation push an eigenvalue out of the region of convergence. */
  private static final double SAFE_LOWER = 0.1;

  /**
   * The share of the tolerance that is added to the diagonal, so that a semidefinite A has a root.
   */
  private static final double SHIFT = 0.3;

  private static final int ATTEMPTS = 3;
  private static final int CG_STEPS = 60;

  private SquareRoot() {}

  /**
   * The root with its error ‖A − X²‖₂ / ‖A‖₂.
   *
   * @throws ArithmeticException if A is not positive semidefinite, or the tolerance is out of reach
   */
  public static Algebra.Measured of(NestedMatrix a, double tolerance, Algebra algebra) {
    double norm = algebra.norm(a);
    if (norm == 0) {
      return new Algebra.Measured(a, 0);
    }
    double largest = 1.05 * norm;
    NestedMatrix y = algebra.affine(1 / largest, a, SHIFT * tolerance);
    Factors factors = algebra.factor(y, 1e-2);
    if (a.isSymmetric()
        ? !factors.symmetric() && !algebra.factor(y, 1e-8).symmetric()
        : curvesDown(y, algebra) || factors.determinantSign() < 0) {
      throw indefinite();
    }
    double lower = Math.sqrt(0.8 * algebra.smallest(factors));
    double error = Double.NaN;
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
      double accuracy = 0.5 * tolerance * Math.pow(0.03, attempt);
      NestedMatrix root = iterate(y, lower, tolerance, accuracy, algebra);
      if (root != null) {
        root =
            Rescaling.scaled(
                a.isSymmetric() ? algebra.symmetricPart(root, accuracy) : root, Math.sqrt(largest));
        error = algebra.distance(root, root, a) / norm;

        if (error <= tolerance) {
          return new Algebra.Measured(root, error);
        }
      }
    }
    throw Double.isNaN(error) ? indefinite() : Algebra.missed("the square root", tolerance, error);
  }

  private static ArithmeticException indefinite() {
    return new ArithmeticException(
        "the square root needs a positive semidefinite matrix, and this one is indefinite beyond the tolerance;"
            + " if it should not be, assemble it more accurately or add to its diagonal");
  }

  /** Null if the iteration diverges. */
  private static @Nullable NestedMatrix iterate(
      NestedMatrix a, double firstLower, double tolerance, double accuracy, Algebra algebra) {
    int steps = 0;
    for (double l = firstLower; 1 - l * l > 0.3 * tolerance; l = next(l)) {
      steps++;
    }
    NestedMatrix y = a;
    NestedMatrix z = a;
    double lower = firstLower;
    double floor = accuracy * 0.2;
    try (Phase phase = algebra.workers().phase("taking the square root", steps)) {
      for (int step = 0; step < steps; step++, lower = next(lower)) {
        double alpha = alpha(lower);
        // Z magnifies the earlier errors, and resolving that noise would only raise the ranks.
        double spread = step == 0 ? 1 : algebra.norm(z);

        NestedMatrix zy =
            step == 0 ? y : algebra.times(z, y, accuracy, floor * Math.sqrt(spread), false);
        if (!(algebra.norm(zy) < 2)) {
          return null;
        }
        NestedMatrix t = algebra.affine(-alpha * alpha * alpha / 2, zy, 1.5 * alpha);
        y = algebra.times(y, t, accuracy, floor, false);
        z =
            step == 0 || step == steps - 1
                ? t
                : algebra.times(t, z, accuracy, floor * spread, false);

        phase.advance(1);
      }
    }
    return y;
  }

  private static double alpha(double lower) {
    double safe = Math.max(lower, SAFE_LOWER);
    return Math.sqrt(3 / (1 + safe + safe * safe));
  }

  private static double next(double lower) {
    double scaled = alpha(lower) * lower;
    return scaled * (3 - scaled * scaled) / 2;
  }

  /** Whether conjugate gradients on A + Aᵀ meet a direction of negative curvature. */
  private static boolean curvesDown(NestedMatrix a, Algebra algebra) {
    Dense dense = algebra.dense();
    Matrix r = Algebra.random(1, a.rows());
    Matrix p = r.copy();
    double rho = Math.pow(dense.frobenius(r), 2);
    for (int step = 0; step < CG_STEPS && rho > Dense.ULP; step++) {
      Matrix q = algebra.apply(a, p).copy();
      dense.add(1, algebra.apply(a.transpose(), p), q);
      double curvature = dense.times(p, q.transpose()).get(0, 0);
      if (!(curvature > 0)) {
        return true;
      }
      dense.add(-rho / curvature, q, r);
      double before = rho;
      rho = Math.pow(dense.frobenius(r), 2);
      dense.add(1, r, p.scale(rho / before));
    }
    return false;
  }
}
