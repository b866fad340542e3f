package org.h2bem.bem.internal.accuracy;

import java.util.List;
import java.util.stream.IntStream;
import org.h2bem.bem.internal.kernel.Complex;
import org.h2bem.bem.internal.space.Entries;
import org.h2bem.core.ComplexVector;

/**
 * The error of an answer aₚ of the degree p, from those of the degrees below on the same mesh. With
 * dₖ, the largest distance from aₚ among the k answers before it, dₖ is about the error at the
 * degree p − k.
 */
final class DegreeLimit {
  /** On smooth surfaces, errors scatter around their geometric sequence by about this factor. */
  private static final double SCATTER = 3;

  /** The bounds for the factor by which one more degree is believed to lessen the error. */
  private static final double FASTEST = 0.08;

  private static final double SLOWEST = 0.8;

  /** At low degrees, errors at an edge fall a little slower than their power law. */
  private static final double MARGIN = 1.3;

  /** The share of an extrapolation that stays in doubt, though the limits agree. */
  private static final double DOUBT = 0.25;

  /** The margin for rough data. */
  private static final double IRREGULAR = 2;

  /** Three answers show only one rate, which may be small by chance. None below this counts. */
  private static final double FIRST_RATE = 0.5;

  /** The share by which the observed exponent may miss the edge's, for an extrapolation. */
  private static final double LEEWAY = 0.3;

  /** Polynomials of the degree p resolve (p + 3/2)⁻² of a triangle at its edge. */
  private static final double DEGREE_SHIFT = 1.5;

  /** The observed exponent is sought in steps that are far below its scatter. */
  private static final double EXPONENT_STEP = 0.02;

  private final List<Quantity> answers;
  private final Quantity last;
  private final int p;

  /** The answer of the degree p comes first, and at least two follow. */
  DegreeLimit(List<Quantity> answers, int p) {
    this.answers = answers;
    this.p = p;
    last = answers.get(0);
  }

  private double between(int j, int k) {
    return last.size(Entries.minus(answers.get(j).values(), answers.get(k).values()));
  }

  private double d(int k) {
    return IntStream.rangeClosed(1, k).mapToDouble(j -> between(0, j)).max().orElseThrow();
  }

  /** The slowest rate over two degrees, since odd and even ones may form two sequences. */
  private double rate() {
    double rate =
        answers.size() < 4
            ? Math.max(FIRST_RATE, d(1) / d(2))
            : IntStream.range(3, answers.size())
                .mapToDouble(k -> Math.sqrt(d(k - 2) / d(k)))
                .max()
                .orElseThrow();
    return rate > FASTEST ? Math.min(SLOWEST, rate) : FASTEST;
  }

  /** Where all is analytic, errors fall as ρᵖ. */
  Limit geometric() {
    double rho = rate();
    return new Limit(last, SCATTER * Math.max(rho * d(1), rho * rho * d(2)) / (1 - rho), 1 / rho);
  }

  /**
   * Rough data meets the polynomials' error at a few places only, so the answers' errors change
   * their signs at random, and several may agree by chance. No gain is then counted on.
   */
  Limit irregular(Limit regular) {
    double bound =
        IRREGULAR
            * Math.max(
                d(1), Math.max(d(2) * rate(), answers.size() < 4 ? d(2) : d(3) * rate() * rate()));

    return new Limit(last, Math.max(bound, regular.error()), regular.pace());
  }

  /**
   * At edges, they fall as (p + 3/2)^−γ. That law bounds the rest even where the first steps are
   * faster; if three extrapolations by it agree, the last is taken.
   */
  Limit algebraic(double gamma) {
    double slowest = Math.min(gamma, answers.size() < 5 ? 2 : observed());
    double rest = d(2) * weight(p, slowest) / (weight(p - 2, slowest) - weight(p, slowest));
    // The last change may be small by chance, so the one before counts a little.
    double before =
        answers.size() < 4
            ? rest * 2
            : between(1, 3)
                * weight(p, gamma)
                / (weight(p - 3, gamma) - weight(p - 1, gamma))
                / SCATTER;
    Limit plain = new Limit(last, MARGIN * Math.max(rest, before), 1 / rate());
    // Where a condition changes, the exponent is only a bound, and the answers need not be
    // monotone.
    if (answers.size() < 5
        || gamma < 2
        || IntStream.range(1, 4).anyMatch(k -> between(0, k) > between(0, k + 1))) {
      return plain;
    }
    ComplexVector limit = limit(0, gamma);
    double error =
        Math.max(
            DOUBT * last.size(Entries.minus(limit, last.values())),
            MARGIN
                * Math.max(
                    last.size(Entries.minus(limit, limit(1, gamma))),
                    last.size(Entries.minus(limit, limit(2, gamma))) * Math.min(1, (p - 2) / 4.0)));
    return error < plain.error() && Math.abs(observed() / gamma - 1) < LEEWAY
        ? new Limit(last.with(limit), error, plain.pace())
        : plain;
  }

  static double weight(int degree, double gamma) {
    return Math.pow(degree + DEGREE_SHIFT, -gamma);
  }

  /** From the degrees p − k and p − k − 2. */
  private ComplexVector limit(int k, double gamma) {
    ComplexVector own = answers.get(k).values();
    return Entries.plus(
        own,
        Entries.times(
            Entries.minus(own, answers.get(k + 2).values()),
            new Complex(
                weight(p - k, gamma) / (weight(p - k - 2, gamma) - weight(p - k, gamma)), 0)));
  }

  /** The exponent from 1 to 8 that gives the changes from p − 4 to p − 2 to p their ratio. */
  private double observed() {
    double gamma = 1;
    while (gamma < 8
        && between(0, 2) * (weight(p - 4, gamma) - weight(p - 2, gamma))
            < between(2, 4) * (weight(p - 2, gamma) - weight(p, gamma))) {
      gamma += EXPONENT_STEP;
    }
    return gamma;
  }
}
