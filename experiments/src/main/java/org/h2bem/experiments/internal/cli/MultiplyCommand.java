package org.h2bem.experiments.internal.cli;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.h2bem.bem.internal.kernel.Layer;
import org.h2bem.core.ProductMethod;
import org.h2bem.experiments.internal.input.Choices;
import org.h2bem.experiments.internal.input.KernelSource;
import org.h2bem.experiments.internal.input.MeshSource;
import org.h2bem.experiments.internal.io.Json;
import org.h2bem.experiments.internal.io.NumPyExport;
import org.h2bem.experiments.internal.io.SafeFiles;
import org.h2bem.experiments.internal.study.Bench;
import org.h2bem.experiments.internal.study.Case;
import org.h2bem.experiments.internal.study.Figures;
import org.h2bem.experiments.internal.study.Machine;
import org.h2bem.experiments.internal.study.MemoryEstimate;
import org.h2bem.experiments.internal.study.Settings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Computes and measures one product. */
@Command(
    name = "multiply",
    description =
        "Assemble two operators and multiply them. The second is the first unless --right-... says otherwise.",
    footer = {
      "%nExamples:",
      "  h2bem multiply --mesh sphere:8192 --json",
      "  h2bem multiply --mesh cube:3072 --right-layer double --verify",
      "  h2bem multiply --mesh part.stl --kernel yukawa --param kappa=2"
    })
final class MultiplyCommand extends BaseCommand {
  /** From this size on the timings are of interest, and worth some seconds of warming up. */
  private static final int WARM_UP_SIZE = 8192;

  @Option(
      names = "--mesh",
      required = true,
      paramLabel = "M",
      description = "sphere:N, cube:N (N triangles) or a mesh file.")
  private String mesh = "";

  @Option(
      names = "--kernel",
      paramLabel = "K",
      description = "A built-in name, a formula or a .java file (default: laplace).")
  private String kernel = "laplace";

  @Option(names = "--right-kernel", paramLabel = "K", description = "The second factor's kernel.")
  private @Nullable String rightKernel;

  @Option(names = "--right-layer", paramLabel = "L", description = "The second factor's layer.")
  private @Nullable Layer rightLayer;

  @Option(
      names = "--assembly-eps",
      paramLabel = "E",
      description = "Tolerance of the factors (default: --eps).")
  private @Nullable Double assemblyEps;

  @Option(
      names = "--method",
      paramLabel = "M",
      description = "linear (default) or basis-tree, the paper's.")
  private ProductMethod method = Settings.DEFAULT_METHOD;

  @Option(
      names = "--verify",
      description =
          "Hold every block against the dense product; up to "
              + Case.MAX_DENSE_SIZE
              + " triangles.")
  private boolean verify;

  @Option(
      names = "--export",
      paramLabel = "DIR",
      description = "Write dense NumPy files; up to " + Case.MAX_DENSE_SIZE + " triangles.")
  private @Nullable Path export;

  @Mixin private final OperatorOptions operator = new OperatorOptions();
  @Mixin private final PartitionOptions partition = new PartitionOptions();
  @Mixin private final ComputeOptions compute = new ComputeOptions();

  @Override
  public Integer call() throws IOException {
    Case job = job();
    if (export != null) {
      Case.requireDenseSize("--export", job.size());
    }
    Optional<String> refusal = MemoryEstimate.refusal(job, verify || export != null);
    if (refusal.isPresent()) {
      throw new IllegalArgumentException(refusal.get());
    }
    if (export != null) {
      SafeFiles.prepareFolder(export);
    }
    Bench bench = new Bench(this::tell);
    bench.prepare(job.settings(), job.size() >= WARM_UP_SIZE);
    Bench.Measurement measured = bench.measure(job, verify);
    print(job, measured.figures());
    if (export != null) {
      NumPyExport.write(
          export,
          measured.factors().mesh(),
          measured.factors().x(),
          measured.factors().y(),
          measured.z());
      tell("exported to " + export);
    }
    Optional<String> broken = measured.brokenContract(operator.eps);
    broken.ifPresent(cause -> tell("h2bem: " + cause));
    return broken.isPresent() ? Cli.FAILED : 0;
  }

  private Case job() throws IOException {
    KernelSource left = operator.kernel(kernel);
    KernelSource right = rightKernel == null ? left : operator.kernel(rightKernel);
    Settings settings =
        new Settings(
            "multiply",
            "",
            MeshSource.canonical(mesh),
            operator.refine,
            left.name(),
            Choices.name(operator.layer),
            right.name(),
            Choices.name(rightLayer == null ? operator.layer : rightLayer),
            operator.usedBy(left, right),
            operator.eps,
            assemblyEps == null ? operator.eps : assemblyEps,
            partition.eta,
            partition.leafSize,
            Choices.name(compute.blas),
            compute.threads,
            Choices.name(method),
            verify,
            Settings.DEFAULT_SEED,
            1);
    return new Case(
        settings,
        MeshSource.of(mesh, Path.of(""), this::tell).refined(operator.refine),
        left,
        right);
  }

  private void print(Case job, Figures figures) {
    if (operator.json) {
      JsonObject json =
          Json.merged(
              Map.of("n", job.size()), figures, job.settings(), Machine.of(compute.compute()));
      Stream.of("study", "label", "repeat").forEach(json::remove);
      out().println(Json.GSON.toJson(json));
      return;
    }
    out().println(job.settings().describe());
    printLine("n            %d", job.size());
    printLine(
        "assembly     %.2f s, %.1f MB for the first factor",
        figures.assemblySeconds(), figures.factorMemoryMb());
    printLine(
        "product      %.2f s (Row %.2f s, Col %.2f s)",
        figures.productSeconds(), figures.rowSeconds(), figures.colSeconds());
    printLine("memory       %.1f MB", figures.memoryMb());
    printLine("rel. error   %.1e", figures.relError());
    printLine(
        "recomputed   %d blocks tightened, %d by exact trees",
        figures.tightened(), figures.fallbacks());
    Optional.ofNullable(figures.maxBlockError())
        .ifPresent(worst -> printLine("worst block  %.1e", worst));
  }
}
