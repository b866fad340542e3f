package org.h2bem.experiments.internal.cli;

import java.nio.file.Path;
import org.h2bem.core.ProductMethod;
import org.h2bem.experiments.internal.study.Case;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of commands that multiply. */
final class ProductOptions {
  @Option(
      names = "--method",
      paramLabel = "M",
      description =
          "linear (default) or basis-tree, the paper's; to compare with, h-matrix or projection.")
  @Nullable ProductMethod method;

  @Option(
      names = "--verify",
      description =
          "Hold every block against the dense product; up to "
              + Case.MAX_DENSE_SIZE
              + " real unknowns.")
  boolean verify;

  @Option(
      names = "--export",
      paramLabel = "DIR",
      description = "Write dense NumPy files; up to " + Case.MAX_DENSE_SIZE + " real unknowns.")
  @Nullable Path export;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Draw the blocks and ranks of the matrices.")
  @Nullable Path out;
}
