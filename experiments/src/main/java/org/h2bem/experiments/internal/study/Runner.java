package org.h2bem.experiments.internal.study;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.h2bem.experiments.internal.io.Faults;

/** Computes the cases that a folder lacks. A failure is recorded, and the other cases go on. */
public final class Runner {
  /** Up to this size every block is held against the dense product, which takes about a second. */
  private static final int CHECKED_SIZE = 3200;

  /** Smaller cases are not for timing. */
  private static final int WARM_UP_SIZE = 2000;

  private final ResultStore store;
  private final Consumer<String> progress;
  private final Bench bench;

  public Runner(ResultStore store, Consumer<String> progress) {
    this.store = store;
    this.progress = progress;
    bench = new Bench(step -> progress.accept("  " + step));
  }

  /** One result for each case, in their order. */
  public List<Result> run(List<Case> cases) throws IOException {
    store.prepare();
    Map<String, Result> results = new HashMap<>();
    // First the cases that cannot fit, so that the user hears of them at once.
    List<Case> ordered =
        cases.stream().sorted(Comparator.comparing(job -> refusal(job).isEmpty())).toList();
    // The first pass leaves out what other processes are computing; the second waits for them.
    for (boolean wait : new boolean[] {false, true}) {
      for (Case job : ordered) {
        if (!results.containsKey(job.id())) {
          String name =
              "[" + (results.size() + 1) + "/" + cases.size() + "] " + job.settings().describe();
          obtain(job, name, wait).ifPresent(result -> results.put(job.id(), result));
        }
      }
    }
    bench.release();
    return cases.stream().map(job -> requireNonNull(results.get(job.id()))).toList();
  }

  private Optional<Result> obtain(Case job, String name, boolean wait) throws IOException {
    try (FileChannel channel = store.lockFile(job)) {
      if (wait) {
        progress.accept(name + ": waiting for another process");
      }
      if ((wait ? channel.lock() : channel.tryLock()) == null) {
        return Optional.empty();
      }
      Optional<Result> known = store.finished(job);
      progress.accept(name + (known.isPresent() ? ": already done" : ""));
      if (known.isPresent()) {
        return known;
      }
      Result result = compute(job);
      progress.accept("  " + summary(result));
      store.save(result);
      return Optional.of(result);
    }
  }

  private static Optional<String> refusal(Case job) {
    return MemoryEstimate.refusal(job, job.settings().verify());
  }

  private Result compute(Case job) {
    Optional<String> refusal = refusal(job);
    if (refusal.isPresent()) {
      return Result.of(job, refusal.get(), null, null);
    }
    try {
      bench.prepare(job.settings(), job.size() >= WARM_UP_SIZE);
      Bench.Measurement measured =
          bench.measure(job, job.settings().verify() || job.size() <= CHECKED_SIZE);
      return measured
          .brokenContract(job.settings().eps())
          .map(cause -> Result.of(job, cause, null, null))
          .orElseGet(() -> Result.of(job, null, measured.figures(), measured.blocks()));
    } catch (RuntimeException | OutOfMemoryError fault) {
      bench.release();
      return Result.of(job, Faults.describe(fault), null, null);
    }
  }

  private static String summary(Result result) {
    if (!result.succeeded()) {
      return "failed: " + result.error();
    }
    Figures figures = result.measured();
    return String.format(
        Locale.ROOT,
        "assembly %.2f s, product %.2f s, %.1f MB, error %.1e",
        figures.assemblySeconds(),
        figures.productSeconds(),
        figures.memoryMb(),
        figures.relError());
  }
}
