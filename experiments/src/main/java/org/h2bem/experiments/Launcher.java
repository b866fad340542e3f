package org.h2bem.experiments;

import java.io.File;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.h2bem.experiments.internal.io.Faults;
import org.h2bem.experiments.internal.io.JvmFlags;

/**
 * The entry point of {@code java -jar}. It starts a second JVM with the flags that bin/h2bem gives.
 */
public final class Launcher {
  private Launcher() {}

  public static void main(String[] args) throws InterruptedException {
    try {
      List<String> own = ManagementFactory.getRuntimeMXBean().getInputArguments();

      List<String> command =
          new ArrayList<>(
              List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
      command.addAll(JvmFlags.heap(false, own));
      command.addAll(JvmFlags.tuned());
      command.addAll(own);
      command.addAll(JvmFlags.ofUser());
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
    } catch (IllegalArgumentException e) {
      fail(Faults.describe(e));
    }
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
