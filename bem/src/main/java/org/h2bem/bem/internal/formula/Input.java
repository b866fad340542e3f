package org.h2bem.bem.internal.formula;

import org.h2bem.bem.PointPairs;

/** One array of a batch of pairs. The axis of a number is 0. */
record Input(Kind kind, int axis) {
  static final Input R = new Input(Kind.DISTANCE, 0);

  /** What an array holds. */
  enum Kind {
    DISTANCE,
    X,
    Y,
    /** The normal at y. */
    NORMAL,
    /** ∂r/∂n(y). */
    SLOPE,
    /** x − y. */
    DIFFERENCE,
    /** The normal at x. */
    NORMAL_AT_X
  }

  /** The input that a graph's node holds as a number. */
  static Input ofCode(int code) {
    return new Input(Kind.values()[code % Kind.values().length], code / Kind.values().length);
  }

  int code() {
    return axis * Kind.values().length + kind.ordinal();
  }

  double[] of(PointPairs pairs) {
    return switch (kind) {
      case DISTANCE -> pairs.distances();
      case X -> pairs.x(axis);
      case Y -> pairs.y(axis);
      case NORMAL -> pairs.normal(axis);
      case NORMAL_AT_X -> pairs.normalAtX(axis);
      case SLOPE -> pairs.distanceDerivatives();
      case DIFFERENCE -> pairs.difference(axis);
    };
  }

  /** Another kind on this axis. */
  Input as(Kind other) {
    return new Input(other, axis);
  }

  boolean isNormal() {
    return kind == Kind.NORMAL || kind == Kind.NORMAL_AT_X;
  }

  /** What it is when x and y are exchanged, but for the sign of a difference. */
  Input exchanged() {
    return as(
        switch (kind) {
          case X -> Kind.Y;
          case Y -> Kind.X;
          case NORMAL -> Kind.NORMAL_AT_X;
          case NORMAL_AT_X -> Kind.NORMAL;
          default -> kind;
        });
  }

  boolean is(Kind other) {
    return kind == other;
  }
}
