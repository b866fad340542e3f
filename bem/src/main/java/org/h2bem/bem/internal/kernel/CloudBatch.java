package org.h2bem.bem.internal.kernel;

import java.util.Arrays;
import java.util.BitSet;
import org.h2bem.bem.AssemblyException;
import org.h2bem.core.internal.dense.Matrix;

/**
 * Each of a few points with each of many, in any dimension. Pair (i, j) has the place j · stride +
 * i. Coordinates that the points lack, up to the third, are 0.
 */
public final class CloudBatch extends Batch {
  private static final double[] ORIGIN = new double[3];

  private final Scratch gathered = new Scratch();
  private final Scratch spread = new Scratch();
  private final BitSet known = new BitSet();
  private double[][] many = new double[0][];
  private double[][] few = many;
  private boolean manyAreX;
  private int stride;

  /** Sets the many points. The last one is repeated up to a whole vector. */
  public void along(double[][] points, int[] positions, int from, int to, boolean areX) {
    manyAreX = areX;
    stride = Matrix.paddedLength(to - from);
    int dimension = points[0].length;
    many = new double[Math.max(3, dimension)][];
    Arrays.setAll(many, axis -> gathered.array(axis, stride));
    for (int i = 0; i < stride; i++) {
      double[] point = points[positions[Math.min(from + i, to - 1)]];
      for (int axis = 0; axis < many.length; axis++) {
        many[axis][i] = axis < dimension ? point[axis] : 0;
      }
    }
  }

  /** Starts a batch with the few points. */
  public CloudBatch across(double[][] points, int[] positions, int from, int to) {
    few = new double[to - from][];
    Arrays.setAll(
        few,
        j ->
            points[0].length < 3
                ? Arrays.copyOf(points[positions[from + j]], 3)
                : points[positions[from + j]]);
    known.clear();
    reset(stride * few.length, ORIGIN);
    return this;
  }

  public int stride() {
    return stride;
  }

  @Override
  double[] beyondSpace(int kind, int axis) {
    if (axis >= many.length) {
      return super.beyondSpace(kind, axis);
    }
    int slot = 3 * axis + (kind == DIFFERENCE ? 2 : kind);
    double[] out = spread.array(slot, size());
    if (!known.get(slot)) {
      known.set(slot);
      fill(kind, axis, out);
    }
    return out;
  }

  @Override
  void fill(int kind, int axis, double[] out) {
    if (kind == NORMAL) {
      throw withoutNormals();
    }
    double[] own = many[axis];
    double sign = manyAreX ? 1 : -1;
    for (int j = 0, at = 0; j < few.length; j++, at += stride) {
      double other = few[j][axis];
      if (kind == DIFFERENCE) {
        for (int i = 0; i < stride; i++) {
          out[at + i] = sign * (own[i] - other);
        }
      } else if ((kind == X) == manyAreX) {
        System.arraycopy(own, 0, out, at, stride);
      } else {
        Arrays.fill(out, at, at + stride, other);
      }
    }
  }

  @Override
  void fillDifferences(int axis, double[] out) {
    fill(DIFFERENCE, axis, out);
  }

  @Override
  void fillDistances(double[] out) {
    for (int j = 0; j < few.length; j++) {
      Scratch.LANES.squaredDistances(many, few[j], 0, out, j * stride, stride);
    }
    for (int axis = 3; axis < many.length; axis++) {
      Scratch.LANES.addProducts(1, difference(axis), 0, difference(axis), 0, out, 0, size());
    }
    Scratch.LANES.sqrt(out, out, size());
  }

  @Override
  void fillProjections(double[] out) {
    throw withoutNormals();
  }

  private static AssemblyException withoutNormals() {
    return new AssemblyException("the kernel reads a normal, which points do not have");
  }

  @Override
  void fillNormalAtX(int axis, double[] out) {
    throw withoutNormals();
  }
}
