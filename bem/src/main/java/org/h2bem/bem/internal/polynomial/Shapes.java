package org.h2bem.bem.internal.polynomial;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.h2bem.core.Compute;
import org.h2bem.core.internal.dense.Arena;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.dense.Scaling;
import org.h2bem.mesh.internal.CurvedFace;
import org.joml.Vector2d;

/**
 * The functions of a space on one triangle: {@link Dubiner}'s polynomials, or those that are 1 at
 * one node and 0 at the others. The nodes are numbered as Gmsh's, and crowd towards the corners.
 */
public record Shapes(int degree, boolean nodal) implements Basis {
  public static final Shapes CONSTANT = new Shapes(0, false);
  public static final Shapes HATS = new Shapes(1, true);

  private static final Dense DENSE = Compute.standard().dense();
  private static final Map<Integer, Matrix> COEFFICIENTS = new ConcurrentHashMap<>();

  @Override
  public int count() {
    return Dubiner.count(degree);
  }

  @Override
  public boolean isJoined() {
    return nodal;
  }

  /** The curl is (φ_u x_v − φ_v x_u)/J. */
  @Override
  public List<Factor> factors(Trace trace) {
    IntFunction<Matrix> derivatives =
        axis ->
            dense()
                .times(Dubiner.derivatives(degree, axis), coefficients())
                .rowRange(0, Dubiner.count(degree - 1));
    return switch (trace) {
      case VALUE -> List.of(new Factor(Frame.ONE, coefficients()));
      case NORMAL -> List.of(new Factor(Frame.NORMAL, coefficients()));
      case CURL ->
          Arena.lasting(
              () ->
                  List.of(
                      new Factor(Frame.ALONG_U, derivatives.apply(1).scale(-1)),
                      new Factor(Frame.ALONG_V, derivatives.apply(0))));
      default -> throw new IllegalStateException("a scalar function has no trace " + trace);
    };
  }

  @Override
  public boolean isLowest() {
    return degree == (nodal ? 1 : 0);
  }

  /** Blyth and Pozrikidis's: the means of Chebyshev's points, taken from all three corners. */
  public List<Vector2d> nodes() {
    IntToDoubleFunction point =
        i -> i == 0 || i == degree ? Math.min(i, 1) : (1 - Math.cos(Math.PI * i / degree)) / 2;
    return CurvedFace.steps(3, degree).stream()
        .map(
            at -> {
              double u = point.applyAsDouble(at[0]);
              double v = point.applyAsDouble(at[1]);
              double w = point.applyAsDouble(degree - at[0] - at[1]);
              return new Vector2d(1 + 2 * u - v - w, 1 + 2 * v - u - w).div(3);
            })
        .toList();
  }

  /** Column k holds shape k in Dubiner's polynomials. The caller must not change it. */
  public Matrix coefficients() {
    return COEFFICIENTS.computeIfAbsent(
        nodal ? -degree : degree,
        key ->
            Arena.lasting(
                () ->
                    nodal
                        ? inverse(Dubiner.at(degree, nodes()))
                        : Matrix.identity(count(), count())));
  }

  /** Of a small, regular matrix. */
  public static Matrix inverse(Matrix a) {
    Dense dense = dense();
    Scaling factors = requireNonNull(Scaling.lu(dense, a));
    return dense.times(factors.right().transpose(), factors.left());
  }

  /** For the small products on one triangle, which are the same whatever a job's back end. */
  public static Dense dense() {
    return DENSE;
  }

  /** A row for each point, and a column for each shape. */
  public Matrix at(List<Vector2d> points) {
    return nodal
        ? dense().times(Dubiner.at(degree, points), coefficients())
        : Dubiner.at(degree, points);
  }

  /** What exchanging u and v does to the coefficients. */
  public Matrix mirror() {
    if (degree == 0) {
      return Matrix.identity(1, 1);
    }
    List<Vector2d> nodes = nodes();
    return dense()
        .times(
            inverse(at(nodes)),
            at(nodes.stream().map(node -> new Vector2d(node.y, node.x)).toList()));
  }

  /** For each node, the one with u and v exchanged. */
  public int[] mirroredNodes() {
    List<Vector2d> nodes = nodes();
    return nodes.stream()
        .mapToInt(
            node ->
                IntStream.range(0, nodes.size())
                    .filter(k -> nodes.get(k).distance(node.y, node.x) < 1e-9)
                    .findFirst()
                    .orElseThrow())
        .toArray();
  }

  /**
   * The projection onto so many degrees less: Dubiner's polynomials are cut off, and nodal ones
   * interpolated.
   */
  public Matrix lowering(int by) {
    Shapes lower = new Shapes(degree - by, nodal);
    Matrix cut = Matrix.zeros(count(), count());
    IntStream.range(0, lower.count()).forEach(k -> cut.set(k, k, 1));
    return nodal ? dense().times(lower.at(nodes()), at(lower.nodes())) : cut;
  }
}
