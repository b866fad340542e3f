package org.h2bem.experiments;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommandsTest {
  @TempDir private Path folder;

  @Test
  void multiplyPrintsOneObjectAndExportsItsMatrices() throws IOException {
    JsonObject json =
        Run.of(
                "multiply",
                "--mesh",
                "cube:768",
                "--right-layer",
                "Double",
                "--threads",
                1,
                "--verify",
                "--json",
                "--export",
                folder)
            .succeeded()
            .json();
    for (String key :
        List.of(
            "n",
            "assembly_seconds",
            "row_seconds",
            "col_seconds",
            "product_seconds",
            "memory_mb",
            "rel_error",
            "max_block_error",
            "threads")) {
      assertTrue(json.get(key).getAsDouble() > 0, key);
    }
    assertEquals("auto", json.get("blas").getAsString());
    assertTrue(json.get("max_block_error").getAsDouble() < 1e-4);
    double[] x = doubles("x.npy", "(768, 768)");
    double[] y = doubles("y.npy", "(768, 768)");
    double[] z = doubles("z.npy", "(768, 768)");
    double[] areas = doubles("areas.npy", "(768,)");
    assertEquals(-areas[5] / 2, Arrays.stream(y, 5 * 768, 6 * 768).sum(), 1e-4 * areas[5]);
    double entry =
        IntStream.range(0, 768).mapToDouble(k -> x[5 * 768 + k] * y[k * 768 + 700]).sum();
    assertEquals(1, z[5 * 768 + 700] / entry, 1e-3);
    long[] blocks =
        Arrays.stream(doubles("blocks.npy", ", 5)"))
            .mapToLong(Double::doubleToRawLongBits)
            .toArray();
    assertEquals(
        768 * 768,
        IntStream.range(0, blocks.length / 5)
            .mapToLong(
                b -> (blocks[5 * b + 1] - blocks[5 * b]) * (blocks[5 * b + 3] - blocks[5 * b + 2]))
            .sum());
  }

  private double[] doubles(String name, String shape) throws IOException {
    ByteBuffer file =
        ByteBuffer.wrap(Files.readAllBytes(folder.resolve(name))).order(ByteOrder.LITTLE_ENDIAN);
    int start = 10 + file.getShort(8);
    assertTrue(
        start % 64 == 0
            && new String(file.array(), 0, start, StandardCharsets.ISO_8859_1).contains(shape));
    return IntStream.range(0, (file.limit() - start) / 8)
        .mapToDouble(i -> file.getDouble(start + 8 * i))
        .toArray();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "multiply --mesh sphere:1000|968 or 1152",
        "multiply --mesh torus:8|sphere:N, cube:N or a mesh file",
        "multiply --mesh sphere:8 --eps 0|such as 1e-4",
        "multiply --mesh sphere:8 --eps NaN|not a finite number",
        "multiply --mesh sphere:8 --eps 0,001|decimal point",
        "multiply --mesh sphere:8 --threads 0|from 1 to",
        "multiply --mesh sphere:8 --blas fast|auto, reference, native",
        "multiply --mesh sphere:8 --kernel yukawa --param kapa=2|there is kappa",
        "multiply --mesh sphere:8 --kernel laplas|is no kernel",
        "multiply --mesh sphere:32768 --verify|up to 16384",
        "multiply --mesh sphere:33554432|needs about",
        "multiply --mesh sphere:8 --export pom.xml/below|cannot write to the folder",
        "paper --max-n 100|the first has n = 2048",
        "paper --eta -1|--eta",
        "mesh convert cube:12 cube.txt|.msh or .vtk",
        "report src|holds no results",
        "kernel|Missing required subcommand"
      })
  void badInputIsOneLine(String command, String expected) {
    Run.of((Object[]) command.split(" ", -1)).refused(expected);
  }

  @Test
  void aConvertedMeshHasTheSameFigures() {
    Path file = folder.resolve("cube.MSH");
    Run.of("mesh", "convert", "cube:12", file, "--refine", 2).succeeded();
    JsonObject info = Run.of("mesh", "info", file, "--json").succeeded().json();
    assertEquals(192, info.get("triangles").getAsInt());
    assertEquals(8, info.get("volume").getAsDouble(), 1e-12);
    assertTrue(info.get("closed").getAsBoolean());
  }

  private Run check(Object kernel) {
    return Run.of(
        "kernel",
        "check",
        kernel,
        "--mesh",
        "sphere:512",
        "--layer",
        "double",
        "--eps",
        "1e-2",
        "--json",
        "--out",
        folder);
  }

  private Path variantOfExample(String from, String to) throws IOException {
    String source = Files.readString(Run.EXAMPLES.resolve("ScreenedKernel.java"));
    assertTrue(source.contains(from));
    return Files.writeString(
        folder.resolve("Mine.java"), "\ufeff" + source.replace(from, to).replace("\n", "\r\n"));
  }

  @Test
  void theExampleKernelIsSuitable() {
    assertEquals(
        "suitable",
        check(Run.EXAMPLES.resolve("ScreenedKernel.java"))
            .succeeded()
            .json()
            .get("verdict")
            .getAsString());
    assertTrue(Files.exists(folder.resolve("singular-values.svg")));
  }

  @Test
  void aWrongDerivativeAndAStrongSingularityAreUnsuitable() throws IOException {
    Map<String, Run> runs =
        Map.of(
            "derivative", check(variantOfExample("*= -(", "*= (")), "singularity", check("1/r^3"));
    runs.forEach(
        (name, run) -> {
          assertEquals(1, run.status());
          assertTrue(
              run.out().contains("\"name\":\"" + name + "\",\"status\":\"failed\""), run.out());
        });
  }

  @Test
  void faultsInAKernelClassNameTheirLine() throws IOException {
    check(variantOfExample("Math.PI", "Math.PIE")).refused("line 18: cannot find symbol");
    assertTrue(
        check(variantOfExample("Math.PI * r[i]", "Math.PI * r[-1]"))
            .out()
            .contains("line 18: the kernel threw"));
  }

  @Test
  void withoutTheVectorModuleItWorksAndSaysSoOnce() throws IOException, InterruptedException {
    Process process =
        Run.process(
                List.of(), "multiply", "--mesh", "sphere:512", "--kernel", "helmholtz", "--verify")
            .start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertEquals(0, process.waitFor(), output);
    assertEquals(
        1,
        output.lines().filter(line -> line.contains("--add-modules jdk.incubator.vector")).count());
  }
}
