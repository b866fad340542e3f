package org.h2bem.core.internal.parallel;

import java.util.function.DoubleConsumer;

/** A stretch of work with a known amount, which tells a listener each thousandth of it. */
public final class Phase implements AutoCloseable {
  private static final int STEPS = 1000;

  private final DoubleConsumer listener;
  private final Runnable onClose;
  private final double total;
  private double done;
  private int told;

  Phase(double total, DoubleConsumer listener, Runnable onClose) {
    this.total = total;
    this.listener = listener;
    this.onClose = onClose;
    listener.accept(0);
  }

  public synchronized void advance(double amount) {
    done += amount;
    int step = (int) Math.min(STEPS - 1, STEPS * done / total);
    if (step > told) {
      told = step;
      listener.accept((double) step / STEPS);
    }
  }

  @Override
  public synchronized void close() {
    onClose.run();
    listener.accept(1);
  }
}
