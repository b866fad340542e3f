package org.h2bem.experiments.internal.study;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.stream.Stream;
import org.h2bem.core.Compute;

/** Where a result was computed. */
public record Machine(String version, String jvm, String processor, String backend) {
  public static Machine of(Compute compute) {
    String jvm = System.getProperty("java.vm.name") + " " + Runtime.version();
    return new Machine(h2bemVersion(), jvm, processorName(), compute.backend());
  }

  public static String h2bemVersion() {
    return Objects.requireNonNullElse(
        Machine.class.getPackage().getImplementationVersion(), "development");
  }

  private static String processorName() {
    String architecture = System.getProperty("os.arch", "unknown");
    try (Stream<String> lines = Files.lines(Path.of("/proc/cpuinfo"))) {
      return lines
          .filter(line -> line.startsWith("model name"))
          .map(line -> line.replaceFirst(".*?:\\s*", ""))
          .findFirst()
          .orElse(architecture);
    } catch (IOException | UncheckedIOException notLinux) {
      return architecture;
    }
  }

  /** The line that says what a run really uses. */
  public static String describe(Compute compute) {
    return "back end: "
        + compute.backend()
        + "; threads: "
        + compute.threads()
        + "; JVM: "
        + of(compute).jvm;
  }
}
