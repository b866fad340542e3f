package org.h2bem.core.internal.simd;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;
import org.h2bem.core.internal.dense.DenseKernels;
import org.h2bem.core.internal.dense.Matrix;

/** Dense kernels on the Vector API. */
public final class VectorKernels implements DenseKernels {
  private static final VectorSpecies<Double> SPECIES = Simd.SPECIES;
  private static final int LANES = SPECIES.length();
  private static final double[] LANE_NUMBERS = {0, 1, 2, 3, 4, 5, 6, 7};

  /** Inner length from which dot products beat transposing A. */
  private static final int DOT_DEPTH = 64;

  /** Inner length of one pass, so that a tile's rows of A stay in cache. */
  private static final int PASS_DEPTH = 192;

  @Override
  public String name() {
    return "Vector API, " + SPECIES.vectorBitSize() + " bits";
  }

  @Override
  public void addProduct(double alpha, Matrix a, Matrix b, Matrix c) {
    int depth = a.columns();
    if (c.rows() == 1 && a.columnStride() == 1 && c.columnStride() == 1) {
      VectorImages.add(alpha, a.data(), a.offset(), b, c.data(), c.offset());
    } else if (c.columns() == 1 && b.rowStride() == 1) {
      VectorImages.add(alpha, b.data(), b.offset(), a.transpose(), c.data(), c.offset());
    } else if (depth > PASS_DEPTH) {
      for (int p = 0; p < depth; p += PASS_DEPTH) {
        int end = Math.min(depth, p + PASS_DEPTH);
        addProduct(alpha, a.columnRange(p, end), b.rowRange(p, end), c);
      }
    } else if (!a.isTransposed()) {
      RegisterTiles.addProduct(alpha, a, b, c);
    } else if (depth >= DOT_DEPTH && !b.isTransposed() && !c.isComplex()) {
      addDotProducts(alpha, a, b, c);
    } else {
      RegisterTiles.addProduct(alpha, a.copy(), b, c);
    }
  }

  @Override
  public void addImage(double[] x, int from, Matrix b, double[] y, int to) {
    VectorImages.add(1, x, from, b, y, to);
  }

  @Override
  public void addBothImages(double[] x, int row, Matrix b, double[] y, int column) {
    if (b.isTransposed() || b.rows() < LANES) {
      DenseKernels.super.addBothImages(x, row, b, y, column);
    } else {
      VectorImages.addBoth(x, row, b, y, column);
    }
  }

  /** The rows of A and the columns of B are contiguous: four by two dot products at a time. */
  private static void addDotProducts(double alpha, Matrix a, Matrix b, Matrix c) {
    double[] left = a.data();
    double[] right = b.data();
    int depth = a.columns();
    int lastRow = c.rows() - 1;
    DoubleVector zero = DoubleVector.zero(SPECIES);
    int whole = (depth - 1) / LANES * LANES;
    int tail = depth - LANES;
    VectorMask<Double> done = DoubleVector.fromArray(SPECIES, LANE_NUMBERS, 0).lt(whole - tail);
    for (int j = 0; j < c.columns(); j += 2) {
      int j1 = Math.min(j + 1, c.columns() - 1);
      int b0 = b.index(0, j);
      int b1 = b.index(0, j1);
      for (int i = 0; i <= lastRow; i += 4) {
        int a0 = a.index(i, 0);
        int a1 = a.index(Math.min(i + 1, lastRow), 0);
        int a2 = a.index(Math.min(i + 2, lastRow), 0);
        int a3 = a.index(Math.min(i + 3, lastRow), 0);
        DoubleVector x = DoubleVector.fromArray(SPECIES, right, b0 + tail).blend(zero, done);
        DoubleVector y = DoubleVector.fromArray(SPECIES, right, b1 + tail).blend(zero, done);
        DoubleVector v = DoubleVector.fromArray(SPECIES, left, a0 + tail);
        DoubleVector x0 = v.mul(x);
        DoubleVector y0 = v.mul(y);
        v = DoubleVector.fromArray(SPECIES, left, a1 + tail);
        DoubleVector x1 = v.mul(x);
        DoubleVector y1 = v.mul(y);
        v = DoubleVector.fromArray(SPECIES, left, a2 + tail);
        DoubleVector x2 = v.mul(x);
        DoubleVector y2 = v.mul(y);
        v = DoubleVector.fromArray(SPECIES, left, a3 + tail);
        DoubleVector x3 = v.mul(x);
        DoubleVector y3 = v.mul(y);
        for (int p = 0; p < whole; p += LANES) {
          x = DoubleVector.fromArray(SPECIES, right, b0 + p);
          y = DoubleVector.fromArray(SPECIES, right, b1 + p);
          v = DoubleVector.fromArray(SPECIES, left, a0 + p);
          x0 = v.fma(x, x0);
          y0 = v.fma(y, y0);
          v = DoubleVector.fromArray(SPECIES, left, a1 + p);
          x1 = v.fma(x, x1);
          y1 = v.fma(y, y1);
          v = DoubleVector.fromArray(SPECIES, left, a2 + p);
          x2 = v.fma(x, x2);
          y2 = v.fma(y, y2);
          v = DoubleVector.fromArray(SPECIES, left, a3 + p);
          x3 = v.fma(x, x3);
          y3 = v.fma(y, y3);
        }
        addFour(
            c,
            i,
            j,
            alpha * x0.reduceLanes(VectorOperators.ADD),
            alpha * x1.reduceLanes(VectorOperators.ADD),
            alpha * x2.reduceLanes(VectorOperators.ADD),
            alpha * x3.reduceLanes(VectorOperators.ADD));
        if (j1 > j) {
          addFour(
              c,
              i,
              j1,
              alpha * y0.reduceLanes(VectorOperators.ADD),
              alpha * y1.reduceLanes(VectorOperators.ADD),
              alpha * y2.reduceLanes(VectorOperators.ADD),
              alpha * y3.reduceLanes(VectorOperators.ADD));
        }
      }
    }
  }

