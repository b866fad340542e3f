package org.h2bem.experiments.internal.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.h2bem.experiments.internal.io.Console;
import org.h2bem.experiments.internal.report.Variables;
import org.h2bem.experiments.internal.study.Case;
import org.h2bem.experiments.internal.study.Key;
import org.h2bem.experiments.internal.study.Layout;
import org.h2bem.experiments.internal.study.MemoryEstimate;
import org.h2bem.experiments.internal.study.ResultStore;
import org.h2bem.experiments.internal.study.Slurm;
import org.h2bem.experiments.internal.study.Study;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Runs an experiment file, here or through Slurm. */
@Command(
    name = "run",
    description =
        "Run the cases of an experiment file that are still missing, and write the report.",
    footer = {
      "%nExamples:",
      "  h2bem run study.toml --dry-run",
      "  h2bem run study.toml --out results/study",
      "  h2bem run study.toml --slurm --slurm-option=--time=2:00:00"
    })
final class RunCommand extends BaseCommand {
  @Parameters(paramLabel = "FILE", description = "The experiment file, in TOML.")
  private Path file = Path.of("");

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Folder for the results (default: results/NAME).")
  private @Nullable Path folder;

  @Option(
      names = "--dry-run",
      description = "List the cases and their estimated memory; run nothing.")
  private boolean dryRun;

  @Option(names = "--slurm", description = "Submit the missing cases as Slurm job arrays.")
  private boolean slurm;

  @Option(
      names = "--slurm-option",
      paramLabel = "OPTION",
      description = "One argument for sbatch; may be repeated.")
  private List<String> slurmOptions = new ArrayList<>();

  @Option(names = "--ignore-estimate", description = RunOptions.IGNORE_ESTIMATE)
  private boolean ignoreEstimate;

  @Override
  int run(Console console) throws IOException, InterruptedException {
    if (!slurm && !slurmOptions.isEmpty()) {
      throw new IllegalArgumentException("--slurm-option needs --slurm");
    }
    List<Case> cases = Study.read(file, console);
    Path out =
        folder != null ? folder : Path.of("results", cases.get(0).settings().text(Key.STUDY));
    Layout layout =
        Study.layout(file, Variables.check(cases.stream().map(Case::settings).toList()));
    if (!dryRun) {
      new ResultStore(out).save(cases.get(0).settings().text(Key.STUDY), layout);
    }
    if (!dryRun && !slurm) {
      return runAndReport(cases, out, ignoreEstimate, console);
    }
    ResultStore store = new ResultStore(out);
    List<Case> missing = new ArrayList<>();
    for (Case job : cases) {
      boolean done = store.finished(job).isPresent();
      if (!done) {
        missing.add(job);
      }
      if (dryRun) {
        printLine(
            "%-7s  n = %-8d %7d MB  %s",
            done ? "done" : "missing",
            job.size(),
            MemoryEstimate.megabytes(job),
            job.settings().describe());
      }
    }
    printLine("%d cases, %d missing", cases.size(), missing.size());
    if (!dryRun) {
      store.prepare();
      Slurm.submit(missing, Study.folderOf(file), out, slurmOptions, ignoreEstimate)
          .forEach(out()::println);
      console.tell("when the jobs have ended, gather them with: h2bem report " + out);
    }
    return 0;
  }
}
