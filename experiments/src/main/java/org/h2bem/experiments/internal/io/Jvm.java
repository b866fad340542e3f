package org.h2bem.experiments.internal.io;

/** How a heap and a process's memory relate. bin/h2bem has the same rule. */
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
}
