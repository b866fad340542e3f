package org.h2bem.experiments.internal.python;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.h2bem.bem.Field;
import org.h2bem.bem.Kernel;
import org.h2bem.bem.Kernels;
import org.h2bem.bem.Layer;
import org.h2bem.bem.PointPairs;

/**
 * A function of NumPy arrays. Each call has a buffer that NumPy sees too, so a call passes two
 * numbers alone. Its rows of {@link #CAPACITY} numbers are the inputs, and then the results.
 */
public final class Callback {
  public static final int CAPACITY = 8192;

  /** Python's side. */
  public interface Function {
    /** Fills the results from so many inputs in a buffer. */
    void run(int buffer, int count);

    /** The memory of a new buffer. */
    ByteBuffer allocate(int buffer);
  }

  private final Function function;
  private final int axes;

  /** The rows before the results: two vectors and a distance, and perhaps two normals. */
  private final int inputRows;

  private final int results;
  private final List<ByteBuffer> buffers = new ArrayList<>();
  private final Queue<Integer> idle = new ConcurrentLinkedQueue<>();

  public Callback(Function function, int axes, boolean normals, int results) {
    this.axes = axes;
    inputRows = 2 * axes + (normals ? 7 : 1);
    this.function = function;
    this.results = results;
  }

  private synchronized ByteBuffer buffer(int number) {
    return buffers.get(number);
  }

  private synchronized int newBuffer() {
    buffers.add(function.allocate(buffers.size()).order(ByteOrder.nativeOrder()));
    return buffers.size() - 1;
  }

  /** Empty rows are not passed. */
  private void call(double[][] inputs, int size, double[][] out) {
    int number = Objects.requireNonNullElseGet(idle.poll(), this::newBuffer);
    DoubleBuffer rows = buffer(number).asDoubleBuffer();
    for (int from = 0; from < size; from += CAPACITY) {
      int count = Math.min(CAPACITY, size - from);
      for (int k = 0; k < inputRows; k++) {
        if (inputs[k].length > 0) {
          rows.put(k * CAPACITY, inputs[k], from, count);
        }
      }
      // Threads that fight for Python's own lock are much slower than those that queue here.
      synchronized (function) {
        function.run(number, count);
      }
      for (int c = 0; c < out.length; c++) {
        rows.get((inputRows + c) * CAPACITY, out[c], from, count);
      }
    }
    idle.add(number);
  }

  /** A kernel of x, y, r and perhaps both normals, or of r alone. */
  public Kernel kernel(int dimension, boolean complex, boolean symmetric, boolean radial) {
    Kernel direct =
        new Kernel() {
          @Override
          public void values(PointPairs pairs, double[] out) {
            components(pairs, Layer.SINGLE, new double[][] {out});
          }

          @Override
          public void components(PointPairs pairs, Layer layer, double[][] out) {
            if (layer == Layer.DOUBLE) {
              Kernel.super.components(pairs, layer, out);
              return;
            }
            double[][] inputs = new double[inputRows][0];
            for (int k = 0; k < 2 * axes && !radial; k++) {
              inputs[k] = k < axes ? pairs.x(k) : pairs.y(k - axes);
            }
            inputs[2 * axes] = pairs.distances();
            for (int axis = 0; axis < 3 && inputRows > 2 * axes + 1; axis++) {
              inputs[2 * axes + 1 + axis] = pairs.normalAtX(axis);
              inputs[2 * axes + 4 + axis] = pairs.normal(axis);
            }
            call(inputs, pairs.size(), out);
          }

          @Override
          public int dimension() {
            return dimension;
          }

          @Override
          public boolean isComplex() {
            return complex;
          }

          @Override
          public boolean isSymmetric() {
            return symmetric;
          }
        };
    return radial ? Kernels.tabulated(direct) : direct;
  }

  /** Complex data of a point and its normal. Derivatives are differences over a step. */
  public Field field(boolean withNormal, double step) {
    return Field.of(
        (points, normals, count, out) -> {
          double[][] inputs = new double[inputRows][0];
          System.arraycopy(points, 0, inputs, 0, 3);
          System.arraycopy(normals, 0, inputs, 3, 3);
          call(inputs, count, out);
        },
        results / 2,
        withNormal,
        step);
  }
}
