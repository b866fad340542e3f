package org.h2bem.experiments;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.h2bem.experiments.internal.io.NumPy;
import org.h2bem.mesh.Mesh;
import org.h2bem.mesh.Meshes;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** solve --accuracy, and the problems whose meshes come from files. */
class RefinementsTest {
  @TempDir private Path folder;

  private static double first(JsonObject json, String key) {
    return FaultsTest.numbers(json.get(key))[0];
  }

  @Test
  void anAccuracyComesWithStepsAndFiles() throws IOException {
    JsonObject json =
        Run.of(
                "solve",
                "capacitance",
                "--mesh",
                "cube:12",
                "--accuracy",
                1e-3,
                "--json",
                "--out",
                folder)
            .succeeded()
            .json();
    assertEquals(
        2 * 0.66067815, first(json, "total_over_4pi"), 1.4 * first(json, "estimated_error"));
    assertTrue(
        first(json, "estimated_error") <= 1e-3
            && json.getAsJsonArray("steps").size() >= 3
            && Files.exists(folder.resolve("error.png")));
    assertEquals(json.get("n").getAsInt(), Meshes.read(folder.resolve("mesh.msh")).triangleCount());
  }

  @ParameterizedTest
  @CsvSource({"--max-n, 300, more than 300", "--eps, 1e-2, alone leave"})
  void aMissedAccuracyStillShowsItsBest(String option, String value, String cause) {
    Run run =
        Run.of("solve", "capacitance", "--mesh", "cube:12", "--accuracy", 1e-5, option, value);
    assertTrue(
        run.status() == 1
            && run.out().contains("NOT REACHED")
            && run.out().contains("4 pi times 1.3")
            && run.err().contains(cause),
        run.toString());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "capacitance --mesh solves/mim.obj",
        "capacitance --mesh solves/overplane.obj",
        "capacitance --mesh solves/gap.obj",
        "neumann --mesh solves/thin_disc.msh --exterior --data solves/thin_disc.csv"
      })
  void aNarrowGapGetsAWarning(String command) {
    Run run = FaultsTest.run("solve " + command).succeeded();
    assertTrue(
        run.err().contains("gap or thickness") && run.err().contains("error is not included"),
        run.err());
  }

  /** The ranges are what the true shapes suggest. */
  @ParameterizedTest
  @Tag("long")
  @CsvSource(
      delimiter = '|',
      value = {
        "capacitance --mesh solves/mim.obj|capacitance|1600|1700",
        "neumann --mesh solves/thin_disc.msh --exterior --data solves/thin_disc.csv --at solves/ax.csv|values|-0.3|-0.27"
      })
  void aNarrowGapConverges(String command, String key, double least, double most) {
    assumeTrue(
        !command.contains("thin_disc") || Boolean.getBoolean("h2bem.longest"),
        "it takes three minutes; -Dh2bem.longest runs it");
    double value =
        first(
            FaultsTest.run("solve " + command + " --accuracy 1e-2 --json").succeeded().json(), key);
    System.out.println(command + ": " + value);
    assertTrue(value > least && value < most, "got " + value);
  }

  /**
   * A capacitance grows with its conductors, so that of a polyhedron lies between those of the
   * spheres in and around it. With cosh β the centre's distance from the plane of symmetry over the
   * radius a, that is 4πa sinh β Σ 1/sinh((1 + step · n)β), where step is 1 over a grounded plane
   * and 2 beside a second sphere.
   */
  @ParameterizedTest
  @Tag("long")
  @CsvSource({"overplane, 1.5, 1", "gap, 1.005, 2"})
  void aPolyhedronLiesBetweenItsSpheres(String file, double height, int step) throws IOException {
    JsonObject json =
        FaultsTest.run("solve capacitance --mesh solves/" + file + ".obj --accuracy 1e-2 --json")
            .succeeded()
            .json();
    Mesh mesh = Meshes.read(FaultsTest.FAULTS.resolve("solves/" + file + ".obj"));
    double inner =
        IntStream.range(0, mesh.triangleCount())
            .filter(t -> mesh.part(t) == 0)
            .mapToDouble(
                t -> Math.abs(mesh.vertex(mesh.corner(t, 0)).sub(0, 0, height).dot(mesh.normal(t))))
            .min()
            .orElseThrow();
    DoubleUnaryOperator sphere =
        a -> {
          double beta = Math.log(height / a + Math.sqrt(height * height / a / a - 1));
          return 4
              * Math.PI
              * a
              * Math.sinh(beta)
              * IntStream.range(0, 500)
                  .mapToDouble(n -> 1 / Math.sinh((1 + step * n) * beta))
                  .sum();
        };
    double value = first(json, "capacitance");
    assertTrue(
        value > sphere.applyAsDouble(inner) && value < sphere.applyAsDouble(1),
        value + " against " + sphere.applyAsDouble(inner) + " and " + sphere.applyAsDouble(1));
  }

  @Test
  @Tag("long")
  void theBusCrossingMeetsItsReferenceRows() {
    double[] rows =
        FaultsTest.numbers(
            FaultsTest.run(
                    "solve capacitance --mesh solves/../../meshes/bus_4x4.off --accuracy 1e-3 --json")
                .succeeded()
                .json()
                .get("capacitance"));
    assertArrayEquals(
        new double[] {
          46.165, -15.667, -1.375, -0.899, -5.535, -4.575, -4.575, -5.535, -15.667, 53.316, -15.125,
          -1.375, -4.575, -3.698, -3.698, -4.575
        },
        Arrays.copyOf(rows, 16),
        0.046);
  }

  private Path gmsh(String script, String... options) throws IOException, InterruptedException {
    assumeTrue(Files.isExecutable(Path.of("/usr/bin/gmsh")), "gmsh is not installed");
    Path mesh = folder.resolve("part.msh");
    List<String> command =
        new ArrayList<>(
            List.of(
                "gmsh",
                Files.writeString(folder.resolve("part.geo"), script).toString(),
                "-o",
                mesh.toString()));
    command.addAll(List.of(options));
    assertEquals(
        0,
        new ProcessBuilder(command)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .start()
            .waitFor());
    return mesh;
  }

  /** Flat, these coarse meshes would be 2 % too small. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "Recombine Surface{1};",
        "Recombine Surface{1}; Mesh.SecondOrderIncomplete=1;",
        "Physical Volume(1)={1};"
      })
  @Tag("long")
  void elementsOfSecondOrderAreCurved(String more) throws IOException, InterruptedException {
    Path ball =
        gmsh(
            "SetFactory(\"OpenCASCADE\"); Sphere(1)={0,0,0,1}; Mesh.MeshSizeMax=0.5; "
                + more
                + "\n",
            more.contains("Volume") ? "-3" : "-2",
            "-order",
            "2");
    assertEquals(
        1,
        first(
            Run.of("solve", "capacitance", "--mesh", ball, "--accuracy", 2e-3, "--json")
                .succeeded()
                .json(),
            "total_over_4pi"),
        3e-3);
  }

  /** 2π(1 + ε) ab/(b − a), from the volume's elements and from the surfaces around it. */
  @ParameterizedTest
  @Tag("long")
  @ValueSource(strings = {"-3", "-2 -save_all"})
  void aHalfFilledCapacitorMatchesItsClosedForm(String options)
      throws IOException, InterruptedException {
    Path mesh =
        gmsh(Files.readString(Run.EXAMPLES.resolve("half-filled.geo")), options.split(" ", -1));
    assertEquals(
        -20 * Math.PI,
        second(
            Run.of("solve", "capacitance", "--mesh", mesh, "--dielectric", "oil=4", "--json")
                .succeeded()
                .json(),
            "capacitance"),
        0.01 * 20 * Math.PI);
  }

  /** Whether the two bodies share their triangles or only overlap, and whichever comes first. */
  @Test
  void aConductorMaySitOnASubstrate() throws IOException {
    double[] values = new double[3];
    for (int k = 0; k < 3; k++) {
      List<String> bodies =
          new ArrayList<>(List.of(box("metal", k == 2 ? 108 : 192, 1), box("substrate", 192, -1)));
      Collections.rotate(bodies, k);
      values[k] =
          first(
              Run.of(
                      "solve",
                      "capacitance",
                      "--mesh",
                      Files.writeString(folder.resolve("two.obj"), String.join("", bodies)),
                      "--dielectric",
                      "substrate=5",
                      "--json")
                  .succeeded()
                  .json(),
              "capacitance");
    }
    assertEquals(values[0], values[1], 1e-3 * values[0]);
    assertEquals(values[0], values[2], 0.02 * values[0]);
    assertTrue(values[0] > 17 && values[0] < 22, "got " + values[0]);
  }

  private static String box(String name, int triangles, double height) {
    Mesh cube = Meshes.cube(triangles);
    int n = cube.vertexCount();
    return "o "
        + name
        + "\n"
        + IntStream.range(0, n)
            .mapToObj(cube::vertex)
            .map(p -> "v " + p.x + " " + p.y + " " + (p.z + height) + "\n")
            .collect(Collectors.joining())
        + IntStream.range(0, triangles)
            .mapToObj(
                t ->
                    "f "
                        + (cube.corner(t, 0) - n)
                        + " "
                        + (cube.corner(t, 1) - n)
                        + " "
                        + (cube.corner(t, 2) - n)
                        + "\n")
            .collect(Collectors.joining());
  }

  @Test
  void expressionsKnowTheirSpaces() throws IOException {
    assertEquals(
        0.25,
        first(
            Run.of("eval", "inv(M11) * G11 * inv(M11) * W", "--mesh", "sphere:288", "--json")
                .succeeded()
                .json(),
            "norm"),
        0.03);
    Run.of("eval", "K01 + M01/2", "--mesh", "sphere:32", "--export", folder).succeeded();
    assertEquals(
        0, Arrays.stream(NumPy.read(folder.resolve("z.npy"), 18, "rows").real()).sum(), 1e-3);
    Run.of("eval", "G * W", "--mesh", "sphere:32")
        .refused("piecewise constants (0) meet linear functions (1)");
    assertEquals(
        3,
        first(
            Run.of("eval", "W * I", "--param", "W=3", "--mesh", "sphere:32", "--json")
                .succeeded()
                .json(),
            "norm"),
        1e-9);
    Run.of("multiply", "--mesh", "sphere:288", "--right-layer", "hypersingular", "--verify")
        .succeeded();
  }

  @Test
  void aListOfWaveNumbersGivesAChart() throws IOException {
    Run.of(
            "run",
            Files.writeString(
                folder.resolve("s.toml"),
                "task = 'scattering'\nmesh = 'sphere:32'\nadmittance = [0, 1]\nparams = { k = [0.3, 0.6] }\n"),
            "--out",
            folder)
        .succeeded();
    assertTrue(Files.exists(folder.resolve("waves.png")));
  }

  private static double second(JsonObject json, String key) {
    return FaultsTest.numbers(json.get(key))[1];
  }
}
