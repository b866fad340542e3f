package org.h2bem.core.internal.simd;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorShuffle;
import jdk.incubator.vector.VectorSpecies;
import org.h2bem.core.internal.dense.Matrix;

/**
 * C += α A B in tiles of up to three vectors by four columns that stay in registers.
 *
 * <p>A complex tile has two columns: the same loop sums A Re b and A Im b for each.
 *
 * <p>Java 17 has no fast masked loads, so the last vector of a column overlaps the one before it.
 * Both are loaded before either is stored, and the shared lanes get the same value twice. The tiles
 * are written out because a vector that crosses a method call may be boxed.
 */
final class RegisterTiles {
  private static final VectorSpecies<Double> SPECIES = Simd.SPECIES;
  private static final int LANES = SPECIES.length();
  private static final double[] LANE_NUMBERS = {0, 1, 2, 3, 4, 5, 6, 7};

  /** i·v swaps the parts of each number and takes these signs; from index 1 they give −i·v. */
  private static final double[] SIGNS = {-1, 1, -1, 1, -1, 1, -1, 1, -1};

  private static final VectorShuffle<Double> SWAP = VectorShuffle.fromOp(SPECIES, lane -> lane ^ 1);

  private RegisterTiles() {}

  /** A and C are stored by columns; B may have either layout. */
  static void addProduct(double alpha, Matrix a, Matrix b, Matrix c) {
    int rows = c.rows();
    if (rows <= LANES) {
      oneVector(alpha, a, b, c);
      return;
    }
    int row = 0;
    for (; rows - row > 4 * LANES; row += 3 * LANES) {
      threeVectors(alpha, a, b, c, row, 2 * LANES);
    }
    if (rows - row > 3 * LANES) {
      twoVectors(alpha, a, b, c, row, LANES);
      row += 2 * LANES;
    }
    if (rows - row > 2 * LANES) {
      threeVectors(alpha, a, b, c, row, rows - row - LANES);
    } else {
      twoVectors(alpha, a, b, c, row, rows - row - LANES);
    }
  }

  /** Rows from {@code row}; the last vector starts at {@code row + last}. */
  private static void threeVectors(double alpha, Matrix a, Matrix b, Matrix c, int row, int last) {
    double[] left = a.data();
    double[] right = b.data();
    double[] out = c.data();
    boolean complex = c.isComplex();
    int depth = complex ? a.columns() / 2 : a.columns();
    int lda = a.columnStride();
    int down = b.rowStride();
    int across = b.columnStride();
    int columns = complex ? c.columns() / 2 : c.columns();
    int width = complex ? 2 : 4;
    DoubleVector scale = DoubleVector.broadcast(SPECIES, alpha);
    for (int j = 0; j < columns; j += width) {
      int spare = Math.min(width, columns - j) - 1;
      int b1 = complex ? 1 : Math.min(1, spare) * across;
      int b2 = Math.min(2, spare) * across;
      int b3 = complex ? b2 + 1 : spare * across;
      DoubleVector c00 = DoubleVector.zero(SPECIES);
      DoubleVector c10 = c00;
      DoubleVector c20 = c00;
      DoubleVector c01 = c00;
      DoubleVector c11 = c00;
      DoubleVector c21 = c00;
      DoubleVector c02 = c00;
      DoubleVector c12 = c00;
      DoubleVector c22 = c00;
      DoubleVector c03 = c00;
      DoubleVector c13 = c00;
      DoubleVector c23 = c00;
      int ia = a.offset() + row;
      int ib = b.offset() + j * across;
      for (int p = 0; p < depth; p++, ia += lda, ib += down) {
        DoubleVector a0 = DoubleVector.fromArray(SPECIES, left, ia);
        DoubleVector a1 = DoubleVector.fromArray(SPECIES, left, ia + LANES);
        DoubleVector a2 = DoubleVector.fromArray(SPECIES, left, ia + last);
        DoubleVector x = DoubleVector.broadcast(SPECIES, right[ib]);
        c00 = a0.fma(x, c00);
        c10 = a1.fma(x, c10);
        c20 = a2.fma(x, c20);
        x = DoubleVector.broadcast(SPECIES, right[ib + b1]);
        c01 = a0.fma(x, c01);
        c11 = a1.fma(x, c11);
        c21 = a2.fma(x, c21);
        x = DoubleVector.broadcast(SPECIES, right[ib + b2]);
        c02 = a0.fma(x, c02);
        c12 = a1.fma(x, c12);
        c22 = a2.fma(x, c22);
        x = DoubleVector.broadcast(SPECIES, right[ib + b3]);
        c03 = a0.fma(x, c03);
        c13 = a1.fma(x, c13);
        c23 = a2.fma(x, c23);
      }
      if (complex) {
        DoubleVector signs = DoubleVector.fromArray(SPECIES, SIGNS, b.isTransposed() ? 1 : 0);
        c00 = c01.rearrange(SWAP).fma(signs, c00);
        c01 = c03.rearrange(SWAP).fma(signs, c02);
        c10 = c11.rearrange(SWAP).fma(signs, c10);
        c11 = c13.rearrange(SWAP).fma(signs, c12);
        c20 = c21.rearrange(SWAP).fma(signs, c20);
        c21 = c23.rearrange(SWAP).fma(signs, c22);
      }
      int ic = c.offset() + row + j * c.columnStride();
      DoubleVector tail = DoubleVector.fromArray(SPECIES, out, ic + last);
      c00.fma(scale, DoubleVector.fromArray(SPECIES, out, ic)).intoArray(out, ic);
      c10.fma(scale, DoubleVector.fromArray(SPECIES, out, ic + LANES)).intoArray(out, ic + LANES);
      c20.fma(scale, tail).intoArray(out, ic + last);
      if (spare >= 1) {
        ic += c.columnStride();
        tail = DoubleVector.fromArray(SPECIES, out, ic + last);
        c01.fma(scale, DoubleVector.fromArray(SPECIES, out, ic)).intoArray(out, ic);
        c11.fma(scale, DoubleVector.fromArray(SPECIES, out, ic + LANES)).intoArray(out, ic + LANES);
        c21.fma(scale, tail).intoArray(out, ic + last);
      }
      if (spare >= 2) {
        ic += c.columnStride();
        tail = DoubleVector.fromArray(SPECIES, out, ic + last);
        c02.fma(scale, DoubleVector.fromArray(SPECIES, out, ic)).intoArray(out, ic);
        c12.fma(scale, DoubleVector.fromArray(SPECIES, out, ic + LANES)).intoArray(out, ic + LANES);
        c22.fma(scale, tail).intoArray(out, ic + last);
      }
      if (spare >= 3) {
        ic += c.columnStride();
        tail = DoubleVector.fromArray(SPECIES, out, ic + last);
        c03.fma(scale, DoubleVector.fromArray(SPECIES, out, ic)).intoArray(out, ic);
        c13.fma(scale, DoubleVector.fromArray(SPECIES, out, ic + LANES)).intoArray(out, ic + LANES);
        c23.fma(scale, tail).intoArray(out, ic + last);
      }
    }
  }

