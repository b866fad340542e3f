package org.h2bem.bem.internal.kernel;

import java.util.stream.IntStream;
import org.h2bem.bem.AssemblyException;
import org.h2bem.bem.Kernel;
import org.h2bem.core.internal.dense.Matrix;

/**
 * How a kernel's real functions, its channels, fill the real entries of two triangles. Equal
 * components may share a channel.
 *
 * @param dimension the rows of the kernel's value
 * @param complex whether an entry a + ib is a block of two rows
 * @param ofComponent the channel of each of {@link Kernel#components}
 */
public record Channels(int dimension, boolean complex, int[] ofComponent) {
  public static final int MAX_DIMENSION = 9;
  static final Channels SCALAR = new Channels(1, false, new int[1]);

  public static Channels of(Kernel kernel) {
    if (kernel instanceof PaddedKernel padded) {
      return padded.channels();
    }
    int d = kernel.dimension();
    if (d < 1 || d > MAX_DIMENSION) {
      throw new AssemblyException(
          "a kernel's matrix has 1 to " + MAX_DIMENSION + " rows; got " + d);
    }
    return d == 1 && !kernel.isComplex() ? SCALAR : all(d, kernel.isComplex());
  }

  /** With a channel of its own for each component. */
  public static Channels all(int dimension, boolean complex) {
    return new Channels(
        dimension,
        complex,
        IntStream.range(0, dimension * dimension * (complex ? 2 : 1)).toArray());
  }

  /** The channel that holds, in the transposed value, what this one holds. */
  public int transposed(int channel) {
    int component = 0;
    while (ofComponent[component] != channel) {
      component++;
    }
    int width = complex ? 2 : 1;
    int entry = component / width;
    return ofComponent[
        (entry % dimension * dimension + entry / dimension) * width + component % width];
  }

  public int count() {
    int last = 0;
    for (int channel : ofComponent) {
      last = Math.max(last, channel);
    }
    return last + 1;
  }

  /** The real unknowns of one triangle. */
  public int group() {
    return complex ? 2 * dimension : dimension;
  }

  /** The channel of the real entry (a, b). */
  public int at(int a, int b) {
    return ofComponent[complex ? 2 * (a / 2 * dimension + b / 2) + (a + b) % 2 : a * dimension + b];
  }

  public double sign(int a, int b) {
    return complex && b % 2 == 1 && a % 2 == 0 ? -1 : 1;
  }

  /** One matrix with the groups of all entries, from a matrix for each channel. */
  public Matrix interleave(Matrix[] channels) {
    int d = group();
    if (d == 1) {
      return channels[0];
    }
    int rows = channels[0].rows();
    Matrix all = Matrix.zeros(d * rows, d * channels[0].columns(), complex);
    double[] out = all.data();
    for (int k = 0; k < d * d; k++) {
      if (complex && k / d % 2 == 1) {
        continue; // a complex matrix does not store its odd columns
      }
      Matrix channel = channels[at(k % d, k / d)];
      double[] in = channel.data();

      for (int j = 0; j < channel.columns(); j++) {
        for (int i = 0, from = channel.index(0, j), to = all.index(k % d, d * j + k / d);
            i < rows;
            i++) {
          out[to + d * i] = in[from + i];
        }
      }
    }
    return all;
  }
}
