package org.h2bem.bem.internal.formula;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.h2bem.bem.PointPairs;

/** The arrays of a batch. A formula may name the first seven; the others occur in derivatives. */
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
  DR;

  static List<Input> named() {
    return Arrays.asList(values()).subList(0, N1.ordinal());
  }

  double[] of(PointPairs pairs) {
    return switch (this) {
      case R -> pairs.distances();
      case X1, X2, X3 -> pairs.x(ordinal() - X1.ordinal());
      case Y1, Y2, Y3 -> pairs.y(ordinal() - Y1.ordinal());
      case N1, N2, N3 -> pairs.normal(ordinal() - N1.ordinal());
      case DR -> pairs.distanceDerivatives();
    };
  }

  /** ∂/∂n(y) of this input, if it is not zero. */
  Optional<Input> derivative() {
    return switch (this) {
      case R -> Optional.of(DR);
      case Y1, Y2, Y3 -> Optional.of(values()[ordinal() + 3]);
      default -> Optional.empty();
    };
  }
}
