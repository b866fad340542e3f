package org.h2bem.experiments.internal.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import org.h2bem.experiments.internal.input.MeshSource;
import org.h2bem.experiments.internal.io.Console;
import picocli.CommandLine.Option;

/** The options that say how a mesh is taken. */
final class MeshOptions {
  @Option(
      names = "--refine",
      paramLabel = "K",
      description = "Split each triangle into four, K times.")
  int refine;

  @Option(names = "--no-repair", description = "Take a mesh file as it is written.")
  boolean noRepair;

  @Option(
      names = "--map",
      paramLabel = "[X,Y,Z]",
      description = "Bend the mesh by three formulas in x1, x2, x3.")
  String map = "";

  MeshSource source(String name, Map<String, Double> parameters, Console console)
      throws IOException {
    return MeshSource.of(name, Path.of(""), !noRepair, Set.of(), console)
        .refined(refine)
        .mapped(map, parameters);
  }
}
