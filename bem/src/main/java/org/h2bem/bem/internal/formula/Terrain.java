package org.h2bem.bem.internal.formula;

import java.util.List;
import java.util.function.ToDoubleFunction;

/** Tells where data on a surface may jump, kink or peak, which no samples can promise to find. */
@FunctionalInterface
public interface Terrain {
  /** That of a polynomial, which has nothing to find. */
  Terrain SMOOTH = place -> new Relief(0, 0, List.of(), false);

  /**
   * The data on one cell.
   *
   * @param size about its modulus
   * @param rough how far it may be, between the cuts, from a function that a Gauss rule resolves
   * @param cuts functions of the point and its normal, at whose zeros the data jumps or kinks
   * @param acrossS whether the cuts are crossed by going along s, and not along t
   */
  record Relief(
      double size, double rough, List<ToDoubleFunction<double[]>> cuts, boolean acrossS) {}

  /** From the ranges of x1, x2, x3, n1, n2 and n3. */
  Relief over(Range[] place);
}
