package org.h2bem.bem.internal.formula;

import java.util.Locale;
import org.h2bem.bem.internal.special.Bessel;

/** Complex arithmetic, written out as the real nodes of a graph. */
final class ComplexNodes {
  private static final int MAX_EXPANDED_POWER = 32;

  private final Graph graph;
  private final int zero;

  /**
   * A number: the nodes of its parts. A real one keeps real arithmetic, so that sqrt(−1) is NaN.
   */
  record Z(int re, int im, boolean complex) {}

  ComplexNodes(Graph graph) {
    this.graph = graph;
    zero = graph.constant(0);
  }

  Z real(int node) {
    return new Z(node, zero, false);
  }

  Z constant(double re, double im) {
    return of(graph.constant(re), graph.constant(im));
  }

  private static Z of(int re, int im) {
    return new Z(re, im, true);
  }

  Z binary(char operator, Z a, Z b) {
    boolean complex = a.complex || b.complex;
    return switch (operator) {
      case '+' -> new Z(graph.add(a.re, b.re), graph.add(a.im, b.im), complex);
      case '-' -> new Z(graph.subtract(a.re, b.re), graph.subtract(a.im, b.im), complex);
      case '*' -> complex ? times(a, b) : real(graph.multiply(a.re, b.re));
      case '/' -> complex ? over(a, b) : real(graph.divide(a.re, b.re));
      default -> complex ? power(a, b) : real(graph.power(a.re, b.re));
    };
  }

  private Z times(Z a, Z b) {
    return of(
        graph.subtract(graph.multiply(a.re, b.re), graph.multiply(a.im, b.im)),
        graph.add(graph.multiply(a.re, b.im), graph.multiply(a.im, b.re)));
  }

  private Z over(Z a, Z b) {
    return b.im == zero
        ? times(a, real(graph.divide(graph.constant(1), b.re)))
        : over(times(a, conjugate(b)), real(square(b)));
  }

  private int square(Z a) {
    return graph.add(graph.multiply(a.re, a.re), graph.multiply(a.im, a.im));
  }

  Z conjugate(Z a) {
    return new Z(a.re, graph.negate(a.im), a.complex);
  }

  private Z power(Z base, Z exponent) {
    double c = graph.node(exponent.re).constant();
    if (exponent.im != zero
        || !graph.node(exponent.re).isConstant()
        || c != Math.rint(c)
        || Math.abs(c) > MAX_EXPANDED_POWER) {
      return exp(times(exponent, log(base)));
    }
    Z result = constant(1, 0);
    for (int k = 0; k < Math.abs(c); k++) {
      result = times(result, base);
    }
    return c < 0 ? over(constant(1, 0), result) : result;
  }

  private Z exp(Z a) {
    return times(
        real(graph.call(Operation.EXP, a.re)),
        of(graph.call(Operation.COS, a.im), graph.call(Operation.SIN, a.im)));
  }

  private Z log(Z a) {
    return of(
        graph.multiply(graph.constant(0.5), graph.call(Operation.LOG, square(a))),
        graph.apply(Operation.ANGLE, a.im, a.re));
  }

  Z call(Operation function, Z a) {
    if (!a.complex) {
      return real(graph.call(function, a.re));
    }
    Z turned = times(constant(0, 1), a);
    return switch (function) {
      case EXP -> exp(a);
      case LOG -> log(a);
      case SQRT -> exp(times(constant(0.5, 0), log(a)));
      case ABS -> real(graph.call(Operation.SQRT, square(a)));
      case SIGN -> over(a, call(Operation.ABS, a));
      case SIN ->
          of(product(Operation.SIN, Operation.COSH, a), product(Operation.COS, Operation.SINH, a));
      case COS ->
          of(
              product(Operation.COS, Operation.COSH, a),
              graph.negate(product(Operation.SIN, Operation.SINH, a)));
      case TAN -> over(call(Operation.SIN, a), call(Operation.COS, a));
      case SINH -> times(constant(0, -1), call(Operation.SIN, turned));
      case COSH -> call(Operation.COS, turned);
      case TANH -> times(constant(0, -1), call(Operation.TAN, turned));
      case ATAN ->
          times(
              constant(0, 0.5),
              binary(
                  '-',
                  log(binary('-', constant(1, 0), turned)),
                  log(binary('+', constant(1, 0), turned))));
      default ->
          throw new IllegalArgumentException(
              function.name().toLowerCase(Locale.ROOT) + " takes real numbers only");
    };
  }

  private int product(Operation ofReal, Operation ofImag, Z a) {
    return graph.multiply(graph.call(ofReal, a.re), graph.call(ofImag, a.im));
  }

  Z bessel(Bessel function, double order, Z z) {
    if (z.complex) {
      return of(
          graph.bessel(new BesselPart(function, order, BesselPart.Part.RE), z.re, z.im),
          graph.bessel(new BesselPart(function, order, BesselPart.Part.IM), z.re, z.im));
    }
    return function == Bessel.HANKEL1
        ? of(bessel(Bessel.BESSELJ, order, z).re, bessel(Bessel.BESSELY, order, z).re)
        : real(graph.bessel(new BesselPart(function, order, BesselPart.Part.OF_REAL), z.re, z.re));
  }

  /** √(1 − z²), the cosine of the angle whose sine is z. */
  private Z complement(Z z) {
    Z one = real(graph.constant(1));
    return binary(
        '*', call(Operation.SQRT, binary('-', one, z)), call(Operation.SQRT, binary('+', one, z)));
  }

  Z arcsine(Z z) {
    return z.complex
        ? times(constant(0, -1), log(binary('+', complement(z), times(constant(0, 1), z))))
        : real(graph.apply(Operation.ANGLE, z.re, complement(z).re));
  }

  Z arccosine(Z z) {
    return z.complex
        ? binary('-', constant(Math.PI / 2, 0), arcsine(z))
        : real(graph.apply(Operation.ANGLE, complement(z).re, z.re));
  }
}
