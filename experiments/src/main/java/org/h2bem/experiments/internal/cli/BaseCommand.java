package org.h2bem.experiments.internal.cli;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.h2bem.experiments.internal.io.Console;
import org.h2bem.experiments.internal.report.Entry;
import org.h2bem.experiments.internal.report.Report;
import org.h2bem.experiments.internal.report.TableFormats;
import org.h2bem.experiments.internal.report.Tables;
import org.h2bem.experiments.internal.study.Case;
import org.h2bem.experiments.internal.study.Result;
import org.h2bem.experiments.internal.study.ResultStore;
import org.h2bem.experiments.internal.study.Runner;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** Gives a command its two streams. */
abstract class BaseCommand implements Callable<Integer> {
  @Spec private @Nullable CommandSpec spec;

  /** Does the work and returns the exit status. */
  abstract int run(Console console) throws IOException, InterruptedException;

  @Override
  public final Integer call() throws IOException, InterruptedException {
    try (Console console = new Console(spec().commandLine().getErr())) {
      return run(console);
    }
  }

  final CommandSpec spec() {
    return requireNonNull(spec);
  }

  /** For results. */
  final PrintWriter out() {
    return spec().commandLine().getOut();
  }

  @SuppressWarnings("AnnotateFormatMethod") // the annotation would be one more dependency
  final void printLine(String format, Object... values) {
    out().println(String.format(Locale.ROOT, format, values).stripTrailing());
  }

  /** Runs the cases that the folder lacks, prints their tables and writes the report. */
  final int runAndReport(List<Case> cases, Path folder, boolean ignoreEstimate, Console console)
      throws IOException {
    List<Result> results = new Runner(new ResultStore(folder), console, ignoreEstimate).run(cases);
    Tables.of(
            results.stream().map(result -> new Entry("", result)).toList(),
            new ResultStore(folder).layouts(notice -> {}))
        .forEach(table -> out().println(TableFormats.text(table)));
    console.tell("report: " + Report.write(List.of(folder), folder, console::tell));
    long failed = results.stream().filter(result -> !result.succeeded()).count();
    if (failed > 0) {
      console.tell(
          "h2bem: "
              + failed
              + " of "
              + results.size()
              + " cases failed; the others are in "
              + folder);
    }
    return failed > 0 ? Cli.FAILED : 0;
  }
}
