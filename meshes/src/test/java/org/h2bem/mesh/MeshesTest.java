package org.h2bem.mesh;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MeshesTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 7, 40})
  void generatedMeshesAreClosedAndOutward(int m) {
    MeshInfo cube = MeshInfo.of(Meshes.cube(12 * m * m));
    assertEquals(24, cube.area(), 1e-11);
    assertEquals(8, cube.volume(), 1e-11);
    MeshInfo sphere = MeshInfo.of(Meshes.sphere(8 * m * m));
    assertEquals(4 * Math.PI / 3, sphere.volume(), 7.0 / (m * m));
    for (MeshInfo info : List.of(cube, sphere)) {
      assertTrue(info.closed() && info.oriented() && info.volume() > 0);
      assertEquals(info.triangles() / 2 + 2, info.vertices());
    }
  }

  @Test
  void aWrongSizeNamesTheNearestRightOnes() {
    String message =
        assertThrows(IllegalArgumentException.class, () -> Meshes.sphere(1000)).getMessage();
    assertTrue(message.contains("968 or 1152"), message);
    assertThrows(IllegalArgumentException.class, () -> Meshes.cube(0));
  }

  @Test
  void refinementKeepsTheSurface() {
    MeshInfo info = MeshInfo.of(Meshes.refine(Meshes.cube(12), 3));
    assertEquals(768, info.triangles());
    assertEquals(8, info.volume(), 1e-12);
    assertTrue(info.closed() && info.oriented());
    assertThrows(IllegalArgumentException.class, () -> Meshes.refine(Meshes.cube(12), 12));
    assertThrows(IllegalArgumentException.class, () -> Meshes.refine(Meshes.cube(12), -1));
  }

  @Test
  void vtkKeepsTheParts(@TempDir Path folder) throws IOException {
    Mesh mesh =
        Meshes.cube(12)
            .withParts(
                List.of("Top + 50%", "b\u00f6den #2"),
                IntStream.range(0, 12).map(t -> 1 - t / 8).toArray());
    StringWriter text = new StringWriter();
    MeshWriter.VTK.write(mesh, text);
    Mesh read = Meshes.read(Files.writeString(folder.resolve("a.vtk"), text.toString()));
    assertEquals(mesh.partNames(), read.partNames());
    IntStream.range(0, 12).forEach(t -> assertEquals(mesh.part(t), read.part(t)));
  }
}
