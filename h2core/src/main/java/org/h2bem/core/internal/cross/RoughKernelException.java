package org.h2bem.core.internal.cross;

/** A block has shown that samples cannot be trusted with this kernel. The message says where. */
final class RoughKernelException extends RuntimeException {
  private static final long serialVersionUID = 1;

  RoughKernelException(String evidence) {
    super(evidence);
  }
}
