package org.h2bem.experiments.internal.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.h2bem.bem.Galerkin;
import org.h2bem.bem.KernelCheck;
import org.h2bem.bem.Operator;
import org.h2bem.bem.Space;
import org.h2bem.core.Tolerance;
import org.h2bem.experiments.internal.input.BuiltInKernel;
import org.h2bem.experiments.internal.input.Choices;
import org.h2bem.experiments.internal.input.Functions;
import org.h2bem.experiments.internal.input.KernelSource;
import org.h2bem.experiments.internal.input.MeshSource;
import org.h2bem.experiments.internal.input.ParameterValues;
import org.h2bem.experiments.internal.input.PointSource;
import org.h2bem.experiments.internal.io.Console;
import org.h2bem.experiments.internal.io.Json;
import org.h2bem.experiments.internal.io.Pictures;
import org.h2bem.experiments.internal.io.SafeFiles;
import org.h2bem.experiments.internal.study.Case;
import org.h2bem.experiments.internal.study.Machine;
import org.h2bem.plots.internal.Figure;
import org.h2bem.plots.internal.LineChart;
import org.jspecify.annotations.Nullable;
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
    int run(Console console) {
      for (BuiltInKernel kernel : BuiltInKernel.values()) {
        String defaults =
            kernel.defaults().entrySet().stream()
                .map(Object::toString)
                .collect(Collectors.joining(" "));
        printLine("%-12s %-46s %s", Choices.name(kernel), kernel.description(), defaults);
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
        description = "The mesh to try it on (default: a sphere with about 2048 unknowns).")
    private @Nullable String mesh;

    @Option(
        names = "--out",
        paramLabel = "DIR",
        description = "Folder for the chart (default: ${DEFAULT-VALUE}).")
    private Path folder = Path.of("results", "kernel-check");

    @Option(
        names = "--layer",
        paramLabel = "L",
        description = "single (default), double, adjoint, hypersingular, electric or magnetic.")
    private Operator layer = Operator.SINGLE;

    @Option(
        names = "--space",
        paramLabel = "S",
        description = "constant (default) or linear functions.")
    private Functions space = Functions.CONSTANT;

    @Mixin private final PointOptions points = new PointOptions();
    @Mixin private final OperatorOptions operator = new OperatorOptions();
    @Mixin private final ComputeOptions compute = new ComputeOptions();

    @Override
    int run(Console console) throws IOException {
      Map<String, Double> given = new TreeMap<>();
      operator.params.forEach((name, text) -> ParameterValues.put(given, name, text));
      KernelSource source = KernelSource.of(kernel, given, Path.of(""));
      int degree = operator.degree == null ? -1 : Functions.checkedDegree(operator.degree);
      String named = points.name;
      if (named == null
          ? !points.diagonal.isEmpty()
          : Stream.of("--mesh", "--layer", "--space", "--degree", "--refine", "--map")
              .anyMatch(spec().commandLine().getParseResult()::hasMatchedOption)) {
        throw new IllegalArgumentException(
            named == null
                ? "--diagonal applies to points alone; on a mesh the kernel is integrated"
                : "--points stands in for a mesh, and for its layer, space and degree");
      }
      PointSource cloud =
          named == null ? PointSource.NONE : PointSource.of(named, Path.of(""), console);
      String where =
          Objects.requireNonNullElse(named, Objects.requireNonNullElse(mesh, defaultMesh(degree)));
      MeshSource surface =
          named == null ? operator.mesh.source(where, given, console) : MeshSource.NONE;
      Map<String, Double> params = new TreeMap<>(source.parameters());
      params.putAll(surface.parameters());
      operator.params.keySet().forEach(name -> ParameterValues.requireUsed(name, params.keySet()));
      double eps = Tolerance.of(operator.eps).value();

      Case.requireDenseSize(
          "kernel check",
          surface.triangles() + cloud.size(),
          source.width() * Functions.count(degree));
      SafeFiles.prepareFolder(folder);
      console.tellAtStart(Machine.describe(compute.compute()));
      KernelCheck outcome =
          named == null
              ? check(space.on(surface.mesh(), degree, layer), source, eps, console)
              : cloud
                  .cloud(points.diagonal)
                  .with(compute.compute().with(console))
                  .check(source.kernel(), Tolerance.of(eps));
      if (operator.json) {
        Map<String, Object> subject =
            new TreeMap<>(
                Map.of(
                    "kernel",
                    source.name(),
                    "params",
                    params,
                    named == null ? "mesh" : "points",
                    where,
                    "layer",
                    Choices.name(layer),
                    "eps",
                    eps));
        out().println(Json.GSON.toJson(Json.merged(subject, outcome)));
      } else {
        print(outcome);
      }
      if (!outcome.singularValues().isEmpty()) {
        Pictures.save(chart(outcome.singularValues()), folder, CHART);
        console.tell("chart: " + folder.resolve(CHART + ".png"));
      }
      return outcome.verdict().equals("unsuitable") ? Cli.FAILED : 0;
    }

    private KernelCheck check(Space functions, KernelSource source, double eps, Console console) {
      return KernelCheck.ofOperator(
          Galerkin.on(functions, functions).with(compute.compute().with(console)),
          source.kernel(),
          layer,
          Tolerance.of(eps));
    }

    private static String defaultMesh(int degree) {
      int m = (int) Math.ceil(16 / Math.sqrt(Functions.count(degree)));
      return "sphere:" + 8 * m * m;
    }

    private void print(KernelCheck outcome) {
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
            curves.add(LineChart.Curve.of(name, LineChart.Kind.MEASURED, curves.size(), points));
          });
      return LineChart.of(
          "Singular values of far blocks",
          new LineChart.Axis("index", LineChart.Scale.COUNT),
          new LineChart.Axis("singular value / the largest", LineChart.Scale.DECADES),
          curves);
    }
  }
}
