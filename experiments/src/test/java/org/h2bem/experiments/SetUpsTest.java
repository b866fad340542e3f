package org.h2bem.experiments;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.h2bem.mesh.Mesh;
import org.h2bem.mesh.MeshWriter;
import org.h2bem.mesh.Meshes;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Curved surfaces, CAD files, media and the options of real set-ups, from the command line. */
class SetUpsTest {
  @TempDir private Path folder;

  private static void requireGmsh() {
    assumeTrue(Files.isExecutable(Path.of("/usr/bin/gmsh")), "gmsh is not installed");
  }

  private static void assertValues(String command, String key, String expected, double tolerance) {
    if (command.contains(".geo")) {
      requireGmsh();
    }
    double[] wanted =
        Arrays.stream(expected.split(" ", -1)).mapToDouble(Double::parseDouble).toArray();
    assertArrayEquals(
        wanted,
        Arrays.copyOf(
            FaultsTest.numbers(
                FaultsTest.run("solve " + command + " --json").succeeded().json().get(key)),
            wanted.length),
        tolerance);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "capacitance --mesh curved/prisms-and-tets.msh --accuracy 3e-3|total|14.965|0.01",
        "scattering --mesh sphere:512 --param k=2 --hard --at solves/on-sphere.csv|values|-0.67 -0.34|0.03",
        "capacitance --mesh media/coated-cube.msh --dielectric coat=1e4 --degree 2|total|16.6|0.08"
      })
  void quickRowsGiveTheirValue(String command, String key, String expected, double tolerance) {
    assertValues(command, key, expected, tolerance);
  }

  @ParameterizedTest
  @Tag("long")
  @CsvSource(
      delimiter = '|',
      value = {
        "capacitance --mesh curved/ball3.msh --accuracy 1e-3|total_over_4pi|1|1e-3",
        "capacitance --mesh curved/fold-cylinder.msh --accuracy 1e-3|total|14.97|0.015",
        "capacitance --mesh curved/fold-crossing.msh --accuracy 1e-3|total|14.97|0.015",
        "mixed --mesh solves/l-resistor.geo --dirichlet a=1 --dirichlet b=0 --neumann sides=0 --accuracy 1e-2|largest_flux|0.390851|0.0039",
        "scattering --mesh curved/disc.msh --param k=0.5 --hard --accuracy 1e-2|cross_section|0.01277|1.3e-4",
        "neumann --mesh cube:432 --data n1 --at solves/near-face.csv --gradient --accuracy 1e-3|gradients|1 0 0 1 0 0 1 0 0 1 0 0|1e-3",
        "neumann --mesh solves/hull.off --exterior --exact 1/sqrt((x1+0.47)^2+(x2+0.14)^2+(x3+0.31)^2) --accuracy 1e-3|total|13.106721|0.013",
        "capacitance --mesh cube:12 --at solves/in.csv --gradient --accuracy 1e-3|gradients|0 0 0|1e-3",
        "capacitance --mesh media/coated-cube.msh --dielectric coat=1e4 --accuracy 1e-2|total|16.60|0.05",
        "capacitance --mesh media/stack.geo --dielectric lower=3000 --dielectric upper=1000 --accuracy 3e-3|capacitance|6007.5|7.5",
        "capacitance --mesh media/wedges.geo --dielectric a=2 --dielectric b=10 --dielectric c=80 --accuracy 1e-2|capacitance|609.47 -584.34 -584.34 584.34|0.6"
      })
  void longRowsGiveTheirValue(String command, String key, String expected, double tolerance) {
    assertValues(command, key, expected, tolerance);
  }

  @Test
  @Tag("long")
  void aFinAlongTheWaveScattersNothing() {
    double bare =
        Run.of("solve", "scattering", "--mesh", "cube:192", "--param", "k=1", "--hard", "--json")
            .succeeded()
            .json()
            .get("cross_section")
            .getAsDouble();
    assertValues(
        "scattering --mesh media/fin.msh --param k=1 --hard",
        "cross_section",
        Double.toString(bare),
        0.03 * bare);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "scattering --mesh cube:12 --param k=1e6 --accuracy 1e-2|the wave needs at least",
        "capacitance --mesh cube:12 --plane x3=0|crosses the plane",
        "capacitance --mesh cube:12 --plane w=0|a plane is x1=C",
        "capacitance --mesh cube:12 --plane x3=-1|rest on the grounded plane",
        "capacitance --mesh cube:12 --floating lid|these conductors can: component 1",
        "capacitance --mesh cube:12 --degree 2 --accuracy 1e-2|either a degree or an accuracy",
        "scattering --mesh cube:12 --admittance ear=1|one of: component 1",
        "scattering --mesh cube:12 --medium water=2,1|the parts are component 1",
        "scattering --mesh cube:12 --medium water=2|speed of sound and density",
        "scattering --mesh cube:12 --incident x1 --direction 1,0,0|either it or an incident",
        "scattering --mesh cube:12 --admittance x1|must be one number",
        "dirichlet --mesh cube:12 --kernel stokes --data [1,0,0] --plane x3=-2|scalar kernel",
        "capacitance --mesh cube:12 --map [x1^3-x1/2,x2,x3]|fold"
      })
  void whatDoesNotFitIsRefused(String command, String cause) {
    Run.of((Object[]) ("solve " + command).split(" ", -1)).refused(cause);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "scattering --mesh sphere:32 --incident x1^2|does not solve the equation near",
        "scattering --mesh sphere:128 --incident exp(i*k*r)/r|inside the body",
        "neumann --mesh cube:48 --map [x1,x2,x3/20] --kernel acoustic --param k=1.5707963 --data n1 --degree 1|resonance"
      })
  void doubtfulSetUpsComeWithAWord(String command, String word) {
    Run run = Run.of((Object[]) ("solve " + command).split(" ", -1)).succeeded();
    assertTrue(run.err().contains(word), run.err());
  }

  /** The first mode between a held end and a free one has k = π/4. */
  @Test
  void aMixedProblemNamesItsResonanceAndWritesItsValues() throws IOException {
    Mesh cube = Meshes.cube(108);
    Path file = folder.resolve("bar.msh");
    try (Writer out = Files.newBufferedWriter(file)) {
      MeshWriter.MSH.write(
          cube.withParts(
              List.of("end", "rest"),
              IntStream.range(0, 108).map(t -> cube.normal(t).x > 0.5 ? 0 : 1).toArray()),
          out);
    }
    for (String k : List.of("0.7854", "0.4")) {
      Run run =
          Run.of(
                  "solve",
                  "mixed",
                  "--mesh",
                  file,
                  "--kernel",
                  "acoustic",
                  "--param",
                  "k=" + k,
                  "--dirichlet",
                  "end=1",
                  "--neumann",
                  "rest=0",
                  "--out",
                  folder)
              .succeeded();
      assertEquals(k.length() > 3, run.err().contains("resonance"), run.err());
    }
    assertTrue(
        Files.exists(folder.resolve("surface-values.vtk"))
            && Files.exists(folder.resolve("surface-values.csv")));
  }

  @Test
  @Tag("long")
  void theMemoryCountsAllOperators() {
    double[] megabytes =
        Stream.of("1e-2", "1e-5")
            .mapToDouble(
                eps ->
                    Run.of(
                            "solve",
                            "scattering",
                            "--mesh",
                            "sphere:512",
                            "--hard",
                            "--eps",
                            eps,
                            "--json")
                        .succeeded()
                        .json()
                        .get("memory_mb")
                        .getAsDouble())
            .toArray();
    assertTrue(megabytes[1] > 1.3 * megabytes[0], Arrays.toString(megabytes));
  }

  private Path exported(String script, String name) throws IOException, InterruptedException {
    requireGmsh();
    Path geo =
        Files.writeString(
            folder.resolve("model.geo"), "SetFactory(\"OpenCASCADE\"); " + script + "\n");
    Path plain =
        folder.resolve("model" + name.substring(name.lastIndexOf('.')).toLowerCase(Locale.ROOT));
    assertEquals(
        0,
        new ProcessBuilder("gmsh", "-0", geo.toString(), "-o", plain.toString())
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .start()
            .waitFor());
    return Files.move(plain, folder.resolve(name));
  }

  @ParameterizedTest
  @ValueSource(strings = {"a \"b\"; $(c) 'd'.STEP", "ring.brep"})
  void aCadFileMeansItsTrueSurface(String name) throws IOException, InterruptedException {
    JsonObject json =
        Run.of(
                "solve",
                "capacitance",
                "--mesh",
                exported("Torus(1) = {0, 0, 0, 2, 1};", name),
                "--accuracy",
                1e-3,
                "--json")
            .succeeded()
            .json();
    assertEquals(
        2.43167041245346,
        json.get("total_over_4pi").getAsDouble(),
        2.43 * json.get("estimated_error").getAsDouble());
  }

  @Test
  @Tag("long")
  void solidsArePartsAndMayTouch() throws IOException, InterruptedException {
    Path file =
        exported("Box(1) = {0, 0, 0, 2, 2, 1}; Box(2) = {0.5, 0.5, 1, 1, 1, 0.5};", "chip.step");
    JsonObject json =
        Run.of("solve", "capacitance", "--mesh", file, "--dielectric", "solid1=1", "--json")
            .succeeded()
            .json();
    assertEquals("[\"solid2\"]", json.get("parts").toString());
    assertEquals(
        Run.of("solve", "capacitance", "--mesh", "cube:768", "--map", "[x1/2,x2/2,x3/4]", "--json")
            .succeeded()
            .json()
            .get("total")
            .getAsDouble(),
        json.get("total").getAsDouble(),
        0.15);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "a.geo|Point(1) = {0, 0, 0};|no surface",
        "a.geo|Sphere(1) = {;|Gmsh failed",
        "a.step|nonsense|it is no STEP file"
      })
  void aBadCadFileGetsOneLine(String name, String text, String cause) throws IOException {
    requireGmsh();
    Run.of("mesh", "info", Files.writeString(folder.resolve(name), text + "\n")).refused(cause);
  }

  /** Gmsh's spheroid of the order 2 has a capacitance that is 9e-4 too small. */
  @Test
  void aCurvedFileTellsItsGeometrysError() throws IOException, InterruptedException {
    requireGmsh();
    Path geo =
        Files.writeString(
            folder.resolve("a.geo"),
            "SetFactory(\"OpenCASCADE\"); Sphere(1) = {0, 0, 0, 1}; Dilate{{0, 0, 0}, {2, 1, 1}}{Volume{1};} Mesh.MeshSizeMax = 0.8;\n");
    assertEquals(
        0,
        new ProcessBuilder("gmsh", "-2", "-order", "2", geo.toString())
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .start()
            .waitFor());
    JsonObject json =
        Run.of(
                "solve",
                "capacitance",
                "--mesh",
                folder.resolve("a.msh"),
                "--accuracy",
                1e-3,
                "--json")
            .succeeded()
            .json();
    double error =
        Math.abs(
            json.get("total_over_4pi").getAsDouble() * Math.log(2 + Math.sqrt(3)) / Math.sqrt(3)
                - 1);
    assertEquals(0, Math.log(json.get("geometry_error").getAsDouble() / error), Math.log(3));
  }

  /** A polygon of 500 corners as a fan, which has no inner vertex. */
  @Test
  @Tag("long")
  void aFanTakesNeumannData() throws IOException {
    Path fan =
        Files.writeString(
            folder.resolve("fan.obj"),
            IntStream.range(0, 500)
                    .mapToObj(
                        k ->
                            "v "
                                + Math.cos(k * Math.PI / 250)
                                + " "
                                + Math.sin(k * Math.PI / 250)
                                + " 0\n")
                    .collect(Collectors.joining())
                + IntStream.range(2, 500)
                    .mapToObj(k -> "f 1 " + k + " " + (k + 1) + "\n")
                    .collect(Collectors.joining()));
    JsonObject json =
        Run.of(
                "solve",
                "neumann",
                "--mesh",
                fan,
                "--exterior",
                "--data",
                "1",
                "--accuracy",
                1e-2,
                "--json")
            .succeeded()
            .json();
    assertEquals(-8.0 / 3, json.get("total").getAsDouble(), 0.027);
  }

  @Test
  void aListOfDegreesGivesCharts() throws IOException {
    Run.of(
            "run",
            Files.writeString(
                folder.resolve("s.toml"),
                "task = 'capacitance'\nmesh = 'sphere:8'\nmap = '[2*x1,x2,x3]'\ndegree = [0, 1, 2]\n"),
            "--out",
            folder)
        .succeeded();
    assertTrue(
        Files.exists(folder.resolve("degrees.png"))
            && Files.exists(folder.resolve("degrees-time.png")));
  }
}
