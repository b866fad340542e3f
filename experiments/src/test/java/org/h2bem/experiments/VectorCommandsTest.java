package org.h2bem.experiments;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Normals, tractions and Maxwell's equations through the commands. */
class VectorCommandsTest {
  @TempDir private Path folder;

  /** Mie's series gives 3.167175. */
  @Test
  void aConductingSphereWritesItsCurrentAndItsFarField() {
    JsonObject json =
        Run.of(
                "solve",
                "maxwell",
                "--mesh",
                "sphere:32",
                "--param",
                "k=2",
                "--degree",
                2,
                "--eps",
                "1e-3",
                "--out",
                folder,
                "--json")
            .succeeded()
            .json();
    assertEquals(3.167175, json.get("radar_cross_section").getAsDouble(), 0.01);
    List.of("solution.png", "far-field.png", "solution.vtk")
        .forEach(name -> assertTrue(Files.exists(folder.resolve(name)), name));
  }

  @Test
  void badWavesAndNormalsAreRefused() {
    Run.of("solve", "maxwell", "--mesh", "sphere:8", "--param", "k=2", "--polarisation", "0,0,2")
        .refused("along the direction");
    Run square = Run.of("kernel", "check", "ny1^2/r", "--mesh", "sphere:32", "--out", folder);
    assertEquals(1, square.status());
    assertTrue(square.out().contains("not linear in the normal"), square.out());
  }

  @Test
  void maxwellsOperatorsAreSavedAndStudied() throws IOException {
    Path saved = folder.resolve("e.h2");
    Run.of(
            "eval",
            "E",
            "--mesh",
            "sphere:32",
            "--kernel",
            "acoustic",
            "--param",
            "k=0.5",
            "--save",
            saved)
        .succeeded();
    assertEquals(
        1,
        Run.of(
                "eval",
                "inv(A)*E",
                "--load",
                "A=" + saved,
                "--mesh",
                "sphere:32",
                "--kernel",
                "acoustic",
                "--param",
                "k=0.5",
                "--json")
            .succeeded()
            .json()
            .get("norm")
            .getAsDouble(),
        1e-3);
    Path study =
        Files.writeString(
            folder.resolve("waves.toml"),
            "task = 'maxwell'\nmesh = 'sphere:32'\nparams = { k = [0.3, 0.6] }\n");
    Run.of("run", study, "--out", folder.resolve("out")).succeeded();
    assertTrue(Files.exists(folder.resolve("out/waves.png")));
  }
}
