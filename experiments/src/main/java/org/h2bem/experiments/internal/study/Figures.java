package org.h2bem.experiments.internal.study;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/** What was measured for one product. docs/results.md describes each figure. */
public record Figures(
    double assemblySeconds,
    double rowSeconds,
    double colSeconds,
    double productSeconds,
    double memoryMb,
    double factorMemoryMb,
    double relError,
    @Nullable Double maxBlockError,
    long tightened,
    long fallbacks,
    double peakHeapMb,
    double[] meanRanks,
    int[] maxRanks) {

  public Figures {
    requireNonNull(meanRanks);
    requireNonNull(maxRanks);
  }
}
