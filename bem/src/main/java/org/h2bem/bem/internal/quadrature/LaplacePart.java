package org.h2bem.bem.internal.quadrature;

import org.h2bem.bem.Layer;
import org.h2bem.bem.internal.kernel.Batch;
import org.h2bem.bem.internal.kernel.Integrand;
import org.h2bem.bem.internal.kernel.Laplace;
import org.h2bem.bem.internal.kernel.Scratch;

/**
 * The part of an integrand that is Laplace's: s/(4πr) + d ∂/∂n(y) 1/(4πr), with s and d by channel.
 * What remains of a kernel c/r + … is bounded.
 */
record LaplacePart(double[] single, double[] dipole) {
  static final LaplacePart NONE = new LaplacePart(new double[0], new double[0]);

  static LaplacePart of(Setting setting) {
    return of(
        setting.integrand(),
        setting.integrand().hasClosedForms()
            ? new double[] {1}
            : setting.profile().laplaceCoefficients());
  }

  /** From the coefficients of the kernel's own channels. */
  static LaplacePart of(Integrand integrand, double[] own) {
    return new LaplacePart(integrand.mixed(Layer.SINGLE, own), integrand.mixed(Layer.DOUBLE, own));
  }

  boolean isZero() {
    return Cubature.size(single) + Cubature.size(dipole) == 0;
  }

  /** The integrand's channels without this part. */
  double[][] remainder(Integrand integrand, Batch batch, double[] work) {
    double[][] values = integrand.evaluate(batch);
    for (Layer layer : Layer.values()) {
      double[] factors = layer == Layer.SINGLE ? single : dipole;
      if (Cubature.size(factors) != 0) {
        Laplace.INSTANCE.evaluate(batch, layer, new double[][] {work});
        for (int c = 0; c < values.length; c++) {
          Scratch.LANES.add(values[c], -factors[c], work, values[c], batch.size());
        }
      }
    }
    return values;
  }
}
