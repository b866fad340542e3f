package org.h2bem.benchmarks;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Whole commands in fresh processes, and warm work in studies, beside the released version. */
public final class ReleasedBenchmark {
  private static final String FORMULA = "exp(-r)*(1+r^2)/(4*pi*r)";

  /** Of a study's repeats, these first ones only warm up. */
  private static final int COLD = 2;

  private final String released;
  private final String current;
  private final Path folder;
  private final Path meshes;

  /** One layer of a kernel on a mesh. */
  private record Operator(String mesh, String kernel, String layer) {}

  private ReleasedBenchmark(String[] args) {
    released = args[0];
    current = args[1];
    folder = Path.of(args[2]);
    meshes = Path.of(current).resolveSibling("../shared/meshes").normalize();
  }

  /** The released launcher, this one, a folder to work in, and the groups; none means all. */
  public static void main(String[] args) {
    Locale.setDefault(Locale.ROOT);
    ReleasedBenchmark benchmark = new ReleasedBenchmark(args);
    Predicate<String> wanted = group -> args.length == 3 || List.of(args).contains(group);
    if (wanted.test("commands")) {
      Stream.of(
              "multiply --mesh sphere:512",
              "multiply --mesh sphere:8192",
              "solve scattering --mesh sphere:2048 --param k=5")
          .forEach(command -> benchmark.commands(command));
    }

    if (wanted.test("assembly")) {
      benchmark.operators().forEach(operator -> benchmark.assembly(operator, 1e-4));
      benchmark.compare(
          "general product G*G, sphere 32768",
          "mesh = 'sphere:32768'\nthreads = 1\n",
          "product_seconds",
          "rel_error");
    }
    if (wanted.test("flat")) {
      Stream.of(
              new Operator("sphere:18432", "laplace", "G"),
              new Operator("cube:12288", "laplace", "K"),
              new Operator("sphere:4608", "laplace", "G11"),
              new Operator("sphere:4608", "laplace", "W"))
          .forEach(operator -> benchmark.assembly(operator, 1e-4));
    }
    if (wanted.test("tight")) {
      benchmark.operators().forEach(operator -> benchmark.assembly(operator, 1e-8));
    }
  }

  private List<Operator> operators() {
    return Stream.of(
            new Operator("sphere:32768", "laplace", "G"),
            new Operator("cube:27648", "laplace", "K"),
            new Operator(
                meshes.resolve("plate_holes_solid_header_binary.stl").toString(), "laplace", "G"),
            new Operator(
                meshes.resolve("cube_graded_misoriented_v22.msh").toString(), "laplace", "G"),
            new Operator("sphere:2048", "stokes", "G"),
            new Operator("sphere:2048", "elasticity", "G"),
            new Operator("sphere:8192", FORMULA, "G"))
        .filter(operator -> operator.mesh.contains(":") || Files.exists(Path.of(operator.mesh)))
        .toList();
  }

  private void commands(String command) {
    Trial.compare(
        command,
        Trial.ROUNDS,
        "released",
        () -> run(released, command),
        "now",
        () -> run(current, command));
  }

  private static String study(Operator operator, double eps) {
    return String.format(
        "task = 'eval'%nmesh = '%s'%nkernel = '%s'%nexpression = '%s'%neps = %s%nthreads = 1%n",
        operator.mesh, operator.kernel, operator.layer, eps);
  }

  private void assembly(Operator operator, double eps) {
    compare(operator + " at " + eps, study(operator, eps), "seconds", "max_step_error");
  }

  private void compare(String title, String study, String seconds, String error) {
    Trial.compare(
        title,
        1,
        "released",
        () -> warm(released, study, seconds, error),
        "now",
        () -> warm(current, study, seconds, error));
  }

  /** The median of a case's warm repeats in one process. */
  private Trial warm(String launcher, String study, String seconds, String error) {
    try {
      Files.writeString(
          folder.resolve("warm.toml"), study + "repeats = " + (COLD + Trial.ROUNDS) + "\n");
      Path out = Files.createTempDirectory(folder, "warm");
      run(launcher, "run warm.toml --out " + out.getFileName());
      List<Trial> repeats = new ArrayList<>();
      try (DirectoryStream<Path> files = Files.newDirectoryStream(out.resolve("cases"), "*.json")) {
        for (Path file : files) {
          String json = Files.readString(file);
          // Older releases store each repeat as a case, and newer ones the median of all.
          if (json.contains("\"repeats\"") || figure(json, "repeat") > COLD) {
            repeats.add(
                new Trial(figure(json, seconds), figure(json, "memory_mb"), figure(json, error)));
          }
        }
      }
      return Trial.median(repeats);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The wall time. */
  private Trial run(String launcher, String command) {
    ProcessBuilder builder =
        new ProcessBuilder(
                Stream.concat(Stream.of(launcher), Arrays.stream(command.split(" ", -1))).toList())
            .directory(folder.toFile())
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

  /** The first number with this key. */
  private static double figure(String json, String key) {
    return Double.parseDouble(json.replaceFirst("(?s).*?\"" + key + "\":([^,}]+).*", "$1"));
  }
}
