package org.h2bem.bem;

import java.util.List;
import org.h2bem.mesh.Mesh;

/**
 * The best answer of a refinement, with its error.
 *
 * @param <T> the kind of solution
 * @param finest the solution on the last mesh
 * @param mesh that mesh
 * @param answer extrapolated where the observed order allows
 * @param error the estimate of its relative error; infinite before the third step
 * @param steps all meshes and degrees that were solved on
 */
public record Estimate<T extends Solved>(
    T finest, Mesh mesh, Answer answer, double error, List<Step> steps) {
  /**
   * One mesh and degree.
   *
   * @param triangles those of the mesh
   * @param degree that of the densities
   * @param unknowns the coefficients of the densities
   * @param answer on this mesh alone
   * @param error the estimate for the best answer so far
   * @param seconds its time
   */
  public record Step(
      int triangles, int degree, int unknowns, Answer answer, double error, double seconds) {}
}
