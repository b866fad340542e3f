package org.h2bem.bem.internal.formula;

import org.h2bem.bem.PointPairs;

/**
 * The arrays of a batch. A formula may name the first seven; the others stand for x − y or occur in
 * derivatives.
 */
enum Input {
  R,
  X1,
  X2,
  X3,
  Y1,
  Y2,
  Y3,
  N1,
  N2,
  N3,
  DR,
  D1,
  D2,
  D3;

  double[] of(PointPairs pairs) {
    return switch (this) {
      case R -> pairs.distances();
      case X1, X2, X3 -> pairs.x(ordinal() - X1.ordinal());
      case Y1, Y2, Y3 -> pairs.y(ordinal() - Y1.ordinal());
      case N1, N2, N3 -> pairs.normal(ordinal() - N1.ordinal());
      case DR -> pairs.distanceDerivatives();
      case D1, D2, D3 -> pairs.difference(ordinal() - D1.ordinal());
    };
  }

  /** The input of the same kind as {@code first} that has this one's axis. */
  Input onSameAxis(Input first) {
    return values()[first.ordinal() + (ordinal() - (isDifference() ? D1 : X1).ordinal()) % 3];
  }

  boolean isX() {
    return this == X1 || this == X2 || this == X3;
  }

  boolean isY() {
    return this == Y1 || this == Y2 || this == Y3;
  }

  boolean isDifference() {
    return this == D1 || this == D2 || this == D3;
  }
}
