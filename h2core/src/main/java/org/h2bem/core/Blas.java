package org.h2bem.core;

/** The back end for dense arithmetic. */
public enum Blas {
  /**
   * Vector API kernels, with the system's LAPACK if there is one and netlib's Java LAPACK if not.
   */
  AUTO,
  /** netlib's reference BLAS and LAPACK alone: the paper's setting. */
  REFERENCE,
  /** The system's BLAS and LAPACK through netlib. */
  NATIVE
}
