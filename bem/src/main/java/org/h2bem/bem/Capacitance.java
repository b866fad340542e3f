package org.h2bem.bem;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.h2bem.bem.internal.problem.Circuit;
import org.h2bem.bem.internal.problem.Solve;
import org.h2bem.core.internal.Internal;

/** The capacitances of a mesh's parts, with permittivity 1 and in the mesh's unit of length. */
public final class Capacitance implements Solved {
  private final Solve solve;

  /**
   * Not API.
   *
   * @hidden
   */
  @Internal
  public Capacitance(Solve solve) {
    this.solve = solve;
  }

  /**
   * Not API.
   *
   * @hidden
   */
  @Internal
  @Override
  public Solve solve() {
    return solve;
  }

  private Circuit circuit() {
    return Objects.requireNonNull(solve.outcome().circuit());
  }

  /** The names of the conductors in the matrix. */
  public List<String> parts() {
    return circuit().names();
  }

  /**
   * The names of the floating conductors, in the order of their potentials in an {@link Answer}.
   */
  public List<String> floating() {
    return circuit().floating();
  }

  /** Entry (i, j) is the charge on part i when part j has the potential 1 and all others 0. */
  public double[][] matrix() {
    return circuit().matrix();
  }

  /** For each j, the charge density on each triangle. */
  public double[][] densities() {
    return solve.outcome().densities().stream()
        .map(density -> density.means().real())
        .toArray(double[][]::new);
  }

  /**
   * The circuit that a capacitance matrix stands for: entry (i, j) is the capacitor between two
   * parts, and (i, i) that from a part to ground.
   */
  public static double[][] capacitors(double[][] matrix) {
    return IntStream.range(0, matrix.length)
        .mapToObj(
            i ->
                IntStream.range(0, matrix.length)
                    .mapToDouble(
                        j ->
                            i == j
                                ? Arrays.stream(matrix[i]).sum()
                                : -(matrix[i][j] + matrix[j][i]) / 2)
                    .toArray())
        .toArray(double[][]::new);
  }
}
