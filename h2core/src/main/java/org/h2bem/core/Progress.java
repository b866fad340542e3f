package org.h2bem.core;

/**
 * Hears how far long work has come. Any of the working threads may call it, one at a time. To stop
 * the work, interrupt the thread that started it: the call then ends with a {@link
 * java.util.concurrent.CancellationException}, and the thread stays interrupted.
 */
@FunctionalInterface
public interface Progress {
  /** Each phase is told first with the fraction 0, then as it grows, and last with 1. */
  void update(String phase, double fraction);

  /**
   * Something that the user should know, such as why the work will be slow. By default it is a
   * warning of the {@link System.Logger} "org.h2bem".
   */
  default void notice(String message) {
    System.getLogger("org.h2bem").log(System.Logger.Level.WARNING, message);
  }
}
