package org.h2bem.mesh;

import org.h2bem.mesh.internal.Shape;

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
}
