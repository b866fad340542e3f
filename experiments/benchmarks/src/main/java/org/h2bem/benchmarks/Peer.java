package org.h2bem.benchmarks;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;

/** The C driver for hmat-oss, with its operator assembled and waiting for commands to time. */
final class Peer implements AutoCloseable {
  /** min diam ≤ 8·dist: as generous as h2bem's η = 4, which asks that of the larger diameter. */
  private static final String ETA = "8";

  private final String name;
  private final Process process;
  private final BufferedReader answers;

  /** The setting is a leaf size and a way to split clusters, as in "64 median". */
  Peer(Path driver, Path operator, double tolerance, String setting, boolean symmetric)
      throws IOException {
    name = "hmat-oss, leaf " + setting + (symmetric ? ", symmetric" : "");
    String[] parts = setting.split(" ", -1);
    process =
        new ProcessBuilder(
                driver.toString(),
                operator.toString(),
                Double.toString(tolerance),
                parts[0],
                ETA,
                parts[1],
                symmetric ? "symmetric" : "full")
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    answers = process.inputReader(StandardCharsets.US_ASCII);
    Trial assembled = answer();
    System.err.printf(
        "    %s: %.0f MB, %.1e from h2bem's operator on a random vector%n",
        name, assembled.megabytes(), assembled.error());
  }

  String name() {
    return name;
  }

  /** The times of some commands added up, with the last one's storage and error. */
  Trial ask(String... commands) {
    Trial sum = new Trial(0, 0, 0);
    try {
      for (String command : commands) {
        process.getOutputStream().write((command + "\n").getBytes(StandardCharsets.US_ASCII));
        process.getOutputStream().flush();
        Trial answer = answer();
        sum = new Trial(sum.seconds() + answer.seconds(), answer.megabytes(), answer.error());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return sum;
  }

  /** The median of many runs. */
  Trial repeated(String command) {
    return Trial.median(Stream.generate(() -> ask(command)).limit(21).toList());
  }

  private Trial answer() throws IOException {
    String line = answers.readLine();
    if (line == null) {
      throw new IOException("the driver ended without an answer");
    }
    double[] v = Arrays.stream(line.split(" ", -1)).mapToDouble(Double::parseDouble).toArray();
    return new Trial(v[0], v[1], v[2]);
  }

  @Override
  public void close() {
    process.destroy();
  }
}
