package org.h2bem.experiments;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Answers that are small, zero, offset or rough, each within its ± and its stated accuracy. */
class EstimatesTest {
  private static final String TILTED =
      "dirichlet --mesh sphere:32 --exterior --at estimate/on-tilted-axis.csv --data ";

  /** The reference is good to its last digit. */
  static void assertMet(String command, double accuracy, String key, String expected) {
    JsonObject json =
        FaultsTest.run("solve " + command + " --json --accuracy " + accuracy).succeeded().json();
    double[] wanted =
        Arrays.stream(expected.split(" ", -1)).mapToDouble(Double::parseDouble).toArray();
    double size = Arrays.stream(wanted).map(Math::abs).max().orElseThrow();
    double bound = json.getAsJsonObject("absolute_errors").get(key).getAsDouble();
    double[] found = FaultsTest.numbers(json.get(key));
    for (int k = 0; k < wanted.length; k++) {
      assertEquals(wanted[k], found[k], bound + 2e-5 * size, command);
    }
    assertTrue(bound <= 1.3 * accuracy * size, command + ": +- " + bound);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "dirichlet --mesh cube:12 --data 300+0.01*x1 --at estimate/in-cube.csv --gradient|1e-2|gradients|0.01 0 0 0.01 0 0",
        "neumann --mesh sphere:32 --exterior --data (1+sign(x3-0.9))/2 --at estimate/on-axis.csv|3e-3|values|-0.199674",
        TILTED + "(1+sign(0.48*x1+0.6*x2+0.64*x3-0.999))/2|1e-2|values|1.49551e-3",
        TILTED + "1+1e4*exp(-((x1-0.48)^2+(x2-0.6)^2+(x3-0.64)^2)/0.005^2)|1e-3|values|0.68749"
      })
  void offsetsJumpsAndPeaksAreMet(String command, double accuracy, String key, String expected) {
    assertMet(command, accuracy, key, expected);
  }

  @ParameterizedTest
  @Tag("long")
  @CsvSource(
      delimiter = '|',
      value = {
        "capacitance --mesh sphere:32 --dielectric component~1=1e4 --applied -x3 --at estimate/in-ball.csv --gradient|1e-2|gradients|0 0 -2.9994e-4 0 0 -2.9994e-4 0 0 -2.9994e-4",
        "dirichlet --mesh sphere:32 --kernel elasticity --param nu=0.499 --data [x1,x2,x3] --at estimate/in-ball.csv|1e-2|values|0.1 0.2 0.3 0.8 -0.5 0.1 0 0 -0.9",
        "capacitance --mesh sphere:32 --plane x3=-2 --applied -(x3+2) --floating component~1|1e-2|dipole|0 0 12.974",
        "mixed --mesh sphere:32 --robin component~1=2 --neumann component~1=600+0.03*x3 --at estimate/in-ball.csv --gradient|1e-2|gradients|0 0 0.01 0 0 0.01",
        "scattering --mesh sphere:32 --medium component~1=0.23,0.0012 --param k=0.0137996625|1e-2|cross_section|65989.2",
        "scattering --mesh sphere:32 --medium component~1=0.3,1 --param k=1.6896483|1e-2|cross_section|36.1649"
      })
  void smallAndResonantAnswersAreMet(String command, double accuracy, String key, String expected) {
    assertMet(command, accuracy, key, expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "capacitance --mesh sphere:32 --plane x3=-2 --applied -x3 --floating component~1|-(x3 - (-2.0))",
        "capacitance --mesh sphere:32 --plane x3=-2 --applied x1|neither dies out",
        "mixed --mesh sphere:32 --exterior --robin component~1=2 --neumann component~1=1+x3|a negative A that cools the exterior",
        "mixed --mesh sphere:32 --exterior --robin component~1=2 --neumann component~1=1+x3 --accuracy 1e-2|singular",
        "neumann --mesh sphere:32 --degree 2 --data x3+1e-3 --eps 1e-6|must sum to zero"
      })
  void whatHasNoAnswerNamesItsCause(String command, String cause) {
    Run run = FaultsTest.run("solve " + command);
    assertTrue(
        run.status() != 0 && run.out().isEmpty() && run.err().contains(cause), run.toString());
  }

  @Test
  void aConductorHasNoFieldInside() {
    JsonObject json =
        FaultsTest.run(
                "solve capacitance --mesh cube:12 --applied 1-x3 --floating component~1 --at estimate/in-cube.csv --gradient --accuracy 1e-2 --json")
            .succeeded()
            .json();
    assertEquals(
        List.of(0.0),
        Arrays.stream(FaultsTest.numbers(json.get("gradients"))).boxed().distinct().toList());
    assertEquals(1, FaultsTest.numbers(json.get("values"))[1], 1e-2);
  }

  /** Odd data vanishes at the centre, and has no total. */
  @Test
  void aZeroHasAnAbsoluteBoundAndANote(@TempDir Path folder) throws IOException {
    Run run =
        Run.of(
                "solve",
                "dirichlet",
                "--mesh",
                "sphere:32",
                "--data",
                "x1+x2*x3",
                "--accuracy",
                1e-2,
                "--at",
                Files.writeString(folder.resolve("centre.csv"), "0,0,0\n"))
            .succeeded();
    assertTrue(
        run.err().contains("values cannot be told from zero")
            && run.out().contains("total        0 +- "),
        run.toString());
    assertTrue(
        Double.parseDouble(run.out().replaceFirst("(?s).*point 1 +0 \\+- (\\S+).*", "$1")) < 1e-4,
        run.out());
  }

  @Test
  void aWaveThatCannotFitIsRefusedBeforeAnyStep() throws IOException, InterruptedException {
    Process process =
        Run.process(
                List.of("-Xmx400m"),
                "solve",
                "scattering",
                "--mesh",
                "sphere:32",
                "--param",
                "k=40",
                "--accuracy",
                1e-3)
            .start();
    String told = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertTrue(
        process.waitFor() != 0 && told.contains("the wave needs") && !told.contains("assembling"),
        told);
  }
}
