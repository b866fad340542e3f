package org.h2bem.bem;

import java.util.Map;
import java.util.Set;
import org.h2bem.bem.internal.accuracy.Quantity;
import org.h2bem.core.ComplexVector;

/**
 * The numbers that a solve is asked for, by name. Each error is relative to a scale:
 *
 * <ul>
 *   <li>{@code capacitance}, row by row: to the geometric mean of the two diagonal entries
 *   <li>{@code total} and {@code part_totals}: to their size, or where they cancel to a tenth of
 *       the integral of the density's modulus
 *   <li>{@code cross_section}: to itself
 *   <li>{@code radar_cross_section}: to itself, or to a tenth of the cross section
 *   <li>{@code dipole}, and the {@code part_totals} of an applied potential: to the largest, or to
 *       a tenth of their terms
 *   <li>{@code floating_potentials}: to 1, or to the largest applied potential on the surface
 *   <li>{@code values} and {@code gradients}, at the points: to the largest of them, or if they are
 *       zeros to a hundredth of the terms that cancel in them
 *   <li>{@code stress}, row by row, and a fluid's {@code pressure}: to the largest stress, in the
 *       same way
 * </ul>
 *
 * @param quantities those that the problem has
 * @param scales for each, the largest scale of its entries. Times the relative error, it is the
 *     absolute one
 * @param zeros those that cannot be told from zero. They are given as 0, and have an absolute error
 *     only
 */
public record Answer(
    Map<String, ComplexVector> quantities, Map<String, Double> scales, Set<String> zeros) {
  /**
   * The answer on one mesh. The values for capacitances are those with all conductors at the
   * potential 1.
   */
  public static Answer of(Solved solution, double[][] points, boolean gradients) {
    return Quantity.answer(Quantity.all(solution.solve().outcome(), points, gradients));
  }

  /** One quantity, which must be there. */
  public ComplexVector get(String name) {
    ComplexVector values = quantities.get(name);
    if (values == null) {
      throw new IllegalArgumentException(
          "this answer has " + quantities.keySet() + ", but no " + name);
    }
    return values;
  }
}
