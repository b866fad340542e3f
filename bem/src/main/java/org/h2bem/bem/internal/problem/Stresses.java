package org.h2bem.bem.internal.problem;

import java.util.Optional;
import java.util.stream.IntStream;
import org.h2bem.bem.Kernels;
import org.h2bem.bem.internal.kernel.Complex;
import org.h2bem.bem.internal.kernel.Kelvin;
import org.h2bem.bem.internal.space.Density;
import org.h2bem.bem.internal.space.Entries;
import org.h2bem.core.ComplexVector;

/**
 * The stress σ = μ (∇u + ∇uᵀ) − p I of u = S a + D b, for Kelvin's kernel or the Stokeslet. With
 * Laplace's layers of each component, −p = λ div u = ν/(1 − ν) · div (S a + 2μ D b), which holds
 * for ν = 1/2 too.
 */
public record Stresses(ComplexVector stress, ComplexVector pressure) {
  /**
   * From the gradients at the same points; empty for other kernels. Each point has σ row by row.
   */
  public static Optional<Stresses> of(
      Representation field, double[][] points, ComplexVector gradients) {
    if (!(field.kernel() instanceof Kelvin kelvin)) {
      return Optional.empty();
    }
    Density dipoles = field.b();
    Representation harmonic =
        new Representation(
            field.assembler(),
            Kernels.laplace(),
            field.tolerance(),
            field.a(),
            dipoles == null ? null : dipoles.times(new Complex(2 * kelvin.mu(), 0)),
            field.side(),
            false);
    ComplexVector pressure =
        Entries.map(
            harmonic.gradientsAt(points),
            all ->
                IntStream.range(0, points.length)
                    .mapToDouble(
                        p ->
                            kelvin.nu()
                                / (kelvin.nu() - 1)
                                * (all[9 * p] + all[9 * p + 4] + all[9 * p + 8]))
                    .toArray());
    ComplexVector shear =
        Entries.map(
            gradients,
            all ->
                IntStream.range(0, all.length)
                    .mapToDouble(
                        k -> kelvin.mu() * (all[k] + all[k / 9 * 9 + k % 3 * 3 + k % 9 / 3]))
                    .toArray());
    return Optional.of(
        new Stresses(
            Entries.minus(
                shear,
                Entries.map(
                    pressure,
                    all ->
                        IntStream.range(0, 9 * all.length)
                            .mapToDouble(k -> k % 9 % 4 == 0 ? all[k / 9] : 0)
                            .toArray())),
            pressure));
  }
}
