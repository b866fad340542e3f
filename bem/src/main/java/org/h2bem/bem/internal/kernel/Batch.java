package org.h2bem.bem.internal.kernel;

import java.util.Locale;
import java.util.Objects;
import org.h2bem.bem.AssemblyException;
import org.h2bem.bem.Kernel;
import org.h2bem.bem.Layer;
import org.h2bem.bem.PointPairs;

/** Pairs whose arrays are filled on demand. Points are held relative to an origin, for accuracy. */
public abstract class Batch implements PointPairs {
  static final int X = 0;
  static final int Y = 1;
  static final int NORMAL = 2;
  static final int DIFFERENCE = 3;

  private static final int DISTANCES = 9;
  private static final int DERIVATIVES = 10;
  private static final int DIFFERENCES = 11;
  private static final int NORMALS_AT_X = 14;
  private static final int VALUES = 17;

  private final Scratch arrays = new Scratch();
  private final double[] origin = new double[3];
  private int size;

  /** While a user's kernel gives its values, for which a batch need not hold the right normals. */
  private boolean withoutNormals;

  private int filled;

  /** Starts a new batch. */
  final void reset(int newSize, double[] newOrigin) {
    size = newSize;
    filled = 0;
    System.arraycopy(newOrigin, 0, origin, 0, 3);
  }

  /** One coordinate of x or y relative to the origin, or of the normal. */
  abstract void fill(int kind, int axis, double[] out);

  /** One coordinate of the normal at x. */
  abstract void fillNormalAtX(int axis, double[] out);

  /** One coordinate of x − y. */
  abstract void fillDifferences(int axis, double[] out);

  /** |y − x|. */
  abstract void fillDistances(double[] out);

  /** (y − x)·n. */
  abstract void fillProjections(double[] out);

  /** The values of the kernel's channels, in arrays that the next call overwrites. */
  public final double[][] evaluate(Kernel kernel, Layer layer) {
    double[][] values = outputs(0, Channels.of(kernel).count());
    if (kernel instanceof PaddedKernel padded) {
      padded.evaluate(this, layer, values);
    } else {
      components(kernel, layer, values);
    }
    return values;
  }

  /** The channels of g, and behind them those of its normal derivative. */
  final double[][] evaluateBoth(Kernel kernel) {
    int count = Channels.of(kernel).count();
    double[][] both = outputs(0, 2 * count);
    if (kernel instanceof PaddedKernel padded) {
      padded.evaluateBoth(this, both);
    } else {
      components(kernel, Layer.SINGLE, outputs(0, count));
      components(kernel, Layer.DOUBLE, outputs(count, count));
    }
    return both;
  }

  private void components(Kernel kernel, Layer layer, double[][] out) {
    withoutNormals = layer == Layer.SINGLE;
    try {
      kernel.components(this, layer, out);
    } finally {
      withoutNormals = false;
    }
  }

  private void requireNormals() {
    if (withoutNormals) {
      throw new AssemblyException(
          "the kernel reads a normal, which points do not have; on a mesh, it must read its normals in every call");
    }
  }

  /** Some of this batch's arrays for results. */
  final double[][] outputs(int first, int count) {
    double[][] outputs = new double[count][];
    for (int c = 0; c < count; c++) {
      outputs[c] = arrays.array(VALUES + first + c, size);
    }
    return outputs;
  }

  /** The error for a value that is not finite, with its two points. */
  public final AssemblyException notFinite(int index, double value) {
    return new AssemblyException(
        String.format(
            Locale.ROOT,
            "the kernel is %s at x = (%.6g, %.6g, %.6g), y = (%.6g, %.6g, %.6g)",
            value,
            x(0)[index],
            x(1)[index],
            x(2)[index],
            y(0)[index],
            y(1)[index],
            y(2)[index]));
  }

  @Override
  public final int size() {
    return size;
  }

  @Override
  public final double[] distances() {
    double[] out = arrays.array(DISTANCES, size);
    if (isNew(DISTANCES)) {
      fillDistances(out);
    }
    return out;
  }

  @Override
  public final double[] distanceDerivatives() {
    requireNormals();
    double[] out = arrays.array(DERIVATIVES, size);
    if (isNew(DERIVATIVES)) {
      fillProjections(out);
      Scratch.LANES.divide(out, distances(), out, size);
    }
    return out;
  }

  @Override
  public final double[] difference(int axis) {
    if (axis >= 3) {
      return beyondSpace(DIFFERENCE, axis);
    }
    double[] out = arrays.array(DIFFERENCES + Objects.checkIndex(axis, 3), size);
    if (isNew(DIFFERENCES + axis)) {
      fillDifferences(axis, out);
    }
    return out;
  }

  @Override
  public final double[] x(int axis) {
    return coordinate(X, axis);
  }

  @Override
  public final double[] y(int axis) {
    return coordinate(Y, axis);
  }

  @Override
  public final double[] normal(int axis) {
    requireNormals();
    return coordinate(NORMAL, axis);
  }

  @Override
  public final double[] normalAtX(int axis) {
    requireNormals();
    double[] out = arrays.array(NORMALS_AT_X + Objects.checkIndex(axis, 3), size);
    if (isNew(NORMALS_AT_X + axis)) {
      fillNormalAtX(axis, out);
    }
    return out;
  }

  /** Whether a normal has been read since the batch began. */
  final boolean hasGivenNormals() {
    return (filled & ((7 << (3 * NORMAL)) | (1 << DERIVATIVES) | (7 << NORMALS_AT_X))) != 0;
  }

  /** A coordinate from the fourth on. */
  double[] beyondSpace(int kind, int axis) {
    throw new AssemblyException(
        "the kernel reads coordinate " + (axis + 1) + ", which the points do not have");
  }

  private double[] coordinate(int kind, int axis) {
    if (axis >= 3) {
      return beyondSpace(kind, axis);
    }
    int slot = 3 * kind + Objects.checkIndex(axis, 3);
    double[] out = arrays.array(slot, size);
    if (isNew(slot)) {
      fill(kind, axis, out);
      if (kind != NORMAL) {
        Scratch.LANES.affine(out, 1, origin[axis], out, size);
      }
    }
    return out;
  }

  private boolean isNew(int slot) {
    boolean isNew = (filled & (1 << slot)) == 0;
    filled |= 1 << slot;
    return isNew;
  }
}
