package org.h2bem.bem.internal.problem;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.h2bem.bem.BoundarySolver.Side;
import org.h2bem.bem.Field;
import org.h2bem.bem.Kernel;
import org.h2bem.bem.Layer;
import org.h2bem.bem.Space;
import org.h2bem.bem.internal.kernel.Complex;
import org.h2bem.bem.internal.kernel.Integrand;
import org.h2bem.bem.internal.space.Density;
import org.h2bem.bem.internal.space.Entries;
import org.h2bem.core.ComplexVector;
import org.h2bem.core.H2Matrix;
import org.h2bem.core.IterativeSolver;
import org.h2bem.core.LinearOperator;
import org.h2bem.core.Tolerance;
import org.h2bem.mesh.Mesh;
import org.jspecify.annotations.Nullable;

/**
 * Values on some parts and normal derivatives on the others, by the symmetric formulation
 *
 * <pre>
 * G t − (K ± M/2) u = 0      on the Dirichlet parts, tested with densities
 * (K′ ∓ M/2) t + W u = 0     on the Neumann parts, tested with traces
 * </pre>
 *
 * inside and outside. The solution is ±(S t − D u), and the density is the derivative t.
 */
public final class MixedProblem {
  private final Setup setup;
  private final Mesh mesh;
  private final Space densities;
  private final Space traces;

  /** The data, with t before u. */
  private final ComplexVector known;

  /** 0 where the value is given; otherwise what makes the diagonal about 1. */
  private final double[] scales;

  /** The triangles of Dirichlet parts. */
  private final BitSet fixed = new BitSet();

  private MixedProblem(Setup setup, Map<String, Field> dirichlet, Map<String, Field> neumann) {
    this.setup = setup;
    mesh = setup.mesh();
    densities = setup.densities();
    traces = setup.traces();
    int n = densities.size();
    known = ComplexVector.of(new double[n + traces.size()]);
    scales = new double[known.size()];
    double[] shares = new double[known.size()];
    Stream.of(neumann, dirichlet)
        .forEach(
            conditions ->
                conditions.forEach(
                    (part, field) -> {
                      boolean values = dirichlet.containsKey(part);
                      Space space = (values ? traces : densities).on(List.of(part));
                      ComplexVector data = field.sampler(false).values(setup.panels(), space);
                      BitSet seen = new BitSet();
                      int count = space.shapes().count();
                      for (int k = 0; k < count * mesh.triangleCount(); k++) {
                        int own = space.function(k / count, k % count);
                        if (own >= 0 && !seen.get(own)) {
                          seen.set(own);
                          int at = values ? n + traces.function(k / count, k % count) : k;
                          known.real()[at] += data.real()[own];
                          known.imag()[at] += data.imag()[own];
                          shares[at]++;
                        }
                      }
                    }));
    System.arraycopy(setup.gram(1).areas(), 0, scales, 0, n);
    int count = traces.shapes().count();
    for (int k = 0; k < count * mesh.triangleCount(); k++) {
      scales[n + traces.function(k / count, k % count)] += mesh.area(k / count);
    }
    for (int k = 0; k < scales.length; k++) {
      scales[k] = shares[k] > 0 ? 0 : Math.pow(scales[k], k < n ? -0.75 : -0.25);
      known.real()[k] /= Math.max(1, shares[k]);
      known.imag()[k] /= Math.max(1, shares[k]);
    }
    IntStream.range(0, mesh.triangleCount())
        .filter(t -> shares[t * densities.shapes().count()] == 0)
        .forEach(fixed::set);
  }

  public static Outcome solve(
      Setup setup,
      Kernel given,
      Side side,
      Map<String, Field> dirichlet,
      Map<String, Field> neumann) {
    requireOneConditionEach(setup.mesh(), dirichlet, neumann);
    setup.requireSurface(true);
    Fundamental g = Fundamental.of(setup, given);
    MixedProblem problem = new MixedProblem(setup, dirichlet, neumann);
    Regions regions = new Regions(setup.mesh());
    if (regions.bounded(side == Side.INTERIOR).stream()
        .anyMatch(region -> g.isLaplace() && Arrays.stream(region).noneMatch(problem.fixed::get))) {
      throw new IllegalArgumentException(
          "a bounded region has no Dirichlet part, so its solution is fixed only up to a constant; solve the Neumann problem for it");
    }

    return problem.solve(
        g.normalised("a mixed problem"),
        g.waveNumber(),
        side,
        regions.closedComponents().stream()
            .filter(body -> Arrays.stream(body).noneMatch(problem.fixed::get))
            .toList());
  }

  private static void requireOneConditionEach(
      Mesh mesh, Map<String, Field> dirichlet, Map<String, Field> neumann) {
    List<String> named =
        Stream.concat(dirichlet.keySet().stream(), neumann.keySet().stream()).toList();
    for (String part : Stream.concat(named.stream(), mesh.partNames().stream()).toList()) {
      int count = Collections.frequency(named, part);
      if (count != 1 || !mesh.partNames().contains(part)) {
        throw new IllegalArgumentException(
            "'"
                + part
                + "' "
                + (count == 0
                    ? "has no condition"
                    : count == 1 ? "is no part" : "has two conditions")
                + "; each of these parts needs one: "
                + String.join(", ", mesh.partNames()));
      }
    }
    if (Stream.concat(dirichlet.values().stream(), neumann.values().stream())
        .anyMatch(field -> field.dimension() > 1)) {
      throw new IllegalArgumentException("a mixed problem takes data with one component");
    }
  }

