package org.h2bem.bem;

import java.util.stream.IntStream;

/**
 * A batch of pairs (xᵢ, yᵢ) in space. Each array holds at least {@link #size} numbers, is computed
 * when it is first asked for, must not be changed, and is valid during one call of the kernel.
 */
public interface PointPairs {
  /** The number of pairs. */
  int size();

  /** r = |x − y|. It is more accurate than the difference of the coordinates. */
  double[] distances();

  /** Coordinate 0, 1 or 2 of x. In a {@link PointCloud} it may have more. */
  double[] x(int axis);

  /** Coordinate 0, 1 or 2 of y. */
  double[] y(int axis);

  /** Coordinate 0, 1 or 2 of x − y. In assembly it keeps its digits where the points are close. */
  default double[] difference(int axis) {
    double[] x = x(axis);
    double[] y = y(axis);
    return IntStream.range(0, size()).mapToDouble(i -> x[i] - y[i]).toArray();
  }

  /** Coordinate 0, 1 or 2 of the unit normal at y; for normal derivatives only. */
  double[] normal(int axis);

  /** ∂r/∂n(y) = (y − x)·n / r; for normal derivatives only. A kernel f(r) has f′(r) times this. */
  double[] distanceDerivatives();
}
