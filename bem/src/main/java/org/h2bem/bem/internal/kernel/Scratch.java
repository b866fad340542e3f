package org.h2bem.bem.internal.kernel;

import java.util.Arrays;
import org.h2bem.core.internal.dense.Backends;
import org.h2bem.core.internal.dense.Lanes;
import org.h2bem.core.internal.dense.Matrix;

/**
 * Padded arrays for intermediate values, one set for each thread, and the loops that work on them.
 */
public final class Scratch {
  public static final Lanes LANES = Backends.lanes();

  private static final ThreadLocal<Scratch> OWN = ThreadLocal.withInitial(Scratch::new);

  private double[][] arrays = new double[0][];

  /** This thread's set for built-in kernels, which do not call each other. */
  public static Scratch ofThread() {
    return OWN.get();
  }

  /** An array with room for at least this many numbers. Its content is undefined. */
  public double[] array(int slot, int length) {
    if (slot >= arrays.length) {
      arrays = Arrays.copyOf(arrays, slot + 1);
    }
    if (arrays[slot] == null || arrays[slot].length < Matrix.paddedLength(length)) {
      arrays[slot] = new double[Matrix.paddedLength(length + length / 2)];
    }
    return arrays[slot];
  }
}
