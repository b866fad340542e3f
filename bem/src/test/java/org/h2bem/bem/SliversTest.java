package org.h2bem.bem;

import static org.h2bem.bem.Operators.assemble;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.h2bem.core.Partitioning;
import org.h2bem.core.Tolerance;
import org.h2bem.mesh.Mesh;
import org.h2bem.mesh.Meshes;
import org.joml.Vector3d;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class SliversTest {
  private static Mesh mesh(Vector3d[] x, Vector3d[] y) {
    return Mesh.of(
        Stream.of(x, y)
            .flatMap(Arrays::stream)
            .flatMapToDouble(p -> DoubleStream.of(p.x, p.y, p.z))
            .toArray(),
        new int[] {0, 1, 2, 3, 4, 5});
  }

  /** A needle or a cap on the segment from p to q, in the half plane of a direction. */
  private static Vector3d[] sliver(Vector3d p, Vector3d q, Vector3d side, SplittableRandom random) {
    Vector3d edge = new Vector3d(q).sub(p);
    Vector3d up = new Vector3d(edge).cross(side).cross(edge).normalize();
    double aspect = Math.pow(10, random.nextDouble(1, 4));
    double place =
        random.nextBoolean() ? random.nextDouble(0.1, 0.9) : 1 + random.nextDouble(-1, 1) / aspect;
    double height = edge.length() < 0.05 ? 1 : edge.length() / aspect;
    return new Vector3d[] {p, q, new Vector3d(p).fma(place, edge).fma(height, up)};
  }

  private static Vector3d direction(SplittableRandom random) {
    return new Vector3d(random.nextGaussian(), random.nextGaussian(), random.nextGaussian())
        .normalize();
  }

  static IntStream seeds() {
    return IntStream.range(0, Operators.FULL ? 90 : 18);
  }

  /**
   * With a common edge, a common corner, or a narrow gap. The trace of the Stokeslet is twice
   * Laplace's kernel.
   */
  @ParameterizedTest
  @MethodSource("seeds")
  void needlesAndCapsMatchAnIndependentIntegration(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Vector3d[] x = sliver(new Vector3d(), new Vector3d(1, 0, 0), new Vector3d(0, 1, 0), random);
    int k = random.nextInt(3);
    Vector3d start =
        seed % 3 < 2
            ? x[k]
            : new Vector3d(
                random.nextDouble(-0.5, 0.5), 0, Math.pow(10, random.nextDouble(-4, -1)));
    Vector3d way =
        direction(random)
            .mul(1, 1, 0.1)
            .absolute()
            .mul(1, Math.pow(10, random.nextDouble(-4, 0)), 1)
            .normalize();
    Vector3d[] y =
        sliver(
            start,
            seed % 3 == 0 ? x[(k + 1) % 3] : way.add(start),
            direction(random).absolute(),
            random);
    if (seed % 3 > 0 && y[2].z < start.z) {
      y[2].z = 2 * start.z - y[2].z;
    }
    Mesh pair = mesh(x, y);
    double eps = seed % 2 == 0 ? 1e-4 : 1e-6;
    double[][] g = assemble(pair, Kernels.laplace(), Layer.SINGLE, eps).toDense();
    double single = SliverOracle.entry(x, y, false, 0.03 * eps * g[0][1]);
    assertEquals(single, g[0][1], eps * single);
    double[][] stokes = assemble(pair, Kernels.stokes(1), Layer.SINGLE, 1e-4).toDense();
    assertEquals(single, (stokes[0][3] + stokes[1][4] + stokes[2][5]) / 2, 1e-4 * single);
    // A row of the double layer sums to half the area.
    double[][] dipoles = assemble(pair, Kernels.laplace(), Layer.DOUBLE, eps).toDense();
    double allowed = eps * Math.max(Math.abs(dipoles[0][1]), 1e-3 * pair.area(0));
    assertEquals(SliverOracle.entry(x, y, true, 0.03 * allowed), dipoles[0][1], allowed);
  }

  @Test
  void theEntryOfTheCadPlateIsRight() throws IOException {
    Mesh plate = Meshes.read(Operators.shared("plate_holes_solid_header_binary.stl"));
    assertEquals(
        22.595926,
        assemble(plate, Kernels.laplace(), Layer.SINGLE, 1e-4).toDense()[636][303],
        1e-4 * 22.6);
  }

  @Test
  @Tag("long")
  void everyBlockOnThePublicMeshesKeepsItsTolerance() throws IOException {
    for (String line :
        Files.readAllLines(Operators.shared("index.tsv")).stream().skip(1).toList()) {
      Mesh mesh = Meshes.read(Operators.shared(line.split("\t", -1)[0]));
      for (Layer layer :
          mesh.triangleCount() > 4000
              ? List.<Layer>of()
              : mesh.orientationFault().isEmpty()
                  ? List.of(Layer.values())
                  : List.of(Layer.SINGLE)) {
        double worst =
            Operators.worstBlock(
                assemble(mesh, Kernels.laplace(), layer, 1e-4),
                assemble(mesh, Kernels.laplace(), layer, 1e-9));
        assertTrue(worst <= 1e-4, line.split("\t", -1)[0] + " " + layer + ": " + worst);
      }
    }
  }

  static IntStream trials() {
    return IntStream.range(0, Boolean.getBoolean("h2bem.longest") ? 45 : Operators.FULL ? 18 : 9);
  }

  /** Meshes that are stretched, graded and shaken. */
  @ParameterizedTest
  @MethodSource("trials")
  @Tag("long")
  void everyBlockMatchesATighterAssembly(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double eps = Math.pow(10, -2 - seed % 9);
    List<Kernel> kernels =
        List.of(
            Kernels.laplace(),
            Kernels.yukawa(3),
            Kernels.acoustic(2),
            Kernels.formula("(2+x1*y2)/r", Map.of()),
            Kernels.elasticity(1, 0.3));
    Kernel kernel = kernels.get(seed % kernels.size());
    boolean small = kernel.dimension() > 1 || (eps < 1e-7 && seed % kernels.size() > 0);
    Vector3d stretch =
        new Vector3d(1, random.nextDouble(0.3, 1), Math.pow(10, -random.nextDouble(1.3)));
    double grading = random.nextDouble(1, 2);
    Mesh mesh =
        Operators.mapped(
            random.nextBoolean() ? Meshes.sphere(small ? 72 : 392) : Meshes.cube(small ? 108 : 432),
            p ->
                p.add(0.03 * Math.sin(9 * p.y + seed), 0.03 * Math.sin(7 * p.z), 0)
                    .setComponent(0, 2 * Math.pow((p.x + 1.1) / 2, grading))
                    .mul(stretch));
    Layer layer = kernel.dimension() == 1 && random.nextBoolean() ? Layer.DOUBLE : Layer.SINGLE;
    Galerkin galerkin = Galerkin.on(mesh).with(Partitioning.of(small ? 6 : 16, 4));
    double worst =
        Operators.worstBlock(
            galerkin.operator(layer, kernel, Tolerance.of(eps)),
            galerkin.operator(layer, kernel, Tolerance.of(Math.max(1e-12, eps / 1000))));
    assertTrue(worst <= eps, layer + " at " + eps + ": " + worst);
  }
}
