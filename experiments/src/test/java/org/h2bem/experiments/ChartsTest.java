package org.h2bem.experiments;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Charts of any figure against any other, read back from their pgfplots files. */
class ChartsTest {
  private static final String SPECIAL = "50% of a_b & #1 {x} ~ ^ $ \\end";

  @TempDir static Path folder;
  private static Path out;

  @BeforeAll
  static void runStudy() throws IOException {
    out = folder.resolve("out");
    Files.writeString(
        folder.resolve("sweep.toml"),
        """
        label = '%1$s'
        points = 'square:400'
        kernel = 'exp(-a_1*r^2)'
        eta = [1, 4]
        leaf_size = [8, 16]
        repeats = 1
        columns = ['eta', 'leaf_size', 'a_1', 'max_rank', 'couplings_mb']
        [params]
        a_1 = [1, 3]
        [[chart]]
        x = 'a_1'
        y = ['nearfield_mb', 'couplings_mb']
        where = { leaf_size = 16 }
        title = '%1$s'
        """
            .formatted(SPECIAL));
    Run.of("run", folder.resolve("sweep.toml").toString(), "--out", out.toString()).succeeded();
  }

  /** The points of each curve. */
  private static List<List<double[]>> curves(String chart) throws IOException {
    return Arrays.stream(Files.readString(out.resolve(chart + ".tex")).split("\\\\addplot"))
        .skip(1)
        .map(
            curve ->
                Pattern.compile("(?m)^  \\((\\S+), (\\S+)\\)")
                    .matcher(curve)
                    .results()
                    .map(
                        point ->
                            new double[] {
                              Double.parseDouble(point.group(1)), Double.parseDouble(point.group(2))
                            })
                    .toList())
        .toList();
  }

  @Test
  void theUsualChartsGoAgainstWhatWasSwept() throws IOException {
    for (String chart : List.of("runtime", "memory-eta", "runtime-leaf_size")) {
      assertEquals(List.of(2, 2, 2, 2), curves(chart).stream().map(List::size).toList(), chart);
      assertFalse(
          Files.readString(out.resolve(chart + ".tex")).contains("square:"),
          "a fixed setting is in the legend");
    }
    assertEquals(4, curves("nearfield_mb-couplings_mb-a_1").size());
    assertTrue(
        Files.readString(out.resolve("sweep.md"))
            .contains(
                "eta | leaf size | parameter a\\_1 | largest rank | coupling matrices/MB |\n"));
  }

  @Test
  void anAskedChartHoldsTheTablesFigures() throws IOException {
    Run.of(
            "report",
            "--log",
            out.toString(),
            "--x",
            "eta",
            "--y",
            "memory_mb",
            "--series",
            "leaf-size",
            "--where",
            "a_1=3.0",
            "--per-unknown")
        .succeeded();
    List<String> rows = Files.readAllLines(out.resolve("sweep.csv"));
    int column = List.of(rows.get(0).split(",")).indexOf("memory_mb");
    double stored =
        Double.parseDouble(
            rows.stream()
                .filter(row -> row.startsWith("4,16,3,"))
                .findFirst()
                .orElseThrow()
                .split(",")[column]);
    assertEquals(stored * 1024 / 400, curves("memory_mb-eta").get(1).get(1)[1], 1e-6);
    assertTrue(
        Files.readString(out.resolve("memory_mb-eta.tex"))
            .contains("ymode=log, ylabel={storage per unknown / KB}"));
    String pdf = Files.readString(out.resolve("memory_mb-eta.pdf"), StandardCharsets.ISO_8859_1);
    assertTrue(pdf.startsWith("%PDF") && !pdf.contains("/Image"));
  }

  @Test
  void faultsNameWhatThereIs() throws IOException {
    Run.of("report", out.toString(), "--y", "speed")
        .refused("'speed' is no setting, parameter or figure here; there are a_1, ");
    Run.of("report", out.toString(), "--where", "eta=3")
        .refused("no case has eta=3; the values are 1, 4");
    Files.writeString(folder.resolve("bad.toml"), "mesh = 'sphere:8'\n[[chart]]\nx = 'kappa'\n");
    Run.of("run", folder.resolve("bad.toml").toString(), "--dry-run")
        .refused("chart: 'kappa' is no setting");
    Run.of("multiply", "--mesh", "sphere:8", "--method", "projection", "--control", "matrix")
        .refused("--control applies to");
    Run.of("multiply", "--points", "box:50", "--layer", "double")
        .refused("--layer does not apply to points");
    Run.of("multiply", "--points", "box:50").refused("--diagonal 0");
    Run.of("eval", "G*K", "--points", "box:50").refused("K needs a mesh");
    Run.of("eval", "G", "--points", "circle:50:4").refused("only a box");
  }

