package org.h2bem.bem;

import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.Function;
import org.h2bem.bem.internal.accuracy.Refinement;
import org.h2bem.core.Compute;
import org.h2bem.core.Partitioning;
import org.h2bem.core.Tolerance;
import org.h2bem.mesh.Mesh;
import org.jspecify.annotations.Nullable;

/**
 * Solves a problem on finer and finer meshes, until the answer has a stated accuracy, the mesh's
 * error included. Immutable. The surface is the polyhedron as it is given; for {@link
 * org.h2bem.mesh.Meshes#sphere} it is the true sphere, and for Gmsh's elements of second order the
 * curved one.
 *
 * <pre>{@code
 * Estimate<Capacitance> c = Refined.to(1e-5).solve(mesh, BoundarySolver::capacitance);
 * }</pre>
 */
public final class Refined {
  private static final double TIGHTEST = 1e-9;

  private final Refinement.Goal goal;
  private final Refinement.Means means;
  private final double[][] points;
  private final boolean gradients;
  private final Consumer<Estimate.Step> listener;

  private Refined(
      Refinement.Goal goal,
      Refinement.Means means,
      double[][] points,
      boolean gradients,
      Consumer<Estimate.Step> listener) {
    this.goal = goal;
    this.means = means;
    this.points = points;
    this.gradients = gradients;
    this.listener = listener;
  }

  /**
   * To a relative error from 1e-9 to 0.5, in the sense of {@link Answer}. It picks the tolerances
   * itself.
   */
  public static Refined to(double accuracy) {
    if (!(accuracy >= TIGHTEST && accuracy <= 0.5)) {
      throw new IllegalArgumentException(
          "the accuracy must be from 1e-9 to 0.5, such as 1e-4; got " + accuracy);
    }
    return new Refined(
        new Refinement.Goal(accuracy, Mesh.MAX_TRIANGLES),
        new Refinement.Means(
            Partitioning.standard(), Compute.standard(), null, Tolerance.of(1e-2), null),
        new double[0][],
        false,
        step -> {});
  }

  /** The same with the solution at points as a part of the answer, and if wanted its gradients. */
  public Refined at(double[][] where, boolean withGradients) {
    return new Refined(
        goal,
        means,
        Arrays.stream(where).map(double[]::clone).toArray(double[][]::new),
        withGradients,
        listener);
  }

  /** The same on meshes of at most this size. */
  public Refined withMaxTriangles(int limit) {
    return new Refined(
        new Refinement.Goal(goal.accuracy(), limit), means, points, gradients, listener);
  }

  /** The same with other blocks, and on another back end or number of threads. */
  public Refined with(Partitioning partitioning, Compute compute) {
    return new Refined(
        goal,
        new Refinement.Means(
            partitioning, compute, means.assembly(), means.factor(), means.residual()),
        points,
        gradients,
        listener);
  }

  /**
   * The same with given tolerances for the assembly, the preconditioner and the residual. Null
   * leaves the choice to the refinement.
   */
  public Refined with(
      @Nullable Tolerance assembly, Tolerance factor, @Nullable Tolerance residual) {
    return new Refined(
        goal,
        new Refinement.Means(means.partitioning(), means.compute(), assembly, factor, residual),
        points,
        gradients,
        listener);
  }

  /** The same with a listener that hears each step. */
  public Refined withSteps(Consumer<Estimate.Step> other) {
    return new Refined(goal, means, points, gradients, other);
  }

  /**
   * Calls the problem with a solver for each mesh.
   *
   * @throws AccuracyException if memory, the largest size or a given tolerance ends it first, or if
   *     the answer does not exist
   */
  public <T extends Solved> Estimate<T> solve(Mesh mesh, Function<BoundarySolver, T> problem) {
    Refinement.Result<T> result =
        new Refinement<T>(mesh, goal, means, points, listener)
            .run(
                setup -> {
                  BoundarySolver solver = new BoundarySolver(setup);
                  T solution = problem.apply(solver);
                  return new Refinement.Solve<>(
                      solution,
                      solver.quantities(solution, points, gradients),
                      solution instanceof BoundarySolution field && field.isResonant());
                });
    if (result.shortfall() != null) {
      throw new AccuracyException(
          "the accuracy " + goal.accuracy() + " was not reached: " + result.shortfall(),
          result.best());
    }
    return result.best();
  }
}
