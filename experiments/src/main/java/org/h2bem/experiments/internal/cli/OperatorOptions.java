package org.h2bem.experiments.internal.cli;

import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options of every command that assembles one mesh's operators. */
final class OperatorOptions {
  @Mixin final MeshOptions mesh = new MeshOptions();

  @Option(
      names = "--param",
      paramLabel = "NAME=VALUE",
      description = "A parameter of a kernel or formula, such as k=5+0.1i; may be repeated.")
  Map<String, String> params = new TreeMap<>();

  @Option(
      names = "--eps",
      paramLabel = "E",
      description = "Relative tolerance of each block (default: 1e-4).")
  double eps = 1e-4;

  @Option(
      names = "--degree",
      paramLabel = "P",
      description =
          "Polynomials of this degree, from 0 to 8, on the curved surface; continuous ones have P + 1.")
  @Nullable Integer degree;

  @Option(names = "--json", description = "Print one JSON object.")
  boolean json;
}
