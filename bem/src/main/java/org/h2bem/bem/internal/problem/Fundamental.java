package org.h2bem.bem.internal.problem;

import java.util.Optional;
import org.h2bem.bem.Kernel;
import org.h2bem.bem.Kernels;
import org.h2bem.bem.internal.geometry.Panels;
import org.h2bem.bem.internal.kernel.Channels;
import org.h2bem.bem.internal.kernel.Complex;
import org.h2bem.bem.internal.kernel.Kelvin;
import org.h2bem.bem.internal.kernel.KernelLaw;
import org.h2bem.bem.internal.quadrature.KernelProfile;

/** A scalar or matrix-valued kernel as the fundamental solution of a problem's equation. */
record Fundamental(
    Kernel kernel, KernelProfile profile, KernelLaw law, Optional<KernelLaw.FreeSpace> freeSpace) {
  /** Says so if it solves none of the usual equations. */
  static Fundamental of(Setup setup, Kernel kernel) {
    Panels panels = setup.panels();
    KernelLaw law = new KernelLaw(kernel, panels);
    Fundamental g =
        new Fundamental(kernel, new KernelProfile(kernel, panels), law, law.freeSpace());
    setup.noteWave(g.waveNumber());
    if (kernel.dimension() == 1 && g.freeSpace.isEmpty()) {
      double radius = panels.radius();
      Optional<Complex> lambda =
          g.coefficient().isZero() ? Optional.empty() : law.eigenvalue(g.profile.rateAt(radius));
      if (lambda.isEmpty()) {
        setup
            .assembler()
            .notice(
                "this kernel is no fundamental solution of Laplace's, Yukawa's or Helmholtz's equation, so the result solves the integral equation, but none of those");
      } else if (!kernel.isComplex() && lambda.get().re() * radius * radius < -1e-4) {
        setup
            .assembler()
            .notice(
                "this real kernel gives a standing wave; the kernel acoustic gives one that radiates");
      }
    }
    return g;
  }

  /** c, if a scalar kernel is c/(4πr) near r = 0; otherwise 0. */
  Complex coefficient() {
    int[] channel = Channels.of(kernel).ofComponent();
    double[] parts = profile.laplaceCoefficients();
    return new Complex(parts[channel[0]], kernel.isComplex() ? parts[channel[1]] : 0);
  }

  double waveNumber() {
    return kernel.dimension() == 1 ? profile.waveNumber() : 0;
  }

  /** Whether the equation has solutions without any flux: constants, or rigid motions. */
  boolean isStatic() {
    return isLaplace() || kernel instanceof Kelvin;
  }

  boolean isLaplace() {
    return freeSpace.filter(KernelLaw.FreeSpace::isLaplace).isPresent();
  }

  /** The built-in kernel exp(−κr)/(4πr) with this one's κ, or Kelvin's as it is. */
  Kernel normalised(String problem) {
    if (kernel instanceof Kelvin) {
      return kernel;
    }
    Complex kappa =
        freeSpace
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        problem
                            + " needs stokes, elasticity or a kernel c*exp(-kappa*r)/r, as laplace, yukawa and acoustic are"))
            .kappa();
    return kappa.isZero()
        ? Kernels.laplace()
        : kappa.im() == 0 && kappa.re() > 0
            ? Kernels.yukawa(kappa.re())
            : Kernels.acoustic(-kappa.im(), kappa.re());
  }
}
