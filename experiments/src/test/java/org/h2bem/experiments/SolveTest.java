package org.h2bem.experiments;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import java.awt.Color;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.h2bem.core.ComplexVector;
import org.h2bem.core.H2Matrix;
import org.h2bem.experiments.internal.input.NumberTable;
import org.h2bem.experiments.internal.io.Console;
import org.h2bem.experiments.internal.io.NumPy;
import org.h2bem.mesh.Meshes;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The commands solve and eval, and their tasks in studies. */
class SolveTest {
  @TempDir private Path folder;

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  @Test
  void aCapacitanceComesWithValuesAndFiles() throws IOException {
    JsonObject json =
        Run.of(
                "solve",
                "capacitance",
                "--mesh",
                "sphere:512",
                "--unit",
                "MM",
                "--at",
                file("p.csv", "0,0,2\n0.1,0,0\n"),
                "--out",
                folder,
                "--json")
            .succeeded()
            .json();
    double c = json.getAsJsonArray("capacitance").get(0).getAsJsonArray().get(0).getAsDouble();
    assertEquals(4 * Math.PI, c, 0.1);
    assertEquals(
        c * 8.854e-15,
        json.getAsJsonArray("capacitance_farads").get(0).getAsJsonArray().get(0).getAsDouble(),
        1e-17);
    assertEquals(c / (8 * Math.PI), json.getAsJsonArray("values").get(0).getAsDouble(), 1e-3);
    assertEquals(1, json.getAsJsonArray("values").get(1).getAsDouble(), 1e-4);
    assertEquals(512, Meshes.read(folder.resolve("solution.vtk")).triangleCount());
    assertEquals(513, Files.readAllLines(folder.resolve("solution.csv")).size());
    BufferedImage picture = ImageIO.read(folder.resolve("solution.png").toFile());
    assertNotEquals(
        Color.WHITE.getRGB(), picture.getRGB(picture.getWidth() / 2, picture.getHeight() / 2));
    // The density is data in its turn, as NumPy and as a spreadsheet's column.
    String column =
        Arrays.stream(NumPy.read(folder.resolve("solution.npy"), 1, "values").real())
            .mapToObj(v -> Double.toString(v).replace('.', ','))
            .collect(Collectors.joining("\r\n", "Wert\r\n", ""));
    assertEquals(total(folder.resolve("solution.npy")), total(file("data.CSV", column)));
  }

