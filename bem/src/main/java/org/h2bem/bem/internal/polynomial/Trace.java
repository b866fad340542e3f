package org.h2bem.bem.internal.polynomial;

/** What a form takes of a function. A number counts as the first component of a vector. */
public enum Trace {
  /** A scalar function φ itself. */
  VALUE,
  /** φ n. */
  NORMAL,
  /** The surface curl n × ∇φ. */
  CURL,
  /** A tangential field f itself. */
  FIELD,
  /** n × f. */
  TURNED,
  /** The surface divergence of f. */
  DIVERGENCE;

  /** Whether it is a derivative, whose integral over a function's support vanishes. */
  public boolean isDerivative() {
    return this == CURL || this == DIVERGENCE;
  }

  public int components() {
    return this == VALUE || this == DIVERGENCE ? 1 : 3;
  }
}
