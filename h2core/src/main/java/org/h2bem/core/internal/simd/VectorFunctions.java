package org.h2bem.core.internal.simd;

import java.util.stream.IntStream;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * Elementary functions on the Vector API. Its own give different last bits before and after JIT
 * compilation, which would make runs differ; the polynomials here give the same.
 */
final class VectorFunctions {
  private static final VectorSpecies<Double> SPECIES = Simd.SPECIES;
  private static final int LANES = SPECIES.length();

  /** Adding this rounds to an integer, which then stands in the low bits. */
  private static final double ROUNDER = 0x1.8p52;

  // ln 2 and π, each as a double and what that double lacks.
  private static final double LN2 = 0.6931471805599453;
  private static final double LN2_REST = 2.3190468138462996e-17;
  private static final double PI_REST = 1.2246467991473532e-16;

  private static final int EXP_DEGREE = 13;
  private static final int SINE_DEGREE = 16;
  private static final double[] INVERSE_FACTORIALS = new double[SINE_DEGREE + 1];

  static {
    INVERSE_FACTORIALS[0] = 1;
    for (int k = 1; k <= SINE_DEGREE; k++) {
      INVERSE_FACTORIALS[k] = INVERSE_FACTORIALS[k - 1] / k;
    }
  }

  /** 1, 1/3, 1/5, …: the series of artanh z / z in z², and of arctan z / z in −z². */
  private static final double[] ODD_RECIPROCALS =
      IntStream.range(0, 12).mapToDouble(k -> 1.0 / (2 * k + 1)).toArray();

  private VectorFunctions() {}

