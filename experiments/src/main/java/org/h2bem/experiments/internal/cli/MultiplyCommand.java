package org.h2bem.experiments.internal.cli;

import java.io.IOException;
import java.util.Map;
import org.h2bem.bem.Operator;
import org.h2bem.experiments.internal.input.Functions;
import org.h2bem.experiments.internal.io.Console;
import org.h2bem.experiments.internal.study.Case;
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
      "  h2bem multiply --points box:20000 --kernel 1/r --diagonal 0",
      "  h2bem multiply --mesh part.stl --kernel acoustic --param k=5"
    })
final class MultiplyCommand extends CaseCommand {
  @Option(
      names = "--layer",
      paramLabel = "L",
      description = "single (default), double, adjoint, hypersingular, electric or magnetic.")
  @Nullable Operator layer;

  @Option(
      names = "--space",
      paramLabel = "S",
      description = "constant (default) or linear functions.")
  @Nullable Functions space;

  @Option(
      names = "--control",
      paramLabel = "C",
      description =
          "What eps bounds: each block (default), the whole matrix, or nothing, with rank:K.")
  @Nullable String control;

  @Option(names = "--right-kernel", paramLabel = "K", description = "The second factor's kernel.")
  @Nullable String rightKernel;

  @Option(names = "--right-layer", paramLabel = "L", description = "The second factor's layer.")
  @Nullable Operator rightLayer;

  @SuppressWarnings("unused") // read through picocli's model
  @Mixin
  private final PointOptions points = new PointOptions();

  @Mixin private final ProductOptions product = new ProductOptions();

  @Override
  int run(Console console) throws IOException {
    Case job = job(Map.of(), console);
    return execute(job, job.settings().task()::run, product, console);
  }
}
