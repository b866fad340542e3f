package org.h2bem.experiments.internal.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Stack;
import org.h2bem.experiments.internal.io.Console;
import org.h2bem.experiments.internal.report.Report;
import org.h2bem.experiments.internal.study.Layout;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.IParameterConsumer;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Rebuilds tables and charts from stored results. */
@Command(
    name = "report",
    description =
        "Write report.html, tables and charts from the results in one or more folders; with --x or --y, one chart.",
    footer = {
      "%nExamples:",
      "  h2bem report results/paper",
      "  h2bem report results/eta --x eta --y product_seconds --series leaf_size",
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

  @Option(
      names = "--x",
      paramLabel = "KEY",
      description = "A setting, a parameter or a figure (default: what was swept).")
  private String x = "";

  @Option(
      names = "--y",
      paramLabel = "KEY",
      description = "A figure (default: seconds); may be repeated.")
  private List<String> y = new ArrayList<>();

  @Option(
      names = "--series",
      paramLabel = "KEY",
      description = "A curve for each value; may be repeated.")
  private List<String> series = new ArrayList<>();

  @Option(names = "--panels", paramLabel = "KEY", description = "A panel for each value.")
  private String panels = "";

  @Option(
      names = "--where",
      paramLabel = "KEY=VALUE",
      description = "Only these cases; may be repeated.")
  private List<String> where = new ArrayList<>();

  @Option(names = "--per-unknown", description = "Divide y by n.")
  private boolean perUnknown;

  @Option(
      names = "--log",
      arity = "0..1",
      paramLabel = "AXES",
      parameterConsumer = Axes.class,
      description = "The logarithmic axes: x, y, none, or both unless one is named.")
  private String log = "";

  @Option(names = "--title", paramLabel = "TEXT", description = "The chart's title.")
  private String title = "";

  /** Takes the word after --log only if it names axes, so that a folder may follow. */
  static final class Axes implements IParameterConsumer {
    @Override
    public void consumeParameters(Stack<String> words, ArgSpec option, CommandSpec command) {
      option.setValue(
          !words.isEmpty() && Layout.Chart.LOGS.contains(words.peek()) ? words.pop() : "xy");
    }
  }

  @Override
  int run(Console console) throws IOException {
    List<String> damaged = new ArrayList<>();
    List<Path> distinct = folders.stream().distinct().toList();
    Path out = target == null ? folders.get(0) : target;
    Layout.Chart chart = new Layout.Chart(x, y, series, panels, where, perUnknown, log, title);
    boolean one =
        chart.keys().findAny().isPresent() || perUnknown || !log.isEmpty() || !title.isEmpty();
    out()
        .println(
            one
                ? Report.write(chart, distinct, out, damaged::add)
                : Report.write(distinct, out, damaged::add));
    damaged.forEach(notice -> console.tell("h2bem: " + notice));
    return damaged.isEmpty() ? 0 : Cli.FAILED;
  }
}
