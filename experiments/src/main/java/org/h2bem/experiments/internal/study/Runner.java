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
import java.util.stream.Collectors;
import org.h2bem.experiments.internal.io.Console;
import org.h2bem.experiments.internal.io.Faults;
import org.h2bem.experiments.internal.io.Json;

/** Computes the cases that a folder lacks. A failure is recorded, and the other cases go on. */
public final class Runner {

  private final ResultStore store;
  private final Consumer<String> progress;
  private final Session session;
  private final Rounds rounds;
  private final boolean ignoreEstimate;

  public Runner(ResultStore store, Console console, boolean ignoreEstimate) {
    this.store = store;
    this.ignoreEstimate = ignoreEstimate;
    progress = console::tell;
    session = new Session(console, true);
    rounds = new Rounds(session, store);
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
          if (!rounds.hasRoomFor(job)) {
            results.putAll(rounds.finish());
          }
          String name =
              "[" + (results.size() + 1) + "/" + cases.size() + "] " + job.settings().describe();
          obtain(job, name, wait).ifPresent(result -> results.put(job.id(), result));
        }
      }
      results.putAll(rounds.finish());
    }
    session.release();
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

  private Optional<String> refusal(Case job) {
    return ignoreEstimate
        ? Optional.empty()
        : MemoryEstimate.refusal(job, job.settings().flag(Key.VERIFY));
  }

  private Result compute(Case job) {
    Optional<String> refusal = refusal(job);
    if (refusal.isPresent()) {
      return Result.of(job, refusal.get(), null, null);
    }
    try {
      session.prepare(job.settings(), true);
      Task.Outcome outcome = job.settings().task().run(job, session);
      if (outcome.broken().isPresent()) {
        return Result.of(job, outcome.broken().get(), null, null);
      }
      Result result =
          Result.of(
              job, null, Json.merged(outcome.figures(), Map.of("rounds", 1)), outcome.blocks());
      if (outcome.timing() != null) {
        rounds.add(job, result, outcome.timing());
      } else if (job.settings().whole(Key.REPEATS) > 1) {
        rounds.add(
            job,
            result,
            new Task.Timing(0, () -> job.settings().task().run(job, session).figures()));
      }
      return result;
    } catch (IOException | RuntimeException | OutOfMemoryError fault) {
      session.release();
      return Result.of(job, Faults.describe(fault), null, null);
    }
  }

  private static String summary(Result result) {
    if (!result.succeeded()) {
      return "failed: " + result.error();
    }
    return new Settings(result.settings())
        .task().columns().stream()
            .filter(column -> !column.title().isEmpty() && result.figure(column.key()).isPresent())
            .map(
                column ->
                    column.title()
                        + " "
                        + String.format(
                            Locale.ROOT,
                            column.pattern(),
                            result.figure(column.key()).orElseThrow()))
            .collect(Collectors.joining(", "));
  }
}
