package org.h2bem.bem.internal.formula;

import java.util.Set;
import org.h2bem.bem.Field;
import org.h2bem.bem.internal.kernel.ListBatch;
import org.h2bem.bem.internal.kernel.Scratch;
import org.h2bem.core.internal.dense.Matrix;

/**
 * Complex data that can only be sampled. Its derivatives are differences of fourth order over a
 * step.
 */
public record OpaqueFunction(Field.Samples samples, int dimension, boolean usesNormal, double step)
    implements PointFunction {
  @Override
  public Set<String> parameters() {
    return Set.of();
  }

  @Override
  public boolean isComplex() {
    return true;
  }

  @Override
  public double[][] evaluate(ListBatch points, boolean derivative) {
    if (!derivative) {
      return shifted(points, 0);
    }
    double[][] sums = new double[2 * dimension][Matrix.paddedLength(points.size())];
    for (int k : new int[] {-2, -1, 1, 2}) {
      double[][] values = shifted(points, k * step);
      double weight = (Math.abs(k) == 1 ? 8 * k : -k / 2.0) / (12 * step);
      for (int c = 0; c < sums.length; c++) {
        Scratch.LANES.add(sums[c], weight, values[c], sums[c], points.size());
      }
    }
    return sums;
  }

  /** At the points moved so far along their normals. */
  private double[][] shifted(ListBatch points, double along) {
    int room = Matrix.paddedLength(points.size());
    double[][] normals = points.steps().normals();
    double[][] moved = new double[3][room];
    for (int axis = 0; axis < 3; axis++) {
      Scratch.LANES.add(
          points.steps().positions()[axis], along, normals[axis], moved[axis], points.size());
    }
    double[][] out = new double[2 * dimension][room];
    samples.at(moved, normals, points.size(), out);
    return out;
  }
}
