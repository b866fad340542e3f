package org.h2bem.bem.internal.kernel;

import org.h2bem.bem.Kernel;
import org.h2bem.bem.PointPairs;

/** Which of a kernel's two functions is integrated. */
public enum Layer {
  SINGLE,
  DOUBLE;

  public void evaluate(Kernel kernel, PointPairs pairs, double[] out) {
    if (this == SINGLE) {
      kernel.values(pairs, out);
    } else {
      kernel.normalDerivatives(pairs, out);
    }
  }
}
