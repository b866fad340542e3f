package org.h2bem.mesh;

import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.h2bem.mesh.internal.Refinement;
import org.h2bem.mesh.internal.Shape;
import org.h2bem.mesh.internal.io.MeshFiles;

/** Makes, reads and refines meshes. */
public final class Meshes {
  private Meshes() {}

  /**
   * The paper's unit sphere, a refined octahedron with outward normals.
   *
   * @throws IllegalArgumentException unless the number of triangles is 8m²
   */
  public static Mesh sphere(int triangles) {
    return Shape.SPHERE.mesh(triangles);
  }

  /**
   * The paper's cube [−1, 1]³, with outward normals.
   *
   * @throws IllegalArgumentException unless the number of triangles is 12m²
   */
  public static Mesh cube(int triangles) {
    return Shape.CUBE.mesh(triangles);
  }

  /** As {@link #read(Path, Consumer)}, without the notices. */
  public static Mesh read(Path file) throws IOException {
    return read(file, notice -> {});
  }

  /**
   * Reads a Gmsh, STL, OBJ, OFF or PLY file and repairs it: polygons are split, repeated vertices
   * welded, triangles without area dropped, and closed surfaces oriented outward.
   *
   * @param notices is told, one line each, what was changed
   * @throws MeshFormatException if the file is missing, damaged or no mesh
   */
  public static Mesh read(Path file, Consumer<String> notices) throws IOException {
    return MeshFiles.read(file, notices);
  }

  /**
   * Splits each triangle into four, some number of times. The new vertices stay on the old
   * triangles.
   */
  public static Mesh refine(Mesh mesh, int times) {
    int triangles = Refinement.triangles(mesh.triangleCount(), times);
    Mesh refined = mesh;
    while (refined.triangleCount() < triangles) {
      refined = Refinement.once(refined);
    }
    return refined;
  }
}
