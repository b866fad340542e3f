package org.h2bem.bem.internal.space;

import java.util.stream.IntStream;
import org.h2bem.bem.Space;
import org.h2bem.bem.internal.kernel.Complex;
import org.h2bem.core.ComplexVector;

/**
 * A function on the surface by its values on each triangle, in the mesh's order.
 *
 * @param values for each triangle and shape, the components
 * @param shapes 1 if it is constant on each triangle, 3 if it is given at the corners
 */
public record Density(ComplexVector values, int shapes) {
  public static Density constant(ComplexVector values) {
    return new Density(values, 1);
  }

  /** From the coefficients of a space's functions, so many for each. */
  public static Density of(Space space, ComplexVector coefficients, int dimension) {
    int shapes = space.degree() == 0 ? 1 : 3;
    return new Density(
        Entries.map(
            coefficients,
            part ->
                IntStream.range(0, dimension * shapes * space.mesh().triangleCount())
                    .mapToDouble(
                        k -> {
                          int function =
                              space.function(k / dimension / shapes, k / dimension % shapes);
                          return function < 0 ? 0 : part[dimension * function + k % dimension];
                        })
                    .toArray()),
        shapes);
  }

  public Density times(Complex factor) {
    return new Density(Entries.times(values, factor), shapes);
  }

  /** Of a scalar function, on each triangle. */
  public ComplexVector means() {
    return shapes == 1
        ? values
        : Entries.map(
            values,
            part ->
                IntStream.range(0, part.length / 3)
                    .mapToDouble(t -> (part[3 * t] + part[3 * t + 1] + part[3 * t + 2]) / 3)
                    .toArray());
  }
}
