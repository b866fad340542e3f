package org.h2bem.bem.internal.special;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.h2bem.core.internal.dense.Matrix;
import org.jspecify.annotations.Nullable;

/**
 * A costly function of a positive number, by Chebyshev series on pieces of 1/32 octave. A piece is
 * made when it is first wanted, and is used only if it matches the function between its nodes
 * almost to rounding.
 */
public final class Table {
  private static final int TERMS = 12;

  /** An argument's bits above these name its piece. */
  private static final int SHIFT = 47;

  private static final long WITHIN = (1L << SHIFT) - 1;
  private static final double AGREEMENT = 5e-14;
  private static final double[] UNUSABLE = {};

  private final Exact exact;
  private final AtomicReferenceArray<double @Nullable []> pieces =
      new AtomicReferenceArray<>(1 << 16);

  /** Fills each component for so many arguments. The arrays are padded. */
  public interface Exact {
    void values(double[] arguments, int count, double[][] out);
  }

  public Table(Exact exact) {
    this.exact = exact;
  }

  /** For a function with one component. */
  public static Table of(DoubleUnaryOperator function) {
    return new Table(
        (arguments, count, out) ->
            IntStream.range(0, count)
                .forEach(p -> out[0][p] = function.applyAsDouble(arguments[p])));
  }

  /**
   * Arguments without a usable piece go to the function itself. A result may take the arguments'
   * array.
   */
  public void values(double[] arguments, int count, double[][] out) {
    int[] missed = {};
    double[] left = UNUSABLE;
    int misses = 0;
    for (int p = 0; p < count; p++) {
      long bits = Double.doubleToRawLongBits(arguments[p]);
      double[] series = bits < 0 ? UNUSABLE : pieces.get((int) (bits >>> SHIFT));
      series = series == null ? piece((int) (bits >>> SHIFT), out.length) : series;
      if (series == UNUSABLE) {
        missed = misses == 0 ? new int[count - p] : missed;
        left = misses == 0 ? new double[Matrix.paddedLength(count - p)] : left;
        left[misses] = arguments[p];
        missed[misses++] = p;
        continue;
      }
      double t = (bits & WITHIN) * (2.0 / (1L << SHIFT)) - 1;
      for (int c = 0; c < out.length; c++) {
        out[c][p] = sum(series, TERMS * c, t);
      }
    }
    if (misses > 0) {
      double[][] values = new double[out.length][Matrix.paddedLength(misses)];
      exact.values(left, misses, values);
      for (int k = 0; k < misses * out.length; k++) {
        out[k % out.length][missed[k / out.length]] = values[k % out.length][k / out.length];
      }
    }
  }

  /** Clenshaw's recurrence. */
  private static double sum(double[] series, int first, double t) {
    double next = 0;
    double after = 0;
    for (int k = first + TERMS - 1; k > first; k--) {
      double own = 2 * t * next + (series[k] - after);
      after = next;
      next = own;
    }
    return series[first] + t * next - after;
  }

  /** The odd ones of the points cos(πj/2n) are the nodes, and the even ones check. */
  private double[] piece(int index, int components) {
    double from = Double.longBitsToDouble((long) index << SHIFT);
    double half = (Double.longBitsToDouble((index + 1L) << SHIFT) - from) / 2;
    double[] ts =
        IntStream.rangeClosed(0, 2 * TERMS)
            .mapToDouble(j -> Math.cos(Math.PI * j / (2 * TERMS)))
            .toArray();
    double[][] values = new double[components][Matrix.paddedLength(ts.length)];
    exact.values(
        Arrays.copyOf(
            Arrays.stream(ts).map(t -> from + half * (1 + t)).toArray(), values[0].length),
        ts.length,
        values);
    double size =
        Arrays.stream(values)
            .flatMapToDouble(own -> Arrays.stream(own, 0, ts.length))
            .map(Math::abs)
            .max()
            .orElseThrow();
    double[] series = new double[TERMS * components];
    Arrays.setAll(
        series,
        k ->
            IntStream.range(0, TERMS)
                    .mapToDouble(
                        j ->
                            values[k / TERMS][2 * j + 1]
                                * Math.cos(
                                    Math.PI
                                        * (k % TERMS * (2 * j + 1) % (4 * TERMS))
                                        / (2 * TERMS)))
                    .sum()
                * (k % TERMS == 0 ? 1 : 2)
                / TERMS);
    boolean agrees =
        from >= Double.MIN_NORMAL
            && Double.isFinite(size)
            && IntStream.range(0, components * ts.length)
                .allMatch(
                    k ->
                        Math.abs(
                                sum(series, k / ts.length * TERMS, ts[k % ts.length])
                                    - values[k / ts.length][k % ts.length])
                            <= AGREEMENT * size);
    pieces.set(index, agrees ? series : UNUSABLE);
    return agrees ? series : UNUSABLE;
  }
}
