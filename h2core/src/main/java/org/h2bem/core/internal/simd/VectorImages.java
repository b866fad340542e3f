package org.h2bem.core.internal.simd;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;
import org.h2bem.core.internal.dense.Matrix;

/**
 * y += α B x and y += α Bᵀ x for one vector and a matrix that is stored by columns. They write
 * nothing outside y, so threads may share its array.
 */
final class VectorImages {
  private static final VectorSpecies<Double> SPECIES = Simd.SPECIES;
  private static final int LANES = SPECIES.length();
  private static final double[] LANE_NUMBERS = {0, 1, 2, 3, 4, 5, 6, 7};

  /** Long columns are read this many at a time, which the prefetcher can still follow. */
  private static final int STREAMS = 8;

  private VectorImages() {}

  /** y += α Bᵀ x. */
  static void add(double alpha, double[] x, int from, Matrix b, double[] y, int to) {
    if (b.isTransposed() ? b.columns() < LANES : b.rows() < LANES) {
      double[] data = b.data();
      int stride = b.rowStride();
      for (int j = 0; j < b.columns(); j++) {
        double sum = 0;
        for (int i = 0, at = b.index(0, j); i < b.rows(); i++, at += stride) {
          sum += x[from + i] * data[at];
        }
        y[to + j] += alpha * sum;
      }
    } else if (b.isTransposed()) {
      addCombinations(alpha, x, from, b, y, to);
    } else {
      addDots(alpha, x, from, b, y, to);
    }
  }

  /** Four vectors of y stay in registers. The last ones overlap, as in {@link RegisterTiles}. */
  private static void addCombinations(
      double alpha, double[] x, int from, Matrix b, double[] y, int to) {
    double[] data = b.data();

    int length = b.columns();
    int stride = b.rowStride();
    int group = length <= 8 * LANES ? b.rows() : STREAMS;
    DoubleVector scale = DoubleVector.broadcast(SPECIES, alpha);
    for (int first = 0; first < b.rows(); first += group) {
      int end = from + Math.min(b.rows(), first + group);
      for (int i = 0, size; i < length; i += size) {
        size =
            length - i <= 4 * LANES ? length - i : length - i < 5 * LANES ? 3 * LANES : 4 * LANES;
        int o1 = Math.min(LANES, size - LANES);
        int o2 = Math.min(2 * LANES, size - LANES);
        int o3 = size - LANES;
        DoubleVector s0 = DoubleVector.zero(SPECIES);
        DoubleVector s1 = s0;
        DoubleVector s2 = s0;
        DoubleVector s3 = s0;
        for (int j = from + first, at = b.index(first, i); j < end; j++, at += stride) {
          DoubleVector weight = DoubleVector.broadcast(SPECIES, x[j]);
          s0 = DoubleVector.fromArray(SPECIES, data, at).fma(weight, s0);
          s1 = DoubleVector.fromArray(SPECIES, data, at + o1).fma(weight, s1);
          s2 = DoubleVector.fromArray(SPECIES, data, at + o2).fma(weight, s2);
          s3 = DoubleVector.fromArray(SPECIES, data, at + o3).fma(weight, s3);
        }
        int out = to + i;
        s0 = s0.fma(scale, DoubleVector.fromArray(SPECIES, y, out));
        s1 = s1.fma(scale, DoubleVector.fromArray(SPECIES, y, out + o1));
        s2 = s2.fma(scale, DoubleVector.fromArray(SPECIES, y, out + o2));
        s3 = s3.fma(scale, DoubleVector.fromArray(SPECIES, y, out + o3));
        s0.intoArray(y, out);
        s1.intoArray(y, out + o1);
        s2.intoArray(y, out + o2);
        s3.intoArray(y, out + o3);
      }
    }
  }

