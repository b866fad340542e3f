package org.h2bem.experiments.internal.cli;

import java.io.IOException;
import java.nio.file.Path;
import org.h2bem.experiments.internal.io.Console;
import org.h2bem.experiments.internal.study.Slurm;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** What a Slurm script calls. */
@Command(name = "job", hidden = true, description = "Run one case of a submitted job array.")
final class JobCommand extends BaseCommand {
  @Parameters(index = "0")
  private Path batch = Path.of("");

  @Parameters(index = "1")
  private int index;

  @Override
  int run(Console console) throws IOException {
    return Slurm.runJob(batch, index, console).succeeded() ? 0 : Cli.FAILED;
  }
}
