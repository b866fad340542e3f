package org.h2bem.experiments.internal.io;

import static java.util.Objects.requireNonNull;

import com.sun.management.OperatingSystemMXBean;
import java.io.IOException;
import java.io.InputStream;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import javax.management.JMException;
import javax.management.ObjectName;
import org.h2bem.core.internal.dense.Priming;

/**
 * What the program knows of how bin/h2bem starts it: the rule for the heap, and the JIT compiler's
 * limits.
 */
public final class Jvm {
  /** Code, stacks and native libraries. */
  private static final int FIXED_MB = 300;

  /** The collector's tables grow with the heap. */
  private static final int HEAP_PERCENT = 91;

  /** The property that the launcher sets for a single command. */
  private static final String SHORT_JOB = "h2bem.shortJob";

  /** Up to this size, the optimising compiler costs more than it gains outside the inner loops. */
  private static final int SHORT_SIZE = 40_000;

  private Jvm() {}

  public static long heapIn(long memoryMb) {
    return Math.max(64, (memoryMb - FIXED_MB) * HEAP_PERCENT / 100);
  }

  public static long memoryFor(long heapMb) {
    return (heapMb * 100 + HEAP_PERCENT - 1) / HEAP_PERCENT + FIXED_MB;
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

  /** The heap of H2BEM_HEAP_MB, or what fits. For a short job it starts small. */
  public static List<String> heapFlags(boolean shortJob) {
    String given = System.getenv().getOrDefault("H2BEM_HEAP_MB", "");
    if (!given.isEmpty() && (!given.matches("[1-9]\\d{1,8}") || Long.parseLong(given) < 64)) {
      throw new IllegalArgumentException(
          "H2BEM_HEAP_MB must be a number of megabytes from 64 up, such as 8000; got '"
              + given
              + "'");
    }
    long heap = given.isEmpty() ? heapIn(memoryMb()) : Long.parseLong(given);
    long young = Math.min(heap / 10, 1200);
    return List.of(
        "-Xmx" + heap + "m",
        "-Xms" + Math.min(heap * 6 / 10, shortJob ? 3000 : heap) + "m",
        "-XX:MaxNewSize=" + young + "m",
        "-XX:NewSize=" + Math.min(young, shortJob ? 100 : young) + "m");
  }

  /** Those of jvm.options, and huge pages where the system offers them. */
  public static List<String> tunedFlags() throws IOException {
    try (InputStream options = requireNonNull(Jvm.class.getResourceAsStream("/jvm.options"))) {
      Path pages = Path.of("/sys/kernel/mm/transparent_hugepage/enabled");
      return Stream.concat(
              new String(options.readAllBytes(), StandardCharsets.UTF_8)
                  .lines()
                  .filter(line -> line.startsWith("-")),
              Files.isReadable(pages) && !Files.readString(pages).contains("[never]")
                  ? Stream.of("-XX:+UseTransparentHugePages")
                  : Stream.empty())
          .toList();
    }
  }

  /** Those that keep the optimising compiler to the inner loops. */
  public static List<String> shortJobFlags(Path directives) {
    return List.of(
        "-XX:+UnlockDiagnosticVMOptions",
        "-XX:CICompilerCount=3",
        "-XX:CompilerDirectivesFile=" + directives,
        "-XX:YoungGenerationSizeSupplement=0",
        "-D" + SHORT_JOB + "=true");
  }

  public static List<String> usersFlags() {
    return Arrays.stream(System.getenv().getOrDefault("H2BEM_JAVA_OPTS", "").split("\\s+", -1))
        .filter(flag -> !flag.isEmpty())
        .toList();
  }

  /**
   * Lifts the limits for short jobs if one has so many triangles, times the square of their real
   * unknowns.
   */
  public static void expect(long size) {
    if (size > SHORT_SIZE) {
      expectLongJob();
    }
  }

  /** For a short job, has the vector loops compiled while the arguments are read. */
  public static void primeShortJob() {
    if (Boolean.getBoolean(SHORT_JOB)) {
      Thread primer = new Thread(Priming::run, "priming");
      primer.setDaemon(true);
      // Whatever fails here fails in the job too, which reports it.
      primer.setUncaughtExceptionHandler((thread, fault) -> {});
      primer.start();
    }
  }

  /** Lifts the limits for short jobs. They would slow a long one down. */
  public static void expectLongJob() {
    if (System.clearProperty(SHORT_JOB) != null) {
      try {
        ManagementFactory.getPlatformMBeanServer()
            .invoke(
                new ObjectName("com.sun.management:type=DiagnosticCommand"),
                "compilerDirectivesClear",
                null,
                null);
      } catch (JMException e) {
        throw new IllegalStateException("cannot lift the JIT compiler's limits", e);
      }
    }
  }
}
