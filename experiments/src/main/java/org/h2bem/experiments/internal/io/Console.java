package org.h2bem.experiments.internal.io;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.Timer;
import java.util.TimerTask;
import org.h2bem.core.Progress;

/**
 * Standard error: lines, and the progress of any phase that lasts. A terminal gets a bar; anything
 * else gets a line every few seconds.
 */
public final class Console implements Progress, AutoCloseable {
  private static final double PATIENCE_SECONDS = 2;
  private static final double LINE_SECONDS = 8;
  private static final int BAR_WIDTH = 24;

  private final PrintWriter err;
  private final boolean terminal = Boolean.getBoolean("h2bem.terminal");
  private final Set<String> noticed = new HashSet<>();
  private final List<String> deferred = new ArrayList<>();
  private final Timer timer = new Timer("progress", true);
  private String phase = "";
  private double fraction;
  private long phaseStart;
  private Forecast forecast = new Forecast();
  private long lastOutput = System.nanoTime();
  private boolean phaseShown;
  private boolean barShown;

  public Console(PrintWriter err) {
    this.err = err;
    timer.schedule(
        new TimerTask() {
          @Override
          public void run() {
            tick();
          }
        },
        250,
        250);
  }

  public synchronized void tell(String line) {
    clear();
    err.println(line);
    lastOutput = System.nanoTime();
  }

  /** A line that waits for the work to start, so that refused input gets its one line alone. */
  public synchronized void tellAtStart(String line) {
    deferred.add(line);
  }

  /** Each is told once, until {@link #nextCase}. */
  @Override
  public synchronized void notice(String message) {
    if (noticed.add(message)) {
      tell("note: " + message);
    }
  }

  public synchronized void nextCase() {
    noticed.clear();
  }

  @Override
  public synchronized void update(String name, double share) {
    deferred.forEach(this::tell);
    deferred.clear();
    if (share == 0 || !name.equals(phase)) {
      phaseStart = System.nanoTime();
      phaseShown = false;
      forecast = new Forecast();
    }
    phase = share < 1 ? name : "";
    fraction = share;
    if (share >= 1) {
      clear();
    }
  }

  private synchronized void tick() {
    double seconds = (System.nanoTime() - phaseStart) / 1e9;
    OptionalDouble left =
        phase.isEmpty() ? OptionalDouble.empty() : forecast.left(seconds, fraction);
    boolean lasts = !phase.isEmpty() && seconds >= PATIENCE_SECONDS;
    boolean silent = (System.nanoTime() - lastOutput) / 1e9 >= LINE_SECONDS;
    if (lasts && terminal) {
      int done = (int) (BAR_WIDTH * fraction);
      err.print(
          "\r"
              + phase
              + " ["
              + "#".repeat(done)
              + "-".repeat(BAR_WIDTH - done)
              + "] "
              + state(left)
              + "\u001b[K");
      err.flush();
      barShown = true;
      lastOutput = System.nanoTime();
    } else if (silent || (lasts && !phaseShown)) {
      tell(phase.isEmpty() ? "  still working" : "  " + phase + ": " + state(left));
      phaseShown = true;
    }
  }

  private String state(OptionalDouble seconds) {
    long left = (long) Math.ceil(seconds.orElse(0));
    return (int) (100 * fraction)
        + "%"
        + (seconds.isEmpty()
            ? ""
            : ", about " + (left < 120 ? left + " s" : left / 60 + " min") + " left");
  }

  private void clear() {
    if (barShown) {
      err.print("\r\u001b[K");
      err.flush();
      barShown = false;
    }
  }

  @Override
  public synchronized void close() {
    timer.cancel();
    phase = "";
    lastOutput = System.nanoTime();
    clear();
  }
}
