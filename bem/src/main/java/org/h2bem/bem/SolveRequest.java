package org.h2bem.bem;

import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import org.h2bem.core.Compute;
import org.h2bem.core.Partitioning;
import org.h2bem.core.Tolerance;
import org.h2bem.mesh.Mesh;
import org.jspecify.annotations.Nullable;

/**
 * All settings of a solve, on one mesh or to an accuracy. Null leaves a setting at its default, or
 * to the refinement.
 *
 * @param accuracy the relative error of the answer, the mesh's included
 * @param degree that of the densities, without an accuracy
 * @param maxTriangles the limit of a refinement
 * @param points where the solution belongs to the answer
 * @param gradients whether its gradients there do too
 * @param assembly the tolerance of operators and potentials
 * @param factor that of the preconditioner
 * @param residual the goal of the iteration
 * @param partitioning the blocks
 */
public record SolveRequest(
    @Nullable Double accuracy,
    @Nullable Integer degree,
    @Nullable Integer maxTriangles,
    double[][] points,
    boolean gradients,
    @Nullable Tolerance assembly,
    Tolerance factor,
    @Nullable Tolerance residual,
    Partitioning partitioning) {
  /** Throws {@link IllegalArgumentException} for settings that do not go together. */
  public SolveRequest {
    if (maxTriangles != null && accuracy == null) {
      throw new IllegalArgumentException(
          "a largest size applies to a refinement; state an accuracy too");
    }
    if (degree != null && accuracy != null) {
      throw new IllegalArgumentException(
          "an accuracy picks the degree itself; state either a degree or an accuracy");
    }
    if (gradients && points.length == 0) {
      throw new IllegalArgumentException(
          "gradients need points, as in --at points.csv or at=[[0, 0, 2]]");
    }
  }

  /**
   * Solves a problem. Without an accuracy, the estimate has no steps, and its error is infinite.
   *
   * @param listener hears each step of a refinement
   * @throws AccuracyException as {@link Refined#solve} does
   */
  public <T extends Solved> Estimate<T> solve(
      Mesh mesh,
      Function<BoundarySolver, T> problem,
      Compute compute,
      Consumer<Estimate.Step> listener) {
    if (accuracy != null) {
      return Refined.to(accuracy)
          .at(points, gradients)
          .withMaxTriangles(Objects.requireNonNullElse(maxTriangles, Mesh.MAX_TRIANGLES))
          .with(partitioning, compute)
          .with(assembly, factor, residual)
          .withSteps(listener)
          .solve(mesh, problem);
    }
    BoundarySolver solver =
        BoundarySolver.on(
                Galerkin.on(mesh).with(partitioning).with(compute),
                Objects.requireNonNullElse(assembly, Tolerance.of(1e-4)))
            .with(factor, Objects.requireNonNullElse(residual, Tolerance.of(1e-8)));
    T solution = problem.apply(degree == null ? solver : solver.withDegree(degree));
    return new Estimate<>(
        solution,
        mesh,
        Answer.of(solution, points, gradients),
        Double.POSITIVE_INFINITY,
        List.of());
  }
}
