package org.h2bem.experiments.internal.cli;

import org.h2bem.core.Blas;
import org.h2bem.core.Compute;
import picocli.CommandLine.Option;

/** The options that say where work runs. */
final class ComputeOptions {
  @Option(names = "--threads", paramLabel = "N", description = "Threads (default: all cores).")
  int threads = Runtime.getRuntime().availableProcessors();

  @Option(names = "--blas", paramLabel = "B", description = "auto (default), reference or native.")
  Blas blas = Blas.AUTO;

  Compute compute() {
    return Compute.of(blas, threads);
  }
}
