package org.h2bem.bem;

import org.h2bem.core.H2Matrix;
import org.h2bem.core.Tolerance;

/** The four boundary operators of a kernel. */
public enum Operator {
  /** G. */
  SINGLE,
  /** K. */
  DOUBLE,
  /** K′. */
  ADJOINT,
  /** W, on linear functions. */
  HYPERSINGULAR;

  /** Its matrix between the two spaces of an assembly. */
  public H2Matrix assemble(Galerkin galerkin, Kernel kernel, Tolerance tolerance) {
    return switch (this) {
      case SINGLE -> galerkin.singleLayer(kernel, tolerance);
      case DOUBLE -> galerkin.doubleLayer(kernel, tolerance);
      case ADJOINT -> galerkin.adjointDoubleLayer(kernel, tolerance);
      case HYPERSINGULAR -> galerkin.hypersingular(kernel, tolerance);
    };
  }
}
