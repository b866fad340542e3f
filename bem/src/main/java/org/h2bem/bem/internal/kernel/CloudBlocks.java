package org.h2bem.bem.internal.kernel;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.h2bem.bem.Kernel;
import org.h2bem.bem.Layer;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.skeleton.EntrySource;
import org.jspecify.annotations.Nullable;

/**
 * Blocks of a kernel between points, by their positions. The longer side runs along the vector
 * lanes.
 *
 * @param diagonal the value where x = y, times the identity; null for the kernel's own
 */
public record CloudBlocks(Kernel kernel, double[][] x, double[][] y, @Nullable Complex diagonal)
    implements EntrySource.Blocks {
  /**
   * Pairs at once: built-in kernels stay in the first cache, and others may have a cost for each
   * call.
   */
  private static final int OWN_BATCH = 1024;

  private static final int FOREIGN_BATCH = 8192;

  private static final ThreadLocal<CloudBatch> BATCH = ThreadLocal.withInitial(CloudBatch::new);

  @Override
  public Matrix of(int[] rows, int[] columns) {
    boolean tall = rows.length >= columns.length;
    int[] many = tall ? rows : columns;
    int[] few = tall ? columns : rows;
    Channels channels = Channels.of(kernel);
    Matrix[] parts = new Matrix[channels.count()];
    Arrays.setAll(parts, c -> Matrix.zeros(many.length, few.length));
    IntStream.Builder coincident = IntStream.builder();
    int most = kernel instanceof PaddedKernel ? OWN_BATCH : FOREIGN_BATCH;
    CloudBatch batch = BATCH.get();
    for (int from = 0; from < many.length; from += most) {
      int length = Math.min(most, many.length - from);
      batch.along(tall ? x : y, many, from, from + length, tall);
      int step = Math.max(1, most / batch.stride());
      for (int first = 0; first < few.length; first += step) {
        int end = Math.min(few.length, first + step);
        double[][] values =
            batch.across(tall ? y : x, few, first, end).evaluate(kernel, Layer.SINGLE);
        for (int j = first, at = 0; j < end; j++, at += batch.stride()) {
          for (int c = 0; c < parts.length; c++) {
            System.arraycopy(values[c], at, parts[c].data(), parts[c].index(from, j), length);
          }
          if (diagonal != null) {
            findZeros(batch.distances(), at, length, j * many.length + from, coincident);
          }
        }
      }
    }
    Arrays.setAll(
        parts,
        c ->
            tall
                ? parts[c]
                : channels.group() == 1 ? parts[c].transpose() : parts[c].transpose().copy());
    Matrix block = channels.interleave(parts);
    coincident
        .build()
        .forEach(
            k ->
                setDiagonal(
                    block,
                    tall ? k % many.length : k / many.length,
                    tall ? k / many.length : k % many.length));
    return block;
  }

  private static void findZeros(
      double[] distances, int from, int length, int firstNumber, IntConsumer found) {
    for (int i = 0; i < length; i++) {
      if (distances[from + i] == 0) {
        found.accept(firstNumber + i);
      }
    }
  }

  private void setDiagonal(Matrix block, int i, int j) {
    Complex value = Objects.requireNonNull(diagonal);
    int width = kernel.isComplex() ? 2 : 1;
    int group = width * kernel.dimension();
    for (int b = 0; b < group; b += width) {
      for (int a = 0; a < group; a++) {
        block.set(
            group * i + a,
            group * j + b,
            a == b ? value.re() : a == b + 1 && width == 2 ? value.im() : 0);
      }
    }
  }

  @Override
  public int run() {
    return kernel instanceof PaddedKernel ? 8 : 40;
  }
}
