package org.h2bem.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordingFile;

/** Stack samples of a job, taken by the JDK's flight recorder. */
final class Profile {
  private static final int CLASSES_SHOWN = 10;

  /** For each sample, the classes of its frames from the innermost on. */
  private final List<List<String>> stacks;

  private Profile(List<List<String>> stacks) {
    this.stacks = stacks;
  }

  static Profile of(Runnable job) throws IOException {
    Path file = Files.createTempFile("h2bem", ".jfr");
    try (Recording recording = new Recording()) {
      recording.enable("jdk.ExecutionSample").withPeriod(Duration.ofMillis(5));
      recording.start();
      job.run();
      recording.stop();
      recording.dump(file);
      return new Profile(
          RecordingFile.readAllEvents(file).stream()
              .filter(sample -> sample.getStackTrace() != null)
              .map(
                  sample ->
                      sample.getStackTrace().getFrames().stream()
                          .map(frame -> frame.getMethod().getType().getName())
                          .toList())
              .toList());
    } finally {
      Files.delete(file);
    }
  }

  /** The largest shares, with each sample charged to its innermost class that is accepted. */
  String shares(Predicate<String> accepted) {
    Map<String, Long> counts =
        stacks.stream()
            .map(stack -> stack.stream().filter(accepted).findFirst().orElse("other"))
            .collect(Collectors.groupingBy(Profile::topLevelName, Collectors.counting()));
    return counts.entrySet().stream()
        .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
        .limit(CLASSES_SHOWN)
        .map(
            entry ->
                String.format(
                    Locale.ROOT,
                    "%s %.0f %%",
                    entry.getKey(),
                    100.0 * entry.getValue() / stacks.size()))
        .collect(Collectors.joining(", "));
  }

  private static String topLevelName(String className) {
    return className.replaceAll("\\$.*", "").replaceAll(".*\\.", "");
  }
}
