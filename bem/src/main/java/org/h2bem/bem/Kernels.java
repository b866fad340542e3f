package org.h2bem.bem;

import java.util.Map;
import java.util.Set;
import org.h2bem.bem.internal.formula.FormulaKernel;
import org.h2bem.bem.internal.kernel.Acoustic;
import org.h2bem.bem.internal.kernel.Kelvin;
import org.h2bem.bem.internal.kernel.Laplace;
import org.h2bem.bem.internal.kernel.Yukawa;
import org.h2bem.bem.internal.special.Bessel;
import org.h2bem.bem.internal.special.Matern;
import org.h2bem.bem.internal.special.Tabulated;

/**
 * The built-in kernels, and kernels from formulas; r is |x − y|. A parameter outside its range
 * gives an {@link IllegalArgumentException}.
 */
public final class Kernels {
  /** Up to this order, Matérn's kernel of a half-integer order is written out. */
  private static final double MAX_CLOSED_FORM = 10.5;

  private Kernels() {}

  /** 1/(4πr). */
  public static Kernel laplace() {
    return Laplace.INSTANCE;
  }

  /** exp(−κr)/(4πr), for κ ≥ 0. */
  public static Kernel yukawa(double kappa) {
    if (!(kappa >= 0) || Double.isInfinite(kappa)) {
      throw new IllegalArgumentException("kappa must be 0 or positive; got " + kappa);
    }
    return new Yukawa(kappa);
  }

  /** cos(kr)/(4πr), the real part of the Helmholtz kernel. */
  public static Kernel helmholtz(double k) {
    return formula("cos(k*r)/(4*pi*r)", Map.of("k", k));
  }

  /** exp(ikr)/(4πr), the complex Helmholtz kernel. */
  public static Kernel acoustic(double k) {
    return acoustic(k, 0);
  }

  /** The same with a complex wave number; a positive imaginary part damps the wave. */
  public static Kernel acoustic(double real, double imag) {
    if (!Double.isFinite(real) || !Double.isFinite(imag)) {
      throw new IllegalArgumentException("k must be finite; got " + real + " + " + imag + "i");
    }
    return new Acoustic(real, imag);
  }

  /**
   * The Stokeslet (I + d dᵀ/r²)/(8πμr) with d = x − y, for a viscosity μ &gt; 0. Its double layer
   * takes the traction, as Kelvin's does.
   */
  public static Kernel stokes(double mu) {
    return elasticity(mu, 0.5);
  }

  /**
   * Kelvin's solution ((3 − 4ν) I + d dᵀ/r²)/(16πμ(1 − ν) r), for a shear modulus μ &gt; 0 and
   * Poisson's ratio −1 &lt; ν ≤ 0.5.
   */
  public static Kernel elasticity(double mu, double nu) {
    if (!(mu > 0 && nu > -1 && nu <= 0.5) || Double.isInfinite(mu)) {
      throw new IllegalArgumentException(
          "mu must be positive, and nu above -1 and at most 0.5; got " + mu + " and " + nu);
    }
    return new Kelvin(mu, nu);
  }

  /** The keys of the parameters that a {@link #formula} uses. */
  public static Set<String> parametersOf(String formula, Map<String, Double> parameters) {
    return new FormulaKernel(formula, parameters).parameters();
  }

  /** exp(−r²/(2ℓ²)), for a length ℓ &gt; 0. */
  public static Kernel gaussian(double length) {
    return formula("exp(-0.5/l^2*r^2)", Map.of("l", positive(length)));
  }

  /** exp(−r/ℓ), for a length ℓ &gt; 0. */
  public static Kernel exponential(double length) {
    return matern(length, 0.5);
  }

  /** The Matérn covariance in s = √(2ν)·r/ℓ, for 0 &lt; ν ≤ 100 000. It is 1 at r = 0. */
  public static Kernel matern(double length, double nu) {
    if (!(nu > 0 && nu <= Bessel.MAX_ORDER)) {
      throw new IllegalArgumentException("nu must be positive, and at most 100000; got " + nu);
    }
    if (nu % 1 != 0.5 || nu > MAX_CLOSED_FORM) {
      return new Matern(nu, Math.sqrt(2 * nu) / positive(length));
    }
    // exp(−s) times a polynomial of degree p = ν − 1/2 with c_(j+1)/c_j = 2(p − j)/((2p − j)(j +
    // 1)).
    int p = (int) nu;
    String polynomial = "1";
    for (int j = p - 1; j >= 0; j--) {
      polynomial = "1+" + 2.0 * (p - j) / ((2 * p - j) * (j + 1)) + "*a*r*(" + polynomial + ")";
    }
    return formula(
        "exp(-a*r)*(" + polynomial + ")", Map.of("a", Math.sqrt(2 * nu) / positive(length)));
  }

  /**
   * A formula in r, x1, x2, x3, y1, y2, y3, the normals nx1 to ny3 and named parameters, such as
   * {@code exp(-a*r)/(4*pi*r)}. Its normal derivative is found symbolically. With i it is complex,
   * and with rows, as in {@code [[a, b], [c, d]]}, a matrix. The imaginary part of a parameter k
   * has the key {@code k.imag}.
   *
   * @throws IllegalArgumentException with the place in the formula, if it cannot be read
   */
  public static Kernel formula(String formula, Map<String, Double> parameters) {
    return new FormulaKernel(formula, parameters);
  }

  /** The same as a costly kernel of r alone, from a table that follows it almost to rounding. */
  public static Kernel tabulated(Kernel radial) {
    return new Tabulated(radial);
  }

  private static double positive(double length) {
    if (!(length > 0) || Double.isInfinite(length)) {
      throw new IllegalArgumentException("length must be positive; got " + length);
    }
    return length;
  }
}
