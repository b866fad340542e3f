package org.h2bem.experiments.internal.cli;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of commands that take points in place of a mesh. */
final class PointOptions {
  @Option(
      names = "--points",
      paramLabel = "P",
      description =
          "In place of a mesh: circle:N, square:N, sphere:N, box:N, box:N:D, a table, a .npy file or a mesh file's vertices.")
  @Nullable String name;

  @Option(
      names = "--diagonal",
      paramLabel = "VALUE",
      description = "On points, the entry where x = y, as a singular kernel needs.")
  String diagonal = "";
}
