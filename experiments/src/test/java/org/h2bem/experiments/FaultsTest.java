package org.h2bem.experiments;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.gson.JsonElement;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The inputs of ../shared/faults, each with its right value or its cause. */
class FaultsTest {
  static final Path FAULTS = Path.of(System.getProperty("h2bem.root"), "..", "shared", "faults");

  @TempDir private Path folder;

  /** A word with a slash is a file there, and a ~ is a space within a word. */
  static Run run(String command) {
    assumeTrue(Files.isDirectory(FAULTS), "the faulty inputs are not in ../shared/faults");
    return Run.of(
        Arrays.stream(command.split(" ", -1))
            .map(
                word ->
                    word.matches("(files|solves|curved|media|decks|cad|estimate|slow)/.*")
                        ? FAULTS.resolve(word)
                        : word.replace('~', ' '))
            .toArray());
  }

  static double[] numbers(JsonElement value) {
    return value.isJsonArray()
        ? value.getAsJsonArray().asList().stream()
            .map(FaultsTest::numbers)
            .flatMapToDouble(Arrays::stream)
            .toArray()
        : new double[] {value.getAsDouble()};
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "scattering --mesh solves/cone.msh --param k=1e-4|cross_section|10.73|0.05",
        "dirichlet --mesh solves/sliver.obj --data solves/sliver.csv --data-order file --at solves/in.csv|values|0.10 0.50|0.03",
        "dirichlet --mesh sphere:648 --exterior --kernel elasticity --param nu=0.4999 --data [x1,x2,x3] --at solves/out.csv|values|0.25 0 0 0 0 0.111|0.01",
        "neumann --mesh cube:432 --exterior --kernel (1+i)/r --exact 1/r|error|0.003|0.001",
        "dirichlet --mesh sphere:8 --exterior --at files/points.csv --data files/data-index.csv|values|1.48022|1e-4",
        "capacitance --mesh files/overlap.msh|capacitance|9.2331 -3.0236|1e-3",
        "capacitance --mesh files/cp1251.msh|capacitance|9.2331 -3.0236|1e-3"
      })
  void solvesGiveTheRightValue(String command, String key, String expected, double tolerance) {
    double[] wanted =
        Arrays.stream(expected.split(" ", -1)).mapToDouble(Double::parseDouble).toArray();
    assertArrayEquals(
        wanted,
        Arrays.copyOf(
            numbers(run("solve " + command + " --json").succeeded().json().get(key)),
            wanted.length),
        tolerance);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "solve dirichlet --mesh solves/sliver.obj --data solves/sliver.csv|--data-order file",
        "solve dirichlet --mesh solves/ballsheet.obj --exterior --kernel acoustic --param k=3.1577 --exact exp(i*k*r)/r|spurious resonance",
        "solve dirichlet --mesh sphere:128 --exterior --kernel helmholtz --param k=2 --data 1|acoustic gives one that radiates",
        "solve dirichlet --mesh sphere:128 --exterior --kernel exp(-r^2)/r --data 1|no fundamental solution",
        "solve neumann --mesh sphere:128 --exterior --kernel (1+r^2)/r --data 1|no fundamental solution",
        "eval inv(M/2+K) --mesh sphere:128|singular within its own error",
        "mesh info files/overlap.msh|belongs to the smallest",
        "mesh info files/mixed.msh|left out"
      })
  void doubtfulResultsComeWithAWord(String command, String expected) {
    Run run = run(command).succeeded();
    assertTrue(run.err().contains(expected), run.err());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "solve dirichlet --mesh sphere:128 --kernel 1/r-1/sqrt(r^2+4*(x3+2)*(y3+2)) --data 1",
        "solve dirichlet --mesh cube:108 --kernel exp(-3*r)/r --data 1",
        "solve dirichlet --mesh sphere:512 --kernel acoustic --param k=1+0.5i --data 1",
        "eval inv(M/2-K)*inv(G) --mesh cube:192"
      })
  void soundResultsComeWithout(String command) {
    Run run = Run.of((Object[]) command.split(" ", -1)).succeeded();
    assertFalse(run.err().matches("(?s).*(fundamental|standing|singular).*"), run.err());
  }

  @ParameterizedTest
  @CsvSource({
    "points-empty-first-cell.tsv, points.csv",
    "points-name-with-space.csv, points.csv",
    "points-pandas.tsv, points.csv",
    "points-percent-header.txt, points.csv",
    "points-savetxt-header.csv, points.csv"
  })
  void pointsEqualTheirCleanForm(String name, String clean) {
    assertArrayEquals(valuesAt(clean), valuesAt(name));
  }

  private static double[] valuesAt(String name) {
    return numbers(
        run("solve dirichlet --mesh sphere:32 --exterior --data 1 --json --at files/" + name)
            .succeeded()
            .json()
            .get("values"));
  }

  @Test
  void everyPointGetsAValue() {
    assertArrayEquals(new double[] {0.44836, 0.28309}, valuesAt("points.csv"), 1e-4);
    assertEquals(3, valuesAt("points-hash-id.csv").length);
    assertEquals(4, valuesAt("points-int16.npy").length);
    assertEquals(1, valuesAt("points-grid.csv")[22], 0.1);
  }

  @Test
  void dataIsReadAsItsProgramsWriteIt() {
    String solve = "solve dirichlet --mesh sphere:8 --exterior --json --data files/";
    assertEquals(
        2,
        numbers(
                run(solve + "data-savetxt-complex.csv --kernel acoustic")
                    .succeeded()
                    .json()
                    .get("total"))
            .length);
    assertTrue(
        run(solve + "data-trailing-comma.csv").succeeded().json().get("total").getAsDouble()
            > run(solve + "data-index.csv").succeeded().json().get("total").getAsDouble());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--data 1 --at files/points-3xN.npy|shape is (3, 4)",
        "--data 1 --at files/points-Nx4.npy|shape is (3, 4)",
        "--data 1 --at files/points-Nx2.npy|shape is (3, 2)",
        "--data 1 --at files/points-id-x-y.csv|no column for z",
        "--data files/data-thousands.csv|decimals or thousands"
      })
  void ambiguousFilesNameTheCause(String options, String expected) {
    run("solve dirichlet --mesh sphere:8 " + options).refused(expected);
  }

  @ParameterizedTest
  @CsvSource({
    "twobulk.bdf, 2.5",
    "repl.bdf, 3",
    "unsorted.bdf, 1.2247",
    "field-bit.vtk, 10",
    "field-hash.vtk, 10",
    "field-string.vtk, 10",
    "component-name.vtk, 10"
  })
  void meshesHaveTheirArea(String name, double area) {
    assertEquals(
        area,
        run("mesh info --json files/" + name).succeeded().json().get("area").getAsDouble(),
        1e-4);
  }

  @Test
  void aMatrixOfAnotherMeshIsRefused() {
    Path saved = folder.resolve("a.h2");
    Run.of("eval", "G", "--mesh", "sphere:128", "--save", saved).succeeded();
    for (String expression : List.of("A*G", "A+M")) {
      Run run = run("eval " + expression + " --mesh files/sphere128-mm.off --load A=" + saved);
      assertTrue(run.status() != 0 && run.err().contains("not made on this mesh"), run.err());
    }
  }
}
