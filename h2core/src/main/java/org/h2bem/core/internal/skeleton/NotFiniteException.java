package org.h2bem.core.internal.skeleton;

/** An entry is NaN or infinite. */
public final class NotFiniteException extends ArithmeticException {
  private static final long serialVersionUID = 1;

  private final boolean coincident;

  NotFiniteException(String message, boolean coincident) {
    super(message);
    this.coincident = coincident;
  }

  /** Whether its two points are the same, as at a kernel's singularity. */
  public boolean isCoincident() {
    return coincident;
  }
}
