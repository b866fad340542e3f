package org.h2bem.core.internal.simd;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;
import org.h2bem.core.internal.dense.Lanes;

/**
 * The elementwise loops on the Vector API. Its own EXP and COS give different last bits before and
 * after JIT compilation, which would make runs differ; the polynomials here give the same.
 */
public final class VectorLanes implements Lanes {
  private static final VectorSpecies<Double> SPECIES = Simd.SPECIES;
  private static final int LANES = SPECIES.length();

  /** Adding this rounds to an integer, which then stands in the low bits. */
  private static final double ROUNDER = 0x1.8p52;

  // ln 2 and π, each as a double and what that double lacks.
  private static final double LN2 = 0.6931471805599453;
  private static final double LN2_REST = 2.3190468138462996e-17;
  private static final double PI_REST = 1.2246467991473532e-16;

  private static final int EXP_DEGREE = 13;
  private static final int SINE_DEGREE = 21;
  private static final double[] INVERSE_FACTORIALS = new double[SINE_DEGREE + 1];

  static {
    INVERSE_FACTORIALS[0] = 1;
    for (int k = 1; k <= SINE_DEGREE; k++) {
      INVERSE_FACTORIALS[k] = INVERSE_FACTORIALS[k - 1] / k;
    }
  }

  @Override
  public void squaredDistances(
      double[][] points, double[] q, int from, double[] out, int at, int n) {
    double[] xs = points[0];
    double[] ys = points[1];
    double[] zs = points[2];
    DoubleVector x = DoubleVector.broadcast(SPECIES, q[from]);
    DoubleVector y = DoubleVector.broadcast(SPECIES, q[from + 1]);
    DoubleVector z = DoubleVector.broadcast(SPECIES, q[from + 2]);
    for (int i = 0; i < n; i += LANES) {
      DoubleVector dx = DoubleVector.fromArray(SPECIES, xs, i).sub(x);
      DoubleVector dy = DoubleVector.fromArray(SPECIES, ys, i).sub(y);
      DoubleVector dz = DoubleVector.fromArray(SPECIES, zs, i).sub(z);
      dx.fma(dx, dy.fma(dy, dz.mul(dz))).intoArray(out, at + i);
    }
  }

  @Override
  public void projections(
      double[][] points, double[][] directions, double[] q, int from, double[] out, int at, int n) {
    for (int i = 0; i < n; i += LANES) {
      DoubleVector dx = DoubleVector.fromArray(SPECIES, points[0], i).sub(q[from]);
      DoubleVector dy = DoubleVector.fromArray(SPECIES, points[1], i).sub(q[from + 1]);
      DoubleVector dz = DoubleVector.fromArray(SPECIES, points[2], i).sub(q[from + 2]);
      DoubleVector sum = dz.mul(DoubleVector.fromArray(SPECIES, directions[2], i));
      sum = dy.fma(DoubleVector.fromArray(SPECIES, directions[1], i), sum);
      dx.fma(DoubleVector.fromArray(SPECIES, directions[0], i), sum).intoArray(out, at + i);
    }
  }

  @Override
  public void projections(
      double[][] points, double[] direction, double[] q, int from, double[] out, int at, int n) {
    for (int i = 0; i < n; i += LANES) {
      DoubleVector sum =
          DoubleVector.fromArray(SPECIES, points[0], i).sub(q[from]).mul(-direction[0]);
      sum =
          sum.sub(DoubleVector.fromArray(SPECIES, points[1], i).sub(q[from + 1]).mul(direction[1]));
      sum =
          sum.sub(DoubleVector.fromArray(SPECIES, points[2], i).sub(q[from + 2]).mul(direction[2]));
      sum.intoArray(out, at + i);
    }
  }

  @Override
  public void affine(double[] a, double factor, double shift, double[] out, int n) {
    for (int i = 0; i < n; i += LANES) {
      DoubleVector.fromArray(SPECIES, a, i).mul(factor).add(shift).intoArray(out, i);
    }
  }

  @Override
  public void add(double[] a, double factor, double[] b, double[] out, int n) {
    for (int i = 0; i < n; i += LANES) {
      DoubleVector.fromArray(SPECIES, b, i)
          .mul(factor)
          .add(DoubleVector.fromArray(SPECIES, a, i))
          .intoArray(out, i);
    }
  }

  @Override
  public void multiply(double[] a, double[] b, double[] out, int n) {
    for (int i = 0; i < n; i += LANES) {
      DoubleVector.fromArray(SPECIES, a, i)
          .mul(DoubleVector.fromArray(SPECIES, b, i))
          .intoArray(out, i);
    }
  }

  @Override
  public void divide(double[] a, double[] b, double[] out, int n) {
    for (int i = 0; i < n; i += LANES) {
      DoubleVector.fromArray(SPECIES, a, i)
          .div(DoubleVector.fromArray(SPECIES, b, i))
          .intoArray(out, i);
    }
  }

  @Override
  public void reciprocal(double numerator, double[] a, double[] out, int n) {
    DoubleVector top = DoubleVector.broadcast(SPECIES, numerator);
    for (int i = 0; i < n; i += LANES) {
      top.div(DoubleVector.fromArray(SPECIES, a, i)).intoArray(out, i);
    }
  }

  @Override
  public void sqrt(double[] a, double[] out, int n) {
    for (int i = 0; i < n; i += LANES) {
      DoubleVector.fromArray(SPECIES, a, i).sqrt().intoArray(out, i);
    }
  }

