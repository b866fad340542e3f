package org.h2bem.experiments;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** bin/h2bem and the flags of the other launchers, beside the user's own. */
class LauncherTest {
  @TempDir private Path folder;

  @ParameterizedTest
  @CsvSource({
    "H2BEM_JAVA_OPTS, -Xmx1g, 1024",
    "H2BEM_JAVA_OPTS, -XX:MaxHeapSize=600M -Xms40m -XX:+UseSerialGC, 600",
    "_JAVA_OPTIONS, -Xmx786432k, 768"
  })
  void aHeapAmongJavasFlagsIsTaken(String variable, String flags, long megabytes)
      throws IOException, InterruptedException {
    String script =
        Path.of(System.getProperty("h2bem.root"), "experiments/src/dist/bin/h2bem").toString();
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    String classes = System.getProperty("java.class.path");
    for (List<String> launcher :
        List.of(List.of("bash", script), List.of(java, "-cp", classes, Launcher.class.getName()))) {
      ProcessBuilder builder =
          new ProcessBuilder(
                  Stream.concat(
                          launcher.stream(),
                          Stream.of("multiply", "--mesh", "sphere:2097152", "--json"))
                      .toList())
              .redirectError(folder.resolve("err").toFile());
      builder
          .environment()
          .putAll(
              Map.of(
                  variable,
                  flags,
                  "H2BEM_CLASSPATH",
                  classes,
                  "JAVA_HOME",
                  System.getProperty("java.home")));
      Process run = builder.start();
      assertEquals("", new String(run.getInputStream().readAllBytes(), StandardCharsets.UTF_8));
      assertEquals(2, run.waitFor());
      String refusal = Files.readString(folder.resolve("err"));
      assertEquals(
          megabytes,
          Long.parseLong(refusal.replaceAll("(?s).*the heap has (\\d+) MB.*", "$1")),
          0.05 * megabytes,
          refusal);
    }
  }
}
