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
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** The flags that bin/h2bem gives, for the launchers that do without bash. */
public final class JvmFlags {
  private static final Pattern SIZE =
      Pattern.compile("(-Xm[xs]|-XX:(?:Max|Initial)HeapSize=)(\\d{1,15})([kKmMgGtT]?)");
  private static final Pattern PERCENTAGE = Pattern.compile("-XX:MaxRAMPercentage=(\\d{1,3}).*");

  private JvmFlags() {}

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

  /**
   * The flags for a heap of H2BEM_HEAP_MB, of the user's own flags, or of what fits. For a short
   * job it starts small.
   */
  public static List<String> heap(boolean shortJob, List<String> own) {
    String given = System.getenv().getOrDefault("H2BEM_HEAP_MB", "");
    if (!given.isEmpty() && (!given.matches("[1-9]\\d{1,8}") || Long.parseLong(given) < 64)) {
      throw new IllegalArgumentException(
          "H2BEM_HEAP_MB must be a number of megabytes from 64 up, such as 8000; got '"
              + given
              + "'");
    }
    long heap = Jvm.heapIn(memoryMb());
    long first = Long.MAX_VALUE;
    // The last one wins, in the order in which Java takes them.
    for (String flag :
        Stream.of(
                flags("JAVA_TOOL_OPTIONS"),
                flags("JDK_JAVA_OPTIONS"),
                given.isEmpty() ? List.<String>of() : List.of("-Xmx" + given + "m"),
                own,
                flags("H2BEM_JAVA_OPTS"),
                flags("_JAVA_OPTIONS"))
            .flatMap(List::stream)
            .toList()) {
      Matcher size = SIZE.matcher(flag);
      Matcher percentage = PERCENTAGE.matcher(flag);
      if (size.matches()) {
        int unit =
            size.group(3).isEmpty()
                ? 0
                : 1 + "kmgt".indexOf(size.group(3).toLowerCase(Locale.ROOT));
        long mb = (long) Math.scalb(Double.parseDouble(size.group(2)), 10 * unit - 20);
        boolean largest = size.group(1).matches("-Xmx|.*Max.*");
        heap = largest ? mb : heap;
        first = largest ? first : mb;
      } else if (percentage.matches()) {
        heap = memoryMb() * Long.parseLong(percentage.group(1)) / 100;
      }
    }
    long young = Math.min(Math.min(heap / 10, first / 2), 1200);
    return List.of(
        "-Xmx" + heap + "m",
        "-Xms" + Math.min(heap * 6 / 10, shortJob ? 3000 : heap) + "m",
        "-XX:MaxNewSize=" + young + "m",
        "-XX:NewSize=" + Math.min(young, shortJob ? 100 : young) + "m");
  }

  /** Those of jvm.options, and huge pages where the system offers them. */
  public static List<String> tuned() throws IOException {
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
  public static List<String> shortJob(Path directives) {
    return List.of(
        "-XX:+UnlockDiagnosticVMOptions",
        "-XX:CICompilerCount=3",
        "-XX:CompilerDirectivesFile=" + directives,
        "-XX:YoungGenerationSizeSupplement=0",
        "-D" + Jvm.SHORT_JOB + "=true");
  }

  /** Those of H2BEM_JAVA_OPTS. Another collector replaces the parallel one. */
  public static List<String> ofUser() {
    boolean collector =
        Stream.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "H2BEM_JAVA_OPTS", "_JAVA_OPTIONS")
            .flatMap(name -> flags(name).stream())
            .anyMatch(flag -> flag.matches("-XX:\\+Use(Serial|G1|Z|Shenandoah)GC"));
    return Stream.concat(
            collector ? Stream.of("-XX:-UseParallelGC") : Stream.empty(),
            flags("H2BEM_JAVA_OPTS").stream())
        .toList();
  }

  private static List<String> flags(String variable) {
    return Arrays.stream(System.getenv().getOrDefault(variable, "").split("\\s+", -1))
        .filter(flag -> !flag.isEmpty())
        .toList();
  }
}