  private static double total(Path data) {
    return Run.of("solve", "dirichlet", "--mesh", "sphere:512", "--data", data, "--json")
        .succeeded()
        .json()
        .get("total")
        .getAsDouble();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1.5,2,-3\n0,0,4e-1\n",
        "\ufeffX;Y;Z\r\n1,5;2;-3\r\n;;\r\n0;0;4,0E-01;\r\n",
        "sep=,\n\"1,5\",2,-3\n\n0,0,\"0,4\"",
        "# points\nProbes\nx y z\n1,5 2 -3\n0  0 0,4\n",
        "name,z (mm),x (mm),y (mm)\nfirst point,-3,1.5,2\nsecond point,0.4,0,0\n",
        "x\ty\tz\r1.5\t2\t\u22123\r0\t0\t.4\r",
        "1.5, 2, -3\n0, 0, 0.4\n"
      })
  void pointsAreReadAsPeopleSaveThem(String text) throws IOException {
    assertArrayEquals(
        new double[][] {{1.5, 2, -3}, {0, 0, 0.4}}, NumberTable.points(file("p.csv", text)));
    assertArrayEquals(
        new double[][] {{1.5, 2, -3}, {0, 0, 0.4}},
        NumberTable.points(
            Files.write(
                folder.resolve("p.csv"),
                text.replace("\ufeff", "").getBytes(StandardCharsets.UTF_16))));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1,5,2,5,3,5|found 6",
        "1;2;3/4;5|line 2: expected 3",
        "1,000;2.5;3|thousands",
        "1,2,NaN|not a finite",
        "#REF!,2,3/1,2,3|not a finite",
        "x,y,z|no numbers"
      })
  void ambiguousPointsNameTheCause(String text, String expected) throws IOException {
    Run.of(
            "solve",
            "capacitance",
            "--mesh",
            "sphere:8",
            "--at",
            file("p.csv", text.replace('/', '\n').replace("4;5", "4;5;")))
        .refused(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "solve neumann --mesh sphere:32 --data 1|sum to zero",
        "solve dirichlet --mesh sphere:32|either data or exact",
        "solve dirichlet --mesh sphere:32 --data y1|character 1",
        "solve dirichlet --mesh sphere:32 --data log(x1)|NaN at x",
        "solve dirichlet --mesh sphere:32 --data none.csv|no such file",
        "solve capacitance --mesh sphere:32 --data 1|--data does not apply",
        "solve capacitance --mesh sphere:32 --unit furlong|not one of",
        "solve capacitance --mesh sphere:32 --kernel yukawa|has the kernel laplace",
        "solve scattering --mesh sphere:32 --direction 0,0|three numbers",
        "solve dirichlet --mesh sphere:32 --kernel stokes --data 1|3 components",
        "solve heat --mesh sphere:32|not one of",
        "solve capacitance|--mesh is missing",
        "multiply --mesh sphere:32 --kernel [[1,0],[0,1]]/r --layer double|single layer only",
        "multiply --mesh sphere:32 --kernel yukawa --param kappa=1+i|takes a real",
        "multiply --mesh sphere:32 --kernel acoustic --param k=5,1|decimal point",
        "eval G+1 --mesh sphere:32|multiply it by I",
        "eval inv(Q) --mesh sphere:32|character 5",
        "eval A --load A=none.h2|no such file",
        "eval A --load A=pom.xml|no file that h2bem has saved",
        "eval inv(0*M) --mesh sphere:32|singular"
      })
  void badInputIsOneLine(String command, String expected) {
    Run.of((Object[]) command.split(" ", -1)).refused(expected);
  }

  @Test
  void complexAndVectorResultsAreLists() throws IOException {
    JsonObject wave =
        Run.of(
                "solve",
                "scattering",
                "--mesh",
                "sphere:128",
                "--param",
                "k=1",
                "--at",
                file("p.csv", "0,0,2"),
                "--out",
                folder,
                "--json")
            .succeeded()
            .json();
    assertEquals(2, wave.getAsJsonArray("values").get(0).getAsJsonArray().size());
    assertTrue(
        Files.readAllLines(folder.resolve("far-field.csv")).size() == 361
            && Files.exists(folder.resolve("far-field.png"))
            && Files.exists(folder.resolve("field.png")));
    assertEquals(
        6 * Math.PI,
        Run.of(
                "solve",
                "dirichlet",
                "--mesh",
                "sphere:128",
                "--kernel",
                "stokes",
                "--data",
                "[1,0,0]",
                "--json")
            .succeeded()
            .json()
            .getAsJsonArray("total")
            .get(0)
            .getAsDouble(),
        0.7);
    Run.of(
            "multiply",
            "--mesh",
            "sphere:288",
            "--right-kernel",
            "acoustic",
            "--param",
            "k=2+0.1i",
            "--right-layer",
            "double",
            "--verify",
            "--export",
            folder)
        .succeeded();
    ComplexVector x = NumPy.read(folder.resolve("x.npy"), 288, "rows");
    ComplexVector y = NumPy.read(folder.resolve("y.npy"), 288, "rows");
    assertEquals(
        1,
        IntStream.range(0, 288).mapToDouble(k -> x.real()[k] * y.imag()[288 * k + 200]).sum()
            / NumPy.read(folder.resolve("z.npy"), 288, "rows").imag()[200],
        1e-3);
    assertEquals(288, NumPy.read(folder.resolve("order.npy"), 1, "indices").size());
  }

  @Test
  void aSavedValueMeetsFreshOperators() throws IOException {
    Path saved = folder.resolve("x.h2");
    Run.of("eval", "inv(G)", "--mesh", "sphere:512", "--save", saved).succeeded();
    assertEquals(
        0,
        Run.of("eval", "-I + G*X", "--mesh", "sphere:512", "--load", "X=" + saved, "--json")
            .succeeded()
            .json()
            .get("norm")
            .getAsDouble(),
        1e-4);
    // X is symmetric, so this is −X.
    assertEquals(
        H2Matrix.load(saved).norm(),
        Run.of("eval", "X' - 2*X", "--load", "X=" + saved, "--json")
            .succeeded()
            .json()
            .get("norm")
            .getAsDouble(),
        1e-3 * H2Matrix.load(saved).norm());
    assertTrue(
        Run.of("eval", "G*X", "--mesh", "sphere:288", "--load", "X=" + saved)
            .err()
            .contains("not made on this mesh"));
  }

  @Test
  @Tag("long")
  void aStudyOfSolvesResumesAndShowsItsOrder() throws IOException {
    Path study =
        file(
            "s.toml",
            "task = ['capacitance', 'neumann', 'eval']\nmesh = ['sphere:72', 'sphere:288', 'sphere:1152']\nexact = 'x1*x2'\nexpression = 'inv(M)*G'\n");
    String out = Run.of("run", study, "--out", folder).succeeded().out();
    Matcher limit = Pattern.compile("order ([\\d.]+) in h, extrapolated ([\\d.]+)").matcher(out);
    assertTrue(limit.find() && Files.exists(folder.resolve("convergence.png")), out);
    assertEquals(2, Double.parseDouble(limit.group(1)), 0.2);
    assertEquals(1, Double.parseDouble(limit.group(2)), 1e-3);
    assertTrue(
        Run.of("run", study, "--out", folder, "--dry-run").out().contains("9 cases, 0 missing"));
  }

  @Test
  void aLongPhaseShowsItsProgress() throws InterruptedException {
    StringWriter err = new StringWriter();
    try (Console console = new Console(new PrintWriter(err))) {
      console.update("assembling", 0);
      console.update("assembling", 0.25);
      for (int waits = 0; waits < 600 && err.toString().isEmpty(); waits++) {
        Thread.sleep(50);
      }
    }
    assertTrue(err.toString().matches("(?s)  assembling: 25%\\R.*"), err.toString());
  }
}
