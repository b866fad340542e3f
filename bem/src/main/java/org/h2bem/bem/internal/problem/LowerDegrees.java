package org.h2bem.bem.internal.problem;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.h2bem.bem.internal.space.Entries;
import org.h2bem.bem.internal.space.Sparse;
import org.h2bem.core.ComplexVector;
import org.h2bem.core.IterativeSolver;
import org.h2bem.core.LinearOperator;
import org.h2bem.core.Tolerance;
import org.h2bem.core.internal.dense.Dense;

/**
 * The Galerkin solutions in the ranges of some projections, by Pᵀ A P x = Pᵀ b, which needs no
 * further assembly or factorisation. The equations are stacked into one, so that they share each
 * pass over A.
 */
record LowerDegrees(Setup setup, LinearSystem system, List<Sparse> projections) {
  /** They serve only the estimate, so their residual may be so many times larger. */
  private static final double SLACK = 10;

  /** For 1 to so many degrees less. */
  LowerDegrees(Setup setup, LinearSystem system, int count) {
    this(setup, system, IntStream.rangeClosed(1, count).mapToObj(system.lowering()).toList());
  }

  /** For each projection, its solutions, from those of the whole system. */
  List<ComplexVector[]> solve(ComplexVector[] whole) {
    int count = projections.size();
    List<ComplexVector[]> b = IntStream.rangeClosed(1, count).mapToObj(system.right()).toList();
    // The projected solution is close, so only the rest of the way is iterated.
    ComplexVector[] first =
        Batched.vectors(
            count * whole.length, k -> projections.get(k % count).apply(whole[k / count]));
    ComplexVector[] images = system.matrix().apply(first);
    ComplexVector[] rests =
        stacked(
            Batched.vectors(
                first.length,
                k ->
                    projections
                        .get(k % count)
                        .applyTransposed(Entries.minus(b.get(k % count)[k / count], images[k]))));
    double left =
        IntStream.range(0, rests.length)
            .mapToDouble(v -> length(rests[v]) / Math.max(Dense.NEGLIGIBLE, length(b.get(0)[v])))
            .max()
            .orElseThrow();
    ComplexVector[] changes =
        pieces(
            IterativeSolver.gmres(
                    between(Sparse::applyTransposed, system.matrix(), Sparse::apply),
                    between(Sparse::apply, system.preconditioner(), Sparse::applyTransposed))
                .on(setup.assembler().compute())
                .withResidual(
                    Tolerance.of(
                        Math.min(0.1, Math.max(1, SLACK / left) * setup.residual().value())))
                .solve(rests)
                .x());
    return IntStream.range(0, count)
        .mapToObj(
            p ->
                Batched.vectors(
                    rests.length, v -> Entries.plus(first[v * count + p], changes[v * count + p])))
        .toList();
  }

  private static double length(ComplexVector x) {
    return Entries.norm(x, Entries.filled(x.size(), 1));
  }

  /** On each piece of a stacked vector, an operator between two maps of that piece's projection. */
  private LinearOperator between(
      BiFunction<Sparse, ComplexVector, ComplexVector> after,
      LinearOperator a,
      BiFunction<Sparse, ComplexVector, ComplexVector> before) {
    return new Batched(
        projections.size() * a.rows(),
        a.isComplex(),
        x -> stacked(byPiece(after, a.apply(byPiece(before, pieces(x))))));
  }

  private ComplexVector[] byPiece(
      BiFunction<Sparse, ComplexVector, ComplexVector> map, ComplexVector[] pieces) {
    return Batched.vectors(
        pieces.length, k -> map.apply(projections.get(k % projections.size()), pieces[k]));
  }

  private ComplexVector[] pieces(ComplexVector[] stacked) {
    int count = projections.size();
    int n = system.matrix().rows();
    return Batched.vectors(
        count * stacked.length,
        k ->
            Entries.map(
                stacked[k / count],
                part -> Arrays.copyOfRange(part, k % count * n, (k % count + 1) * n)));
  }

  private ComplexVector[] stacked(ComplexVector[] pieces) {
    int count = projections.size();
    int n = system.matrix().rows();
    ComplexVector[] stacked =
        Batched.vectors(pieces.length / count, v -> Calderon.zeros(count * n));
    for (int k = 0; k < pieces.length; k++) {
      System.arraycopy(pieces[k].real(), 0, stacked[k / count].real(), k % count * n, n);
      System.arraycopy(pieces[k].imag(), 0, stacked[k / count].imag(), k % count * n, n);
    }
    return stacked;
  }
}
