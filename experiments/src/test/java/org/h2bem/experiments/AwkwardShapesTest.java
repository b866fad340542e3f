package org.h2bem.experiments;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.gson.JsonObject;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Wires, films, thin slabs and small bodies reach their accuracy, and lie within their own ±. */
class AwkwardShapesTest {
  private static Run solve(String command) {
    assumeTrue(
        !command.contains(".geo") || Files.isExecutable(Path.of("/usr/bin/gmsh")),
        "gmsh is not installed");
    return FaultsTest.run("solve " + command + " --json");
  }

  /** The reference is known to the precision. */
  private static void meets(String command, String key, int place, double exact, double precision) {
    JsonObject json = solve(command).succeeded().json();
    double bound = json.getAsJsonObject("absolute_errors").get(key).getAsDouble();
    assertEquals(exact, FaultsTest.numbers(json.get(key))[place], bound + precision);
  }

  @ParameterizedTest
  @CsvSource({"20", "100"})
  void aNeedleMeetsItsClosedForm(double length) {
    double focus = Math.sqrt(length * length - 1);
    meets(
        "capacitance --mesh sphere:32 --accuracy 1e-3 --map [x1,x2," + length + "*x3]",
        "total",
        0,
        4 * Math.PI * focus / Math.log(length + focus),
        0);
  }

  /** Rayleigh's 4π k⁴ (a² + b²/3)/9, with a = 1 − 1/(ρc²) and b = 3(ρ − 1)/(2ρ + 1). */
  @Test
  void aWeakFluidAtLowFrequency() {
    double exact =
        4
            * Math.PI
            * 1e-16
            * (Math.pow(1 - 1 / (1.05 * 1.21), 2) + Math.pow(0.15 / 3.1, 2) / 3)
            / 9;
    JsonObject json =
        Run.of(
                "solve",
                "scattering",
                "--mesh",
                "sphere:32",
                "--medium",
                "component 1=1.1,1.05",
                "--param",
                "k=1e-4",
                "--accuracy",
                "1e-2",
                "--json")
            .succeeded()
            .json();
    assertEquals(
        exact,
        json.get("cross_section").getAsDouble(),
        json.get("estimated_error").getAsDouble() * exact);
  }

  @Tag("long")
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "capacitance --mesh slow/wire.geo --accuracy 1e-2|total|0|1.278|5e-4",
        "capacitance --mesh slow/mim.geo --dielectric nitride=7 --accuracy 1e-2|capacitance|0|17640|10",
        "capacitance --mesh slow/half-ball.geo --plane x3=0 --applied -x3 --at slow/near-half-ball.csv --gradient --accuracy 1e-3|gradients|8|-3|0",
        "mixed --mesh slow/bar.geo --dirichlet a=300 --dirichlet b=300.01 --neumann s=0 --at slow/in-bar.csv --gradient --accuracy 1e-3|gradients|0|0.0025|0"
      })
  void meetsItsValue(String command, String key, int place, double exact, double precision) {
    meets(command, key, place, exact, precision);
  }

  @Test
  void theResonanceOfASlabIsNamed() {
    Run run =
        solve(
            "neumann --mesh slow/slab.off --kernel acoustic --param k=1.0471975512 --data n1 --accuracy 1e-2");
    assertEquals(1, run.status());
    assertTrue(run.err().contains("too close to a resonance"), run.err());
  }
}
