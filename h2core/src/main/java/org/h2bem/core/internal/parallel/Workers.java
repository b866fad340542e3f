package org.h2bem.core.internal.parallel;

import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.ObjDoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * One job's loops, whose steps may run on several threads and may be nested. The first failure ends
 * the whole job and reaches the caller as it was thrown. So does an interruption of the caller.
 */
public final class Workers {
  /** Jobs share one pool for each number of threads. Idle threads end after a minute. */
  private static final Map<Integer, ForkJoinPool> POOLS = new ConcurrentHashMap<>();

  private static final ThreadLocal<@Nullable Workers> CURRENT = new ThreadLocal<>();

  private final int threads;
  private final @Nullable ForkJoinPool pool;
  private final ObjDoubleConsumer<String> progress;
  private final Consumer<String> notices;
  private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
  private final AtomicBoolean inPhase = new AtomicBoolean();

  public Workers(int threads) {
    this(threads, (phase, fraction) -> {}, notice -> {});
  }

  public Workers(int threads, ObjDoubleConsumer<String> progress, Consumer<String> notices) {
    this.threads = threads;
    this.progress = progress;
    this.notices = notices;
    pool = threads == 1 ? null : POOLS.computeIfAbsent(threads, Workers::newPool);
  }

  /** One spare thread steps in for a worker that waits for a stolen task. */
  private static ForkJoinPool newPool(int threads) {
    return new ForkJoinPool(
        threads,
        ForkJoinPool.defaultForkJoinWorkerThreadFactory,
        null,
        false,
        threads,
        threads + 1,
        threads,
        full -> true,
        1,
        TimeUnit.MINUTES);
  }

  public int threads() {
    return threads;
  }

  /** Lets the job go on after a failure that its caller has dealt with. */
  public void recover() {
    failure.set(null);
  }

  /** Starts a phase. One that lies inside another tells nothing. */
  public Phase phase(String name, double total) {
    return inPhase.compareAndSet(false, true)
        ? new Phase(total, fraction -> progress.accept(name, fraction), () -> inPhase.set(false))
        : new Phase(total, fraction -> {}, () -> {});
  }

  public void notice(String message) {
    notices.accept(message);
  }

  /** Ends a long step early if its job has failed or was interrupted. */
  public static void checkpoint() {
    Workers job = CURRENT.get();
    if (Thread.currentThread().isInterrupted() || (job != null && job.failure.get() != null)) {
      throw interrupted();
    }
  }

  private static CancellationException interrupted() {
    return new CancellationException("the computation was interrupted");
  }

  /** Runs steps 0 to count − 1 and waits for them. */
  public void forEach(int count, IntConsumer step) {
    forEach(true, count, step);
  }

  /** The same, but on this thread alone unless the work is worth sharing. */
  public void forEach(boolean share, int count, IntConsumer step) {
    checkpoint();
    if (pool == null || !share || count == 1) {
      for (int i = 0; i < count; i++) {
        if (share) {
          checkpoint();
        }
        step.accept(i);
      }
      return;
    }
    inPool(() -> halve(0, count, step));
  }

  /** Runs work on a thread of the pool, where its loops start without waking a thread each. */
  public void inPool(Runnable work) {
    if (pool == null) {
      work.run();
      return;
    }
    if (ForkJoinTask.getPool() == pool) {
      guarded(work);
    } else {
      await(pool.submit(() -> guarded(work)));
    }
    Throwable thrown = failure.get();
    if (thrown instanceof Error error) {
      throw error;
    }
    if (thrown instanceof RuntimeException exception) {
      throw exception;
    }
  }

  private void await(ForkJoinTask<?> task) {
    try {
      task.get();
    } catch (ExecutionException e) {
      failure.compareAndSet(null, e.getCause());
    } catch (InterruptedException e) {
      failure.compareAndSet(null, interrupted());
      task.quietlyJoin();
      Thread.currentThread().interrupt();
    }
  }

  private void halve(int from, int to, IntConsumer step) {
    if (to - from == 1) {
      guarded(() -> step.accept(from));
    } else if (to > from && failure.get() == null) {
      int middle = (from + to) >>> 1;
      ForkJoinTask<?> second = ForkJoinTask.adapt(() -> halve(middle, to, step)).fork();
      halve(from, middle, step);
      second.join();
    }
  }

  /** Runs work as a part of this job, unless that has failed, and keeps its failure. */
  void guarded(Runnable work) {
    if (failure.get() != null) {
      return;
    }
    Workers outer = CURRENT.get();
    try {
      CURRENT.set(this);
      work.run();
    } catch (RuntimeException | Error e) {
      failure.compareAndSet(null, e);
    } finally {
      CURRENT.set(outer);
    }
  }
}
