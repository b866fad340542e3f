package org.h2bem.benchmarks;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;

/** The C driver for hmat-oss, with its operator assembled and waiting for products to time. */
final class Peer implements AutoCloseable {
  /** min diam ≤ 8·dist: as generous as h2bem's η = 4, which asks that of the larger diameter. */
  private static final String ETA = "8";

  private final Process process;
  private final BufferedReader answers;

  /** A leaf size and a way to split clusters. */
  record Setting(int leafSize, String clustering) {
    @Override
    public String toString() {
      return "leaf " + leafSize + ", " + clustering;
    }
  }

  /** One product. The operator's error is its distance from h2bem's on a random vector. */
  record Run(double seconds, double megabytes, double error, double operatorError) {}

  Peer(Path driver, Path operator, double tolerance, Setting setting) throws IOException {
    process =
        new ProcessBuilder(
                driver.toString(),
                operator.toString(),
                Double.toString(tolerance),
                Integer.toString(setting.leafSize),
                ETA,
                setting.clustering)
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    answers = process.inputReader(StandardCharsets.US_ASCII);
  }

  Run multiply() throws IOException {
    process.getOutputStream().write('\n');
    process.getOutputStream().flush();
    String answer = answers.readLine();
    if (answer == null) {
      throw new IOException("the driver ended without an answer");
    }
    double[] v = Arrays.stream(answer.split(" ", -1)).mapToDouble(Double::parseDouble).toArray();
    return new Run(v[0], v[1], v[2], v[3]);
  }

  @Override
  public void close() {
    process.destroy();
  }
}
