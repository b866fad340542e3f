package org.h2bem.experiments;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.awt.Color;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.h2bem.experiments.internal.study.Result;
import org.h2bem.experiments.internal.study.ResultStore;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StudyTest {
  private static final String LABEL = "=1+1 <b>&_%$(x)";
  private static final List<String> VECTORS =
      List.of(
          "--add-modules",
          "jdk.incubator.vector",
          "-XX:+UnlockDiagnosticVMOptions",
          "-XX:CompilerDirectivesFile="
              + Run.EXAMPLES.resolveSibling("src/dist/bin/short-job.json"),
          "-XX:ProfileMaturityPercentage=1",
          "-XX:CompileCommand=CompileThresholdScaling,org.h2bem.core.internal.simd.*::*,0.02");

  @TempDir private Path folder;

  private Path study(String text) throws IOException {
    return Files.writeString(folder.resolve("study.toml"), text);
  }

  private Run run(String text) throws IOException {
    return Run.of("run", study(text), "--out", folder.resolve("out"));
  }

  private static List<Result> results(Path out) throws IOException {
    return new ResultStore(out).all(notice -> assertEquals("", notice));
  }

  /** All that must not depend on when, or in how many pieces, a study ran. */
  private static List<String> fingerprints(Path out) throws IOException {
    return results(out).stream()
        .map(
            r ->
                r.id()
                    + " "
                    + r.figure("memory_mb")
                    + " "
                    + r.figure("rel_error")
                    + r.measured().get("mean_ranks"))
        .toList();
  }

  @Test
  void theCrossProductSkipsParametersThatAKernelDoesNotUse() throws IOException {
    String text =
        "Mesh = ['sphere:8', 'CUBE:12']\nkernel = ['laplace', 'yukawa']\nrepeats = 2\nleaf-size = 8\n[params]\nkappa = [1, 2.5, 4]\n";
    String listing = Run.of("run", study(text), "--dry-run").succeeded().out();
    assertTrue(listing.contains("8 cases, 8 missing"), listing);
    Files.write(
        folder.resolve("study.toml"), text.replace("\n", "\r\n").getBytes(StandardCharsets.UTF_16));
    assertEquals(
        listing, Run.of("run", folder.resolve("study.toml"), "--dry-run").succeeded().out());
  }

  @Test
  void theShippedStudiesAreValid() throws IOException {
    try (Stream<Path> files = Files.list(Run.EXAMPLES)) {
      List<Path> studies = files.filter(file -> file.toString().endsWith(".toml")).toList();
      assertEquals(9, studies.size());
      studies.forEach(file -> Run.of("run", file, "--dry-run").succeeded());
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "epsilon = 1e-4|line 2: epsilon: unknown key",
        "eps = [1e-4, 2]|line 2: eps: a tolerance must",
        "eps = \"small\"|line 2: eps: expected a number",
        "eps = 0,001|line 2: not valid TOML",
        "leaf_size = 2.5|line 2: leaf_size: expected a whole number",
        "layer = []|line 2: layer: the list is empty",
        "kernel = \"2r\"|line 2: kernel: formula, character 2",
        "params = { kappa = 1 }|line 2: kappa: no kernel here",
        "name = \"../up\"|line 2: name:",
        "repeats = 100000|line 2: repeats:",
        "eta = [[[[[[[[[[[[[[[[[[[[[[[[|line 2: brackets are nested"
      })
  void aFaultNamesItsLineBeforeAnyWork(String line, String expected) throws IOException {
    run("mesh = 'sphere:8'\n" + line + "\n").refused(expected);
    assertFalse(Files.exists(folder.resolve("out")));
  }

  @Test
  void anUnreadableFileIsBadInput() throws IOException {
    byte[] latin = "mesh = 'sphere:8'\nlabel = 'Börm'\n".getBytes(StandardCharsets.ISO_8859_1);
    Path latinFile = Files.write(folder.resolve("latin.toml"), latin);
    assertBadInput("line 2: the text is not UTF-8", Run.of("run", latinFile));
    assertBadInput("none.toml: no such file", Run.of("run", folder.resolve("none.toml")));
    assertBadInput("No.java: no such file", Run.of("kernel", "check", folder.resolve("No.java")));
  }

  private static void assertBadInput(String cause, Run run) {
    run.refused(cause);
    assertEquals(2, run.status());
  }

  @Test
  void onlyMissingOrChangedCasesAreComputed() throws IOException {
    String text = "mesh = ['sphere:32', 'part.obj']\n";
    Files.writeString(folder.resolve("part.obj"), "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
    assertEquals(2, computed(run(text)));
    assertEquals(0, computed(run(text)));
    Files.writeString(folder.resolve("part.obj"), "v 0 0 0\nv 2 0 0\nv 0 1 0\nf 1 2 3\n");
    assertEquals(1, computed(run(text)));
    assertEquals(2, computed(run(text + "eta = 1\n")));
  }

  private static long computed(Run run) {
    return run.succeeded().err().lines().filter(line -> line.contains("multiplying")).count();
  }

  @Test
  void aFailedCaseIsRecordedAndTheOthersGoOn() throws IOException {
    Run run = run("mesh = ['sphere:32', 'sphere:33554432']\nkernel = ['1/r^3', 'laplace']\n");
    assertEquals(1, run.status());
    assertTrue(
        run.out().contains("too fast to integrate") && run.out().contains("needs about"),
        run.out());
    assertEquals(1, results(folder.resolve("out")).stream().filter(Result::succeeded).count());
    assertEquals(
        3,
        Files.readAllLines(folder.resolve("out/study.csv")).stream()
            .filter(row -> row.contains(",,,,,,,,failed"))
            .count());
  }

  @Test
  void aLabelStaysTextInEveryFormatAndLocale() throws IOException {
    Locale before = Locale.getDefault();
    run("mesh = ['sphere:128', 'sphere:288', 'sphere:512']\nlabel = '" + LABEL + "'\n").succeeded();
    try {
      Locale.setDefault(Locale.GERMANY);
      Run.of("report", folder.resolve("out"), "--out", folder.resolve("german")).succeeded();
    } finally {
      Locale.setDefault(before);
    }
    for (String name :
        List.of(
            "study.csv",
            "study.md",
            "study.tex",
            "runtime.svg",
            "block-errors.svg",
            "report.html")) {
      assertEquals(
          -1,
          Files.mismatch(
              folder.resolve("out").resolve(name), folder.resolve("german").resolve(name)),
          name);
    }
    assertTrue(
        Files.readString(folder.resolve("out/report.html")).contains("=1+1 &lt;b&gt;&amp;_%$(x)"));
    assertTrue(Files.readString(folder.resolve("out/study.csv")).contains(",'" + LABEL + ","));
    assertTrue(
        Files.readString(folder.resolve("out/report.tables.tex"))
            .contains("=1+1 \\textless{}b\\textgreater{}\\&\\_\\%\\$(x)"));
    BufferedImage picture = ImageIO.read(folder.resolve("out/blocks.png").toFile());
    assertNotEquals(
        Color.WHITE.getRGB(), picture.getRGB(picture.getWidth() / 2, picture.getHeight() / 3));
  }

  @Test
  void aResultOfFormatOneIsRead() throws IOException {
    Files.createDirectories(folder.resolve("cases"));
    try (InputStream stored = StudyTest.class.getResourceAsStream("/format-1.json")) {
      Files.copy(stored, folder.resolve("cases/a.json"));
    }
    assertEquals(128, results(folder).get(0).n());
    Files.writeString(folder.resolve("cases/b.json"), "{\"format\": 1, \"id\": ");
    Run report = Run.of("report", folder);
    assertTrue(
        report.status() == 1
            && report.err().contains("b.json is damaged")
            && Files.exists(folder.resolve("blocks.png")));
    Files.writeString(folder.resolve("cases/b.json"), "{\"format\": 2}");
    Run.of("report", folder).refused("newer h2bem");
  }

  @Test
  @Tag("long")
  void aKilledRunResumesAndTwoProcessesShareAFolder() throws IOException, InterruptedException {
    Path file = study("mesh = ['sphere:512', 'sphere:648', 'sphere:800']\neps = [1e-3, 1e-5]\n");
    Run.of("run", file, "--out", folder.resolve("whole")).succeeded();
    Path out = folder.resolve("pieces");
    for (String moment : List.of("[2/6]", "multiplying")) {
      Process process = Run.process(VECTORS, "run", file, "--out", out).start();
      assertTrue(process.inputReader().lines().anyMatch(line -> line.contains(moment)));
      process.destroyForcibly().waitFor();
    }
    List<Result> survivors = results(out);
    assertFalse(survivors.isEmpty());
    Process other = Run.process(VECTORS, "run", file, "--out", out).start();
    long here = computed(Run.of("run", file, "--out", out));
    long there = other.inputReader().lines().filter(line -> line.contains("multiplying")).count();
    assertEquals(0, other.waitFor());
    assertEquals(6 - survivors.size(), here + there);
    assertEquals(fingerprints(folder.resolve("whole")), fingerprints(out));
  }

  @Test
  @Tag("long")
  void runningOutOfMemoryIsAFailedCase() throws IOException, InterruptedException {
    Path file =
        study(
            "mesh = ['sphere:18432', 'sphere:32']\nkernel = '1/r'\nleaf_size = 32\nthreads = 2\n");
    List<String> flags =
        Stream.concat(VECTORS.stream(), Stream.of("-Xmx64m", "-XX:+UseSerialGC")).toList();
    Process process = Run.process(flags, "run", file, "--out", folder.resolve("out")).start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertEquals(1, process.waitFor(), output);
    assertTrue(output.contains("failed: out of memory") && !output.contains("\tat "), output);
    assertEquals(1, results(folder.resolve("out")).stream().filter(Result::succeeded).count());
  }
}
