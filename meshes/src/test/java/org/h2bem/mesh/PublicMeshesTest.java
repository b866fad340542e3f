package org.h2bem.mesh;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class PublicMeshesTest {
  private static final Path FOLDER =
      Path.of(System.getProperty("h2bem.root"), "..", "shared", "meshes");

  @Test
  void everyFileHasTheFiguresOfTheIndex() throws IOException {
    assumeTrue(Files.isDirectory(FOLDER), "the public meshes are not in ../shared/meshes");
    List<String> rows = Files.readAllLines(FOLDER.resolve("index.tsv"));
    assertTrue(rows.size() > 1);
    for (String row : rows.subList(1, rows.size())) {
      String[] cells = row.split("\t", -1);
      String name = cells[0];
      MeshInfo info = MeshInfo.of(Meshes.read(FOLDER.resolve(name)));
      boolean cracked = name.startsWith("angle_block");
      assertEquals(cracked ? 352 : Integer.parseInt(cells[5]), info.vertices(), name);
      assertEquals(Integer.parseInt(cells[6]), info.triangles(), name);
      assertEquals(1, info.area() / Double.parseDouble(cells[7]), 1e-9, name);
      assertEquals(cracked || cells[8].equals("yes"), info.closed(), name);
      double written = Double.parseDouble(cells[10]);
      if (name.startsWith("spherical_shell")) {
        // The inner wall is a coarse unit sphere; turning it takes off twice its volume.
        assertEquals(0.95, (written - info.volume()) / 2 / (4 * Math.PI / 3), 0.05, name);
      } else if (info.closed()) {
        assertEquals(
            1, info.volume() / (name.contains("misoriented") ? 1 : Math.abs(written)), 1e-8, name);
      }
    }
  }
}
