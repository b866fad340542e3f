package org.h2bem.bem.internal.polynomial;

import java.util.List;
import org.h2bem.core.internal.dense.Matrix;

/** The functions of a space on one triangle. */
public sealed interface Basis permits Shapes, FluxShapes {
  /**
   * One summand of a trace: a frame's vector times a polynomial.
   *
   * @param polynomials a column for each function, in {@link Dubiner}'s polynomials up to its
   *     degree
   */
  record Factor(Frame frame, Matrix polynomials) {
    public int degree() {
      return Dubiner.degreeOf(polynomials.rows() - 1);
    }
  }

  /** The highest degree of its polynomials. */
  int degree();

  int count();

  /** Whether its functions are constant or linear, and so have closed forms on flat triangles. */
  boolean isLowest();

  /** Whether functions reach from a triangle into its neighbours. */
  boolean isJoined();

  /** The summands of a trace that these functions have. */
  List<Factor> factors(Trace trace);
}
