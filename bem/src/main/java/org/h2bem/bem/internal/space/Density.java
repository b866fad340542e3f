package org.h2bem.bem.internal.space;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.h2bem.bem.Space;
import org.h2bem.bem.internal.geometry.Panels;
import org.h2bem.bem.internal.kernel.Complex;
import org.h2bem.bem.internal.polynomial.Dubiner;
import org.h2bem.bem.internal.polynomial.Shapes;
import org.h2bem.core.ComplexVector;
import org.h2bem.core.internal.dense.Matrix;
import org.joml.Vector2d;

/**
 * A function on the surface by its coefficients on each triangle, in the mesh's order.
 *
 * @param values for each triangle and shape, the components
 */
public record Density(Panels panels, Shapes shapes, ComplexVector values) {
  /** From this share of a triangle's function on, its two highest degrees are ripples. */
  private static final double RIPPLES = 0.15;

  /** From the coefficients of a space's functions, so many for each. */
  public static Density of(Panels panels, Space space, ComplexVector coefficients) {
    if (space.isTangential()) {
      return new Currents(panels, space).field(coefficients);
    }
    int count = space.shapes().count();
    int dimension = coefficients.size() / space.size();
    return new Density(
        panels,
        space.shapes(),
        Entries.map(
            coefficients,
            part -> {
              double[] values = new double[dimension * count * panels.size()];
              for (int k = 0; k < count * panels.size(); k++) {
                int function = space.function(k / count, k % count);
                if (function >= 0) {
                  System.arraycopy(part, dimension * function, values, dimension * k, dimension);
                }
              }
              return values;
            }));
  }

  public int dimension() {
    return values.size() / shapes.count() / panels.size();
  }

  /** One of its components. */
  public Density component(int c) {
    int d = dimension();
    return new Density(
        panels,
        shapes,
        Entries.map(
            values,
            part ->
                IntStream.range(0, part.length / d).mapToDouble(k -> part[d * k + c]).toArray()));
  }

  public Density times(Complex factor) {
    return new Density(panels, shapes, Entries.times(values, factor));
  }

  /** The sum with a function in the same shapes. */
  public Density plus(Density other) {
    return new Density(panels, shapes, Entries.plus(values, other.values));
  }

  /** The same function in Dubiner's polynomials. */
  public Density orthogonal() {
    return shapes.nodal()
        ? new Density(panels, new Shapes(shapes.degree(), false), combined(shapes.coefficients()))
        : this;
  }

  /** For each triangle and each of some places on it, the components. */
  public ComplexVector at(List<Vector2d> places) {
    return combined(shapes.at(places));
  }

  /**
   * A matrix with a column for each shape, times the coefficients of each triangle and component.
   */
  private ComplexVector combined(Matrix matrix) {
    int d = dimension();
    if (d > 1) {
      return Entries.interleaved(
          IntStream.range(0, d).mapToObj(c -> component(c).combined(matrix)).toList());
    }
    return Entries.map(
        values,
        part ->
            Shapes.dense().times(matrix, Matrix.of(shapes.count(), panels.size(), part)).toArray());
  }

  /** On each triangle, the integral of each component. */
  public ComplexVector integrals() {
    int d = dimension();
    int count = shapes.count();
    ComplexVector sums = ComplexVector.of(new double[d * panels.size()]);
    for (int i = 0; i < panels.size(); i++) {
      Matrix weights =
          shapes.isLowest() && panels.sag(i) == 0
              ? null
              : Integrals.gram(panels, i, shapes, Shapes.CONSTANT);
      for (int k = 0, t = panels.meshIndex(i); k < d * count; k++) {
        double weight = weights == null ? panels.area(i) / count : weights.get(k / d, 0);
        sums.real()[d * t + k % d] += weight * values.real()[d * count * t + k];
        sums.imag()[d * t + k % d] += weight * values.imag()[d * count * t + k];
      }
    }
    return sums;
  }

  public ComplexVector means() {
    return shapes.degree() == 0
        ? values
        : new Gram(panels, Shapes.CONSTANT, dimension()).solve(integrals());
  }

  /** About its norm in the mean square: exactly on flat triangles. */
  public double norm() {
    Density plain = orthogonal();
    int width = values.size() / panels.size();
    double[] areas = new double[values.size()];
    IntStream.range(0, panels.size())
        .forEach(
            i ->
                Arrays.fill(
                    areas,
                    width * panels.meshIndex(i),
                    width * (panels.meshIndex(i) + 1),
                    panels.area(i)));
    return Entries.norm(plain.values, areas);
  }

  /**
   * For a picture: the same without the ripples that polynomials have beside a rim. Where the
   * highest degrees are not small, degree k is damped as by Durrmeyer's operator of the degree n,
   * which keeps means and signs.
   */
  public Density calmed() {
    Density plain = orthogonal();
    int p = shapes.degree();
    double[] tails = tails();
    double[] sizes = sizes();
    double[] weights = Entries.filled(values.size(), 1);
    int width = values.size() / panels.size();
    for (int t = 0; p > 2 && t < panels.size(); t++) {
      double n = 2.0 * p / Math.min(1, Math.pow(tails[t] / (RIPPLES * sizes[t]), 2));
      double damping = 1;
      for (int k = 1; k <= p && Double.isFinite(n); k++) {
        damping *= (n - k + 1) / (n + k + 2);
        Arrays.fill(
            weights,
            width * t + dimension() * Dubiner.count(k - 1),
            width * t + dimension() * Dubiner.count(k),
            damping);
      }
    }
    return p > 2
        ? new Density(panels, plain.shapes, Entries.weighted(plain.values, weights))
        : this;
  }

  /** On each triangle, about its root mean square. */
  public double[] sizes() {
    return orthogonal().sizesFrom(0);
  }

  /** The same for the part in its two highest degrees. */
  public double[] tails() {
    return orthogonal().sizesFrom(Dubiner.count(Math.max(0, shapes.degree() - 2)));
  }

  private double[] sizesFrom(int shape) {
    double[] moduli = Entries.moduli(values);
    int width = moduli.length / panels.size();
    return IntStream.range(0, panels.size())
        .mapToDouble(
            t ->
                Math.sqrt(
                    Arrays.stream(moduli, width * t + dimension() * shape, width * (t + 1))
                        .map(c -> c * c)
                        .sum()))
        .toArray();
  }
}
