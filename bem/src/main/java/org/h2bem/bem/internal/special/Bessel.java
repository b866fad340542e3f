package org.h2bem.bem.internal.special;

import org.apache.commons.numbers.gamma.Gamma;
import org.apache.commons.numbers.gamma.LogGamma;
import org.h2bem.bem.internal.kernel.Complex;

/**
 * Bessel functions of a real order and a complex argument, on the principal branch. Java's
 * libraries have J alone, for real arguments. All come from K and I in the right half-plane.
 */
public enum Bessel {
  BESSELJ,
  BESSELY,
  BESSELI,
  BESSELK,
  HANKEL1;

  /** The largest order. The work grows with it. */
  public static final double MAX_ORDER = 1e5;

  private static final double CONVERGED = 1e-17;
  private static final int MAX_TERMS = 1_000_000;
  private static final Complex I = new Complex(0, 1);
  private static final Complex NAN = new Complex(Double.NaN, Double.NaN);

  /** The Taylor coefficients of 1/Γ(1 + μ) for μ, μ³, …, μ¹¹. */
  private static final double[] ODD_GAMMA_TERMS = {
    0.5772156649015329,
    -0.0420026350340952,
    -0.0421977345555443,
    0.0072189432466631,
    -0.0002152416741150,
    -0.0000201348547808
  };

  /**
   * The derivative is {@code below()} times the function of the order ν − 1, plus {@code above()}
   * times that of ν + 1.
   */
  public double below() {
    return this == BESSELK ? -0.5 : 0.5;
  }

  public double above() {
    return this == BESSELI ? 0.5 : -0.5;
  }

  /** NaN where the value is not real. */
  public double of(double order, double x) {
    boolean entire = (this == BESSELJ || this == BESSELI) && order == Math.rint(order);
    if (x == 0) {
      return this == BESSELK
          ? Double.POSITIVE_INFINITY
          : this == BESSELY
              ? Double.NEGATIVE_INFINITY
              : order == 0 ? 1 : entire || order > 0 ? 0 : Double.POSITIVE_INFINITY;
    }
    if (this == BESSELJ && x > Math.abs(order) + 2) {
      return HANKEL1.of(order, new Complex(x, 0)).re();
    }
    return x > 0 || entire ? of(order, new Complex(x, 0)).re() : Double.NaN;
  }

  public Complex of(double order, Complex z) {
    if (z.isZero() || !Double.isFinite(z.abs())) {
      return z.isZero()
          ? new Complex(of(order, 0), this == HANKEL1 ? Double.NEGATIVE_INFINITY : 0)
          : NAN;
    }
    if (z.im() < 0) {
      return this == HANKEL1
          ? BESSELJ.of(order, z).plus(I.times(BESSELY.of(order, z)))
          : of(order, z.conjugate()).conjugate();
    }
    Complex turned = new Complex(z.im(), -z.re());
    return switch (this) {
      case BESSELJ -> halfTurns(order / 2).times(firstKind(order, turned));
      case HANKEL1 ->
          halfTurns(-(order + 1) / 2).times(secondKind(order, turned)).times(2 / Math.PI);
      case BESSELY -> {
        Complex hankel = HANKEL1.of(order, z);
        yield z.im() == 0 && z.re() > 0
            ? new Complex(hankel.im(), 0)
            : I.times(BESSELJ.of(order, z).minus(hankel));
      }
      case BESSELI ->
          z.re() >= 0 ? firstKind(order, z) : halfTurns(order).times(firstKind(order, z.times(-1)));
      case BESSELK ->
          z.re() >= 0
              ? secondKind(order, z)
              : halfTurns(-order)
                  .times(secondKind(order, z.times(-1)))
                  .minus(I.times(Math.PI).times(firstKind(order, z.times(-1))));
    };
  }

  /** exp(iπt), exact at the multiples of 1/2. */
  private static Complex halfTurns(double t) {
    double quarters = Math.rint(2 * t);
    Complex value = new Complex(0, Math.PI * (t - quarters / 2)).exp();
    for (int k = 0; k < Math.floorMod((long) quarters, 4); k++) {
      value = value.times(I);
    }
    return value;
  }

  /** K for Re z ≥ 0. */
  private static Complex secondKind(double order, Complex z) {
    return scaledPair(Math.abs(order), z)[0].times(z.times(-1).exp());
  }

