package org.h2bem.core.internal.factor;

/**
 * A pivot block is not positive definite in a Cholesky factorisation, or the last one is singular.
 */
final class Breakdown extends RuntimeException {
  private static final long serialVersionUID = 1;

  Breakdown() {
    super("a pivot block cannot be factored");
  }
}