  @Test
  void latexCompilesTheChartsAndTables() throws IOException, InterruptedException {
    assumeTrue(
        Files.isExecutable(Path.of("/usr/bin/pdflatex")),
        "needs texlive-latex-base and texlive-pictures");
    Run.of("report", out.toString(), "--x", "kernel", "--y", "rel_error", "--panels", "label")
        .succeeded();
    try (Stream<Path> files = Files.list(out)) {
      Files.writeString(
          folder.resolve("all.tex"),
          files
              .filter(
                  file -> file.toString().endsWith(".tex") && !file.endsWith("report.tables.tex"))
              .map(file -> "\\input{out/" + file.getFileName() + "}\n\n")
              .collect(
                  Collectors.joining(
                      "",
                      "\\documentclass{article}\\usepackage{pgfplots}\\pgfplotsset{compat=1.16}\\begin{document}\n",
                      "\\end{document}\n")));
    }
    for (String document : List.of("all.tex", "out/report.tables.tex")) {
      Process latex =
          new ProcessBuilder("pdflatex", "-halt-on-error", "-interaction=nonstopmode", document)
              .directory(folder.toFile())
              .redirectErrorStream(true)
              .start();
      String log = new String(latex.getInputStream().readAllBytes(), StandardCharsets.ISO_8859_1);
      assertEquals(0, latex.waitFor(), log.substring(Math.max(0, log.length() - 1500)));
    }
  }

  @Test
  void singleOperationsAreTimedInRounds() throws IOException {
    Files.writeString(
        folder.resolve("alone.toml"),
        "task = ['assemble', 'factor', 'apply']\npoints = 'circle:300'\nkernel = 'exponential'\nrepeats = 2\n");
    Run.of(
            "run",
            folder.resolve("alone.toml").toString(),
            "--out",
            folder.resolve("alone").toString())
        .succeeded();
    try (Stream<Path> files = Files.list(folder.resolve("alone/cases"))) {
      List<Path> cases = files.toList();
      assertEquals(3, cases.size());
      for (Path file : cases) {
        assertTrue(Files.readString(file).contains("\"rounds\":2"));
      }
    }
  }

  @Test
  void baselinesReportTheirWorstBlockAndMatricesAreDrawn() {
    Path pictures = folder.resolve("pictures");
    assertTrue(
        Run.of(
                    "multiply",
                    "--points",
                    "square:500",
                    "--kernel",
                    "exp(-20*r)",
                    "--control",
                    "rank:2",
                    "--verify",
                    "--json",
                    "--out",
                    pictures.toString())
                .json()
                .get("max_block_error")
                .getAsDouble()
            > 1e-2);
    Run.of(
            "eval",
            "inv(G)*G",
            "--points",
            "square:100",
            "--kernel",
            "exp(-20*r)",
            "--out",
            pictures.toString())
        .succeeded();
    Stream.of("blocks-x.pdf", "block-errors.png", "blocks-2.svg", "blocks.png")
        .forEach(name -> assertTrue(Files.exists(pictures.resolve(name)), name));
  }

  @Test
  void pointsComeFromTablesOfAnyDimension() throws IOException {

    for (String table :
        List.of(
            "0 0\n3 4\n",
            "id;X;Y\r\n1;0,0;0\r\n\r\n2;3;4,0\r\n",
            "My points\nx1,x2,x3,x4,weight\n0,0,0,0,7\n0,0,3,4,9\n",
            "1.5\n6.5\n")) {
      Files.writeString(folder.resolve("points.csv"), table);

      assertEquals(
          5,
          Run.of(
                  "eval",
                  "G",
                  "--points",
                  folder.resolve("points.csv").toString(),
                  "--kernel",
                  "r",
                  "--json")
              .json()
              .get("norm")
              .getAsDouble(),
          1e-9,
          table);
    }
  }
}
