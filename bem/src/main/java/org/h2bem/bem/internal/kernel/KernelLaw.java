package org.h2bem.bem.internal.kernel;

import java.util.Optional;
import java.util.stream.IntStream;
import org.h2bem.bem.Kernel;
import org.h2bem.bem.internal.geometry.Panels;

/** What equation a kernel solves, found from its values, so that formulas and classes count too. */
public final class KernelLaw {
  private static final double STEP = 2e-3;

  private final Kernel kernel;
  private final KernelSamples samples;

  /** g = c · exp(−κr)/(4πr), for complex c and κ. */
  public record FreeSpace(Complex c, Complex kappa) {
    /** Whether this is the kernel of Laplace's equation, up to its factor. */
    public boolean isLaplace() {
      return kappa.isZero();
    }
  }

  public KernelLaw(Kernel kernel, Panels panels) {
    this.kernel = WithNormals.ifRead(kernel);
    samples = new KernelSamples(this.kernel, panels);
  }

  /** c and κ, if the kernel has that form at all samples. */
  public Optional<FreeSpace> freeSpace() {
    if (kernel.dimension() > 1 || PaddedKernel.readsNormals(kernel)) {
      return Optional.empty();
    }
    // 4πr·g at r and at 2r give κ.
    double r = samples.distance(0) / 64;
    Complex near = samples.along(0, 1.0 / 64).times(4 * Math.PI * r);
    Complex ratio = samples.along(0, 1.0 / 32).times(8 * Math.PI * r).times(near.reciprocal());
    Complex rough = ratio.log().times(-1 / r);
    Complex kappa =
        new Complex(
            Math.abs(rough.re()) * r < 1e-13 ? 0 : rough.re(),
            Math.abs(rough.im()) * r < 1e-13 ? 0 : rough.im());
    Complex c = near.times(kappa.times(r).exp());
    boolean fits =
        IntStream.range(0, samples.size())
            .allMatch(
                p -> {
                  double distance = samples.distance(p);
                  Complex decay = kappa.times(-distance).exp();
                  return samples
                          .along(p, 1)
                          .times(4 * Math.PI * distance)
                          .plus(c.times(decay).times(-1))
                          .abs()
                      <= 1e-7 * c.abs() * Math.max(1, decay.abs());
                });
    return fits && c.abs() > 0 ? Optional.of(new FreeSpace(c, kappa)) : Optional.empty();
  }

  /** λ, if a scalar kernel has Δg = λ g away from x = y. Images and standing waves have. */
  public Optional<Complex> eigenvalue(double rate) {
    Complex[] values = new Complex[samples.size()];
    Complex[] laplacians = new Complex[values.length];
    Complex product = Complex.ZERO;
    double squares = 0;
    double size = 0;
    for (int p = 0; p < values.length; p++) {
      double r = samples.distance(p);
      values[p] = samples.along(p, 1).times(r);
      laplacians[p] = Complex.ZERO;
      for (int axis = 0; axis < 3; axis++) {
        laplacians[p] =
            laplacians[p].plus(
                samples.derivative(2, p, axis, 5 * STEP * r / (1 + rate * r), 0, 0).times(r));
      }
      product = product.plus(laplacians[p].times(values[p].conjugate()).times(Math.pow(r, 4)));
      squares += Math.pow(values[p].abs() * r * r, 2);
      size = Math.max(size, values[p].abs());
    }
    Complex lambda = product.times(1 / squares);
    for (int p = 0; p < values.length; p++) {
      if (!(laplacians[p].plus(lambda.times(values[p]).times(-1)).abs()
          <= 1e-4 * size * (lambda.abs() + Math.pow(samples.distance(p), -2)))) {
        return Optional.empty();
      }
    }
    return Optional.of(lambda);
  }

  /**
   * The divergence of a 3 × 3 kernel's columns over the size of its terms: 0 for Stokes, and about
   * 1 − 2ν for a solid.
   */
  public double compressibility() {
    if (kernel.dimension() != 3) {
      return 1;
    }
    double divergence = 0;
    double terms = 0;
    for (int p = 0; p < samples.size(); p++) {
      double r = samples.distance(p);
      for (int b = 0; b < 3; b++) {
        Complex sum = Complex.ZERO;
        for (int a = 0; a < 3; a++) {
          Complex term = samples.derivative(1, p, a, STEP * r, a, b).times(r * r);
          sum = sum.plus(term);
          terms += term.abs();
        }
        divergence += sum.abs();
      }
    }
    return divergence < 1e-9 * terms ? 0 : divergence < terms ? divergence / terms : 1;
  }
}
