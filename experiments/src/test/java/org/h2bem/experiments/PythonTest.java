package org.h2bem.experiments;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.abort;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Runs the Python package's tests on this build's classes. */
class PythonTest {
  private static final Path PACKAGE =
      Path.of(System.getProperty("h2bem.root"), "experiments", "python");

  @Test
  @Tag("long")
  void thePackagePassesItsTests() throws IOException, InterruptedException {
    ProcessBuilder builder =
        new ProcessBuilder(python(), "-B", "-m", "unittest", "discover", "-s", "tests")
            .directory(PACKAGE.toFile())
            .redirectErrorStream(true);
    builder.environment().put("H2BEM_CLASSPATH", System.getProperty("java.class.path"));
    builder.environment().put("H2BEM_HEAP_MB", "2000");
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    Process tests = builder.start();
    String output = new String(tests.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertEquals(0, tests.waitFor(), output);
    assertTrue(output.matches("(?s).*Ran [1-9]\\d* tests.*"), output);
  }

  /** That of -Dh2bem.python, which must work, or else the first that has the packages. */
  private static String python() throws InterruptedException {
    String given = System.getProperty("h2bem.python");
    if (given != null) {
      return given;
    }
    for (String candidate : List.of("python3", "/usr/bin/python3")) {
      if (hasPackages(candidate)) {
        return candidate;
      }
    }
    String reason =
        "the Python tests are skipped, since no python3 here has JPype, NumPy and SciPy; -Dh2bem.python names another";
    System.err.println(reason);
    return abort(reason);
  }

  private static boolean hasPackages(String python) throws InterruptedException {
    try {
      return new ProcessBuilder(python, "-c", "import jpype, numpy, scipy").start().waitFor() == 0;
    } catch (IOException missing) {
      return false;
    }
  }
}
