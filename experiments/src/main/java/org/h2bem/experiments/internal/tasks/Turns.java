package org.h2bem.experiments.internal.tasks;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * The times of work that is repeated until their median is steady, or until that has taken long
 * enough.
 */
final class Turns {
  private static final int FEWEST = 5;
  private static final int MOST = 25;
  private static final double BUDGET_SECONDS = 3;

  /** The median is steady once its standard error is this share of it. */
  private static final double STEADY = 0.02;

  private final List<Double> seconds = new ArrayList<>();

  void add(double turn) {
    seconds.add(turn);
    Collections.sort(seconds);
  }

  int count() {
    return seconds.size();
  }

  /** The time below which this share of the turns lie. */
  double quantile(double share) {
    double place = share * (count() - 1);
    return (seconds.get((int) Math.floor(place)) + seconds.get((int) Math.ceil(place))) / 2;
  }

  boolean wantsMore() {
    double median = quantile(0.5);
    boolean steady =
        count() >= FEWEST
            && quantile(0.75) - quantile(0.25) <= STEADY * median * Math.sqrt(count());
    // Two turns have no median, so a second is taken only with a third.
    return !steady
        && count() < MOST
        && (count() == 2 || Math.max(3, count() + 1) * median <= BUDGET_SECONDS);
  }
}
