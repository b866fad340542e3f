package org.h2bem.bem;

import org.h2bem.core.H2Matrix;
import org.h2bem.core.Tolerance;

/** The boundary operators of a kernel. */
public enum Operator {
  /** G. */
  SINGLE,
  /** K. */
  DOUBLE,
  /** K′. */
  ADJOINT,
  /** W, on linear functions. */
  HYPERSINGULAR,
  /** Maxwell's E, on Raviart–Thomas fields. */
  ELECTRIC,
  /** Maxwell's H, on the same. */
  MAGNETIC;

  /** Whether it acts on tangential fields. */
  public boolean isMaxwell() {
    return this == ELECTRIC || this == MAGNETIC;
  }

  /** Its matrix between the two spaces of an assembly. */
  public H2Matrix assemble(Galerkin galerkin, Kernel kernel, Tolerance tolerance) {
    return switch (this) {
      case SINGLE -> galerkin.singleLayer(kernel, tolerance);
      case DOUBLE -> galerkin.doubleLayer(kernel, tolerance);
      case ADJOINT -> galerkin.adjointDoubleLayer(kernel, tolerance);
      case HYPERSINGULAR -> galerkin.hypersingular(kernel, tolerance);
      case ELECTRIC -> galerkin.electric(kernel, tolerance);
      case MAGNETIC -> galerkin.magnetic(kernel, tolerance);
    };
  }
}
