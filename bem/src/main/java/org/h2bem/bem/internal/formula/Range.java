package org.h2bem.bem.internal.formula;

import java.util.function.DoubleUnaryOperator;

/**
 * What a quantity can be on a cell with the coordinates s and t from −1 to 1, in affine arithmetic:
 * within {@code rest} of mid + s · alongS + t · alongT, and from low to high.
 *
 * @param rough how far it may be from a function that a Gauss rule on the cell resolves
 */
public record Range(
    double mid, double alongS, double alongT, double rest, double low, double high, double rough) {
  static final Range ANY = between(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

  /** The intervals at which a function is sampled for its chord. */
  private static final int STEPS = 8;

  public static Range affine(double mid, double alongS, double alongT, double rest) {
    return bounded(
        mid, alongS, alongT, rest, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, 0);
  }

  static Range constant(double value) {
    return affine(value, 0, 0, 0);
  }

  /** Anything between two bounds, however rough. */
  static Range between(double low, double high) {
    return high - low < Double.POSITIVE_INFINITY
        ? new Range((low + high) / 2, 0, 0, (high - low) / 2, low, high, high - low)
        : new Range(
            0,
            0,
            0,
            Double.POSITIVE_INFINITY,
            low > Double.NEGATIVE_INFINITY ? low : Double.NEGATIVE_INFINITY,
            high < Double.POSITIVE_INFINITY ? high : Double.POSITIVE_INFINITY,
            Double.POSITIVE_INFINITY);
  }

  /** With the tighter of the interval's and the affine form's bounds. */
  private static Range bounded(
      double mid,
      double alongS,
      double alongT,
      double rest,
      double low,
      double high,
      double rough) {
    double radius = Math.abs(alongS) + Math.abs(alongT) + rest;
    if (!Double.isFinite(mid + radius)) {
      return between(low, high);
    }
    double least = Math.min(high, Math.max(low, mid - radius));
    double most = Math.max(least, Math.min(high, mid + radius));
    return new Range(mid, alongS, alongT, rest, least, most, Math.min(rough, most - least));
  }

  double width() {
    return high - low;
  }

  /** The largest modulus. */
  double size() {
    return Math.max(-low, high);
  }

  /** The least modulus. */
  double distance() {
    return Math.max(0, Math.max(low, -high));
  }

  private double radius() {
    return Math.abs(alongS) + Math.abs(alongT) + rest;
  }

  /** The part with one sign. */
  Range onSide(boolean positive) {
    return bounded(
        mid,
        alongS,
        alongT,
        rest,
        positive ? Math.max(0, low) : low,
        positive ? high : Math.min(0, high),
        rough);
  }

  Range plus(Range b) {
    return bounded(
        mid + b.mid,
        alongS + b.alongS,
        alongT + b.alongT,
        rest + b.rest,
        low + b.low,
        high + b.high,
        rough + b.rough);
  }

  /** Times a factor, plus a shift. */
  public Range scaled(double factor, double shift) {
    return times(constant(factor)).plus(constant(shift));
  }

  Range times(Range b) {
    double[] ends = {low * b.low, low * b.high, high * b.low, high * b.high};
    return bounded(
        mid * b.mid,
        mid * b.alongS + b.mid * alongS,
        mid * b.alongT + b.mid * alongT,
        Math.abs(mid) * b.rest + Math.abs(b.mid) * rest + radius() * b.radius(),
        Math.min(Math.min(ends[0], ends[1]), Math.min(ends[2], ends[3])),
        Math.max(Math.max(ends[0], ends[1]), Math.max(ends[2], ends[3])),
        size() * b.rough + b.size() * rough);
  }

  Range squared() {
    double half = radius() * radius() / 2;
    return bounded(
        mid * mid + half,
        2 * mid * alongS,
        2 * mid * alongT,
        2 * Math.abs(mid) * rest + half,
        distance() * distance(),
        size() * size(),
        2 * size() * rough);
  }

  /** A rising or a falling function of this, which is smooth on the cell if it is resolved. */
  Range monotone(DoubleUnaryOperator f, boolean resolved) {
    double first = f.applyAsDouble(low);
    double last = f.applyAsDouble(high);
    return resolved
        ? smooth(f, Math.min(first, last), Math.max(first, last))
        : between(Math.min(first, last), Math.max(first, last));
  }

  /**
   * A function with known bounds that is resolved here, as its chord and its distance from that.
   */
  Range smooth(DoubleUnaryOperator f, double least, double most) {
    double first = f.applyAsDouble(low);
    if (width() == 0) {
      return constant(first);
    }
    double slope = (f.applyAsDouble(high) - first) / width();
    double below = 0;
    double above = 0;
    for (int k = 1; k < STEPS; k++) {
      double off = f.applyAsDouble(low + width() * k / STEPS) - first - slope * width() * k / STEPS;
      below = Math.min(below, off);
      above = Math.max(above, off);
    }
    // The samples may miss the extremes by a little.
    double bend = 0.6 * (above - below);
    return bounded(
        first + slope * (mid - low) + (above + below) / 2,
        slope * alongS,
        slope * alongT,
        Math.abs(slope) * rest + bend,
        least,
        most,
        (Math.abs(slope) + 2 * STEPS * bend / width()) * rough);
  }
}
