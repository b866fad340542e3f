package org.h2bem.bem;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.h2bem.bem.internal.accuracy.Refinement;
import org.h2bem.core.Compute;
import org.h2bem.core.Partitioning;
import org.h2bem.core.Tolerance;
import org.h2bem.mesh.Mesh;
import org.h2bem.mesh.internal.CadModel;
import org.jspecify.annotations.Nullable;

/**
 * Solves a problem with higher degrees and finer meshes, until the answer has a stated accuracy,
 * the mesh's error included. Immutable. The surface is the one that the mesh stands for: a
 * polyhedron, the true sphere, curved elements as they are written, or the model in a CAD file.
 * Data should be a {@link Field}: one mean for each triangle allows only constants, which are much
 * slower.
 *
 * <pre>{@code
 * Estimate<Capacitance> c = Refined.to(1e-5).solve(mesh, BoundarySolver::capacitance);
 * }</pre>
 */
public final class Refined {
  private static final double TIGHTEST = 1e-9;

  private final Refinement.Goal goal;
  private final Refinement.Means means;

  private Refined(Refinement.Goal goal, Refinement.Means means) {
    this.goal = goal;
    this.means = means;
  }

  /**
   * To a relative error from 1e-9 to 0.5, in the sense of {@link Answer}. It picks the degree and
   * the tolerances itself.
   */
  public static Refined to(double accuracy) {
    if (!(accuracy >= TIGHTEST && accuracy <= 0.5)) {
      throw new IllegalArgumentException(
          "the accuracy must be from 1e-9 to 0.5, such as 1e-4; got " + accuracy);
    }
    return new Refined(
        new Refinement.Goal(accuracy, Mesh.MAX_TRIANGLES, 0, new double[0][], false),
        new Refinement.Means(
            Partitioning.standard(),
            Compute.standard(),
            null,
            Tolerance.of(1e-2),
            null,
            step -> {}));
  }

  /** The same with the solution at points as a part of the answer, and if wanted its gradients. */
  public Refined at(double[][] where, boolean withGradients) {
    return new Refined(
        new Refinement.Goal(
            goal.accuracy(),
            goal.maxTriangles(),
            goal.geometry(),
            Arrays.stream(where).map(double[]::clone).toArray(double[][]::new),
            withGradients),
        means);
  }

  /** The same on meshes of at most this size. */
  public Refined withMaxTriangles(int limit) {
    return new Refined(
        new Refinement.Goal(
            goal.accuracy(), limit, goal.geometry(), goal.points(), goal.gradients()),
        means);
  }

  /** The same with other blocks, and on another back end or number of threads. */
  public Refined with(Partitioning partitioning, Compute compute) {
    return new Refined(
        goal,
        new Refinement.Means(
            partitioning,
            compute,
            means.assembly(),
            means.factor(),
            means.residual(),
            means.listener()));
  }

  /**
   * The same with given tolerances for the assembly, the preconditioner and the residual. Null
   * leaves the choice to the refinement.
   */
  public Refined with(
      @Nullable Tolerance assembly, Tolerance factor, @Nullable Tolerance residual) {
    return new Refined(
        goal,
        new Refinement.Means(
            means.partitioning(), means.compute(), assembly, factor, residual, means.listener()));
  }

  /** The same with a listener that hears each step. */
  public Refined withSteps(Consumer<Estimate.Step> other) {
    return new Refined(
        goal,
        new Refinement.Means(
            means.partitioning(),
            means.compute(),
            means.assembly(),
            means.factor(),
            means.residual(),
            other));
  }

  /**
   * Calls the problem with a solver for each mesh. The first calls only pose it: their solutions
   * are computed if they are read.
   *
   * @throws AccuracyException if memory, the largest size or a given tolerance ends it first, or if
   *     the answer does not exist
   */
  public <T extends Solved> Estimate<T> solve(Mesh mesh, Function<BoundarySolver, T> problem) {
    // A density at a point follows the surface's slope, which errs more than its place by the
    // square of the order.
    double slope = goal.isPointwise(mesh) ? 64 : 1;
    Optional<CadModel.Meshed> cad =
        Optional.ofNullable(mesh.provenance().model())
            .map(model -> model.within(goal.accuracy() / 4 / slope));
    Refinement.Result<T> result =
        new Refinement<T>(
                cad.map(CadModel.Meshed::mesh).orElse(mesh),
                new Refinement.Goal(
                    goal.accuracy(),
                    goal.maxTriangles(),
                    slope * cad.map(CadModel.Meshed::error).orElse(0.0),
                    goal.points(),
                    goal.gradients()),
                means,
                setup -> problem.apply(new BoundarySolver(setup)))
            .run();
    if (result.shortfall() != null) {
      throw new AccuracyException(
          "the accuracy " + goal.accuracy() + " was not reached: " + result.shortfall(),
          result.best());
    }
    return result.best();
  }
}