  /** Rows from {@code row}; the last vector starts at {@code row + last}. */
  private static void twoVectors(double alpha, Matrix a, Matrix b, Matrix c, int row, int last) {
    double[] left = a.data();
    double[] right = b.data();
    double[] out = c.data();
    boolean complex = c.isComplex();
    int depth = complex ? a.columns() / 2 : a.columns();
    int lda = a.columnStride();
    int down = b.rowStride();
    int across = b.columnStride();
    int columns = complex ? c.columns() / 2 : c.columns();
    int width = complex ? 2 : 4;
    DoubleVector scale = DoubleVector.broadcast(SPECIES, alpha);
    for (int j = 0; j < columns; j += width) {
      int spare = Math.min(width, columns - j) - 1;
      int b1 = complex ? 1 : Math.min(1, spare) * across;
      int b2 = Math.min(2, spare) * across;
      int b3 = complex ? b2 + 1 : spare * across;
      DoubleVector c00 = DoubleVector.zero(SPECIES);
      DoubleVector c10 = c00;
      DoubleVector c01 = c00;
      DoubleVector c11 = c00;
      DoubleVector c02 = c00;
      DoubleVector c12 = c00;
      DoubleVector c03 = c00;
      DoubleVector c13 = c00;
      int ia = a.offset() + row;
      int ib = b.offset() + j * across;
      for (int p = 0; p < depth; p++, ia += lda, ib += down) {
        DoubleVector a0 = DoubleVector.fromArray(SPECIES, left, ia);
        DoubleVector a1 = DoubleVector.fromArray(SPECIES, left, ia + last);
        DoubleVector x = DoubleVector.broadcast(SPECIES, right[ib]);
        c00 = a0.fma(x, c00);
        c10 = a1.fma(x, c10);
        x = DoubleVector.broadcast(SPECIES, right[ib + b1]);
        c01 = a0.fma(x, c01);
        c11 = a1.fma(x, c11);
        x = DoubleVector.broadcast(SPECIES, right[ib + b2]);
        c02 = a0.fma(x, c02);
        c12 = a1.fma(x, c12);
        x = DoubleVector.broadcast(SPECIES, right[ib + b3]);
        c03 = a0.fma(x, c03);
        c13 = a1.fma(x, c13);
      }
      if (complex) {
        DoubleVector signs = DoubleVector.fromArray(SPECIES, SIGNS, b.isTransposed() ? 1 : 0);
        c00 = c01.rearrange(SWAP).fma(signs, c00);
        c01 = c03.rearrange(SWAP).fma(signs, c02);
        c10 = c11.rearrange(SWAP).fma(signs, c10);
        c11 = c13.rearrange(SWAP).fma(signs, c12);
      }
      int ic = c.offset() + row + j * c.columnStride();
      DoubleVector tail = DoubleVector.fromArray(SPECIES, out, ic + last);
      c00.fma(scale, DoubleVector.fromArray(SPECIES, out, ic)).intoArray(out, ic);
      c10.fma(scale, tail).intoArray(out, ic + last);
      if (spare >= 1) {
        ic += c.columnStride();
        tail = DoubleVector.fromArray(SPECIES, out, ic + last);
        c01.fma(scale, DoubleVector.fromArray(SPECIES, out, ic)).intoArray(out, ic);
        c11.fma(scale, tail).intoArray(out, ic + last);
      }
      if (spare >= 2) {
        ic += c.columnStride();
        tail = DoubleVector.fromArray(SPECIES, out, ic + last);
        c02.fma(scale, DoubleVector.fromArray(SPECIES, out, ic)).intoArray(out, ic);
        c12.fma(scale, tail).intoArray(out, ic + last);
      }
      if (spare >= 3) {
        ic += c.columnStride();
        tail = DoubleVector.fromArray(SPECIES, out, ic + last);
        c03.fma(scale, DoubleVector.fromArray(SPECIES, out, ic)).intoArray(out, ic);
        c13.fma(scale, tail).intoArray(out, ic + last);
      }
    }
  }

