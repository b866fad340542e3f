package org.h2bem.bem.internal.problem;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.h2bem.bem.internal.kernel.Complex;
import org.h2bem.bem.internal.kernel.Kelvin;
import org.h2bem.bem.internal.space.Entries;
import org.h2bem.bem.internal.space.Sparse;
import org.h2bem.core.ComplexVector;
import org.h2bem.core.Factorization;
import org.h2bem.core.H2Matrix;
import org.h2bem.core.LinearOperator;

/**
 * The terms of the preconditioner of a {@link Transmission}, which is a sum over the regions.
 *
 * @param scales of all unknowns, which make the system's diagonal about 1
 */
record RegionInverses(Assembly assembly, double[] scales) {
  /** The inverses of a region's −G and W, each weighted by the region's share of the unknown. */
  Stream<UnaryOperator<ComplexVector[]>> of(Transmission.Region region) {
    Shell shell = region.traces().shell;
    Sparse varying = region.traces().varying;
    double[] supports = varying.apply(ComplexVector.of(shell.supports())).real();
    double modulus = Kelvin.modulus(region.medium().kernel());
    double[] areas = shell.setup.gram(shell.dimension).areas();
    // The single layer of an incompressible medium is singular.
    H2Matrix single =
        shell.dimension == 1
            ? region.traces().single
            : region
                .traces()
                .single
                .plusDiagonal(
                    Arrays.stream(areas)
                        .map(
                            area ->
                                Equation.SHIFT
                                    / 4
                                    / modulus
                                    / (shell.densities.degree() + 1)
                                    * Math.pow(area, 1.5))
                        .toArray());
    double shift =
        modulus
            * Equation.SHIFT
            * 10
            / shell.traces.shapes().count()
            / shell.setup.panels().radius();
    Sparse jump = new Sparse(supports.length, scales.length);
    int[] rows =
        IntStream.generate(() -> -1).limit((long) shell.dimension * shell.traces.size()).toArray();
    varying.forEach((row, column, value) -> rows[column] = row);
    shell.jump.forEach(
        (row, column, value) -> {
          if (rows[row] >= 0) {
            jump.add(rows[row], column, value);
          }
        });
    UnaryOperator<ComplexVector[]> ofFlux =
        inverse(
            single,
            region.flux(),
            Arrays.stream(areas).map(area -> Math.sqrt(modulus) * Math.pow(area, -0.75)).toArray(),
            region.medium().weight());
    UnaryOperator<ComplexVector[]> ofValues =
        inverse(
            region.traces().hypersingular.plusDiagonal(Entries.scaled(supports, shift)),
            jump,
            Arrays.stream(supports)
                .map(area -> Math.pow(area, -0.25) / Math.sqrt(modulus))
                .toArray(),
            region.medium().weight());
    return Stream.of(
        ofValues, x -> Batched.each(ofFlux.apply(x), y -> Entries.times(y, new Complex(-1, 0))));
  }

  private UnaryOperator<ComplexVector[]> inverse(
      H2Matrix block, Sparse map, double[] own, double weight) {
    Sparse share = new Sparse(own.length, scales.length);
    map.forEach(
        (row, column, value) ->
            share.add(row, column, value * scales[column] * Math.sqrt(weight) / own[row]));
    double[] reached =
        Entries.moduli(
            share.apply(
                ComplexVector.of(new SplittableRandom(1).doubles(scales.length, 1, 2).toArray())));
    double[] kept =
        IntStream.range(0, own.length).mapToDouble(i -> reached[i] > 0 ? own[i] : 0).toArray();
    if (Arrays.stream(kept).allMatch(scale -> scale == 0)) {
      return x -> Batched.each(x, y -> Calderon.zeros(scales.length));
    }
    Factorization factors =
        assembly.factor(
            block
                .scaled(kept, kept)
                .plusDiagonal(Arrays.stream(kept).map(scale -> scale == 0 ? 1 : 0).toArray()));
    return LinearOperator.product(share.transposed(), factors.inverse(), share.operator())::apply;
  }
}
