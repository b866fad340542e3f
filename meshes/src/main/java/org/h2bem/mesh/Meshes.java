package org.h2bem.mesh;

import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.h2bem.mesh.internal.Refinement;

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

  /**
   * As {@link #read(Path, Consumer)}, with the notices going to the {@link System.Logger}
   * "org.h2bem".
   */
  public static Mesh read(Path file) throws IOException {
    return MeshReader.standard().read(file);
  }

  /**
   * Reads a file in a format that {@link MeshReader} knows, and repairs it: polygons are split,
   * repeated vertices welded, triangles without area dropped, and closed surfaces oriented outward.
   *
   * @param notices is told, one line each, what was changed
   * @throws MeshFormatException if the file is missing, damaged or no mesh
   */
  public static Mesh read(Path file, Consumer<String> notices) throws IOException {
    return MeshReader.standard().withNotices(notices).read(file);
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

  /**
   * The number of triangles that {@link #refine} makes of so many.
   *
   * @throws IllegalArgumentException if that is more than a mesh can hold
   */
  public static int refinedSize(int triangles, int times) {
    return Refinement.triangles(triangles, times);
  }
}