  /** At most one vector of rows: lanes past the last row keep their value. */
  private static void oneVector(double alpha, Matrix a, Matrix b, Matrix c) {
    double[] left = a.data();
    double[] right = b.data();
    double[] out = c.data();
    boolean complex = c.isComplex();
    int depth = complex ? a.columns() / 2 : a.columns();
    int lda = a.columnStride();
    int down = b.rowStride();
    int across = b.columnStride();
    int columns = complex ? c.columns() / 2 : c.columns();
    int width = complex ? 2 : 4;
    DoubleVector scale = DoubleVector.broadcast(SPECIES, alpha);
    VectorMask<Double> live = DoubleVector.fromArray(SPECIES, LANE_NUMBERS, 0).lt(c.rows());
    for (int j = 0; j < columns; j += width) {
      int spare = Math.min(width, columns - j) - 1;
      int b1 = complex ? 1 : Math.min(1, spare) * across;
      int b2 = Math.min(2, spare) * across;
      int b3 = complex ? b2 + 1 : spare * across;
      DoubleVector c00 = DoubleVector.zero(SPECIES);
      DoubleVector c01 = c00;
      DoubleVector c02 = c00;
      DoubleVector c03 = c00;
      int ia = a.offset();
      int ib = b.offset() + j * across;
      for (int p = 0; p < depth; p++, ia += lda, ib += down) {
        DoubleVector a0 = DoubleVector.fromArray(SPECIES, left, ia);
        DoubleVector x = DoubleVector.broadcast(SPECIES, right[ib]);
        c00 = a0.fma(x, c00);
        x = DoubleVector.broadcast(SPECIES, right[ib + b1]);
        c01 = a0.fma(x, c01);
        x = DoubleVector.broadcast(SPECIES, right[ib + b2]);
        c02 = a0.fma(x, c02);
        x = DoubleVector.broadcast(SPECIES, right[ib + b3]);
        c03 = a0.fma(x, c03);
      }
      if (complex) {
        DoubleVector signs = DoubleVector.fromArray(SPECIES, SIGNS, b.isTransposed() ? 1 : 0);
        c00 = c01.rearrange(SWAP).fma(signs, c00);
        c01 = c03.rearrange(SWAP).fma(signs, c02);
      }
      int ic = c.offset() + j * c.columnStride();
      DoubleVector old = DoubleVector.fromArray(SPECIES, out, ic);
      old.blend(c00.fma(scale, old), live).intoArray(out, ic);
      if (spare >= 1) {
        ic += c.columnStride();
        old = DoubleVector.fromArray(SPECIES, out, ic);
        old.blend(c01.fma(scale, old), live).intoArray(out, ic);
      }
      if (spare >= 2) {
        ic += c.columnStride();
        old = DoubleVector.fromArray(SPECIES, out, ic);
        old.blend(c02.fma(scale, old), live).intoArray(out, ic);
      }
      if (spare >= 3) {
        ic += c.columnStride();
        old = DoubleVector.fromArray(SPECIES, out, ic);
        old.blend(c03.fma(scale, old), live).intoArray(out, ic);
      }
    }
  }
}
