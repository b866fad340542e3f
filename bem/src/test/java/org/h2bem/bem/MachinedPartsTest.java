package org.h2bem.bem;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import org.h2bem.mesh.Meshes;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Seeded parts from Gmsh's kernel. Each is solved from its script, and from a STEP file of the same
 * part turned in space, which gives another mesh. -Dh2bem.parts=50 draws more than the few in CI.
 */
class MachinedPartsTest {
  private static final double ACCURACY = 1e-2;

  @TempDir private Path folder;

  /** The outline is null unless the part is a body of revolution. */
  private record Part(String kind, String script, @Nullable Outline outline) {
    static Part of(String kind, Outline outline) {
      return new Part(kind, outline.script(), outline);
    }
  }

  private static Part part(int seed) {
    Random random = new Random(0x9E3779B97F4A7C15L * seed);
    DoubleBinaryOperator draw = (low, high) -> low * Math.pow(high / low, random.nextDouble());
    double r = draw.applyAsDouble(2, 40);
    double h = r * draw.applyAsDouble(0.4, 4);
    double bore = r * draw.applyAsDouble(0.1, 0.4);
    double wall = r * draw.applyAsDouble(0.03, 0.15);
    double round = Math.min(r, h) * draw.applyAsDouble(0.05, 0.2);
    double neck = r * draw.applyAsDouble(0.55, 0.75);
    boolean either = random.nextBoolean();
    return switch (seed % 6) {
      case 0 -> plate(random, 3 * r, r * draw.applyAsDouble(1.5, 3), 2 * wall);
      case 1 ->
          Part.of(
              "countersunk bush",
              new Outline()
                  .to(bore, 0)
                  .to(neck, 0)
                  .to(neck, 0.6 * h)
                  .to(r, 0.6 * h)
                  .to(r, h)
                  .to(bore + round, h)
                  .to(bore, h - round));
      case 2 ->
          either
              ? Part.of("pipe", new Outline().to(r - wall, 0).to(r, 0).to(r, h).to(r - wall, h))
              : Part.of(
                  "cup",
                  new Outline()
                      .to(0, 0)
                      .to(r, 0)
                      .to(r, h)
                      .to(r - wall, h)
                      .to(r - wall, wall)
                      .to(0, wall));
      case 3 ->
          either
              ? Part.of("cone", new Outline().to(0, 0).to(r, 0).to(0, h))
              : Part.of(
                  "pointed pin",
                  new Outline().to(0, 0).to(r - round, 0).to(r, round).to(r, h).to(0, h + neck));
      case 4 ->
          Part.of(
              "shaft with fillets",
              new Outline()
                  .to(0, 0)
                  .to(r - round, 0)
                  .around(r - round, round, r, round)
                  .to(r, h / 2)
                  .to(neck + round, h / 2)
                  .around(neck + round, h / 2 + round, neck, h / 2 + round)
                  .to(neck, h)
                  .to(0, h));
      default ->
          new Part(
              "block with fillets",
              String.format(
                  Locale.ROOT,
                  "Box(1) = {0, 0, 0, %s, %s, %s}; Fillet{1}{%s}{%s}%n",
                  2 * r,
                  2 * neck,
                  h,
                  either ? "1:12" : "1, 3, 5, 7",
                  round),
              null);
    };
  }

  /** With up to three holes, some close to an edge and some countersunk. */
  private static Part plate(Random random, double length, double width, double thickness) {
    StringBuilder script =
        new StringBuilder(
            String.format(
                Locale.ROOT, "Box(1) = {0, 0, 0, %s, %s, %s};%n", length, width, thickness));
    for (int k = random.nextInt(3); k < 3; k++) {
      double radius = length * random.nextDouble(0.015, 0.08);
      double x = length * (k + 0.5) / 3;
      double y = 1.7 * radius + (width - 3.4 * radius) * Math.pow(random.nextDouble(), 3);
      double depth = Math.min(thickness, radius) / 2;
      String cut = "BooleanDifference{Volume{1}; Delete;}{Volume{2}; Delete;}%n";
      script.append(
          String.format(
              Locale.ROOT,
              "Cylinder(2) = {%s, %s, -1, 0, 0, %s, %s};" + cut,
              x,
              y,
              thickness + 2,
              radius));
      if (random.nextBoolean()) {
        script.append(
            String.format(
                Locale.ROOT,
                "Cone(2) = {%s, %s, %s, 0, 0, %s, %s, %s};" + cut,
                x,
                y,
                thickness - 1.5 * depth,
                2 * depth,
                radius - depth / 2,
                radius + 1.5 * depth));
      }
    }
    return new Part("plate with holes", script.toString(), null);
  }

  /** Two more have a cone that Gmsh took minutes for, and slivers in a face that is nearly flat. */
  private static IntStream seeds() {
    int first = Integer.getInteger("h2bem.seed", 3000);
    return IntStream.concat(
        IntStream.range(first, first + Integer.getInteger("h2bem.parts", 6)),
        IntStream.of(4011, 4020));
  }

  @Test
  void theReferenceMeetsTheSphereAndTheTorus() {
    assertEquals(
        4 * Math.PI,
        new Outline().to(0, -1).around(0, 0, 1, 0).around(0, 0, 0, 1).capacitance(),
        1e-3);
    assertEquals(
        4 * Math.PI * 2.43167041,
        new Outline()
            .around(2, 0, 3, 0)
            .around(2, 0, 2, 1)
            .around(2, 0, 1, 0)
            .around(2, 0, 2, -1)
            .capacitance(),
        3e-3);
  }

  @ParameterizedTest
  @Tag("long")
  @MethodSource("seeds")
  void aPartGetsItsCapacitance(int seed) throws IOException, InterruptedException {
    assumeTrue(Files.isExecutable(Path.of("/usr/bin/gmsh")), "gmsh is not installed");
    Part part = part(seed);
    String script = "SetFactory(\"OpenCASCADE\");\n" + part.script;
    Path export =
        Files.writeString(
            folder.resolve("export.geo"),
            script + "Rotate{{1, 2, 3}, {0, 0, 0}, 1}{Volume{:};}\nSave \"part.step\";\n");
    assertEquals(
        0,
        new ProcessBuilder("gmsh", export.toString(), "-parse_and_exit")
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .start()
            .waitFor());
    double[] first =
        solve(seed + " " + part.kind, Files.writeString(folder.resolve("part.geo"), script));
    double[] second = solve(seed + " " + part.kind, folder.resolve("part.step"));
    assertEquals(first[0], second[0], first[1] + second[1], script);
    if (part.outline != null) {
      double reference = part.outline.capacitance();
      assertEquals(reference, first[0], first[1] + 1e-4 * reference, script);
      assertEquals(reference, second[0], second[1] + 1e-4 * reference, script);
    }
  }

  /** The capacitance and its ±. */
  private static double[] solve(String name, Path file) throws IOException {
    long start = System.nanoTime();
    Estimate<Capacitance> found =
        Refined.to(ACCURACY).solve(Meshes.read(file), BoundarySolver::capacitance);
    double value = found.answer().get("total").real()[0];
    System.out.printf(
        "part %s, %s: %.6g, estimate %.1e, n %d, %.1f s%n",
        name,
        file.getFileName(),
        value,
        found.error(),
        found.mesh().triangleCount(),
        (System.nanoTime() - start) / 1e9);
    return new double[] {value, value * found.error()};
  }
}
