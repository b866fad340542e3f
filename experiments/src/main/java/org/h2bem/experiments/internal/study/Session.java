package org.h2bem.experiments.internal.study;

import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.h2bem.experiments.internal.io.Console;
import org.jspecify.annotations.Nullable;

/**
 * What the cases of one process share: the console, the warmth of the JIT compiler, and the latest
 * operators.
 */
public final class Session {
  /** The kinds of work for which this JVM is warm. */
  private static final Set<String> WARM = ConcurrentHashMap.newKeySet();

  private final Console console;
  private final boolean study;
  private final Set<String> done = new HashSet<>();
  private String keptKey = "";
  private @Nullable Object kept;

  /** In a study, small products are checked block by block even if nobody asked. */
  public Session(Console console, boolean study) {
    this.console = console;
    this.study = study;
  }

  public Console console() {
    return console;
  }

  public boolean isStudy() {
    return study;
  }

  /** Says what a step is, in a study. */
  public void step(String text) {
    if (study) {
      console.tell("  " + text);
    }
  }

  /** Says what is in use, and warms up once for each kind of work. */
  public void prepare(Settings settings, boolean warmUp) {
    console.nextCase();
    String machine = Machine.describe(settings.compute());
    if (done.add(machine)) {
      console.tellAtStart((study ? "  " : "") + machine);
    }
    if (warmUp
        && WARM.add(
            Stream.of(Key.TASK, Key.BLAS, Key.LAYER, Key.METHOD)
                    .map(settings::text)
                    .toList()
                    .toString()
                + settings.has(Key.POINTS))) {
      step("warming up the JIT compiler");
      settings.task().warmUp(settings);
    }
  }

  /** What the last case made under this key, or else something new that replaces it. */
  public <T> T kept(String key, Class<T> type, Supplier<T> make) {
    if (kept == null || !keptKey.equals(key)) {
      release();
      collect();
      kept = make.get();
      keptKey = key;
    }
    return type.cast(kept);
  }

  public void release() {
    kept = null;
  }

  /** So that no timing of a study pays for the garbage of the one before. */
  public void collect() {
    if (study) {
      System.gc();
    }
  }
}
