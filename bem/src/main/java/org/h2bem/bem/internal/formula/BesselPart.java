package org.h2bem.bem.internal.formula;

import org.h2bem.bem.internal.kernel.Complex;
import org.h2bem.bem.internal.special.Bessel;

/** A real function of a node's operands a and b that comes from a Bessel function f. */
record BesselPart(Bessel function, double order, Part part) {
  /** Which real function it is. */
  enum Part {
    /** f(a). */
    OF_REAL,
    /** Re f(a + ib). */
    RE,
    /** Im f(a + ib). */
    IM
  }

  double apply(double a, double b) {
    if (part == Part.OF_REAL) {
      return function.of(order, a);
    }
    Complex value = function.of(order, new Complex(a, b));
    return part == Part.RE ? value.re() : value.im();
  }

  /** The node of one part of f′. */
  int slope(Graph graph, Part wanted, int a, int b) {
    return graph.add(
        graph.multiply(
            graph.constant(function.below()),
            graph.bessel(new BesselPart(function, order - 1, wanted), a, b)),
        graph.multiply(
            graph.constant(function.above()),
            graph.bessel(new BesselPart(function, order + 1, wanted), a, b)));
  }

  /** The node of the derivative, from those of the operands. */
  int chain(Graph graph, int a, int b, int da, int db) {
    int along = graph.multiply(slope(graph, part, a, b), da);
    return switch (part) {
      case OF_REAL -> along;
      case RE -> graph.subtract(along, graph.multiply(slope(graph, Part.IM, a, b), db));
      case IM -> graph.add(along, graph.multiply(slope(graph, Part.RE, a, b), db));
    };
  }
}