  /**
   * Four columns at a time; the lanes that the last vector shares with the others count as zero.
   */
  private static void addDots(double alpha, double[] x, int from, Matrix b, double[] y, int to) {
    double[] data = b.data();

    int last = b.columns() - 1;
    int whole = (b.rows() - 1) / LANES * LANES;
    int tail = b.rows() - LANES;
    VectorMask<Double> done = DoubleVector.fromArray(SPECIES, LANE_NUMBERS, 0).lt(whole - tail);
    DoubleVector end =
        DoubleVector.fromArray(SPECIES, x, from + tail).blend(DoubleVector.zero(SPECIES), done);
    for (int j = 0; j <= last; j += 4) {
      int b0 = b.offset() + j * b.columnStride();
      int b1 = b0 + Math.min(1, last - j) * b.columnStride();
      int b2 = b0 + Math.min(2, last - j) * b.columnStride();
      int b3 = b0 + Math.min(3, last - j) * b.columnStride();
      DoubleVector s0 = DoubleVector.fromArray(SPECIES, data, b0 + tail).mul(end);
      DoubleVector s1 = DoubleVector.fromArray(SPECIES, data, b1 + tail).mul(end);
      DoubleVector s2 = DoubleVector.fromArray(SPECIES, data, b2 + tail).mul(end);
      DoubleVector s3 = DoubleVector.fromArray(SPECIES, data, b3 + tail).mul(end);
      for (int i = 0; i < whole; i += LANES) {
        DoubleVector v = DoubleVector.fromArray(SPECIES, x, from + i);
        s0 = DoubleVector.fromArray(SPECIES, data, b0 + i).fma(v, s0);
        s1 = DoubleVector.fromArray(SPECIES, data, b1 + i).fma(v, s1);
        s2 = DoubleVector.fromArray(SPECIES, data, b2 + i).fma(v, s2);
        s3 = DoubleVector.fromArray(SPECIES, data, b3 + i).fma(v, s3);
      }
      double d0 = s0.reduceLanes(VectorOperators.ADD);
      double d1 = s1.reduceLanes(VectorOperators.ADD);
      double d2 = s2.reduceLanes(VectorOperators.ADD);
      double d3 = s3.reduceLanes(VectorOperators.ADD);
      int out = to + j;
      y[out] += alpha * d0;
      if (j + 1 <= last) {
        y[out + 1] += alpha * d1;
      }
      if (j + 2 <= last) {
        y[out + 2] += alpha * d2;
      }
      if (j + 3 <= last) {
        y[out + 3] += alpha * d3;
      }
    }
  }

  /** Both images of a block with at least one vector of rows, which is read once. */
  static void addBoth(double[] x, int row, Matrix b, double[] y, int column) {
    double[] data = b.data();
    int rows = b.rows();
    int stride = b.columnStride();
    int end = column + b.columns();
    DoubleVector zero = DoubleVector.zero(SPECIES);
    DoubleVector numbers = DoubleVector.fromArray(SPECIES, LANE_NUMBERS, 0);
    for (int i = 0, size; i < rows; i += size) {
      size = rows - i <= 4 * LANES ? rows - i : rows - i < 5 * LANES ? 3 * LANES : 4 * LANES;
      int o1 = Math.min(LANES, size - LANES);
      int o2 = Math.min(2 * LANES, size - LANES);
      int o3 = size - LANES;
      int own = row + i;
      // Lanes that a vector shares with the one before it count as zero in the dot products.
      DoubleVector x0 = DoubleVector.fromArray(SPECIES, x, own);
      DoubleVector x1 =
          DoubleVector.fromArray(SPECIES, x, own + o1).blend(zero, numbers.lt(LANES - o1));
      DoubleVector x2 =
          DoubleVector.fromArray(SPECIES, x, own + o2).blend(zero, numbers.lt(LANES + o1 - o2));
      DoubleVector x3 =
          DoubleVector.fromArray(SPECIES, x, own + o3).blend(zero, numbers.lt(LANES + o2 - o3));
      DoubleVector y0 = DoubleVector.fromArray(SPECIES, y, own);
      DoubleVector y1 = DoubleVector.fromArray(SPECIES, y, own + o1);
      DoubleVector y2 = DoubleVector.fromArray(SPECIES, y, own + o2);
      DoubleVector y3 = DoubleVector.fromArray(SPECIES, y, own + o3);
      for (int j = column, at = b.offset() + i; j < end; j++, at += stride) {
        DoubleVector b0 = DoubleVector.fromArray(SPECIES, data, at);
        DoubleVector b1 = DoubleVector.fromArray(SPECIES, data, at + o1);
        DoubleVector b2 = DoubleVector.fromArray(SPECIES, data, at + o2);
        DoubleVector b3 = DoubleVector.fromArray(SPECIES, data, at + o3);
        DoubleVector weight = DoubleVector.broadcast(SPECIES, x[j]);
        y0 = b0.fma(weight, y0);
        y1 = b1.fma(weight, y1);
        y2 = b2.fma(weight, y2);
        y3 = b3.fma(weight, y3);
        y[j] += b0.fma(x0, b1.mul(x1)).add(b2.fma(x2, b3.mul(x3))).reduceLanes(VectorOperators.ADD);
      }
      y0.intoArray(y, own);
      y1.intoArray(y, own + o1);
      y2.intoArray(y, own + o2);
      y3.intoArray(y, own + o3);
    }
  }
}