  /** I for Re z ≥ 0: by its series, or from K and the Wronskian I K′ − I′ K = −1/z. */
  private static Complex firstKind(double order, Complex z) {
    if (order < 0) {
      double sine = halfTurns(-order).im();
      return firstKind(-order, z)
          .plus(sine == 0 ? Complex.ZERO : secondKind(order, z).times(2 / Math.PI * sine));
    }
    Complex square = z.times(z).times(0.25);
    if (square.abs() <= order + 1) {
      Complex term = Complex.ONE;
      Complex sum = term;
      for (int k = 1; term.abs() > CONVERGED; k++) {
        term = term.times(square).times(1 / (k * (order + k)));
        sum = sum.plus(term);
      }
      return sum.times(
          z.times(0.5).log().times(order).minus(new Complex(LogGamma.value(order + 1), 0)).exp());
    }
    // The continued fraction for I of the order ν + 1 over I of the order ν, from its far end.
    double depth = z.abs() + 8 * Math.cbrt(z.abs()) + 20;
    Complex step = z.reciprocal().times(2);
    Complex ratio = depth > MAX_TERMS ? NAN : Complex.ZERO;
    for (int k = depth > MAX_TERMS ? 0 : (int) depth; k > 0; k--) {
      ratio = step.times(order + k).plus(ratio).reciprocal();
    }
    Complex[] k = scaledPair(order, z);
    return z.exp().times(z.times(k[1].plus(ratio.times(k[0]))).reciprocal());
  }

  /** exp(z) K(z) of the orders ν ≥ 0 and ν + 1, by the recurrence from an order between ±1/2. */
  static Complex[] scaledPair(double order, Complex z) {
    double mu = order - Math.rint(order);
    Complex[] pair = z.abs() <= 2 ? temme(mu, z) : miller(mu, z);
    Complex step = z.reciprocal().times(2);
    for (int k = 1; k <= Math.rint(order); k++) {
      pair = new Complex[] {pair[1], pair[0].plus(pair[1].times(step).times(mu + k))};
    }
    return pair;
  }

  /** Temme's series, J. Comput. Phys. 19 (1975), for |z| ≤ 2. */
  private static Complex[] temme(double mu, Complex z) {
    double plus = 1 / Gamma.value(1 + mu);
    double minus = 1 / Gamma.value(1 - mu);
    double odd = (plus - minus) / (2 * mu);
    if (Math.abs(mu) < 0.1) {
      odd = 0;
      for (int k = ODD_GAMMA_TERMS.length - 1; k >= 0; k--) {
        odd = odd * mu * mu + ODD_GAMMA_TERMS[k];
      }
    }
    Complex log = z.times(0.5).log().times(-1);
    Complex sigma = log.times(mu);
    Complex sinh =
        new Complex(
            Math.sinh(sigma.re()) * Math.cos(sigma.im()),
            Math.cosh(sigma.re()) * Math.sin(sigma.im()));
    Complex up = sigma.exp();
    Complex f =
        up.minus(sinh)
            .times(-odd)
            .plus((mu == 0 ? log : sinh.times(1 / mu)).times((plus + minus) / 2))
            .times(mu == 0 ? 1 : Math.PI * mu / Math.sin(Math.PI * mu));
    Complex p = up.times(0.5 / plus);
    Complex q = up.reciprocal().times(0.5 / minus);
    Complex square = z.times(z).times(0.25);
    Complex power = Complex.ONE;
    Complex low = f;
    Complex high = p;
    for (int k = 1; power.abs() > CONVERGED; k++) {
      f = f.times(k).plus(p).plus(q).times(1 / (k * k - mu * mu));
      p = p.times(1 / (k - mu));
      q = q.times(1 / (k + mu));
      power = power.times(square).times(1.0 / k);
      low = low.plus(power.times(f));
      high = high.plus(power.times(p.minus(f.times(k))));
    }
    return new Complex[] {low.times(z.exp()), high.times(z.reciprocal().times(2)).times(z.exp())};
  }

  /**
   * For |z| > 2, K is √(π/2z) exp(−z) u₀ / Σ cₖ uₖ, where the confluent hypergeometric functions uₖ
   * are the minimal solution of a recurrence. Their ratios, and the sum, are taken from the far
   * end.
   */
  private static Complex[] miller(double mu, Complex z) {
    Complex ratio = Complex.ZERO;
    Complex sum = Complex.ONE;
    for (int k = 12 + (int) (420 / (z.abs() + z.re())); k > 0; k--) {
      double own = (k - 0.5) * (k - 0.5) - mu * mu;
      ratio =
          new Complex(2 * (k + z.re()), 2 * z.im()).minus(ratio.times(own + 2 * k)).reciprocal();
      sum = Complex.ONE.plus(sum.times(ratio).times(own / k));
    }
    Complex low = z.times(2 / Math.PI).log().times(-0.5).exp().times(sum.reciprocal());
    return new Complex[] {
      low,
      low.times(new Complex(mu + 0.5, 0).plus(z).minus(ratio.times(0.25 - mu * mu)))
          .times(z.reciprocal())
    };
  }
}
