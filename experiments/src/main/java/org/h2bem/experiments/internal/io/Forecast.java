package org.h2bem.experiments.internal.io;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;

/** The time that a phase has left. It is told only once the rate has settled. */
final class Forecast {
  /** The early blocks of a job are the slowest, and run before the JIT compiler has finished. */
  private static final double LEAST_SHARE = 0.03;

  /** The rates of the last two thirds of the time may differ by this factor. */
  private static final double SETTLED = 1.5;

  /** The share that was done, by the seconds since the start. */
  private final TreeMap<Double, Double> shares = new TreeMap<>(Map.of(0.0, 0.0));

  /** Notes the share that is done at a time, and returns the seconds left. */
  OptionalDouble left(double seconds, double share) {
    shares.put(seconds, share);
    Map.Entry<Double, Double> first = requireNonNull(shares.floorEntry(seconds / 3));
    Map.Entry<Double, Double> second = requireNonNull(shares.floorEntry(2 * seconds / 3));
    double earlier = (second.getValue() - first.getValue()) / (second.getKey() - first.getKey());
    double later = (share - second.getValue()) / (seconds - second.getKey());
    boolean settled =
        (share >= LEAST_SHARE || seconds > 60)
            && later < SETTLED * earlier
            && earlier < SETTLED * later;
    return settled
        ? OptionalDouble.of((1 - share) / ((earlier + later) / 2))
        : OptionalDouble.empty();
  }
}
