package org.h2bem.bem.internal.formula;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.numbers.gamma.Digamma;
import org.apache.commons.numbers.gamma.Erf;
import org.apache.commons.numbers.gamma.Erfc;
import org.apache.commons.numbers.gamma.Gamma;
import org.h2bem.bem.internal.special.ExponentialIntegral;

/** What a node of a formula computes from its operands a and b and its constant c. */
enum Operation {
  /** c. */
  CONSTANT,
  /** The {@link Input} with the code c. */
  INPUT,
  ADD,
  SUBTRACT,
  MULTIPLY,
  DIVIDE,
  POWER,
  /** atan2(a, b). */
  ANGLE,
  /** The node's {@link BesselPart}. */
  BESSEL,
  DIGAMMA,
  MIN,
  MAX,
  EXP,
  LOG,
  SQRT,
  SIN,
  COS,
  TAN,
  SINH,
  COSH,
  TANH,
  ATAN,
  ERF,
  ERFC,
  GAMMA,
  EXPINT,
  ABS,
  SIGN;

  /** The functions, which a formula calls by their names in lower case. */
  static List<Operation> functions() {
    return Arrays.asList(values()).subList(MIN.ordinal(), values().length);
  }

  /** Whether it jumps or kinks where its argument, or the difference of its two, is zero. */
  boolean isSwitch() {
    return this == MIN || this == MAX || this == ABS || this == SIGN;
  }

  /** Whether it is smooth, and takes far longer than a look into a table. */
  boolean isCostly() {
    return switch (this) {
      case BESSEL, GAMMA, DIGAMMA, EXPINT, ERF, ERFC, POWER -> true;
      default -> false;
    };
  }

  boolean isCommutative() {
    return this == ADD || this == MULTIPLY || this == MIN || this == MAX;
  }

  double apply(double a, double b) {
    return switch (this) {
      case CONSTANT, INPUT, BESSEL -> throw new IllegalStateException(this + " needs its node");
      case GAMMA -> Gamma.value(a);
      case DIGAMMA -> Digamma.value(a);
      case EXPINT -> ExponentialIntegral.of(a);
      case ADD -> a + b;
      case SUBTRACT -> a - b;
      case MULTIPLY -> a * b;
      case DIVIDE -> a / b;
      case POWER -> Math.pow(a, b);
      case ANGLE -> Math.atan2(a == 0 ? 0 : a, b);
      case MIN -> Math.min(a, b);
      case MAX -> Math.max(a, b);
      case ERF -> Erf.value(a);
      case ERFC -> Erfc.value(a);
      case EXP -> Math.exp(a);
      case LOG -> Math.log(a);
      case SQRT -> Math.sqrt(a);
      case SIN -> Math.sin(a);
      case COS -> Math.cos(a);
      case TAN -> Math.tan(a);
      case SINH -> Math.sinh(a);
      case COSH -> Math.cosh(a);
      case TANH -> Math.tanh(a);
      case ATAN -> Math.atan(a);
      case ABS -> Math.abs(a);
      case SIGN -> Math.signum(a);
    };
  }
}
