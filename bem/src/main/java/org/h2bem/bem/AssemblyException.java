package org.h2bem.bem;

/** An operator cannot be assembled to the tolerance. The message names the cause and the place. */
public final class AssemblyException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** An exception with a message of one line. */
  public AssemblyException(String message) {
    super(message);
  }
}
