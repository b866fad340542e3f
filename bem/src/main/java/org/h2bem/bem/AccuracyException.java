package org.h2bem.bem;

/** A refinement has ended before it reached its accuracy. The message names the cause. */
public final class AccuracyException extends ArithmeticException {
  private static final long serialVersionUID = 1;

  private final transient Estimate<?> best;

  AccuracyException(String message, Estimate<?> best) {
    super(message);
    this.best = best;
  }

  /** The best answer so far. */
  public Estimate<?> best() {
    return best;
  }
}