  private static void addFour(Matrix c, int i, int j, double v0, double v1, double v2, double v3) {
    double[] out = c.data();
    int at = c.index(i, j);
    int spare = c.rows() - 1 - i;
    out[at] += v0;
    if (spare >= 1) {
      out[at + 1] += v1;
    }
    if (spare >= 2) {
      out[at + 2] += v2;
    }
    if (spare >= 3) {
      out[at + 3] += v3;
    }
  }

  @Override
  public void deflate(Matrix work, double[] q, double[] coefficients) {
    double[] data = work.data();
    int length = work.columnStride();
    int last = work.columns() - 1;
    // Four columns at a time; at the end the last one is repeated, and updated once.
    for (int j = 0; j <= last; j += 4) {
      int at0 = work.offset() + j * length;
      int at1 = at0 + Math.min(1, last - j) * length;
      int at2 = at0 + Math.min(2, last - j) * length;
      int at3 = at0 + Math.min(3, last - j) * length;
      DoubleVector s0 = DoubleVector.zero(SPECIES);
      DoubleVector s1 = s0;
      DoubleVector s2 = s0;
      DoubleVector s3 = s0;
      for (int i = 0; i < length; i += LANES) {
        DoubleVector x = DoubleVector.fromArray(SPECIES, q, i);
        s0 = DoubleVector.fromArray(SPECIES, data, at0 + i).fma(x, s0);
        s1 = DoubleVector.fromArray(SPECIES, data, at1 + i).fma(x, s1);
        s2 = DoubleVector.fromArray(SPECIES, data, at2 + i).fma(x, s2);
        s3 = DoubleVector.fromArray(SPECIES, data, at3 + i).fma(x, s3);
      }
      coefficients[j] = s0.reduceLanes(VectorOperators.ADD);
      coefficients[Math.min(j + 1, last)] = s1.reduceLanes(VectorOperators.ADD);
      coefficients[Math.min(j + 2, last)] = s2.reduceLanes(VectorOperators.ADD);
      coefficients[Math.min(j + 3, last)] = s3.reduceLanes(VectorOperators.ADD);
    }
    for (int j = 0; j <= last; j += 2) {
      int at0 = work.offset() + j * length;
      int at1 = at0 + Math.min(1, last - j) * length;
      DoubleVector f0 = DoubleVector.broadcast(SPECIES, -coefficients[j]);
      DoubleVector f1 = DoubleVector.broadcast(SPECIES, -coefficients[Math.min(j + 1, last)]);
      for (int i = 0; i < length; i += LANES) {
        DoubleVector x = DoubleVector.fromArray(SPECIES, q, i);
        DoubleVector second = x.fma(f1, DoubleVector.fromArray(SPECIES, data, at1 + i));
        x.fma(f0, DoubleVector.fromArray(SPECIES, data, at0 + i)).intoArray(data, at0 + i);
        second.intoArray(data, at1 + i);
      }
    }
  }

