package org.h2bem.mesh;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FaultyMeshesTest {
  private static final Path FOLDER =
      Path.of(System.getProperty("h2bem.root"), "..", "shared", "faults");

  private static Path file(String name) {
    assumeTrue(Files.isDirectory(FOLDER), "the faulty inputs are not in ../shared/faults");
    return FOLDER.resolve(name);
  }

  @ParameterizedTest
  @CsvSource({
    "cube_partitioned_v41.msh, 156, 6",
    "cube_partitioned_volume_v41.msh, 156, 6",
    "cube_parametric_v22.msh, 156, 6",
    "cube_order3_incomplete_v41.msh, 156, 6",
    "ball_v40.msh, 320, 12.324",
    "ball.bdf, 320, 12.324",
    "tetrahedron_continued.obj, 4, 2.36603",
    "tetrahedron_int64.ply, 4, 2.36603",
    "tetrahedron_ncoff.off, 4, 2.36603",
    "tetrahedron_no_header.off, 4, 2.36603"
  })
  void eachFileHasItsSurface(String name, int triangles, double area) throws IOException {
    MeshInfo info = MeshInfo.of(Meshes.read(file(name)));
    assertEquals(triangles, info.triangles());
    assertEquals(area, info.area(), 2e-5 * area);
    assertTrue(info.closed() && info.crossingPairs() == 0);
  }

  @Test
  void aProtrudingBodyIsNoCavity() throws IOException {
    List<String> notices = new ArrayList<>();
    MeshInfo info = MeshInfo.of(Meshes.read(file("protruding_ball.off"), notices::add));
    assertEquals(3.95566, info.volume(), 1e-5);
    assertTrue(
        info.crossingPairs() > 0
            && notices.size() == 1
            && notices.get(0).contains("crosses itself"));
  }

  @ParameterizedTest
  @CsvSource({"two_cubes_face.off, 384", "plates_gap1e-7.off, 256"})
  void withoutRepairTouchingPartsStayApart(String name, int triangles) throws IOException {
    MeshInfo info = MeshInfo.of(MeshReader.standard().withoutRepair().read(file(name)));
    assertEquals(List.of(triangles, 2), List.of(info.triangles(), info.components()));
    assertTrue(info.oriented());
    assertTrue(Meshes.read(file(name)).enclosureFault().isPresent());
  }
}
