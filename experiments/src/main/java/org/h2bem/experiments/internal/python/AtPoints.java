package org.h2bem.experiments.internal.python;

import org.h2bem.bem.Kernel;
import org.h2bem.bem.Layer;
import org.h2bem.bem.internal.kernel.Channels;
import org.h2bem.bem.internal.kernel.ListBatch;
import org.h2bem.bem.internal.kernel.PaddedKernel;
import org.h2bem.core.PointKernel;

/** A kernel of the boundary operators, as a function of two points. */
public final class AtPoints {
  private static final ThreadLocal<ListBatch> BATCH = ThreadLocal.withInitial(ListBatch::new);

  private final Kernel kernel;
  private final int[] channels;

  private AtPoints(Kernel kernel) {
    this.kernel = kernel;
    channels = Channels.of(kernel).ofComponent();
  }

  /** For points with so many coordinates. Beyond three, the kernel must depend on r alone. */
  public static PointKernel of(Kernel kernel, int coordinates) {
    if (coordinates > 3 && !(kernel instanceof PaddedKernel known && known.isRadial())) {
      throw new IllegalArgumentException(
          "points with " + coordinates + " coordinates need a kernel of r alone");
    }
    if (kernel.isComplex() && kernel.dimension() > 1) {
      throw new IllegalArgumentException(
          "a kernel of points may be complex or a matrix, but not both");
    }
    AtPoints at = new AtPoints(kernel);
    PointKernel function =
        kernel.isComplex()
            ? PointKernel.complex(at::values)
            : kernel.dimension() > 1
                ? PointKernel.matrix(kernel.dimension(), at::values)
                : (x, y) -> at.evaluate(x, y)[0][0];
    return kernel.isSymmetric() ? PointKernel.symmetric(function) : function;
  }

  private void values(double[] x, double[] y, double[] out) {
    double[][] values = evaluate(x, y);
    for (int c = 0; c < channels.length; c++) {
      out[c] = values[channels[c]][0];
    }
  }

  private double[][] evaluate(double[] x, double[] y) {
    ListBatch batch = BATCH.get().start(1, new double[3]);
    double[][] steps = batch.steps().positions();
    for (int axis = 0; axis < 3; axis++) {
      batch.starts().positions()[axis][0] = axis < x.length ? x[axis] : 0;
      steps[axis][0] = axis < x.length ? y[axis] - x[axis] : 0;
    }
    // Further coordinates only lengthen the step.
    for (int axis = 3; axis < x.length; axis++) {
      steps[2][0] =
          Math.sqrt(steps[2][0] * steps[2][0] + (y[axis] - x[axis]) * (y[axis] - x[axis]));
    }
    return batch.evaluate(kernel, Layer.SINGLE);
  }
}
