package org.h2bem.experiments.internal.python;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A costly function of the distance, by Chebyshev series on pieces of 1/32 octave. A piece is made
 * when it is first wanted, and is used only if it matches the function between its nodes almost to
 * rounding.
 */
final class RadialTable {
  private static final int TERMS = 12;

  /** A distance's bits above these name its piece. */
  private static final int SHIFT = 47;

  private static final long WITHIN = (1L << SHIFT) - 1;
  private static final double AGREEMENT = 2e-14;
  private static final double[] UNUSABLE = {};

  private final Exact exact;
  private final AtomicReferenceArray<double @Nullable []> pieces =
      new AtomicReferenceArray<>(1 << 16);

  /** Fills each component for so many distances. */
  interface Exact {
    void values(double[] distances, int count, double[][] out);
  }

  RadialTable(Exact exact) {
    this.exact = exact;
  }

  void values(double[] distances, int count, double[][] out) {
    for (int p = 0; p < count; p++) {
      long bits = Double.doubleToRawLongBits(distances[p]) & Long.MAX_VALUE;
      double[] series = pieces.get((int) (bits >>> SHIFT));
      series = series == null ? piece((int) (bits >>> SHIFT), out.length) : series;
      if (series == UNUSABLE) {
        exact.values(distances, count, out);
        return;
      }
      double t = (bits & WITHIN) * (2.0 / (1L << SHIFT)) - 1;
      for (int c = 0; c < out.length; c++) {
        out[c][p] = sum(series, TERMS * c, t);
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
    double[][] values = new double[components][ts.length];
    exact.values(Arrays.stream(ts).map(t -> from + half * (1 + t)).toArray(), ts.length, values);
    double size =
        Arrays.stream(values).flatMapToDouble(Arrays::stream).map(Math::abs).max().orElseThrow();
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
