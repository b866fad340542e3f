package org.h2bem.bem.internal.formula;

import java.util.Arrays;
import java.util.Set;
import java.util.stream.IntStream;
import org.h2bem.bem.internal.kernel.ListBatch;
import org.joml.Matrix3d;
import org.joml.Matrix3dc;
import org.joml.Vector3d;
import org.joml.Vector3dc;
import org.jspecify.annotations.Nullable;

/**
 * Data on a surface that is made of a vector field's first derivatives.
 *
 * @param rule gives one real component of the result, or is applied to both parts
 */
public record Derived(PointFunction field, int dimension, Rule rule) implements PointFunction {
  /** Linear in the derivatives. */
  public interface Rule {
    /** From ∂u_a/∂x_b in the row a and the column b, and the normal. */
    Vector3dc of(Matrix3dc derivatives, Vector3dc normal);
  }

  /** σ n with σ = λ div u · I + μ (∇u + ∇uᵀ). */
  public static Derived traction(PointFunction u, double mu, double nu) {
    return new Derived(
        u,
        3,
        (d, n) ->
            n.mul(d, new Vector3d())
                .add(n.mulTranspose(d, new Vector3d()))
                .fma(2 * nu / (1 - 2 * nu) * trace(d), n)
                .mul(mu));
  }

  /** n × curl u. */
  public static Derived turnedCurl(PointFunction u) {
    return new Derived(
        u, 3, (d, n) -> n.mulTranspose(d, new Vector3d()).sub(n.mul(d, new Vector3d())));
  }

  private static double trace(Matrix3dc d) {
    return d.m00() + d.m11() + d.m22();
  }

  @Override
  public Set<String> parameters() {
    return field.parameters();
  }

  @Override
  public boolean isComplex() {
    return field.isComplex();
  }

  @Override
  public boolean usesNormal() {
    return true;
  }

  @Override
  public @Nullable Terrain terrain() {
    return field.terrain();
  }

  @Override
  public double[][] evaluate(ListBatch points, boolean derivative) {
    int n = points.size();
    double[][][] byAxis = new double[3][][];
    for (int axis = 0; axis < 3; axis++) {
      ListBatch along = new ListBatch().start(n, new double[3]);
      IntStream.range(0, 3)
          .forEach(
              k ->
                  System.arraycopy(
                      points.steps().positions()[k], 0, along.steps().positions()[k], 0, n));
      along.steps().face(new Vector3d().setComponent(axis, 1));
      byAxis[axis] =
          Arrays.stream(field.evaluate(along, true)).map(double[]::clone).toArray(double[][]::new);
    }
    int width = isComplex() ? 2 : 1;
    double[][] out = new double[width * dimension][n];
    Matrix3d derivatives = new Matrix3d();
    for (int p = 0; p < n; p++) {
      for (int part = 0; part < width; part++) {
        for (int k = 0; k < 9; k++) {
          derivatives.set(k / 3, k % 3, byAxis[k / 3][width * (k % 3) + part][p]);
        }
        Vector3dc value = rule.of(derivatives, new Vector3d(points.steps().normal(p)));
        for (int c = 0; c < dimension; c++) {
          out[width * c + part][p] = value.get(c);
        }
      }
    }
    return out;
  }
}
