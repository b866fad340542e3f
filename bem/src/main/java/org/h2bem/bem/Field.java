package org.h2bem.bem;

import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.h2bem.bem.internal.formula.FieldFormula;
import org.h2bem.bem.internal.kernel.ListBatch;
import org.h2bem.bem.internal.quadrature.TriangleRule;
import org.h2bem.bem.internal.space.Entries;
import org.h2bem.core.ComplexVector;
import org.h2bem.mesh.Mesh;
import org.joml.Vector3d;
import org.joml.Vector3dc;

/**
 * A formula in the point x1, x2, x3 its length r, and on a surface the normal n1, n2, n3: a number
 * or a vector, real or complex.
 */
public final class Field {
  private static final TriangleRule RULE = TriangleRule.ofDegree(7);
  private static final int BATCH = 256;

  private final FieldFormula formula;

  private Field(FieldFormula formula) {
    this.formula = formula;
  }

  /**
   * The field with the syntax of {@link Kernels#formula}; a vector is written {@code [a, b, c]}.
   *
   * @throws IllegalArgumentException with the place in the formula, if it cannot be read
   */
  public static Field of(String formula, Map<String, Double> parameters) {
    return new Field(new FieldFormula(formula, parameters));
  }

  /** The keys of the parameters that it uses. */
  public Set<String> parameters() {
    return formula.parameters();
  }

  /** The number of values at a point. */
  public int dimension() {
    return formula.dimension();
  }

  /**
   * The values at points; those of one point are neighbours.
   *
   * @throws IllegalArgumentException if one is not finite, here and in the means
   */
  public ComplexVector at(double[][] points) {
    if (formula.usesNormal()) {
      throw new IllegalArgumentException(
          "the formula names the normal, which points off the surface do not have");
    }
    return sums(
        points.length,
        new double[] {1},
        false,
        (item, node) -> new Vector3d(points[item]),
        item -> new Vector3d());
  }

  /** The mean over each triangle. */
  public ComplexVector means(Mesh mesh) {
    return means(mesh, false);
  }

  /** The mean of the derivative along each triangle's normal. */
  public ComplexVector normalDerivatives(Mesh mesh) {
    return means(mesh, true);
  }

  /**
   * The coefficients of a space's function that stands for this field: the means on triangles, or
   * the values at vertices.
   */
  public ComplexVector values(Space space) {
    Mesh mesh = space.mesh();
    int[] corners = corners(space);
    if (space.degree() == 0) {
      return sums(
          space.size(),
          RULE.weights(),
          false,
          (k, node) -> RULE.point(mesh, space.item(k), node),
          k -> mesh.normal(space.item(k)));
    }
    double[] counts = new double[space.size()];
    Arrays.stream(corners).forEach(k -> counts[space.function(k / 3, k % 3)]++);
    return gathered(
        space,
        corners,
        sums(
            corners.length,
            new double[] {1},
            false,
            (k, node) -> mesh.vertex(mesh.corner(corners[k] / 3, corners[k] % 3)),
            k -> mesh.normal(corners[k] / 3)),
        k -> 1 / counts[space.function(k / 3, k % 3)]);
  }

  /**
   * The integral with each function of a space, as the right-hand side of a Galerkin equation has
   * it.
   */
  public ComplexVector integrals(Space space) {
    return integrals(space, false);
  }

  /** The same for the derivative along the normals. */
  public ComplexVector normalIntegrals(Space space) {
    return integrals(space, true);
  }

  /** Each corner takes the integral with its hat; the three add up to that with a constant. */
  private ComplexVector integrals(Space space, boolean derivative) {
    Mesh mesh = space.mesh();
    return IntStream.range(0, 3)
        .mapToObj(
            corner -> {
              int[] corners = Arrays.stream(corners(space)).filter(k -> k % 3 == corner).toArray();
              double[] weights =
                  IntStream.range(0, RULE.size())
                      .mapToDouble(node -> RULE.weights()[node] * RULE.shape(3, corner, node))
                      .toArray();
              return gathered(
                  space,
                  corners,
                  sums(
                      corners.length,
                      weights,
                      derivative,
                      (k, node) -> RULE.point(mesh, corners[k] / 3, node),
                      k -> mesh.normal(corners[k] / 3)),
                  k -> mesh.area(k / 3));
            })
        .reduce(Entries::plus)
        .orElseThrow();
  }

  /** The corners 3t + k at which a space has a function. */
  private static int[] corners(Space space) {
    return IntStream.range(0, 3 * space.mesh().triangleCount())
        .filter(k -> space.function(k / 3, k % 3) >= 0)
        .toArray();
  }

  private ComplexVector gathered(
      Space space, int[] corners, ComplexVector values, IntToDoubleFunction weight) {
    int d = dimension();
    return Entries.map(
        values,
        part -> {
          double[] sums = new double[d * space.size()];
          for (int k = 0; k < part.length; k++) {
            int corner = corners[k / d];
            sums[d * space.function(corner / 3, corner % 3) + k % d] +=
                weight.applyAsDouble(corner) * part[k];
          }
          return sums;
        });
  }

  private ComplexVector means(Mesh mesh, boolean derivative) {
    return sums(
        mesh.triangleCount(),
        RULE.weights(),
        derivative,
        (triangle, node) -> RULE.point(mesh, triangle, node),
        mesh::normal);
  }

  private ComplexVector sums(
      int items,
      double[] weights,
      boolean derivative,
      BiFunction<Integer, Integer, Vector3dc> point,
      IntFunction<Vector3dc> normal) {
    if (derivative && formula.usesNormal()) {
      throw new IllegalArgumentException("a formula with the normal has no normal derivative");
    }
    int d = dimension();
    int width = formula.isComplex() ? 2 : 1;
    double[][] sums = new double[2][d * items];
    ListBatch batch = new ListBatch();
    for (int first = 0; first < items; first += BATCH) {
      int count = Math.min(BATCH, items - first) * weights.length;
      batch.start(count, new double[3]);
      for (int p = 0; p < count; p++) {
        Vector3dc x = point.apply(first + p / weights.length, p % weights.length);
        Vector3dc n = normal.apply(first + p / weights.length);
        for (int axis = 0; axis < 3; axis++) {
          batch.steps().positions()[axis][p] = x.get(axis);
          batch.steps().normals()[axis][p] = n.get(axis);
        }
      }
      double[][] values = formula.evaluate(batch, derivative);
      for (int k = 0; k < count * values.length; k++) {
        int c = k / count;
        int p = k % count;
        if (!Double.isFinite(values[c][p])) {
          throw new IllegalArgumentException(
              "the formula is "
                  + values[c][p]
                  + " at x = "
                  + Arrays.toString(batch.steps().get(p)));
        }
        sums[c % width][d * (first + p / weights.length) + c / width] +=
            weights[p % weights.length] * values[c][p];
      }
    }
    return new ComplexVector(sums[0], sums[1]);
  }
}
