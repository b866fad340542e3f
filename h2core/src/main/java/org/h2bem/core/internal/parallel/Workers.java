package org.h2bem.core.internal.parallel;

import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Loops whose steps may run on several threads, and may be nested. The first failure ends the whole
 * run and reaches the caller as it was thrown.
 */
public final class Workers implements AutoCloseable {
  private final @Nullable ForkJoinPool pool;
  private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();

  public Workers(int threads) {
    pool =
        threads == 1
            ? null
            : new ForkJoinPool(
                threads,
                ForkJoinPool.defaultForkJoinWorkerThreadFactory,
                null,
                false,
                threads,
                // One spare thread steps in for a worker that waits for a stolen task.
                threads + 1,
                threads,
                full -> true,
                1,
                TimeUnit.MINUTES);
  }

  /** Runs steps 0 to count − 1 and waits for them. */
  public void forEach(int count, IntConsumer step) {
    if (pool == null) {
      for (int i = 0; i < count; i++) {
        step.accept(i);
      }
      return;
    }
    if (ForkJoinTask.getPool() == pool) {
      halve(0, count, step);
    } else {
      pool.invoke(ForkJoinTask.adapt(() -> halve(0, count, step)));
    }
    Throwable thrown = failure.get();
    if (thrown instanceof Error error) {
      throw error;
    }
    if (thrown instanceof RuntimeException exception) {
      throw exception;
    }
  }

  /** As {@link #forEach}, but on this thread alone unless the work is worth sharing. */
  public void forEach(boolean share, int count, IntConsumer step) {
    if (share) {
      forEach(count, step);
    } else {
      for (int i = 0; i < count; i++) {
        step.accept(i);
      }
    }
  }

  private void halve(int from, int to, IntConsumer step) {
    try {
      if (failure.get() != null || from == to) {
        return;
      }
      if (to - from == 1) {
        step.accept(from);
        return;
      }
      int middle = (from + to) >>> 1;
      ForkJoinTask<?> second = ForkJoinTask.adapt(() -> halve(middle, to, step)).fork();
      halve(from, middle, step);
      second.join();
    } catch (RuntimeException | Error e) {
      failure.compareAndSet(null, e);
    }
  }

  @Override
  public void close() {
    if (pool != null) {
      pool.shutdownNow();
    }
  }
}
