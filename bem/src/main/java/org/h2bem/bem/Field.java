package org.h2bem.bem;

import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import org.h2bem.bem.internal.formula.FieldFormula;
import org.h2bem.bem.internal.kernel.ListBatch;
import org.h2bem.bem.internal.quadrature.TriangleRule;
import org.h2bem.core.ComplexVector;
import org.h2bem.mesh.Mesh;
import org.joml.Vector3d;
import org.joml.Vector3dc;

/** A formula in the point x1, x2, x3 and its length r: a number or a vector, real or complex. */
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
    int d = dimension();
    int width = formula.isComplex() ? 2 : 1;
    double[][] sums = new double[2][d * items];
    ListBatch batch = new ListBatch();
    for (int first = 0; first < items; first += BATCH) {
      int count = Math.min(BATCH, items - first) * weights.length;
      batch.start(count, new double[3]);
      for (int p = 0; p < count; p++) {
        Vector3dc x = point.apply(first + p / weights.length, p % weights.length);
        Vector3dc n = derivative ? normal.apply(first + p / weights.length) : x;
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
