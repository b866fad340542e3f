package org.h2bem.experiments.internal.cli;

import org.h2bem.core.Partitioning;
import picocli.CommandLine.Option;

/** The options that say how a matrix is cut into blocks, and whether it is tried at any size. */
final class RunOptions {
  static final String IGNORE_ESTIMATE = "Run a case even if it seems too large for the heap.";

  @Option(
      names = "--eta",
      paramLabel = "E",
      description = "Admissibility parameter (default: ${DEFAULT-VALUE}).")
  double eta = Partitioning.standard().eta();

  @Option(
      names = "--leaf-size",
      paramLabel = "N",
      description = "Most triangles in a leaf cluster (default: ${DEFAULT-VALUE}).")
  int leafSize = Partitioning.standard().leafSize();

  @Option(names = "--ignore-estimate", description = IGNORE_ESTIMATE)
  boolean ignoreEstimate;
}
