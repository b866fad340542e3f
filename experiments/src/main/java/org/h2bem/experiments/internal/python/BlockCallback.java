package org.h2bem.experiments.internal.python;

import org.h2bem.core.Entries;

/** Entries that a Python function gives, a block for each call. */
public record BlockCallback(
    Function function, boolean isComplex, boolean isSymmetric, boolean isStored)
    implements Entries {
  /** Python's side. */
  public interface Function {
    double[] block(int[] rows, int[] columns);
  }

  @Override
  public void block(int[] rows, int[] columns, double[] out) {
    // Threads that fight for Python's own lock are much slower than those that queue here.
    synchronized (function) {
      double[] block = function.block(rows, columns);
      System.arraycopy(block, 0, out, 0, block.length);
    }
  }
}
