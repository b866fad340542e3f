package org.h2bem.experiments.internal.cli;

import org.h2bem.core.Partitioning;
import picocli.CommandLine.Option;

/** The options that say how a matrix is cut into blocks. */
final class PartitionOptions {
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
}
