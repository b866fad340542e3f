package org.h2bem.experiments;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** CAD files mean what their authors see. These run with whichever gmsh is first on the PATH. */
class CadTest {
  @TempDir private Path folder;

  @BeforeEach
  void needsGmsh() {
    assumeTrue(Files.isExecutable(Path.of("/usr/bin/gmsh")), "gmsh is not installed");
  }

  private static String parts(JsonObject json) {
    return json.getAsJsonArray("parts").asList().stream()
        .map(JsonElement::getAsString)
        .sorted()
        .collect(Collectors.joining(";"));
  }

  private Path edited(String file, String... changes) throws IOException {
    assumeTrue(
        Files.isDirectory(FaultsTest.FAULTS), "the faulty inputs are not in ../shared/faults");
    String text = Files.readString(FaultsTest.FAULTS.resolve("cad").resolve(file));
    for (int k = 0; k < changes.length; k += 2) {
      assertTrue(text.contains(changes[k]), changes[k]);
      text = text.replace(changes[k], changes[k + 1]);
    }
    return Files.writeString(folder.resolve(file), text);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "cube-metre.step|m|6|component 1",
        "cube-inch.step|in|6|component 1",
        "cube-inch.step --unit cm|cm|38.7096|component 1",
        "Cube.Step|mm|6|component 1",
        "bom.step|mm|30|pad;shield",
        "with-options.step|mm|12.566|component 1",
        "named-bodies.step|mm|30|anode;cathode",
        "name-with-slash.step|mm|30|Nut 1/4 in;Screw 1/4 in",
        "named-sheet.step|mm|47|a;b;ground",
        "pin-through-block.step|mm|80|block;pin",
        "cylinder.iges|mm|18.850|component 1",
        "air-box.geo||228.566|air;metal",
        "untagged-solid.geo||6|a",
        "other-format.geo||12.566|component 1"
      })
  void unitsAndNamesAreTheAuthors(String file, String unit, double area, String parts) {
    JsonObject json = FaultsTest.run("mesh info --json cad/" + file).succeeded().json();
    assertEquals(unit, json.has("unit") ? json.get("unit").getAsString() : null);
    assertEquals(area, json.get("true_area").getAsDouble(), 1e-3 * area);
    assertEquals(parts, parts(json));
  }

  @Test
  void bodiesOfOneProductKeepTheirNames() throws IOException {
    Path file =
        edited(
            "named-bodies.step",
            "(#11,#37),#367",
            "(#11,#386,#37),#367",
            "(#11,#386),#716",
            "(#11),#716",
            "'anode'",
            "'Geh\\X2\\00E4\\X0\\use''s'");
    JsonObject json = Run.of("solve", "capacitance", "--mesh", file, "--json").succeeded().json();
    assertEquals("[\"cathode\",\"Geh\u00e4use's\"]", json.get("parts").toString());
    double[] matrix = FaultsTest.numbers(json.get("capacitance"));
    assertTrue(matrix[0] > matrix[3], "the cathode is the larger cube");
  }

  @Test
  void anIgesFileHasItsUnitToo() throws IOException {
    JsonObject json =
        Run.of("mesh", "info", edited("cylinder.iges", ",1.,2,2HMM,", ",1.,1,2HIN,"), "--json")
            .succeeded()
            .json();
    assertEquals("in", json.get("unit").getAsString());
    assertEquals(6 * Math.PI, json.get("true_area").getAsDouble(), 1e-2);
  }

  @ParameterizedTest
  @CsvSource({
    "cube-metre.step --unit m, 7.351e-11",
    "cube-inch.step --unit in, 1.867e-12",
    "cube-inch.step, 1.867e-12",
    "cube-metre.step --unit mm, 7.351e-11"
  })
  void faradsFollowTheFile(String file, double farads) {
    assertEquals(
        farads,
        FaultsTest.numbers(
            FaultsTest.run("solve capacitance --json --mesh cad/" + file)
                .succeeded()
                .json()
                .get("capacitance_farads"))[0],
        5e-3 * farads);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "lost-solid.step|#386, which is missing",
        "lost-face.step|line 29",
        "truncated.iges|cut off",
        "saves-and-exits.geo|remove its Exit"
      })
  void aDamagedFileIsRefused(String file, String cause) {
    FaultsTest.run("solve capacitance --mesh cad/" + file).refused(cause);
  }

  @Test
  void conductorsThatTouchAreRefusedOrJoined() {
    Run run = FaultsTest.run("solve capacitance --mesh cad/touching-boxes.geo");
    assertTrue(
        run.status() == 2 && run.err().contains("'solid2' touch") && run.err().contains("welded"),
        run.toString());
    assertEquals(
        "bar",
        parts(
            FaultsTest.run(
                    "solve capacitance --mesh cad/touching-boxes.geo --join bar=solid1,solid2 --json")
                .succeeded()
                .json()));
    assertTrue(
        FaultsTest.run("mesh info cad/untagged-solid.geo").err().contains("left out 6 faces"));
  }

  @Test
  void settingsBesideTheFileAndAtHomeChangeNothing() throws IOException, InterruptedException {
    Path box =
        Files.writeString(
            folder.resolve("box.geo"),
            "SetFactory(\"OpenCASCADE\"); Box(1) = {0, 0, 0, 1, 1, 1};\n");
    for (String name : List.of("box.geo.opt", ".gmsh-options")) {
      Files.writeString(folder.resolve(name), "Mesh.ScalingFactor = 0.001;\n");
    }
    ProcessBuilder command = Run.process(List.of(), "mesh", "info", box);
    command.environment().put("HOME", folder.toString());
    Process process = command.start();
    String told = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertTrue(process.waitFor() == 0 && told.matches("(?s).*area +6\\.0000.*"), told);
  }

  @ParameterizedTest
  @Tag("long")
  @CsvSource(
      delimiter = '|',
      value = {
        "coat-round-core.step --dielectric coat=4|1e-2|20.1062", "merged-mesh.geo|3e-3|12.5296",
            "spacer.geo|1e-2|32.463", "pipe.geo|1e-2|14.7908",
        "spherical-capacitor.geo|1e-2|75.3982 -75.3982 -75.3982 90.4779",
            "thin-pipe.geo|1e-2|14.598", "cone.geo|1e-2|10.9694", "plate-with-hole.geo|1e-2|391.0"
      })
  void ordinaryPartsGetTheirCapacitance(String file, double accuracy, String expected) {
    EstimatesTest.assertMet("capacitance --mesh cad/" + file, accuracy, "capacitance", expected);
  }

  /**
   * The part fills most of its box of 5 × 2.5 × 1.375 in, whose capacitance is 23.2, and holds a
   * slab of 5 × 2.5 × 0.5.
   */
  @Test
  @Tag("long")
  void aPublicPartGetsAnAnswer() {
    JsonObject json =
        FaultsTest.run("solve capacitance --mesh cad/featuretype.STEP --accuracy 1e-2 --json")
            .succeeded()
            .json();
    assertEquals(21.5, json.get("total").getAsDouble(), 1.7);
  }

  /** The sewn cylinder has an inside, in which the solution is x₃. */
  @Test
  @Tag("long")
  void anIgesSolidIsClosed() throws IOException {
    JsonObject json =
        Run.of(
                "solve",
                "dirichlet",
                "--mesh",
                edited("cylinder.iges"),
                "--data",
                "x3",
                "--accuracy",
                1e-2,
                "--json",
                "--at",
                Files.writeString(folder.resolve("p.csv"), "0.1,0.2,0.7\n"))
            .succeeded()
            .json();
    assertEquals(0.7, FaultsTest.numbers(json.get("values"))[0], 7e-3);
  }

  @Test
  void picturesShowThePartsAndEachCharge() {
    FaultsTest.run("mesh info cad/named-sheet.step --out " + folder).succeeded();
    FaultsTest.run("solve capacitance --mesh cad/named-sheet.step --floating b --out " + folder)
        .succeeded();
    for (String name : List.of("parts", "solution", "charge-1", "charge-2")) {
      assertTrue(Files.exists(folder.resolve(name + ".png")), name);
    }
  }
}
