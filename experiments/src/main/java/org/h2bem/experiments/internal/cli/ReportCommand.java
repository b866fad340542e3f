package org.h2bem.experiments.internal.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.h2bem.experiments.internal.io.Console;
import org.h2bem.experiments.internal.report.Report;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Rebuilds tables and charts from stored results. */
@Command(
    name = "report",
    description = "Write report.html, tables and charts from the results in one or more folders.",
    footer = {
      "%nExamples:",
      "  h2bem report results/paper",
      "  h2bem report results/laptop results/cluster --out results/both"
    })
final class ReportCommand extends BaseCommand {
  @Parameters(
      arity = "1..*",
      paramLabel = "DIR",
      description = "Folders that 'paper' or 'run' wrote.")
  private List<Path> folders = new ArrayList<>();

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Where to write (default: the first folder).")
  private @Nullable Path target;

  @Override
  int run(Console console) throws IOException {
    List<String> damaged = new ArrayList<>();
    out()
        .println(
            Report.write(
                folders.stream().distinct().toList(),
                target == null ? folders.get(0) : target,
                damaged::add));
    damaged.forEach(notice -> console.tell("h2bem: " + notice));
    return damaged.isEmpty() ? 0 : Cli.FAILED;
  }
}
