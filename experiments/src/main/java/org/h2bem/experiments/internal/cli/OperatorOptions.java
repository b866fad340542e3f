package org.h2bem.experiments.internal.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import org.h2bem.bem.internal.kernel.Layer;
import org.h2bem.experiments.internal.input.KernelSource;
import org.h2bem.experiments.internal.study.Settings;
import picocli.CommandLine.Option;

/** The options that {@code multiply} and {@code kernel check} share. */
final class OperatorOptions {
  @Option(
      names = "--refine",
      paramLabel = "K",
      description = "Split each triangle into four, K times.")
  int refine;

  @Option(
      names = "--param",
      paramLabel = "NAME=VALUE",
      description = "A parameter of a kernel; may be repeated.")
  Map<String, Double> params = new TreeMap<>();

  @Option(names = "--layer", paramLabel = "L", description = "single (default) or double.")
  Layer layer = Layer.SINGLE;

  @Option(
      names = "--eps",
      paramLabel = "E",
      description = "Relative tolerance of each block (default: 1e-4).")
  double eps = Settings.DEFAULT_EPS;

  @Option(names = "--json", description = "Print one JSON object.")
  boolean json;

  KernelSource kernel(String name) throws IOException {
    params.forEach((key, value) -> KernelSource.requireUsed(key, value, params.keySet()));
    return KernelSource.of(name, params, Path.of(""));
  }

  /** The parameters of these kernels. One that was given in vain is refused. */
  Map<String, Double> usedBy(KernelSource... kernels) {
    Map<String, Double> used = new TreeMap<>();
    Arrays.stream(kernels).forEach(kernel -> used.putAll(kernel.parameters()));
    params.forEach((key, value) -> KernelSource.requireUsed(key, value, used.keySet()));
    return used;
  }
}
