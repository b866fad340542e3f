package org.h2bem.experiments.internal.python;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.h2bem.core.Progress;

/** Keeps progress and notices until Python asks, so that no worker waits for its interpreter. */
public final class Watcher implements Progress {
  private final Set<String> heard = new HashSet<>();
  private final List<String> notices = new ArrayList<>();
  private String phase = "";
  private double fraction;

  @Override
  public synchronized void update(String name, double share) {
    phase = share < 1 ? name : "";
    fraction = share;
  }

  @Override
  public synchronized void notice(String message) {
    if (heard.add(message)) {
      notices.add(message);
    }
  }

  /** Such as "assembling: 40%"; empty between phases. */
  public synchronized String state() {
    return phase.isEmpty() ? "" : phase + ": " + (int) (100 * fraction) + "%";
  }

  /** The notices since the last call. */
  public synchronized String[] takeNotices() {
    String[] taken = notices.toArray(String[]::new);
    notices.clear();
    return taken;
  }
}
