package org.h2bem.experiments.internal.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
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

  @Option(
      names = "--unit",
      paramLabel = "U",
      description =
          "The unit of all lengths, such as mm. A STEP or IGES file is converted to it (default: the file's own).")
  String unit = "";

  @Option(
      names = "--join",
      paramLabel = "NAME=A,B",
      description =
          "Make one part of several, such as a conductor of bodies that touch; may be repeated.")
  List<String> joins = new ArrayList<>();

  MeshSource source(String name, Map<String, Double> parameters, Console console)
      throws IOException {
    return MeshSource.of(name, Path.of(""), !noRepair, Set.of(), MeshSource.unit(unit), console)
        .joined(String.join("\n", joins))
        .refined(refine)
        .mapped(map, parameters);
  }
}
