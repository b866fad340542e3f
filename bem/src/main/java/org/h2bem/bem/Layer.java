package org.h2bem.bem;

/** Which of a kernel's two functions is integrated. */
public enum Layer {
  /** g(x, y). */
  SINGLE,
  /** ∂g/∂n(y). */
  DOUBLE
}
