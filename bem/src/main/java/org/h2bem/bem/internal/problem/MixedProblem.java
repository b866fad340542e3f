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
import org.h2bem.bem.internal.hca.Assembler;
import org.h2bem.bem.internal.kernel.Complex;
import org.h2bem.bem.internal.kernel.Integrand;
import org.h2bem.bem.internal.space.Density;
import org.h2bem.bem.internal.space.Entries;
import org.h2bem.core.ComplexVector;
import org.h2bem.core.H2Matrix;
import org.h2bem.core.LinearOperator;
import org.h2bem.mesh.Mesh;
import org.jspecify.annotations.Nullable;

/**
 * Values on some parts and normal derivatives on the others, by the symmetric formulation
 *
 * <pre>
 * G t − (K ± M/2) u = 0      on the Dirichlet parts, tested with constants
 * (K′ ∓ M/2) t + W u = 0     on the Neumann parts, tested with hats
 * </pre>
 *
 * inside and outside. The solution is ±(S t − D u), and the density is the derivative t.
 */
public final class MixedProblem {
  private final Setup setup;
  private final Mesh mesh;
  private final Space constants;
  private final Space hats;

  /** The data, with t before u. */
  private final ComplexVector known;

  /** 0 where the value is given; otherwise what makes the diagonal about 1. */
  private final double[] scales;

  /** The triangles of Dirichlet parts. */
  private final BitSet fixed = new BitSet();

  private MixedProblem(Setup setup, Map<String, Field> dirichlet, Map<String, Field> neumann) {
    this.setup = setup;
    mesh = setup.mesh();
    constants = Space.constant(mesh);
    hats = Space.linear(mesh);
    int n = constants.size();
    known = ComplexVector.of(new double[n + hats.size()]);
    scales = new double[known.size()];
    int[] vertices = IntStream.range(0, hats.size()).map(hats::item).toArray();
    double[] shares = new double[known.size()];
    Stream.of(neumann, dirichlet)
        .forEach(
            conditions ->
                conditions.forEach(
                    (part, field) -> {
                      boolean values = dirichlet.containsKey(part);
                      Space space = (values ? hats : constants).on(List.of(part));
                      ComplexVector data = field.values(space);
                      for (int k = 0; k < space.size(); k++) {
                        int at =
                            values
                                ? n + Arrays.binarySearch(vertices, space.item(k))
                                : space.item(k);
                        known.real()[at] += data.real()[k];
                        known.imag()[at] += data.imag()[k];
                        shares[at]++;
                      }
                    }));
    for (int k = 0; k < 3 * n; k++) {
      scales[k / 3] = mesh.area(k / 3);
      scales[n + hats.function(k / 3, k % 3)] += mesh.area(k / 3);
    }
    for (int k = 0; k < scales.length; k++) {
      scales[k] = shares[k] > 0 ? 0 : Math.pow(scales[k], k < n ? -0.75 : -0.25);
      known.real()[k] /= Math.max(1, shares[k]);
      known.imag()[k] /= Math.max(1, shares[k]);
    }
    IntStream.range(0, n).filter(t -> shares[t] == 0).forEach(fixed::set);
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
    if (g.waveNumber() > 0) {
      setup.assembler().notice("a mixed problem for waves is not checked for resonances");
    }
    return problem.solve(
        g.normalised("a mixed problem"),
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
  private Outcome solve(Kernel kernel, Side side, List<int[]> free) {
    Assembler assembler = setup.assembler();
    Equation equation = new Equation(setup);
    int n = constants.size();
    H2Matrix single = equation.assemble(Integrand.of(kernel, Layer.SINGLE));
    H2Matrix w = equation.hypersingular(hats, kernel);
    H2Matrix dipoles = equation.assemble(constants, hats, Integrand.of(kernel, Layer.DOUBLE));
    H2Matrix jump = assembler.mass(constants, hats, 1).scaled(side == Side.INTERIOR ? 0.5 : -0.5);
    LinearOperator traces =
        LinearOperator.blocks(
            new LinearOperator[][] {
              {single, LinearOperator.multiple(-1, 0, LinearOperator.sum(dipoles, jump))},
              {LinearOperator.sum(dipoles.transpose(), jump.transpose().scaled(-1)), w}
            });
    UnaryOperator<ComplexVector> rows =
        x ->
            Entries.weighted(
                Entries.map(traces.apply(new ComplexVector[] {x})[0], y -> withMeans(y, free)),
                scales);
    double[] shift =
        assembler
            .mass(hats, constants, 1)
            .apply(Entries.filled(n, Equation.SHIFT / assembler.radius()));
    LinearOperator preconditioner =
        LinearOperator.blocks(
            new @Nullable LinearOperator[][] {
              {restricted(equation, single, 0), null},
              {null, restricted(equation, w.plusDiagonal(shift), n)}
            });
    Equation.Solved solved =
        equation.solve(
            LinearOperator.of(
                scales.length,
                scales.length,
                kernel.isComplex(),
                x -> rows.apply(Entries.weighted(x, scales))),
            preconditioner,
            Entries.times(rows.apply(known), new Complex(-1, 0)));
    ComplexVector all = Entries.plus(known, Entries.weighted(solved.x()[0], scales));
    ComplexVector derivative = Entries.map(all, part -> Arrays.copyOf(part, n));
    Density trace =
        Density.of(hats, Entries.map(all, part -> Arrays.copyOfRange(part, n, part.length)), 1);
    return new Outcome(
        Representation.green(setup, kernel, Complex.ONE, Density.constant(derivative), trace, side),
        derivative,
        solved.statistics(),
        false,
        trace.means(),
        null);
  }

  private double[] withMeans(double[] rows, List<int[]> bodies) {
    for (int[] body : bodies) {
      double area = Arrays.stream(body).mapToDouble(mesh::area).sum();
      double mean = Arrays.stream(body).mapToDouble(t -> rows[t]).sum() / Math.pow(area, 1.5);
      for (int k = 0; k < 3 * body.length; k++) {
        rows[constants.size() + hats.function(body[k / 3], k % 3)] += mean * mesh.area(body[k / 3]);
      }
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
