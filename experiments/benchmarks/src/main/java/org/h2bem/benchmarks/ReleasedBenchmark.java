package org.h2bem.benchmarks;

import static java.util.Objects.requireNonNull;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** Whole commands in fresh processes, on all cores, beside those of the released version. */
public final class ReleasedBenchmark {
  private static final String YUKAWA = "exp(-kappa*r)/(4*pi*r) --param kappa=2";

  private ReleasedBenchmark() {}

  /** The released launcher, this one, a folder to work in, and the groups; none means both. */
  public static void main(String[] args) throws IOException {
    Locale.setDefault(Locale.ROOT);
    if (args.length == 3 || List.of(args).contains("commands")) {
      commands(args);
    }
    if (args.length == 3 || List.of(args).contains("assembly")) {
      // A warm-up knows Laplace's kernel alone, so both sides get a smaller case first.
      String spheres = "\"sphere:18432\", \"sphere:32768\"";
      assembly(args, spheres, "kernel = \"laplace\"", Trial.ROUNDS);
      assembly(args, spheres, "kernel = \"exp(-2*r)/(4*pi*r)\"", 1);
      assembly(args, "\"cube:442368\"", "layer = \"double\"", 1);
    }
  }

  private static void commands(String[] args) {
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
          () -> run(args[0], command, folder),
          "now",
          () -> run(args[1], command, folder));
    }
  }

  /** The last assembly of a study. The product does not matter here, so it is coarse. */
  private static void assembly(String[] args, String meshes, String operator, int rounds)
      throws IOException {
    Path study = Path.of(args[2], "assembly.toml");
    Files.writeString(
        study, "mesh = [" + meshes + "]\n" + operator + "\neps = 0.5\nassembly_eps = 1e-4\n");
    Trial.compare(
        "assembly on " + meshes + ", " + operator,
        rounds,
        "released",
        () -> lastAssembly(args[0], study),
        "now",
        () -> lastAssembly(args[1], study));
  }

  private static Trial lastAssembly(String launcher, Path study) {
    try {
      Path folder = requireNonNull(study.getParent());
      Path out = Files.createTempDirectory(folder, "assembly");
      run(launcher, "run " + study.getFileName() + " --out " + out.getFileName(), folder.toFile());
      List<Trial> cases = new ArrayList<>();
      try (DirectoryStream<Path> files = Files.newDirectoryStream(out.resolve("cases"), "*.json")) {
        for (Path file : files) {
          String json = Files.readString(file);
          cases.add(
              new Trial(figure(json, "assembly_seconds"), figure(json, "factor_memory_mb"), 0));
        }
      }
      return Collections.max(cases, Comparator.comparingDouble(Trial::megabytes));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The wall time. */
  private static Trial run(String launcher, String command, File folder) {
    ProcessBuilder builder =
        new ProcessBuilder(
                Stream.concat(Stream.of(launcher), Arrays.stream(command.split(" ", -1))).toList())
            .directory(folder)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .redirectError(ProcessBuilder.Redirect.DISCARD);
    builder.environment().keySet().removeIf(name -> name.startsWith("H2BEM_"));
    try {
      long start = System.nanoTime();
      if (builder.start().onExit().join().exitValue() != 0) {
        throw new IOException(launcher + " " + command + " failed");
      }
      return new Trial((System.nanoTime() - start) / 1e9, 0, 0);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static double figure(String json, String key) {
    return Double.parseDouble(json.replaceFirst("(?s).*\"" + key + "\":([^,]+),.*", "$1"));
  }
}