  /**
   * e^x = 2^k e^z with z = x − k ln 2, and the Taylor series of e^z. Results below 1e-307 are 0.
   */
  @Override
  public void exp(double[] a, double[] out, int n) {
    DoubleVector zero = DoubleVector.zero(SPECIES);
    DoubleVector infinity = DoubleVector.broadcast(SPECIES, Double.POSITIVE_INFINITY);
    DoubleVector minusLn2 = DoubleVector.broadcast(SPECIES, -LN2);
    for (int i = 0; i < n; i += LANES) {
      DoubleVector x = DoubleVector.fromArray(SPECIES, a, i);
      DoubleVector rounded = x.mul(1 / LN2).add(ROUNDER);
      DoubleVector k = rounded.sub(ROUNDER);
      DoubleVector z = k.fma(minusLn2, x).sub(k.mul(LN2_REST));
      DoubleVector sum = zero;
      for (int degree = EXP_DEGREE; degree >= 0; degree--) {
        sum = sum.fma(z, DoubleVector.broadcast(SPECIES, INVERSE_FACTORIALS[degree]));
      }
      DoubleVector power =
          rounded
              .reinterpretAsLongs()
              .add(1022)
              .lanewise(VectorOperators.LSHL, 52)
              .reinterpretAsDoubles();
      sum.mul(power)
          .mul(2)
          .blend(zero, x.lt(-707))
          .blend(infinity, x.compare(VectorOperators.GT, 710))
          .intoArray(out, i);
    }
  }

  /** sin(z + kπ) = (−1)^k sin z for |z| ≤ π/2, and cos x = sin(x + π/2). */
  @Override
  public void cos(double[] a, int quarterTurns, double[] out, int n) {
    double half = quarterTurns == 0 ? 0.5 : 0;
    DoubleVector minusPi = DoubleVector.broadcast(SPECIES, -Math.PI);
    for (int i = 0; i < n; i += LANES) {
      DoubleVector x = DoubleVector.fromArray(SPECIES, a, i);
      DoubleVector rounded = x.mul(1 / Math.PI).add(half).add(ROUNDER);
      DoubleVector turns = rounded.sub(ROUNDER).sub(half);
      DoubleVector z = turns.fma(minusPi, x).sub(turns.mul(PI_REST));
      DoubleVector minusSquare = z.mul(z).neg();
      DoubleVector sum = DoubleVector.zero(SPECIES);
      for (int degree = SINE_DEGREE; degree >= 1; degree -= 2) {
        sum = sum.fma(minusSquare, DoubleVector.broadcast(SPECIES, INVERSE_FACTORIALS[degree]));
      }
      LongVector sign = rounded.reinterpretAsLongs().lanewise(VectorOperators.LSHL, 63);
      sum.mul(z)
          .reinterpretAsLongs()
          .lanewise(VectorOperators.XOR, sign)
          .reinterpretAsDoubles()
          .intoArray(out, i);
    }
  }

  @Override
  public void charges(double[][] points, double[] nodes, int count, double[] out, int n) {
    for (int i = 0; i < n; i += LANES) {
      DoubleVector x = DoubleVector.fromArray(SPECIES, points[0], i);
      DoubleVector y = DoubleVector.fromArray(SPECIES, points[1], i);
      DoubleVector z = DoubleVector.fromArray(SPECIES, points[2], i);
      DoubleVector sum = DoubleVector.zero(SPECIES);
      for (int k = 0; k < 4 * count; k += 4) {
        DoubleVector dx = x.sub(DoubleVector.broadcast(SPECIES, nodes[k]));
        DoubleVector dy = y.sub(DoubleVector.broadcast(SPECIES, nodes[k + 1]));
        DoubleVector dz = z.sub(DoubleVector.broadcast(SPECIES, nodes[k + 2]));
        sum =
            sum.add(
                DoubleVector.broadcast(SPECIES, nodes[k + 3])
                    .div(dx.fma(dx, dy.fma(dy, dz.mul(dz))).sqrt()));
      }
      sum.intoArray(out, i);
    }
  }

  @Override
  public void dipoles(
      double[][] points,
      double[][] directions,
      boolean shared,
      double[] nodes,
      int count,
      double[] out,
      int n) {
    // A shared direction fills one vector.
    int step = shared ? 0 : 1;
    for (int i = 0; i < n; i += LANES) {
      DoubleVector x = DoubleVector.fromArray(SPECIES, points[0], i);
      DoubleVector y = DoubleVector.fromArray(SPECIES, points[1], i);
      DoubleVector z = DoubleVector.fromArray(SPECIES, points[2], i);
      DoubleVector nx = DoubleVector.fromArray(SPECIES, directions[0], step * i);
      DoubleVector ny = DoubleVector.fromArray(SPECIES, directions[1], step * i);
      DoubleVector nz = DoubleVector.fromArray(SPECIES, directions[2], step * i);
      DoubleVector sum = DoubleVector.zero(SPECIES);
      for (int k = 0; k < 4 * count; k += 4) {
        DoubleVector dx = x.sub(DoubleVector.broadcast(SPECIES, nodes[k]));
        DoubleVector dy = y.sub(DoubleVector.broadcast(SPECIES, nodes[k + 1]));
        DoubleVector dz = z.sub(DoubleVector.broadcast(SPECIES, nodes[k + 2]));
        DoubleVector square = dx.fma(dx, dy.fma(dy, dz.mul(dz)));
        DoubleVector along = dx.fma(nx, dy.fma(ny, dz.mul(nz)));
        sum =
            along
                .div(square.mul(square.sqrt()))
                .fma(DoubleVector.broadcast(SPECIES, nodes[k + 3]), sum);
      }
      sum.intoArray(out, i);
    }
  }
}
