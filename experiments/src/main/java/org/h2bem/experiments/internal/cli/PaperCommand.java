package org.h2bem.experiments.internal.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.h2bem.core.ProductMethod;
import org.h2bem.experiments.internal.input.Choices;
import org.h2bem.experiments.internal.io.Console;
import org.h2bem.experiments.internal.study.Case;
import org.h2bem.experiments.internal.study.Key;
import org.h2bem.experiments.internal.study.Study;
import org.h2bem.experiments.internal.study.Value;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Reruns the paper's tables, which are two experiment files that ship with h2bem. */
@Command(
    name = "paper",
    description =
        "Rerun the paper's tables and draw its runtime chart. Finished rows are kept, so a second run resumes.",
    footer = {
      "%nExamples:",
      "  h2bem paper",
      "  h2bem paper slp --max-n 524288 --out results/large",
      "  h2bem paper --method basis-tree --method linear"
    })
final class PaperCommand extends BaseCommand {
  enum Which {
    SLP,
    DLP
  }

  @Parameters(
      arity = "0..1",
      paramLabel = "slp|dlp",
      description = "Table 1 (single layer) or Table 2 (double layer); default: both.")
  private @Nullable String which;

  @Option(
      names = "--max-n",
      paramLabel = "N",
      description = "Run the rows up to this size (default: ${DEFAULT-VALUE}).")
  private long maxSize = 49_152;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Folder for results, tables and charts (default: ${DEFAULT-VALUE}).")
  private Path folder = Path.of("results", "paper");

  @Option(
      names = "--method",
      paramLabel = "M",
      description = "basis-tree (default, the paper's) or linear; give both to compare.")
  private List<ProductMethod> methods = new ArrayList<>();

  @Mixin private final ComputeOptions compute = new ComputeOptions();
  @Mixin private final RunOptions options = new RunOptions();

  @Override
  int run(Console console) throws IOException {
    List<Case> cases = new ArrayList<>();
    for (Which table :
        which == null ? List.of(Which.values()) : List.of(Choices.parse(Which.class, which))) {
      Map<Key, List<Value>> overrides =
          Map.of(
              Key.THREADS,
              List.of(new Value("--threads", compute.threads)),
              Key.BLAS,
              List.of(new Value("--blas", Choices.name(compute.blas))),
              Key.ETA,
              List.of(new Value("--eta", options.eta)),
              Key.LEAF_SIZE,
              List.of(new Value("--leaf-size", options.leafSize)),
              Key.METHOD,
              methods.stream().map(method -> new Value("--method", Choices.name(method))).toList());
      cases.addAll(Study.builtIn(Choices.name(table), overrides, console));
    }
    int smallest = cases.stream().mapToInt(Case::size).min().orElseThrow();
    if (maxSize < smallest) {
      throw new IllegalArgumentException(
          "--max-n " + maxSize + " leaves no row; the first has n = " + smallest);
    }
    return runAndReport(
        cases.stream().filter(job -> job.size() <= maxSize).toList(),
        folder,
        options.ignoreEstimate,
        console);
  }
}
