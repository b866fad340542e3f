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

  /** Coordinate 0, 1 or 2 of the normal at y. A kernel's values may be linear in it. */
  double[] normal(int axis);

  /** The same at x. A kernel that reads a normal for its values must do so in every call. */
  default double[] normalAtX(int axis) {
    throw new UnsupportedOperationException("these pairs have no normal at x");
  }

  /** ∂r/∂n(y) = (y − x)·n / r. The derivative of a kernel f(r) is f′(r) times this. */
  double[] distanceDerivatives();
}
