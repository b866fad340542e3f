package org.h2bem.benchmarks;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** Whole commands in fresh processes, on all cores, beside those of the released version. */
public final class ReleasedBenchmark {
  private static final String YUKAWA = "exp(-kappa*r)/(4*pi*r) --param kappa=2";

  private ReleasedBenchmark() {}

  /** The released launcher, this one, and a folder to work in. */
  public static void main(String[] args) {
    Locale.setDefault(Locale.ROOT);
    File folder = new File(args[2]);
    for (String command :
        List.of(
            "multiply --mesh sphere:512",
            "multiply --mesh sphere:8192",
            "multiply --mesh sphere:8192 --verify",
            "kernel check " + YUKAWA)) {
      Trial.compare(
          command,
          command.contains("verify") ? 1 : Trial.ROUNDS,
          "released",
          () -> run(args[0], command, folder, false),
          "now",
          () -> run(args[1], command, folder, false));
    }
    // The released version warms up by itself. The product does not matter here, so it is coarse.
    for (String operator :
        List.of("sphere:32768", "sphere:32768 --kernel " + YUKAWA, "cube:442368 --layer double")) {
      String command = "multiply --json --eps 0.5 --assembly-eps 1e-4 --mesh " + operator;
      Trial.compare(
          "assembly on " + operator,
          1,
          "released",
          () -> run(args[0], command, folder, true),
          "now",
          () -> run(args[1], command + " --warm-up", folder, true));
    }
  }

  /** The wall time, or the assembly's own. */
  private static Trial run(String launcher, String command, File folder, boolean assembly) {
    ProcessBuilder builder =
        new ProcessBuilder(
                Stream.concat(Stream.of(launcher), Arrays.stream(command.split(" ", -1))).toList())
            .directory(folder)
            .redirectError(ProcessBuilder.Redirect.DISCARD);
    builder.environment().keySet().removeIf(name -> name.startsWith("H2BEM_"));
    try {
      long start = System.nanoTime();
      Process process = builder.start();
      String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
      if (process.onExit().join().exitValue() != 0) {
        throw new IOException(launcher + " " + command + " failed");
      }
      return assembly
          ? new Trial(figure(output, "assembly_seconds"), figure(output, "factor_memory_mb"), 0)
          : new Trial((System.nanoTime() - start) / 1e9, 0, 0);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static double figure(String json, String key) {
    return Double.parseDouble(json.strip().replaceFirst(".*\"" + key + "\":([^,]+),.*", "$1"));
  }
}
