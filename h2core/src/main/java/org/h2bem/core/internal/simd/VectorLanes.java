package org.h2bem.core.internal.simd;

import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;
import org.h2bem.core.internal.dense.Lanes;
import org.jspecify.annotations.Nullable;

/** The elementwise loops on the Vector API. */
public final class VectorLanes implements Lanes {
  private static final VectorSpecies<Double> SPECIES = Simd.SPECIES;
  private static final int LANES = SPECIES.length();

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
  public void addProducts(
      double factor, double[] a, int aFrom, double[] b, int bFrom, double[] out, int to, int n) {
    int i = 0;
    for (; i + LANES <= n; i += LANES) {
      DoubleVector.fromArray(SPECIES, a, aFrom + i)
          .mul(factor)
          .fma(
              DoubleVector.fromArray(SPECIES, b, bFrom + i),
              DoubleVector.fromArray(SPECIES, out, to + i))
          .intoArray(out, to + i);
    }
    for (; i < n; i++) {
      out[to + i] += factor * a[aFrom + i] * b[bFrom + i];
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

  @Override
  public void exp(double[] a, double[] out, int n) {
    VectorFunctions.exp(a, out, n);
  }

  @Override
  public void sineAndCosine(double[] a, double[] sines, double[] cosines, int n) {
    VectorFunctions.sineAndCosine(a, sines, cosines, n);
  }

  @Override
  public void log(double[] a, double[] out, int n) {
    VectorFunctions.log(a, out, n);
  }

  @Override
  public void angle(double[] y, double[] x, double[] out, int n) {
    VectorFunctions.angle(y, x, out, n);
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
      double @Nullable [] shared,
      double[] nodes,
      int count,
      double[] out,
      int n) {
    // A shared direction fills one vector.
    int step = shared == null ? 1 : 0;
    double[][] all = shared == null ? directions : new double[3][LANES];
    for (int axis = 0; shared != null && axis < 3; axis++) {
      Arrays.fill(all[axis], shared[axis]);
    }
    for (int i = 0; i < n; i += LANES) {
      DoubleVector x = DoubleVector.fromArray(SPECIES, points[0], i);
      DoubleVector y = DoubleVector.fromArray(SPECIES, points[1], i);
      DoubleVector z = DoubleVector.fromArray(SPECIES, points[2], i);
      DoubleVector nx = DoubleVector.fromArray(SPECIES, all[0], step * i);
      DoubleVector ny = DoubleVector.fromArray(SPECIES, all[1], step * i);
      DoubleVector nz = DoubleVector.fromArray(SPECIES, all[2], step * i);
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

  @Override
  public int width() {
    return LANES;
  }

  @Override
  public void place(
      double[] corner, double[] toB, double[] toC, double[] u, double[] v, double[] out, int n) {
    for (int i = 0; i < n; i += LANES) {
      DoubleVector a = DoubleVector.fromArray(SPECIES, corner, i);
      DoubleVector b = DoubleVector.fromArray(SPECIES, toB, i);
      DoubleVector c = DoubleVector.fromArray(SPECIES, toC, i);
      for (int p = 0, at = i; p < u.length; p++, at += n) {
        b.fma(
                DoubleVector.broadcast(SPECIES, u[p]),
                c.fma(DoubleVector.broadcast(SPECIES, v[p]), a))
            .intoArray(out, at);
      }
    }
  }

  @Override
  public void pairDifferences(double[] x, int xRows, double[] y, int yRows, double[] out, int n) {
    for (int i = 0; i < n; i += LANES) {
      for (int p = 0, at = i; p < xRows; p++) {
        DoubleVector first = DoubleVector.fromArray(SPECIES, x, p * n + i);
        for (int q = 0, from = i; q < yRows; q++, from += n, at += n) {
          first.sub(DoubleVector.fromArray(SPECIES, y, from)).intoArray(out, at);
        }
      }
    }
  }

  @Override
  public void pairDistances(double[][] x, int xRows, double[][] y, int yRows, double[] out, int n) {
    double[] y0 = y[0];
    double[] y1 = y[1];
    double[] y2 = y[2];
    for (int i = 0; i < n; i += LANES) {
      for (int p = 0, at = i; p < xRows; p++) {
        DoubleVector x0 = DoubleVector.fromArray(SPECIES, x[0], p * n + i);
        DoubleVector x1 = DoubleVector.fromArray(SPECIES, x[1], p * n + i);
        DoubleVector x2 = DoubleVector.fromArray(SPECIES, x[2], p * n + i);
        for (int q = 0, from = i; q < yRows; q++, from += n, at += n) {
          DoubleVector d0 = x0.sub(DoubleVector.fromArray(SPECIES, y0, from));
          DoubleVector d1 = x1.sub(DoubleVector.fromArray(SPECIES, y1, from));
          DoubleVector d2 = x2.sub(DoubleVector.fromArray(SPECIES, y2, from));
          d0.fma(d0, d1.fma(d1, d2.mul(d2))).sqrt().intoArray(out, at);
        }
      }
    }
  }

  @Override
  public void weigh(double[] rows, double[] weights, double[] out, int n) {
    for (int i = 0; i < n; i += LANES) {
      DoubleVector even = DoubleVector.zero(SPECIES);
      DoubleVector odd = even;
      int k = 0;
      int at = i;
      for (; k + 1 < weights.length; k += 2, at += 2 * n) {
        even =
            DoubleVector.fromArray(SPECIES, rows, at)
                .fma(DoubleVector.broadcast(SPECIES, weights[k]), even);
        odd =
            DoubleVector.fromArray(SPECIES, rows, at + n)
                .fma(DoubleVector.broadcast(SPECIES, weights[k + 1]), odd);
      }
      if (k < weights.length) {
        even =
            DoubleVector.fromArray(SPECIES, rows, at)
                .fma(DoubleVector.broadcast(SPECIES, weights[k]), even);
      }
      even.add(odd).intoArray(out, i);
    }
  }

  @Override
  public void sphericalWave(
      double[] r, double[] h, double[] parts, double[] re, double[] im, int n) {
    DoubleVector one = DoubleVector.broadcast(SPECIES, 1);
    for (int i = 0; i < n; i += LANES) {
      DoubleVector inverse = one.div(DoubleVector.fromArray(SPECIES, r, i));
      DoubleVector slope = DoubleVector.fromArray(SPECIES, h, i).mul(inverse);
      DoubleVector p = inverse.mul(parts[4]).add(parts[2]).mul(slope).add(parts[0]).mul(inverse);
      DoubleVector q = inverse.mul(parts[5]).add(parts[3]).mul(slope).add(parts[1]).mul(inverse);
      DoubleVector real = DoubleVector.fromArray(SPECIES, re, i);
      DoubleVector imag = DoubleVector.fromArray(SPECIES, im, i);
      real.mul(p).sub(imag.mul(q)).intoArray(re, i);
      real.fma(q, imag.mul(p)).intoArray(im, i);
    }
  }

  @Override
  public void surface(
      double[] coefficients, int degree, double[] u, double[] v, double[][] out, int n) {
    VectorPolynomials.surface(coefficients, degree, u, v, out, n);
  }

  @Override
  public void normals(double[][] frames, double[][] normals, double[] lengths, int n) {
    VectorPolynomials.normals(frames, normals, lengths, n);
  }

  @Override
  public void shapes(
      double[] recurrence,
      int degree,
      double[] u,
      double[] v,
      double[] weights,
      double[] out,
      int n) {
    VectorPolynomials.shapes(recurrence, degree, u, v, weights, out, n);
  }

  @Override
  public void pairProjections(
      double[][] x,
      int xRows,
      double[][] y,
      double[][] directions,
      int yRows,
      double[] out,
      int n) {
    for (int q = 0; q < yRows; q++) {
      for (int i = 0, at = q * n; i < n; i += LANES, at += LANES) {
        DoubleVector y0 = DoubleVector.fromArray(SPECIES, y[0], at);
        DoubleVector y1 = DoubleVector.fromArray(SPECIES, y[1], at);
        DoubleVector y2 = DoubleVector.fromArray(SPECIES, y[2], at);
        DoubleVector d0 = DoubleVector.fromArray(SPECIES, directions[0], at);
        DoubleVector d1 = DoubleVector.fromArray(SPECIES, directions[1], at);
        DoubleVector d2 = DoubleVector.fromArray(SPECIES, directions[2], at);
        for (int p = 0, from = i; p < xRows; p++, from += n) {
          DoubleVector sum = y0.sub(DoubleVector.fromArray(SPECIES, x[0], from)).mul(d0);
          sum = y1.sub(DoubleVector.fromArray(SPECIES, x[1], from)).fma(d1, sum);
          y2.sub(DoubleVector.fromArray(SPECIES, x[2], from))
              .fma(d2, sum)
              .intoArray(out, p * yRows * n + at);
        }
      }
    }
  }

  @Override
  public void contract(double[][] values, double[] table, int[] sizes, double[] out, int n) {
    VectorPolynomials.contract(values, table, sizes, out, n);
  }

  @Override
  public void cone(double[][] outer, int side, int from, double[] rule, double[][] out, int n) {
    VectorPolynomials.cone(outer, side, from, rule, out, n);
  }
}