  /**
   * W does not see a constant on a body without Dirichlet parts. The first equation, summed over
   * that body, does.
   */
  private Outcome solve(Kernel kernel, double k, Side side, List<int[]> free) {
    Equation equation = new Equation(setup, 1);
    int n = densities.size();
    H2Matrix single = equation.assemble(Integrand.of(kernel, Layer.SINGLE));
    H2Matrix w = equation.hypersingular(traces, kernel);
    H2Matrix dipoles = equation.assemble(densities, traces, Integrand.of(kernel, Layer.DOUBLE));
    H2Matrix mass = equation.mass(densities, traces);
    H2Matrix jump = mass.scaled(side == Side.INTERIOR ? 0.5 : -0.5);
    LinearOperator calderon =
        LinearOperator.blocks(
            new LinearOperator[][] {
              {single, LinearOperator.multiple(-1, 0, LinearOperator.sum(dipoles, jump))},
              {LinearOperator.sum(dipoles.transpose(), jump.transpose().scaled(-1)), w}
            });
    double[] weights =
        mass.transpose()
            .apply(
                setup.gram(1).constant(ComplexVector.of(Entries.filled(mesh.triangleCount(), 1))))
            .real();
    UnaryOperator<ComplexVector> rows =
        x ->
            Entries.weighted(
                Entries.map(
                    calderon.apply(new ComplexVector[] {x})[0], y -> withMeans(y, free, weights)),
                scales);
    double[] shift =
        Arrays.stream(weights)
            .map(weight -> Math.abs(weight) * Equation.SHIFT / setup.panels().radius())
            .toArray();
    LinearOperator preconditioner =
        LinearOperator.blocks(
            new @Nullable LinearOperator[][] {
              {restricted(equation, single, 0), null},
              {null, restricted(equation, w.plusDiagonal(shift), n)}
            });
    LinearOperator system =
        LinearOperator.of(
            scales.length,
            scales.length,
            kernel.isComplex(),
            x -> rows.apply(Entries.weighted(x, scales)));
    Equation.Solved solved =
        equation.solve(
            system, preconditioner, Entries.times(rows.apply(known), new Complex(-1, 0)));
    ComplexVector all = Entries.plus(known, Entries.weighted(solved.x()[0], scales));
    Density derivative = setup.density(densities, Entries.map(all, part -> Arrays.copyOf(part, n)));
    Density trace =
        setup.density(traces, Entries.map(all, part -> Arrays.copyOfRange(part, n, part.length)));
    IterativeSolver rough =
        IterativeSolver.gmres(system, preconditioner)
            .on(setup.assembler().compute())
            .withResidual(Tolerance.of(1e-3));
    double gain =
        k == 0
            ? 0
            : Math.max(
                Resonance.gain(setup, densities, k, probes -> response(rough, probes, 0))
                    / (k + 2 / setup.panels().radius()),
                Resonance.gain(setup, traces, k, probes -> response(rough, probes, n))
                    * Resonance.ofValues(
                        setup, k, new Regions(mesh).bounded(side == Side.INTERIOR)));
    return new Outcome(
        Representation.green(setup, kernel, Complex.ONE, derivative, trace, side),
        List.of(derivative),
        solved.statistics(),
        Resonance.isFound(setup, gain, Resonance.isSpurious(setup, side)),
        trace,
        null);
  }

  /** The unknowns of one of the two equations, for right-hand sides in that one alone. */
  private ComplexVector[] response(IterativeSolver solver, ComplexVector[] probes, int first) {
    int size = probes[0].size();
    ComplexVector[] whole =
        Arrays.stream(probes)
            .map(
                probe ->
                    Entries.weighted(
                        Entries.map(
                            probe,
                            part -> {
                              double[] all = new double[scales.length];
                              System.arraycopy(part, 0, all, first, size);
                              return all;
                            }),
                        scales))
            .toArray(ComplexVector[]::new);
    return Arrays.stream(solver.solve(whole).x())
        .map(
            x ->
                Entries.map(
                    Entries.weighted(x, scales),
                    part -> Arrays.copyOfRange(part, first, first + size)))
        .toArray(ComplexVector[]::new);
  }

  private double[] withMeans(double[] rows, List<int[]> bodies, double[] weights) {
    int count = traces.shapes().count();
    for (int[] body : bodies) {
      double area = Arrays.stream(body).mapToDouble(mesh::area).sum();
      double mean =
          3
              * Arrays.stream(body).mapToDouble(t -> rows[t * densities.shapes().count()]).sum()
              / Math.pow(area, 1.5);
      IntStream.range(0, count * body.length)
          .map(k -> traces.function(body[k / count], k % count))
          .distinct()
          .forEach(function -> rows[densities.size() + function] += mean * weights[function]);
    }
    return rows;
  }

  /** The inverse of a diagonal block between its unknowns, and the identity elsewhere. */
  private LinearOperator restricted(Equation equation, H2Matrix block, int first) {
    double[] own = Arrays.copyOfRange(scales, first, first + block.rows());
    return equation
        .factor(
            block
                .scaled(own, own)
                .plusDiagonal(Arrays.stream(own).map(scale -> scale == 0 ? 1 : 0).toArray()))
        .inverse();
  }
}
