package org.h2bem.experiments.internal.study;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.h2bem.experiments.internal.io.Json;

/**
 * Times the cases of a study again, in rounds that visit each in turn. So a slow minute of the
 * machine meets all alike. A case's first turn shares the cores with the JIT compiler, which is
 * still at work on the paths that the case has opened, so it counts only if it is long.
 */
final class Rounds {
  /** Unless the study says otherwise. */
  private static final int ROUNDS = 3;

  /** In a round, short work is repeated until it has taken this long. */
  private static final double VISIT_SECONDS = 0.6;

  /** Beside a turn of this length, the compiler does not matter. */
  private static final double LONG_SECONDS = 30;

  /** The share of the heap that waiting cases and the next one may take together. */
  private static final double HEAP_SHARE = 0.5;

  private final List<Waiting> waiting = new ArrayList<>();
  private final Session session;
  private final ResultStore store;

  private record Waiting(Case job, Result first, Task.Timing timing, List<JsonObject> turns) {
    int rounds() {
      return job.settings().has(Key.REPEATS) ? job.settings().whole(Key.REPEATS) : ROUNDS;
    }

    double seconds(JsonObject turn) {
      return job.settings().task().seconds(turn);
    }

    /** The case's figures with those of the middle turn. */
    JsonObject figures(int round) {
      List<JsonObject> sorted =
          turns.stream().sorted(Comparator.comparingDouble(this::seconds)).toList();
      return Json.merged(
          first.measured(),
          sorted.get((sorted.size() - 1) / 2),
          Map.of(
              "rounds",
              round,
              "turns",
              sorted.size(),
              "fastest_seconds",
              seconds(sorted.get(0)),
              "slowest_seconds",
              seconds(sorted.get(sorted.size() - 1))));
    }
  }

  Rounds(Session session, ResultStore store) {
    this.session = session;
    this.store = store;
  }

  void add(Case job, Result first, Task.Timing timing) {
    waiting.add(new Waiting(job, first, timing, new ArrayList<>()));
  }

  boolean hasRoomFor(Case next) {
    return waiting.stream().mapToLong(row -> row.timing.bytes()).sum()
            + (MemoryEstimate.megabytes(next) << 20)
        <= HEAP_SHARE * Runtime.getRuntime().maxMemory();
  }

  /** Takes the rounds, and stores each case again after each. Returns their last results by id. */
  Map<String, Result> finish() throws IOException {
    Map<String, Result> results = new HashMap<>();
    try {
      int rounds = waiting.stream().mapToInt(Waiting::rounds).max().orElse(0);
      for (int round = 1; round <= rounds; round++) {
        session
            .console()
            .tell("timing " + waiting.size() + " cases again, round " + round + " of " + rounds);
        for (Waiting row : waiting) {
          if (round > row.rounds()) {
            continue;
          }
          visit(row, round);
          Result result = Result.of(row.job, null, row.figures(round), row.first.blocks());
          store.save(result);
          results.put(result.id(), result);
        }
      }
    } catch (OutOfMemoryError full) {
      session.console().tell("the memory ran out, so these cases keep the turns that they have");
    }
    waiting.clear();
    return results;
  }

  private void visit(Waiting row, int round) throws IOException {
    if (round == 1 && row.seconds(row.first.measured()) > LONG_SECONDS) {
      row.turns.add(row.first.measured());
      return;
    }
    session.collect();
    long start = System.nanoTime();
    while (System.nanoTime() - start < 1e9 * VISIT_SECONDS) {
      row.turns.add(row.timing.turn().take());
    }
  }
}