  @Override
  public double dot(double[] x, int xFrom, double[] y, int yFrom, int length) {
    DoubleVector sum = DoubleVector.zero(SPECIES);
    int i = 0;
    if (length >= 8 * LANES) {
      // Four sums hide the latency of one.
      DoubleVector second = sum;
      DoubleVector third = sum;
      DoubleVector fourth = sum;
      for (; i + 4 * LANES <= length; i += 4 * LANES) {
        sum =
            DoubleVector.fromArray(SPECIES, x, xFrom + i)
                .fma(DoubleVector.fromArray(SPECIES, y, yFrom + i), sum);
        second =
            DoubleVector.fromArray(SPECIES, x, xFrom + i + LANES)
                .fma(DoubleVector.fromArray(SPECIES, y, yFrom + i + LANES), second);
        third =
            DoubleVector.fromArray(SPECIES, x, xFrom + i + 2 * LANES)
                .fma(DoubleVector.fromArray(SPECIES, y, yFrom + i + 2 * LANES), third);
        fourth =
            DoubleVector.fromArray(SPECIES, x, xFrom + i + 3 * LANES)
                .fma(DoubleVector.fromArray(SPECIES, y, yFrom + i + 3 * LANES), fourth);
      }
      sum = sum.add(second).add(third.add(fourth));
    }
    for (; i + LANES <= length; i += LANES) {
      sum =
          DoubleVector.fromArray(SPECIES, x, xFrom + i)
              .fma(DoubleVector.fromArray(SPECIES, y, yFrom + i), sum);
    }
    double total = sum.reduceLanes(VectorOperators.ADD);
    for (; i < length; i++) {
      total += x[xFrom + i] * y[yFrom + i];
    }
    return total;
  }

  @Override
  public void rotate(Matrix work, int first, int second, double cos, double sin) {
    double[] data = work.data();
    int x = work.index(0, first);
    int y = work.index(0, second);
    DoubleVector c = DoubleVector.broadcast(SPECIES, cos);
    DoubleVector s = DoubleVector.broadcast(SPECIES, sin);
    for (int i = 0; i < work.columnStride(); i += LANES) {
      DoubleVector u = DoubleVector.fromArray(SPECIES, data, x + i);
      DoubleVector v = DoubleVector.fromArray(SPECIES, data, y + i);
      u.fma(c, v.mul(s)).intoArray(data, x + i);
      v.mul(c).sub(u.mul(s)).intoArray(data, y + i);
    }
  }

  @Override
  public void addCombination(double alpha, Matrix a, double[] weights, double[] out) {
    double[] data = a.data();
    int stride = a.columnStride();
    int columns = a.columns();
    DoubleVector scale = DoubleVector.broadcast(SPECIES, alpha);
    for (int i = 0; i < a.rows(); i += LANES) {
      DoubleVector even = DoubleVector.zero(SPECIES);
      DoubleVector odd = even;
      int at = a.offset() + i;
      int j = 0;
      for (; j + 1 < columns; j += 2, at += 2 * stride) {
        even =
            DoubleVector.fromArray(SPECIES, data, at)
                .fma(DoubleVector.broadcast(SPECIES, weights[j]), even);
        odd =
            DoubleVector.fromArray(SPECIES, data, at + stride)
                .fma(DoubleVector.broadcast(SPECIES, weights[j + 1]), odd);
      }
      if (j < columns) {
        even =
            DoubleVector.fromArray(SPECIES, data, at)
                .fma(DoubleVector.broadcast(SPECIES, weights[j]), even);
      }
      even.add(odd).fma(scale, DoubleVector.fromArray(SPECIES, out, i)).intoArray(out, i);
    }
  }

  @Override
  public void add(double alpha, Matrix a, Matrix out) {
    double[] from = a.data();
    double[] to = out.data();
    // Matrices without gaps are one long column.
    boolean compact = a.columnStride() == a.rows() && out.columnStride() == a.rows();
    int rows = compact ? a.rows() * a.columns() : a.rows();
    DoubleVector scale = DoubleVector.broadcast(SPECIES, alpha);
    for (int j = 0; j < (compact ? 1 : a.columns()); j++) {
      int source = a.index(0, j);
      int target = out.index(0, j);
      if (rows < LANES) {
        for (int i = 0; i < rows; i++) {
          to[target + i] += alpha * from[source + i];
        }
        continue;
      }
      int last = rows - LANES;
      DoubleVector tail =
          DoubleVector.fromArray(SPECIES, from, source + last)
              .fma(scale, DoubleVector.fromArray(SPECIES, to, target + last));
      for (int i = 0; i < last; i += LANES) {
        DoubleVector.fromArray(SPECIES, from, source + i)
            .fma(scale, DoubleVector.fromArray(SPECIES, to, target + i))
            .intoArray(to, target + i);
      }
      tail.intoArray(to, target + last);
    }
  }
}
