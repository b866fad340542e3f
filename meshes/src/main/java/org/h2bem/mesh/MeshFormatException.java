package org.h2bem.mesh;

import java.io.IOException;

/** A mesh file cannot be understood. The message names the file, the place and the cause. */
public final class MeshFormatException extends IOException {
  private static final long serialVersionUID = 1;

  /** An exception with a message of one line. */
  public MeshFormatException(String message) {
    super(message);
  }
}