  /**
   * e^x = 2^k e^z with z = x − k ln 2, and the Taylor series of e^z. Results below 1e-307 are 0.
   */
  static void exp(double[] a, double[] out, int n) {
    DoubleVector zero = DoubleVector.zero(SPECIES);
    DoubleVector infinity = DoubleVector.broadcast(SPECIES, Double.POSITIVE_INFINITY);
    DoubleVector minusLn2 = DoubleVector.broadcast(SPECIES, -LN2);
    for (int i = 0; i < n; i += LANES) {
      DoubleVector x = DoubleVector.fromArray(SPECIES, a, i);
      DoubleVector rounded = x.mul(1 / LN2).add(ROUNDER);
      DoubleVector k = rounded.sub(ROUNDER);
      DoubleVector z = k.fma(minusLn2, x).sub(k.mul(LN2_REST));
      // The even and the odd terms are two short chains.
      DoubleVector square = z.mul(z);
      DoubleVector even = DoubleVector.broadcast(SPECIES, INVERSE_FACTORIALS[EXP_DEGREE - 1]);
      DoubleVector odd = DoubleVector.broadcast(SPECIES, INVERSE_FACTORIALS[EXP_DEGREE]);
      for (int degree = EXP_DEGREE - 2; degree > 0; degree -= 2) {
        even = even.fma(square, DoubleVector.broadcast(SPECIES, INVERSE_FACTORIALS[degree - 1]));
        odd = odd.fma(square, DoubleVector.broadcast(SPECIES, INVERSE_FACTORIALS[degree]));
      }
      DoubleVector sum = odd.fma(z, even);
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

  /**
   * With x = 2z + kπ and |z| ≤ π/4: sin x = ±2 sin z cos z, and cos x = ±(cos z − sin z)(cos z +
   * sin z).
   */
  static void sineAndCosine(double[] a, double[] sines, double[] cosines, int n) {
    DoubleVector minusPi = DoubleVector.broadcast(SPECIES, -Math.PI);
    for (int i = 0; i < n; i += LANES) {
      DoubleVector x = DoubleVector.fromArray(SPECIES, a, i);
      DoubleVector rounded = x.mul(1 / Math.PI).add(ROUNDER);
      DoubleVector turns = rounded.sub(ROUNDER);
      DoubleVector z = turns.fma(minusPi, x).sub(turns.mul(PI_REST)).mul(0.5);
      DoubleVector w = z.mul(z);
      DoubleVector sine =
          w.mul(-INVERSE_FACTORIALS[15])
              .add(INVERSE_FACTORIALS[13])
              .fma(w, DoubleVector.broadcast(SPECIES, -INVERSE_FACTORIALS[11]))
              .fma(w, DoubleVector.broadcast(SPECIES, INVERSE_FACTORIALS[9]))
              .fma(w, DoubleVector.broadcast(SPECIES, -INVERSE_FACTORIALS[7]))
              .fma(w, DoubleVector.broadcast(SPECIES, INVERSE_FACTORIALS[5]))
              .fma(w, DoubleVector.broadcast(SPECIES, -INVERSE_FACTORIALS[3]))
              .fma(w.mul(z), z);
      DoubleVector cosine =
          w.mul(INVERSE_FACTORIALS[16])
              .sub(INVERSE_FACTORIALS[14])
              .fma(w, DoubleVector.broadcast(SPECIES, INVERSE_FACTORIALS[12]))
              .fma(w, DoubleVector.broadcast(SPECIES, -INVERSE_FACTORIALS[10]))
              .fma(w, DoubleVector.broadcast(SPECIES, INVERSE_FACTORIALS[8]))
              .fma(w, DoubleVector.broadcast(SPECIES, -INVERSE_FACTORIALS[6]))
              .fma(w, DoubleVector.broadcast(SPECIES, INVERSE_FACTORIALS[4]))
              .fma(w, DoubleVector.broadcast(SPECIES, -0.5))
              .fma(w, DoubleVector.broadcast(SPECIES, 1));
      DoubleVector sign =
          rounded
              .reinterpretAsLongs()
              .lanewise(VectorOperators.LSHL, 63)
              .add(Double.doubleToRawLongBits(1))
              .reinterpretAsDoubles();
      sine.add(sine).mul(cosine.mul(sign)).intoArray(sines, i);
      cosine.sub(sine).mul(cosine.add(sine).mul(sign)).intoArray(cosines, i);
    }
  }

  /** ln(2^k m) = k ln 2 + 2 artanh((m − 1)/(m + 1)) for m between 1/√2 and √2. */
  static void log(double[] a, double[] out, int n) {
    double low = Double.POSITIVE_INFINITY;
    double high = 0;
    for (int i = 0; i < n; i++) {
      low = a[i] >= low ? low : a[i] >= Double.MIN_NORMAL ? a[i] : 0;
      high = a[i] <= high ? high : a[i];
    }
    if (low == 0 || high > Double.MAX_VALUE) {
      for (int i = 0; i < n; i++) {
        out[i] = StrictMath.log(a[i]);
      }
      return;
    }
    long shift = Double.doubleToRawLongBits(1) - Double.doubleToRawLongBits(Math.sqrt(0.5));
    for (int i = 0; i < n; i += LANES) {
      LongVector bits = DoubleVector.fromArray(SPECIES, a, i).reinterpretAsLongs();
      LongVector exponent = bits.add(shift).lanewise(VectorOperators.LSHR, 52);
      DoubleVector k =
          exponent
              .add(Double.doubleToRawLongBits(ROUNDER))
              .reinterpretAsDoubles()
              .sub(ROUNDER + 1023);
      DoubleVector m =
          bits.sub(exponent.sub(1023).lanewise(VectorOperators.LSHL, 52)).reinterpretAsDoubles();
      DoubleVector z = m.sub(1).div(m.add(1));
      DoubleVector square = z.mul(z);
      DoubleVector sum = DoubleVector.zero(SPECIES);
      for (int degree = 10; degree >= 0; degree--) {
        sum = sum.fma(square, DoubleVector.broadcast(SPECIES, ODD_RECIPROCALS[degree]));
      }
      sum.fma(z.add(z), k.mul(LN2)).intoArray(out, i);
    }
  }

  /**
   * The angle of (|x|, |y|) is halved three times, by adding the length to x, and then has a short
   * series. The signs choose the quadrant.
   */
  static void angle(double[] y, double[] x, double[] out, int n) {
    DoubleVector zero = DoubleVector.zero(SPECIES);
    DoubleVector pi = DoubleVector.broadcast(SPECIES, Math.PI);
    for (int i = 0; i < n; i += LANES) {
      DoubleVector up = DoubleVector.fromArray(SPECIES, y, i);
      DoubleVector along = DoubleVector.fromArray(SPECIES, x, i);
      DoubleVector square = up.mul(up);
      DoubleVector run = along.abs();
      for (int halving = 0; halving < 3; halving++) {
        run = run.add(run.fma(run, square).sqrt());
      }
      DoubleVector z = up.abs().div(run);
      DoubleVector minusSquare = z.mul(z).neg();
      DoubleVector sum = zero;
      for (int degree = 11; degree >= 0; degree--) {
        sum = sum.fma(minusSquare, DoubleVector.broadcast(SPECIES, ODD_RECIPROCALS[degree]));
      }
      DoubleVector angle = sum.mul(z).mul(8);
      angle = angle.blend(pi.sub(angle), along.lt(0));
      angle.blend(angle.neg(), up.lt(0)).blend(zero, up.eq(0)).intoArray(out, i);
    }
  }
}
