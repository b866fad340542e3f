package org.h2bem.experiments.internal.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.h2bem.core.Tolerance;
import org.h2bem.experiments.internal.check.KernelCheck;
import org.h2bem.experiments.internal.input.BuiltInKernel;
import org.h2bem.experiments.internal.input.Choices;
import org.h2bem.experiments.internal.input.KernelSource;
import org.h2bem.experiments.internal.input.MeshSource;
import org.h2bem.experiments.internal.io.Json;
import org.h2bem.experiments.internal.io.SafeFiles;
import org.h2bem.experiments.internal.report.Report;
import org.h2bem.experiments.internal.study.Case;
import org.h2bem.experiments.internal.study.Machine;
import org.h2bem.plots.internal.Figure;
import org.h2bem.plots.internal.LineChart;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands about kernels. */
@Command(
    name = "kernel",
    description = "List the built-in kernels, or check one.",
    subcommands = {KernelCommand.Listing.class, KernelCommand.Check.class})
final class KernelCommand {
  @Command(
      name = "list",
      description = "Show the built-in kernels with their parameters and defaults.")
  static final class Listing extends BaseCommand {
    @Override
    public Integer call() {
      for (BuiltInKernel kernel : BuiltInKernel.values()) {
        String defaults =
            kernel.defaults().entrySet().stream()
                .map(Object::toString)
                .collect(Collectors.joining(" "));
        printLine("%-12s %-44s %s", Choices.name(kernel), kernel.description(), defaults);
      }
      return 0;
    }
  }

  @Command(
      name = "check",
      description = "Tell whether a kernel suits the method. Exits with 1 if it does not.",
      footer = {
        "%nExamples:",
        "  h2bem kernel check 'exp(-kappa*r)/(4*pi*r)' --param kappa=2",
        "  h2bem kernel check MyKernel.java --mesh cube:3072 --layer double"
      })
  static final class Check extends BaseCommand {
    private static final String CHART = "singular-values";

    @Parameters(paramLabel = "KERNEL", description = "A built-in name, a formula or a .java file.")
    private String kernel = "";

    @Option(
        names = "--mesh",
        paramLabel = "M",
        description = "The mesh to try it on (default: ${DEFAULT-VALUE}).")
    private String mesh = "sphere:2048";

    @Option(
        names = "--out",
        paramLabel = "DIR",
        description = "Folder for the chart (default: ${DEFAULT-VALUE}).")
    private Path folder = Path.of("results", "kernel-check");

    @Mixin private final OperatorOptions operator = new OperatorOptions();
    @Mixin private final ComputeOptions compute = new ComputeOptions();

    @Override
    public Integer call() throws IOException {
      KernelSource source = operator.kernel(kernel);
      Map<String, Double> params = operator.usedBy(source);
      double eps = Tolerance.of(operator.eps).value();
      MeshSource surface = MeshSource.of(mesh, Path.of(""), this::tell).refined(operator.refine);
      Case.requireDenseSize("kernel check", surface.triangles());
      if (surface.triangles() < 2) {
        throw new IllegalArgumentException(
            "kernel check needs two or more triangles; add --refine 3");
      }
      SafeFiles.prepareFolder(folder);
      tell(Machine.describe(compute.compute()));
      KernelCheck.Outcome outcome =
          KernelCheck.run(
              surface.mesh(), source.kernel(), operator.layer, eps, compute.compute(), this::tell);
      if (operator.json) {
        Map<String, Object> subject =
            new TreeMap<>(
                Map.of(
                    "kernel",
                    source.name(),
                    "params",
                    params,
                    "mesh",
                    mesh,
                    "layer",
                    Choices.name(operator.layer),
                    "eps",
                    eps));
        out().println(Json.GSON.toJson(Json.merged(subject, outcome)));
      } else {
        print(outcome);
      }
      if (!outcome.singularValues().isEmpty()) {
        Report.save(chart(outcome.singularValues()), folder, CHART);
        tell("chart: " + folder.resolve(CHART + ".png"));
      }
      return outcome.isUnsuitable() ? Cli.FAILED : 0;
    }

    private void print(KernelCheck.Outcome outcome) {
      for (KernelCheck.Finding finding : outcome.checks()) {
        String value =
            finding.value() == null ? "" : String.format(Locale.ROOT, "%.1e", finding.value());
        printLine("%-8s %-14s %8s  %s", finding.status(), finding.name(), value, finding.detail());
      }
      for (KernelCheck.Storage row : outcome.storage()) {
        printLine(
            "at eps %.0e: mean rank %.1f, largest %d, %.1f MB, %.0f %% of the dense matrix",
            row.eps(), row.meanRank(), row.maxRank(), row.memoryMb(), 100 * row.shareOfDense());
      }
      printLine("verdict: %s", outcome.verdict());
    }

    private static Figure chart(Map<String, double[]> spectra) {
      List<LineChart.Curve> curves = new ArrayList<>();
      spectra.forEach(
          (name, values) -> {
            Map<Double, Double> points = new TreeMap<>();
            IntStream.range(0, Math.min(80, values.length))
                .filter(k -> values[k] > 1e-12)
                .forEach(k -> points.put(k + 1.0, values[k]));
            curves.add(new LineChart.Curve(name, LineChart.Kind.MEASURED, curves.size(), points));
          });
      return LineChart.of(
          "Singular values of far blocks",
          new LineChart.Axis("index", LineChart.Scale.COUNT),
          new LineChart.Axis("singular value / the largest", LineChart.Scale.DECADES),
          curves);
    }
  }
}
