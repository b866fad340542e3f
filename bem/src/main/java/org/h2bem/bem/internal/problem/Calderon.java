package org.h2bem.bem.internal.problem;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.h2bem.bem.Field;
import org.h2bem.bem.Layer;
import org.h2bem.bem.Space;
import org.h2bem.bem.internal.geometry.Panels;
import org.h2bem.bem.internal.kernel.Complex;
import org.h2bem.bem.internal.kernel.Integrand;
import org.h2bem.bem.internal.kernel.Kelvin;
import org.h2bem.bem.internal.problem.Layout.Kind;
import org.h2bem.bem.internal.space.Entries;
import org.h2bem.bem.internal.space.Gram;
import org.h2bem.bem.internal.space.Sparse;
import org.h2bem.core.ComplexVector;
import org.h2bem.core.H2Matrix;
import org.jspecify.annotations.Nullable;

/**
 * Both traces of Green's formula u = u_in + S t − D u in one region, where t is the derivative out
 * of it:
 *
 * <pre>
 * E₁ = −G t + K [u] + M {u} − M u_in      tested with densities
 * E₂ =  W [u] + K′ t + ∂u_in/∂n ± M t/2   tested with continuous functions
 * </pre>
 *
 * [u] is the jump and {u} the mean over a face. E₁ vanishes. With the plus, E₂ is the flux; on
 * walls, where t is known, the minus makes it vanish too.
 */
final class Calderon {
  /**
   * The weight of E₂ in E₁ on soft bodies, in lengths of a triangle. More would spoil the
   * preconditioner.
   */
  private static final double SOFT_COUPLING = 0.2;

  final Shell shell;
  final H2Matrix single;

  /**
   * W between the continuous functions that can vary, and the map to those from all. Laplace's W
   * sees curls alone, and a conductor has none.
   */
  final H2Matrix hypersingular;

  final Sparse varying;

  private final H2Matrix dipoles;
  private final H2Matrix mass;
  private final H2Matrix adjoint;
  private final H2Matrix massTransposed;
  private final Gram gram;
  private final List<Monopole> monopoles;

  /** By coefficient of a density: 1 where t is unknown and 0 on walls; the sign of M t/2; and A. */
  final double[] open;

  private final double[] signs;
  private final ComplexVector robin;

  /**
   * The weights with which each equation is added to the other, which rids both of false solutions.
   */
  private final double[] intoSecond;

  private final double[] intoFirst;
  private final Complex phase;
  private final boolean isCoupled;

  /** The known parts of both equations, and of t on the walls. */
  record Load(ComplexVector first, ComplexVector second, ComplexVector derivatives) {}

  /** E₁ where t is unknown, and E₂ on the skeleton. */
  record Rows(ComplexVector first, ComplexVector second) {}

  Calderon(Assembly assembly, Shell shell, Layout layout, Layout.Medium medium, double k) {
    this.shell = shell;
    Assembly own = assembly.on(shell.setup);
    single = own.layers(Integrand.of(medium.kernel(), Layer.SINGLE));
    List<String> parts =
        IntStream.range(0, shell.triangles.length)
            .filter(i -> !layout.faces()[shell.triangles[i]].level())
            .mapToObj(i -> shell.setup.mesh().partNames().get(shell.setup.mesh().part(i)))
            .distinct()
            .toList();
    Space free = parts.isEmpty() ? shell.traces : shell.traces.on(parts);
    hypersingular = own.hypersingular(free, medium.kernel());
    varying = Sparse.restriction(shell.traces, free).expanded(shell.dimension);
    dipoles =
        own.layers(shell.densities, shell.traces, Integrand.of(medium.kernel(), Layer.DOUBLE));
    mass = own.mass(shell.densities, shell.traces);
    adjoint = dipoles.transpose();
    massTransposed = mass.transpose();
    gram = shell.setup.gram(shell.dimension);
    monopoles =
        layout.media().size() > 1 && medium.kernel().isComplex()
            ? Monopole.of(
                shell,
                medium.kernel(),
                mass,
                (t, u) -> terms(new ComplexVector[] {t}, new ComplexVector[] {u}).get(0))
            : List.of();
    open = shell.byDensity(t -> layout.is(t, Kind.WALL) ? 0 : 1);
    signs = Arrays.stream(open).map(o -> 2 * o - 1).toArray();
    robin =
        new ComplexVector(
            shell.byDensity(t -> layout.faces()[t].robin().re()),
            shell.byDensity(t -> layout.faces()[t].robin().im()));
    phase = k > 0 ? new Complex(0, -1) : Complex.ONE;
    intoSecond = new double[open.length];
    intoFirst = new double[shell.dimension * shell.traces.size()];
    couple(
        layout,
        k > 0 && !medium.bounded(),
        Math.max(k, 1 / shell.setup.panels().radius()),
        Kelvin.modulus(medium.kernel()));
    isCoupled =
        DoubleStream.concat(Arrays.stream(intoFirst), Arrays.stream(intoSecond))
            .anyMatch(weight -> weight != 0);
  }

