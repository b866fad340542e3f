package org.h2bem.bem.internal.quadrature;

import java.util.stream.IntStream;

/**
 * The degree that a rule needs on a triangle at some distance from the singularity.
 *
 * <p>Along a line of length 2h, the kernel is analytic inside the ellipse with the line's ends as
 * foci that passes through the singularity. If its axes add up to 2ϱh, the term of degree n in a
 * Chebyshev series falls as ϱ⁻ⁿ; a factor exp(kr) convolves that with (kh/2)ⁿ/n!. A rule errs by a
 * share of the first term that it misses.
 */
public final class Degrees {
  /** The share, as a root mean square over directions. The tests hold it against tighter rules. */
  private static final double SHARE = 0.15;

  /** No rule will do. */
  static final int NONE = TriangleRule.MAX_DEGREE + 1;

  private static final double[] HALF_RECIPROCALS =
      IntStream.rangeClosed(0, NONE).mapToDouble(n -> 0.5 / n).toArray();

  private Degrees() {}

  /**
   * 1/ϱ for a triangle of half length h.
   *
   * @param gap the distance of the singularity from the triangle
   * @param reach how far the triangle extends from its centre towards the singularity
   */
  static double decay(double h, double gap, double reach) {
    double excess = gap * (gap + 2 * reach);
    return h / (Math.sqrt(h * h + excess) + Math.sqrt(excess));
  }

  /** The relative error of a degree, without waves. */
  static double error(double decay, int degree) {
    return SHARE * Math.pow(decay, degree + 1);
  }

  /**
   * The least degree with this relative error.
   *
   * @param wave kh
   * @param steep whether the singularity is a derivative's, whose terms carry a factor n
   */
  public static int needed(double decay, double wave, boolean steep, double relative) {
    double power = wave / 2;
    double term = decay + power;
    double derivative = decay + term;
    for (int n = 2; n <= NONE; n++) {
      power *= wave * HALF_RECIPROCALS[n];
      term = term * decay + power;
      derivative = derivative * decay + term;
      if (SHARE * (steep ? derivative : term) <= relative) {
        return n - 1;
      }
    }
    return NONE;
  }

  /**
   * The distance from a triangle's centre, in half lengths, from which on a degree has this
   * relative error.
   */
  static double clearance(int degree, double wave, boolean steep, double relative) {
    double good = 0;
    double bad = 0.2;
    for (int step = 0; step < 10; step++) {
      double decay = (good + bad) / 2;
      if (needed(decay, wave, steep, relative) <= degree) {
        good = decay;
      } else {
        bad = decay;
      }
    }
    // On the line through the triangle, the ellipse of ϱ ends at (ϱ + 1/ϱ)/2.
    return (good + 1 / good) / 2;
  }
}
