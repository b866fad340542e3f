package org.h2bem.bem.internal.accuracy;

import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import org.h2bem.bem.internal.kernel.Complex;
import org.h2bem.bem.internal.space.Entries;
import org.h2bem.core.ComplexVector;

/**
 * The limit of a quantity on a family of meshes with m² triangles to a patch, by the model x(m) = x
 * + C m⁻ᵖ.
 *
 * <p>Three meshes give an observed order. If it is near 2 or 3, as theory has it, two meshes each
 * give a limit, and the change between these limits tells their error. Otherwise the last value
 * stands, and its error is the rest of a series that converges no faster than was observed.
 */
final class Extrapolation {
  /** Observed orders scatter, and a series at half the order has about twice the rest. */
  private static final double SAFETY = 2;

  /** Keeps the rest finite where the changes do not shrink. */
  private static final double LOWEST_ORDER = 0.25;

  /** How far the observed order may be from a whole one. */
  private static final double LEEWAY = 0.55;

  /**
   * The share of the correction that stays in doubt though the limits agree: on three meshes, and
   * on more.
   */
  private static final double FIRST_DOUBT = 1;

  private static final double LATER_DOUBT = 0.06;

  /** The margin of a value that is not extrapolated, whose order is already taken low. */
  private static final double PLAIN_SAFETY = 1.5;

  /** The limits are taken to converge with this order, which is slower than they should. */
  private static final double DRIFT_ORDER = 2.5;

  /** The last drift may be small by chance, so the one before counts with this weight. */
  private static final double EARLIER_DRIFT = 0.5;

  /** Of the bisection for the observed order; far below its scatter. */
  private static final double ORDER_PRECISION = 1e-3;

  private Extrapolation() {}

  /**
   * From the quantity on each level so far. Where theory promises the third order, a second that is
   * observed may still rise: the limit is then taken midway between the two, and all between them
   * is in doubt.
   */
  static Limit of(List<Integer> levels, List<Quantity> values, boolean mayRise) {
    int k = levels.size() - 1;
    Quantity last = values.get(k);
    if (k < 2) {
      return new Limit(last, Double.POSITIVE_INFINITY, Double.NaN);
    }
    double[] m = levels.stream().mapToDouble(level -> level).toArray();
    double order = order(m, values, k);
    double slowest = Math.min(order, 2);
    double rest = 0;
    for (int j = k; j > Math.max(0, k - 2); j--) {
      rest =
          Math.max(
              rest,
              last.size(change(values, j))
                  * Math.pow(m[k], -slowest)
                  / (Math.pow(m[j - 1], -slowest) - Math.pow(m[j], -slowest)));
    }
    Limit plain = new Limit(last, PLAIN_SAFETY * rest, order);
    double whole = Math.max(2, Math.min(3, Math.round(order)));
    if (Math.abs(order - whole) > LEEWAY) {
      return plain;
    }
    double highest = mayRise ? 3 : whole;
    IntFunction<ComplexVector> limits =
        j ->
            Entries.times(
                Entries.plus(limit(m, values, j, whole), limit(m, values, j, highest)),
                new Complex(0.5, 0));
    ComplexVector limit = limits.apply(k);
    double error =
        (k == 2 ? FIRST_DOUBT : LATER_DOUBT) * last.size(Entries.minus(limit, last.values()));
    error =
        Math.max(
            error,
            last.size(Entries.minus(limit(m, values, k, whole), limit(m, values, k, highest))));
    // A limit comes from two levels, and belongs to their geometric mean.
    IntToDoubleFunction law = j -> Math.pow(m[j] * m[j - 1], -DRIFT_ORDER / 2);
    for (int j = k; j > Math.max(1, k - 2); j--) {
      double drift = last.size(Entries.minus(limits.apply(j), limits.apply(j - 1)));
      error =
          Math.max(
              error,
              (j == k ? SAFETY : EARLIER_DRIFT)
                  * drift
                  * law.applyAsDouble(k)
                  / (law.applyAsDouble(j - 1) - law.applyAsDouble(j)));
    }
    return error < plain.error() ? new Limit(last.with(limit), error, order) : plain;
  }

  private static ComplexVector change(List<Quantity> values, int k) {
    return Entries.minus(values.get(k).values(), values.get(k - 1).values());
  }

  private static ComplexVector limit(double[] m, List<Quantity> values, int k, double order) {
    return Entries.plus(
        values.get(k).values(),
        Entries.times(
            change(values, k), new Complex(1 / (Math.pow(m[k] / m[k - 1], order) - 1), 0)));
  }

  /**
   * The order at which the model's last two changes have the ratio of the observed ones' lengths.
   * Changes that point apart have the order 1.
   */
  private static double order(double[] m, List<Quantity> values, int k) {
    ComplexVector first = values.get(k).relative(change(values, k - 1));
    ComplexVector second = values.get(k).relative(change(values, k));
    double[] ones = Entries.filled(first.size(), 1);
    double ratio = Entries.norm(second, ones) / Entries.norm(first, ones);
    double low = LOWEST_ORDER;
    double high = 8;
    while (high - low > ORDER_PRECISION) {
      double p = (low + high) / 2;
      boolean slower =
          (Math.pow(m[k - 1], -p) - Math.pow(m[k], -p))
                  / (Math.pow(m[k - 2], -p) - Math.pow(m[k - 1], -p))
              < ratio;
      low = slower ? low : p;
      high = slower ? p : high;
    }
    return Entries.dot(first.real(), second.real()) + Entries.dot(first.imag(), second.imag()) > 0
        ? low
        : 1;
  }

  /** From a level and its double, which show no order: by the rest of a series of the first. */
  static Limit ofDoubled(Quantity first, Quantity second) {
    return new Limit(second, SAFETY * second.size(change(List.of(first, second), 1)), Double.NaN);
  }
}