  /**
   * Outside, waves would have spurious resonances; W does not see a constant on a body that has
   * only walls; and Stokes's G does not see a pressure on a soft one. Burton and Miller's sum cures
   * them all.
   */
  private void couple(Layout layout, boolean radiates, double eta, double modulus) {
    int d = shell.dimension;
    int n = d * shell.densities.shapes().count();
    double[] supports = shell.supports();
    for (int[] body : new Regions(shell.setup).components()) {
      boolean walls = Arrays.stream(body).allMatch(i -> layout.is(shell.triangles[i], Kind.WALL));
      boolean soft =
          Arrays.stream(body)
              .allMatch(
                  i ->
                      layout.is(shell.triangles[i], Kind.FIXED)
                          && !layout.isSheet(shell.triangles[i]));
      for (int i : body) {
        if ((radiates || walls) && open[n * i] == 0 && !layout.isSheet(shell.triangles[i])) {
          Arrays.fill(intoSecond, n * i, n * (i + 1), modulus * eta);
        }
        for (int shape = 0;
            (radiates || d > 1) && soft && shape < shell.traces.shapes().count();
            shape++) {
          int node = d * shell.traces.function(i, shape);
          Arrays.fill(
              intoFirst, node, node + d, SOFT_COUPLING / modulus / Math.sqrt(supports[node]));
        }
      }
    }
  }

  /**
   * For an incident field, which may be null, and the data of the walls as a density of the whole
   * mesh.
   */
  Load load(@Nullable Field incident, ComplexVector wallData) {
    Panels panels = shell.setup.panels();
    return new Load(
        incident == null
            ? zeros(open.length)
            : Entries.times(
                incident.sampler(false).integrals(panels, shell.densities), new Complex(-1, 0)),
        incident == null
            ? zeros(intoFirst.length)
            : incident.sampler(true).integrals(panels, shell.traces),
        shell.density.apply(wallData));
  }

  /** With the data of the walls in so many degrees less. */
  Load lowered(Load load, int by) {
    return new Load(load.first, load.second, gram.lowered(load.derivatives, by));
  }

  static ComplexVector zeros(int size) {
    return ComplexVector.of(new double[size]);
  }

  /** All of t: the unknown part, and g − Au on the walls. */
  ComplexVector derivatives(ComplexVector unknown, ComplexVector u, @Nullable Load load) {
    ComplexVector t = Entries.weighted(unknown, open);
    if (Fields.largest(robin) > 0) {
      ComplexVector values = gram.solve(mass.apply(shell.jump.apply(u)));
      t =
          Entries.minus(
              t,
              Entries.plus(
                  Entries.weighted(values, robin.real()),
                  Entries.times(Entries.weighted(values, robin.imag()), new Complex(0, 1))));
    }
    return load == null ? t : Entries.plus(t, load.derivatives);
  }

  /** For each pair of derivatives and values, with its load. */
  List<Rows> rows(ComplexVector[] unknown, ComplexVector[] u, IntFunction<@Nullable Load> loads) {
    ComplexVector[] t =
        Batched.vectors(u.length, v -> derivatives(unknown[v], u[v], loads.apply(v)));
    ComplexVector[] jumps = Batched.each(u, shell.jump::apply);
    List<Rows> terms = terms(t, jumps);
    ComplexVector[] means = mass.apply(Batched.each(u, shell.mean::apply));
    ComplexVector[] halves =
        massTransposed.apply(Batched.each(t, each -> Entries.weighted(each, signs)));
    return IntStream.range(0, u.length)
        .mapToObj(
            v -> {
              Rows sum = terms.get(v);
              for (Monopole monopole : monopoles) {
                sum = monopole.corrected(sum, t[v], jumps[v]);
              }
              return finished(
                  new Rows(Entries.plus(sum.first, means[v]), sum.second),
                  halves[v],
                  loads.apply(v));
            })
        .toList();
  }

  /** From the operators' terms and ± M t. */
  private Rows finished(Rows terms, ComplexVector halves, @Nullable Load load) {
    ComplexVector first = load == null ? terms.first : Entries.plus(terms.first, load.first);
    ComplexVector second = load == null ? terms.second : Entries.plus(terms.second, load.second);
    if (isCoupled) {
      ComplexVector residual = Entries.plus(second, Entries.times(halves, new Complex(-0.5, 0)));
      second =
          Entries.plus(
              second,
              Entries.times(
                  massTransposed.apply(Entries.weighted(gram.solve(first), intoSecond)), phase));
      first =
          Entries.plus(
              first,
              Entries.times(mass.apply(Entries.weighted(residual, intoFirst)), phase.conjugate()));
    }
    return new Rows(
        Entries.weighted(first, open),
        Entries.plus(shell.mean.applyTransposed(halves), shell.jump.applyTransposed(second)));
  }

  /** −G t + K [u] and W [u] + K′ t. */
  private List<Rows> terms(ComplexVector[] t, ComplexVector[] jumps) {
    // Between hard walls, t is 0 in every step of the iteration.
    boolean hard = Arrays.stream(t).allMatch(each -> Fields.largest(each) == 0);
    List<ComplexVector[]> terms =
        Batched.together(
            shell.setup.assembler().compute(),
            List.of(
                () -> dipoles.apply(jumps),
                () -> hard ? t : single.apply(t),
                () ->
                    Batched.each(
                        hypersingular.apply(Batched.each(jumps, varying::apply)),
                        varying::applyTransposed),
                () -> hard ? Batched.each(t, each -> zeros(adjoint.rows())) : adjoint.apply(t)));
    return IntStream.range(0, t.length)
        .mapToObj(
            v ->
                new Rows(
                    Entries.minus(terms.get(0)[v], terms.get(1)[v]),
                    Entries.plus(terms.get(2)[v], terms.get(3)[v])))
        .toList();
  }
}
