package org.h2bem.experiments.internal.io;

import java.lang.management.ManagementFactory;
import javax.management.JMException;
import javax.management.ObjectName;

/**
 * What the program knows of how bin/h2bem starts it: the rule for the heap, and the JIT compiler's
 * limits.
 */
public final class Jvm {
  /** Code, stacks and native libraries. */
  private static final int FIXED_MB = 300;

  /** The collector's tables grow with the heap. */
  private static final int HEAP_PERCENT = 91;

  private Jvm() {}

  public static long heapIn(long memoryMb) {
    return Math.max(64, (memoryMb - FIXED_MB) * HEAP_PERCENT / 100);
  }

  public static long memoryFor(long heapMb) {
    return (heapMb * 100 + HEAP_PERCENT - 1) / HEAP_PERCENT + FIXED_MB;
  }

  /** Lifts the limits for short jobs. They would slow a long one down. */
  public static void expectLongJob() {
    if (System.clearProperty("h2bem.shortJob") != null) {
      try {
        ManagementFactory.getPlatformMBeanServer()
            .invoke(
                new ObjectName("com.sun.management:type=DiagnosticCommand"),
                "compilerDirectivesClear",
                null,
                null);
      } catch (JMException e) {
        throw new IllegalStateException("cannot lift the JIT compiler's limits", e);
      }
    }
  }
}
