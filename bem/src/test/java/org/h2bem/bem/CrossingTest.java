package org.h2bem.bem;

import static org.h2bem.bem.Operators.assemble;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.h2bem.core.H2Matrix;
import org.h2bem.mesh.Mesh;
import org.h2bem.mesh.MeshReader;
import org.h2bem.mesh.Meshes;
import org.joml.Vector3d;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Surfaces that cross or nearly touch, against the solid angle. */
class CrossingTest {
  @Test
  void theCrossingBallsHaveTheirEntries() throws IOException {
    Mesh mesh = Meshes.read(Operators.fault("crossing_balls.off"));
    H2Matrix k = assemble(mesh, Kernels.laplace(), Layer.DOUBLE, 1e-6);
    assertEquals(0.001866, k.toDense()[73][121], 1e-6);
    assertEquals(-0.5, Operators.rowSums(k)[192] / mesh.area(192), 5e-4);
  }

  /**
   * A convex body subtends 4π inside and 0 outside, so its columns sum to minus the area inside.
   */
  private static double areaInside(Mesh mesh, int triangle, Mesh body) {
    List<Vector3d> polygon =
        IntStream.range(0, 3).mapToObj(k -> mesh.vertex(mesh.corner(triangle, k))).toList();
    for (int face = 0; face < body.triangleCount(); face++) {
      double offset = body.vertex(body.corner(face, 0)).dot(body.normal(face));
      List<Vector3d> kept = new ArrayList<>();
      for (int k = 0; k < polygon.size(); k++) {
        Vector3d next = polygon.get((k + 1) % polygon.size());
        double here = polygon.get(k).dot(body.normal(face)) - offset;
        double there = next.dot(body.normal(face)) - offset;
        if (here <= 0) {
          kept.add(polygon.get(k));
        }
        if (here * there < 0) {
          kept.add(polygon.get(k).lerp(next, here / (here - there), new Vector3d()));
        }
      }
      polygon = kept;
    }
    Vector3d twice = new Vector3d();
    for (int k = 0; k < polygon.size(); k++) {
      twice.add(polygon.get(k).cross(polygon.get((k + 1) % polygon.size()), new Vector3d()));
    }
    return twice.length() / 2;
  }

  private static void assertSolidAngles(Mesh first, Mesh second, Kernel kernel, double eps) {
    Mesh mesh = Operators.union(first, second);
    assertTrue(mesh.crossingPairs() > 0);
    double[] sums = Operators.rowSums(assemble(mesh, kernel, Layer.DOUBLE, eps));
    for (int i = 0; i < sums.length; i++) {
      double inside = areaInside(mesh, i, i < first.triangleCount() ? second : first);
      assertEquals(-mesh.area(i) / 2 - inside, sums[i], 2 * eps * mesh.area(i), "row " + i);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8})
  void randomPlacementsHaveTheSolidAngle(int seed) {
    Random random = new Random(7919L * seed);
    double[] r = random.doubles(7).toArray();
    Mesh moved =
        Operators.mapped(
            seed % 2 == 0 ? Meshes.sphere(72) : Meshes.cube(48),
            v ->
                v.rotateX(6 * r[0])
                    .rotateY(6 * r[1])
                    .mul(0.5 + r[2])
                    .add(0.6 + r[3] / 2, r[4] / 2, r[5] / 2));
    assertSolidAngles(
        seed < 5 ? Meshes.sphere(128) : Meshes.cube(108),
        moved,
        Kernels.laplace(),
        seed % 3 == 0 ? 1e-4 : 1e-8);
  }

  @Test
  void cubesThatCrossAlongTheirEdgesHaveTheSolidAngle() {
    assertSolidAngles(
        Meshes.cube(12),
        Operators.mapped(Meshes.cube(48), v -> v.mul(0.5).add(1, 0.1, 0.2)),
        Kernels.laplace(),
        1e-7);
  }

  @Test
  void otherKernelsCrossToo() {
    Mesh moved = Operators.mapped(Meshes.sphere(8), v -> v.rotateZ(0.4).add(0.9, 0.2, 0.1));
    assertSolidAngles(Meshes.sphere(8), moved, Kernels.yukawa(1e-4), 1e-5);
  }

  @Test
  void sheetsThatAlmostTouchSeeHalfTheSpace() throws IOException {
    Mesh plates = MeshReader.standard().withoutRepair().read(Operators.fault("plates_gap1e-7.off"));
    double[] sums = Operators.rowSums(assemble(plates, Kernels.laplace(), Layer.DOUBLE, 1e-5));
    for (int i = 0; i < sums.length; i++) {
      assertEquals(0.5, Math.abs(sums[i]) / plates.area(i), 2e-5);
    }
  }

  @Test
  void aJunctionFromRepairIsNamedAndCanBeAvoided() throws IOException {
    Path file = Operators.fault("two_cubes_face.off");
    Mesh repaired = Meshes.refine(Meshes.read(file), 1);
    assertTrue(
        assertThrows(
                AssemblyException.class,
                () -> assemble(repaired, Kernels.laplace(), Layer.DOUBLE, 1e-4))
            .getMessage()
            .contains("--no-repair"));
    Mesh written = MeshReader.standard().withoutRepair().read(file);
    // Each cube sees itself as −1/2, and on the shared face the other too.
    assertEquals(
        -12 / 2.0 - 2 / 2.0,
        Arrays.stream(Operators.rowSums(assemble(written, Kernels.laplace(), Layer.DOUBLE, 1e-6)))
            .sum(),
        1e-5);
  }
}
