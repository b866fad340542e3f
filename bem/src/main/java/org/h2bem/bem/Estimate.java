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
 * @param error the estimate of its relative error; infinite before the third mesh
 * @param steps all meshes that were solved on
 */
public record Estimate<T extends Solved>(
    T finest, Mesh mesh, Answer answer, double error, List<Step> steps) {
  /** One mesh, with the answer on it alone and the estimate for the best answer so far. */
  public record Step(int triangles, Answer answer, double error, double seconds) {}
}
