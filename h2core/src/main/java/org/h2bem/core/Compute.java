package org.h2bem.core;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Function;
import org.h2bem.core.internal.Internal;
import org.h2bem.core.internal.dense.Backends;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.parallel.Workers;

/**
 * Where work runs: a dense back end and a number of threads. Results do not depend on the threads.
 */
public final class Compute {
  private static final int MAX_THREADS = 4096;
  private static final Map<Blas, Dense> BACKENDS = new ConcurrentHashMap<>();

  private final Dense dense;
  private final int threads;

  private final Progress progress;

  private Compute(Dense dense, int threads, Progress progress) {
    this.progress = progress;
    this.dense = dense;
    this.threads = threads;
  }

  /** {@link Blas#AUTO} on all cores. */
  public static Compute standard() {
    return of(Blas.AUTO, Runtime.getRuntime().availableProcessors());
  }

  /**
   * A back end on a number of threads.
   *
   * @throws IllegalArgumentException unless there are 1 to 4096 threads, or if {@link Blas#NATIVE}
   *     is asked of a system that has none
   */
  public static Compute of(Blas blas, int threads) {
    if (threads < 1 || threads > MAX_THREADS) {
      throw new IllegalArgumentException(
          "the number of threads must be from 1 to " + MAX_THREADS + "; got " + threads);
    }
    return new Compute(
        BACKENDS.computeIfAbsent(blas, Compute::load), threads, (phase, fraction) -> {});
  }

  /** The same, with a listener that hears how far each phase of the work has come. */
  public Compute with(Progress listener) {
    return new Compute(dense, threads, listener);
  }

  /** The same, with the notices going elsewhere. */
  public Compute withNotices(Consumer<String> listener) {
    return with(
        new Progress() {
          @Override
          public void update(String phase, double fraction) {
            progress.update(phase, fraction);
          }

          @Override
          public void notice(String message) {
            listener.accept(message);
          }
        });
  }

  private static Dense load(Blas blas) {
    return switch (blas) {
      case AUTO -> Backends.tuned();
      case REFERENCE -> Backends.reference();
      case NATIVE ->
          Backends.system()
              .orElseThrow(
                  () ->
                      new IllegalArgumentException(
                          Backends.whyNoSystem() + ", or use the back end auto"));
    };
  }

  /** The number of threads. */
  public int threads() {
    return threads;
  }

  /** The libraries that are really in use, for people to read. */
  public String backend() {
    return dense.name();
  }

  /**
   * Not API.
   *
   * @hidden
   */
  @Internal
  public Dense dense() {
    return dense;
  }

  /**
   * Not API: runs a job on this many threads.
   *
   * @hidden
   */
  @Internal
  public <T> T run(Function<Workers, T> job) {
    return job.apply(new Workers(threads, progress::update, progress::notice));
  }
}
