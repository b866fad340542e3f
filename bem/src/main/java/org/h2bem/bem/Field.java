package org.h2bem.bem;

import java.util.Map;
import java.util.Set;
import org.h2bem.bem.internal.formula.FieldFormula;
import org.h2bem.bem.internal.formula.OpaqueFunction;
import org.h2bem.bem.internal.formula.PointFunction;
import org.h2bem.bem.internal.geometry.Panels;
import org.h2bem.bem.internal.kernel.Complex;
import org.h2bem.bem.internal.kernel.Points;
import org.h2bem.bem.internal.problem.Fields;
import org.h2bem.bem.internal.space.Sampler;
import org.h2bem.core.ComplexVector;
import org.h2bem.core.Tolerance;
import org.h2bem.core.internal.Internal;
import org.h2bem.mesh.Mesh;

/**
 * A formula in the point x1, x2, x3 its length r, and on a surface the normal n1, n2, n3: a number
 * or a vector, real or complex.
 */
public final class Field {
  private final PointFunction formula;

  private Field(PointFunction formula) {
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

  /** Data that is computed for many points at once. */
  @FunctionalInterface
  public interface Samples {
    /**
     * From the points and their normals by axis, sets the real and the imaginary part of each
     * component in turn.
     */
    void at(double[][] points, double[][] normals, int count, double[][] out);
  }

  /**
   * The field of a function with so many components. Its derivatives are differences over a step.
   */
  public static Field of(Samples function, int dimension, boolean usesNormal, double step) {
    return new Field(new OpaqueFunction(function, dimension, usesNormal, step));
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
    Points all = new Points().resize(points.length);
    for (int k = 0; k < 3 * points.length; k++) {
      all.positions()[k % 3][k / 3] = points[k / 3][k % 3];
    }
    return sampler(false).at(all, new double[3]);
  }

  /**
   * The one value of a formula that does not depend on the point, as a vector of length 1. {@code
   * name} is for the message if it does.
   */
  public ComplexVector constant(String name) {
    Complex value = Fields.constant(this, name);
    return new ComplexVector(new double[] {value.re()}, new double[] {value.im()});
  }

  /** The mean over each flat triangle. */
  public ComplexVector means(Mesh mesh) {
    return values(Space.constant(mesh));
  }

  /** The mean of the derivative along each flat triangle's normal. */
  public ComplexVector normalDerivatives(Mesh mesh) {
    Space constants = Space.constant(mesh);
    return sampler(true).values(Panels.of(constants), constants);
  }

  /**
   * The coefficients of a space's function that stands for this field: the nearest discontinuous or
   * tangential one in the mean square, or the values at a continuous one's nodes.
   */
  public ComplexVector values(Space space) {
    return space.isTangential()
        ? Galerkin.on(space, space).mass().factor(Tolerance.of(1e-12)).solve(integrals(space))
        : sampler(false).values(Panels.of(space), space);
  }

  /**
   * The integral with each function of a space, as the right-hand side of a Galerkin equation has
   * it.
   */
  public ComplexVector integrals(Space space) {
    return sampler(false).integrals(Panels.of(space), space);
  }

  /** The same for the derivative along the normals. */
  public ComplexVector normalIntegrals(Space space) {
    return sampler(true).integrals(Panels.of(space), space);
  }

  /**
   * Not API.
   *
   * @hidden
   */
  @Internal
  public static Field ofFunction(PointFunction function) {
    return new Field(function);
  }

  /**
   * Not API.
   *
   * @hidden
   */
  @Internal
  public Sampler sampler(boolean derivative) {
    return new Sampler(formula, derivative);
  }
}
