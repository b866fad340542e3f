package org.h2bem.bem;

import org.h2bem.bem.internal.kernel.Laplace;

/** The built-in kernels, and kernels from formulas. */
public final class Kernels {
  private Kernels() {}

  /** 1/(4πr). */
  public static Kernel laplace() {
    return Laplace.INSTANCE;
  }
}
