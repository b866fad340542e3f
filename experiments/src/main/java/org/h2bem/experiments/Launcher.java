package org.h2bem.experiments;

import static java.util.Objects.requireNonNull;

import com.sun.management.OperatingSystemMXBean;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.h2bem.experiments.internal.io.Jvm;

/**
 * The entry point of {@code java -jar}. It starts a second JVM with the flags that bin/h2bem gives.
 */
public final class Launcher {
  private Launcher() {}

  public static void main(String[] args) throws InterruptedException {
    String given = System.getenv().getOrDefault("H2BEM_HEAP_MB", "");
    if (!given.isEmpty() && (!given.matches("[1-9]\\d{1,8}") || Long.parseLong(given) < 64)) {
      fail(
          "H2BEM_HEAP_MB must be a number of megabytes from 64 up, such as 8000; got '"
              + given
              + "'");
    }
    long heap = given.isEmpty() ? Jvm.heapIn(memoryMb()) : Long.parseLong(given);
    List<String> own = ManagementFactory.getRuntimeMXBean().getInputArguments();
    List<String> command =
        new ArrayList<>(
            List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
    if (own.stream().noneMatch(flag -> flag.startsWith("-Xmx"))) {
      command.addAll(
          List.of(
              "-Xmx" + heap + "m",
              "-Xms" + heap * 6 / 10 + "m",
              "-Xmn" + Math.min(heap / 10, 1200) + "m"));
    }
    try (InputStream options = requireNonNull(Launcher.class.getResourceAsStream("/jvm.options"))) {
      new String(options.readAllBytes(), StandardCharsets.UTF_8)
          .lines()
          .filter(line -> line.startsWith("-"))
          .forEach(command::add);
      command.addAll(own);
      command.addAll(
          Arrays.stream(System.getenv().getOrDefault("H2BEM_JAVA_OPTS", "").split("\\s+", -1))
              .filter(flag -> !flag.isEmpty())
              .toList());
      String more = System.getenv().getOrDefault("H2BEM_CLASSPATH", "");
      command.addAll(
          List.of(
              "-cp",
              System.getProperty("java.class.path")
                  + (more.isEmpty() ? "" : File.pathSeparator + more),
              Main.class.getName()));
      command.addAll(List.of(args));
      System.exit(run(command));
    } catch (IOException e) {
      fail("cannot start Java: " + e.getMessage());
    }
  }

  /** The least of Slurm's grant and what Java finds, which heeds control groups. */
  private static long memoryMb() {
    long cpus = variable("SLURM_CPUS_PER_TASK", variable("SLURM_CPUS_ON_NODE", 1));
    return LongStream.of(
            ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class).getTotalMemorySize()
                >> 20,
            variable("SLURM_MEM_PER_NODE", 0),
            variable("SLURM_MEM_PER_CPU", 0) * cpus)
        .filter(limit -> limit > 0)
        .min()
        .orElseThrow();
  }

  private static long variable(String name, long otherwise) {
    String value = System.getenv().getOrDefault(name, "");
    return value.matches("\\d{1,9}") ? Long.parseLong(value) : otherwise;
  }

  private static int run(List<String> command) throws IOException, InterruptedException {
    ProcessBuilder builder =
        new ProcessBuilder(command).inheritIO().redirectError(ProcessBuilder.Redirect.PIPE);
    Stream.of("OPENBLAS", "OMP", "MKL")
        .forEach(library -> builder.environment().put(library + "_NUM_THREADS", "1"));
    Process child = builder.start();
    Runtime.getRuntime().addShutdownHook(new Thread(child::destroy));
    // No flag turns off the JVM's first line about the incubator module.
    child
        .errorReader(StandardCharsets.UTF_8)
        .lines()
        .filter(line -> !line.startsWith("WARNING: Using incubator modules"))
        .forEach(System.err::println);
    return child.waitFor();
  }

  private static void fail(String cause) {
    System.err.println("h2bem: " + cause);
    System.exit(2);
  }
}
