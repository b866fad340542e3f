package org.h2bem.bem.internal.kernel;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.h2bem.bem.Kernel;
import org.h2bem.bem.Layer;
import org.h2bem.bem.internal.formula.FormulaKernel;

/**
 * Kelvin's solution U of elasticity, which for ν = 1/2 is the Stokeslet. Its double layer takes the
 * traction in place of ∂/∂n.
 */
public final class Kelvin extends PaddedKernel {
  private final double mu;
  private final double nu;
  private final PaddedKernel values;
  private final Map<List<Complex>, PaddedKernel> sums = new ConcurrentHashMap<>();

  /**
   * With d = x − y, U = ((3 − 4ν) I + d dᵀ/r²)/(16πμ(1 − ν) r), and its traction at y is
   *
   * <pre>(d·n ((1 − 2ν) I + 3 d dᵀ/r²) + (1 − 2ν)(n dᵀ − d nᵀ)) / (8π(1 − ν) r³).</pre>
   */
  public Kelvin(double mu, double nu) {
    this.mu = mu;
    this.nu = nu;
    values = sum(Complex.ONE, Complex.ZERO);
  }

  /** α U + β times its traction. */
  PaddedKernel sum(Complex alpha, Complex beta) {
    Weights unit = weights(1, 1);
    Map<String, Double> parameters = new HashMap<>();
    Map.of(
            "a",
            alpha.times(unit.a),
            "b",
            alpha.times(unit.b),
            "s",
            beta.times(unit.s),
            "t",
            beta.times(unit.t))
        .forEach((name, value) -> FormulaKernel.put(parameters, name, value, value.im() != 0));
    String height = "((x1-y1)*ny1+(x2-y2)*ny2+(x3-y3)*ny3)";
    String all = "(x%1$d-y%1$d)*(x%2$d-y%2$d)*(b*(1/r)^3 + t*" + height + "*(1/r)^5)";
    String on = all + " + (a*(1/r) + " + height + "*(s*(1/r)^3))";
    String off = all + " + (ny%1$d*(x%2$d-y%2$d)-ny%2$d*(x%1$d-y%1$d))*(s*(1/r)^3)";
    return sums.computeIfAbsent(
        List.of(alpha, beta),
        key ->
            new FormulaKernel(
                IntStream.of(1, 2, 3)
                    .mapToObj(
                        a ->
                            IntStream.of(1, 2, 3)
                                .mapToObj(b -> String.format(Locale.ROOT, a == b ? on : off, a, b))
                                .collect(Collectors.joining(", ", "[", "]")))
                    .collect(Collectors.joining(", ", "[", "]")),
                parameters));
  }

  /**
   * About how many times its gradient a kernel's double layer is: 2μ for a traction, and otherwise
   * 1.
   */
  public static double modulus(Kernel kernel) {
    return kernel instanceof Kelvin kelvin ? 2 * kelvin.mu : 1;
  }

  public double mu() {
    return mu;
  }

  public double nu() {
    return nu;
  }

  @Override
  public void evaluate(Batch pairs, Layer layer, double[][] out) {
    values.evaluate(pairs, layer, out);
  }

  @Override
  public Channels channels() {
    return values.channels();
  }

  @Override
  public boolean isRadial() {
    return false;
  }

  @Override
  public boolean isAnalytic() {
    return true;
  }

  @Override
  public boolean isStationary() {
    return true;
  }

  @Override
  public boolean isSymmetric() {
    return true;
  }

  /** The factors of I/r, ddᵀ/r³, (d·n I + ndᵀ − dnᵀ)/r³ and d·n ddᵀ/r⁵. */
  public record Weights(double a, double b, double s, double t) {}

  /** Those of α U + β times its traction. */
  Weights weights(double alpha, double beta) {
    double c = 1 / (16 * Math.PI * mu * (1 - nu));
    return new Weights(
        alpha * (3 - 4 * nu) * c, alpha * c, beta * 2 * mu * (1 - 2 * nu) * c, beta * 6 * mu * c);
  }
}
