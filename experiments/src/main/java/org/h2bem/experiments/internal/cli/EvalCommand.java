package org.h2bem.experiments.internal.cli;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.h2bem.core.H2Matrix;
import org.h2bem.experiments.internal.io.Console;
import org.h2bem.experiments.internal.io.SafeFiles;
import org.h2bem.experiments.internal.study.Case;
import org.h2bem.experiments.internal.study.Key;
import org.h2bem.experiments.internal.tasks.EvalTask;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Evaluates one expression in operators. */
@Command(
    name = "eval",
    description =
        "Evaluate an expression in G, K, M, I and numbers, with + - * ' and inv, sqrt, exp.",
    footer = {
      "%nExamples:",
      "  h2bem eval \"inv(G) * (M/2 + K)\" --mesh sphere:2048",
      "  h2bem eval G --mesh part.stl --save g.h2",
      "  h2bem eval \"sqrt(A)\" --load A=g.h2"
    })
final class EvalCommand extends CaseCommand {
  @Parameters(
      paramLabel = "EXPRESSION",
      description =
          "G and K are the kernel's single and double layer, M is the mass matrix, and W the hypersingular operator. G11, K01 and so on give the degrees of rows and columns.")
  private String expression = "";

  @Option(
      names = "--load",
      paramLabel = "NAME=FILE",
      description = "A saved matrix under a name; may be repeated.")
  private List<String> loads = new ArrayList<>();

  @Option(names = "--save", paramLabel = "FILE", description = "Write the result to a file.")
  private @Nullable Path save;

  @SuppressWarnings("unused") // read through picocli's model
  @Mixin
  private final PointOptions points = new PointOptions();

  @Mixin private final ProductOptions product = new ProductOptions();

  @Override
  int run(Console console) throws IOException {
    Map<Key, Object> further = new EnumMap<>(Map.of(Key.TASK, "eval", Key.EXPRESSION, expression));
    if (!loads.isEmpty()) {
      further.put(Key.LOAD, String.join("\n", loads));
    }
    Case job = job(further, console);
    Path file = save;
    if (file != null) {
      if (Files.isDirectory(file)) {
        throw new IllegalArgumentException("--save needs a file, and " + file + " is a folder");
      }
      SafeFiles.prepareFolder(requireNonNull(file.toAbsolutePath().getParent()));
    }
    List<H2Matrix> value = new ArrayList<>();
    int status =
        execute(
            job,
            (same, session) -> {
              EvalTask.Evaluated evaluated =
                  new EvalTask().evaluate(same, session, product.out != null);
              value.add(evaluated.matrix());
              return evaluated.outcome();
            },
            product,
            console);
    if (file != null) {
      value.get(0).save(file);
      console.tell("saved " + file);
    }
    return status;
  }
}
