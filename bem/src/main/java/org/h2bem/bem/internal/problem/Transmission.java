package org.h2bem.bem.internal.problem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.h2bem.bem.BoundarySolver;
import org.h2bem.bem.Field;
import org.h2bem.bem.internal.kernel.Complex;
import org.h2bem.bem.internal.kernel.Kelvin;
import org.h2bem.bem.internal.polynomial.Shapes;
import org.h2bem.bem.internal.problem.Layout.Kind;
import org.h2bem.bem.internal.space.Density;
import org.h2bem.bem.internal.space.Entries;
import org.h2bem.bem.internal.space.Sparse;
import org.h2bem.core.ComplexVector;
import org.h2bem.core.IterativeSolver;
import org.h2bem.core.LinearOperator;
import org.h2bem.core.Tolerance;
import org.jspecify.annotations.Nullable;

/**
 * The symmetric formulation over regions: the sum of each one's {@link Calderon} equations, times
 * its weight. The unknowns are the values on the {@link Skeleton} and the derivatives off the
 * walls.
 *
 * <p>Without waves, each region has its own derivatives, and a bounded one sees its values less
 * their mean, so that no error is magnified by its weight. Waves share one flux on an interface,
 * which leaves no spurious resonances.
 */
final class Transmission {
  private final Setup setup;
  private final Layout layout;
  private final boolean centred;
  private final Assembly assembly;
  private final Skeleton skeleton;
  private final List<Region> regions = new ArrayList<>();

  /** The components of each unknown, which stand side by side. */
  private final int dimension;

  private final int size;

  /** What makes the diagonal about 1; 0 for what is given. */
  private final double[] scales;

  private final Sparse values;
  private final LinearOperator system;
  private final LinearOperator preconditioner;

  /**
   * One region's equations.
   *
   * @param flux from all unknowns to its derivatives
   * @param nodes 1 for the values on its boundary
   */
  record Region(Layout.Medium medium, Calderon traces, Sparse flux, double[] nodes) {}

  /**
   * One right-hand side.
   *
   * @param fixed the values on the fixed faces, by triangle and node
   * @param walls the data of the walls, as a density
   * @param incident into region 0
   */
  record Source(ComplexVector fixed, ComplexVector walls, @Nullable Field incident) {}

  /** All unknowns with what is given, and the sum of the regions' equations for them. */
  record State(ComplexVector x, ComplexVector rows, List<Calderon.Load> loads) {}

  /**
   * @param k the wave number of region 0
   * @param system from the assembled regions, by {@link #system}
   */
  static Formulation pose(
      Setup given, Layout layout, double k, Function<Transmission, LinearSystem> system) {
    DoubleSummaryStatistics weights =
        layout.media().stream().mapToDouble(Layout.Medium::weight).summaryStatistics();
    Setup setup =
        given.with(
            given.degree(),
            given.factor(),
            Tolerance.of(
                Math.max(
                    Math.min(1e-12, given.residual().value()),
                    given.residual().value() * Math.sqrt(weights.getMin() / weights.getMax()))));
    setup.note(Survey.Trait.BY_PART);
    return new Formulation(
        setup,
        layout.dimension(),
        assembly -> system.apply(new Transmission(setup, layout, k, assembly)));
  }

  private Transmission(Setup setup, Layout layout, double k, Assembly assembly) {
    this.setup = setup;
    this.layout = layout;
    this.assembly = assembly;
    centred = k == 0 && layout.media().size() > 1;
    skeleton = new Skeleton(setup.mesh(), setup.traces().shapes(), layout);
    dimension = layout.dimension();
    size = dimension * (skeleton.size() + (centred ? 2 : 1) * setup.densities().size());
    scales = new double[size];
    values = new Sparse(dimension * skeleton.size(), size);
    IntStream.range(0, dimension * skeleton.size()).forEach(i -> values.add(i, i, 1));
    for (int r = 0; r < layout.media().size(); r++) {
      if (layout.triangles(r).length > 0) {
        regions.add(region(r, r == 0 ? k : 0));
      }
    }
    Arrays.setAll(scales, i -> scales[i] > 0 ? 1 / Math.sqrt(scales[i]) : 0);
    forEachFixed((place, unknown) -> scales[unknown] = 0);
    boolean complex =
        layout.media().stream().anyMatch(medium -> medium.kernel().isComplex())
            || Arrays.stream(layout.faces()).anyMatch(face -> face.robin().im() != 0);
    system = new Batched(size, complex, x -> scaled(rows(scaled(x), null)));
    List<UnaryOperator<ComplexVector[]>> inverses =
        regions.stream().flatMap(new RegionInverses(assembly, scales)::of).toList();
    preconditioner =
        new Batched(
            size,
            complex,
            x ->
                sum(
                    inverses.stream()
                        .<Supplier<ComplexVector[]>>map(inverse -> () -> inverse.apply(x))
                        .toList()));
  }

  private ComplexVector[] sum(List<Supplier<ComplexVector[]>> terms) {
    return Batched.together(setup.assembler().compute(), terms).stream()
        .reduce((a, b) -> Batched.vectors(a.length, v -> Entries.plus(a[v], b[v])))
        .orElseThrow();
  }

  private ComplexVector[] scaled(ComplexVector[] vectors) {
    return Batched.each(vectors, x -> Entries.weighted(x, scales));
  }

  /** Adds about its diagonal to the scales. */
  private Region region(int r, double k) {
    Layout.Medium medium = layout.media().get(r);
    Shell shell = new Shell(setup, layout, skeleton, r);
    int count = dimension * shell.densities.shapes().count();
    int n = dimension * setup.densities().size();
    double modulus = Kelvin.modulus(medium.kernel());
    Sparse flux = new Sparse(dimension * shell.densities.size(), size);
    shell.density.forEach(
        (row, column, value) -> {
          int t = column / count;
          boolean front = layout.back()[t] != r;
          if (!layout.is(t, Kind.WALL)) {
            boolean shared = !centred && layout.is(t, Kind.INTERFACE);
            flux.add(
                row,
                dimension * skeleton.size() + column + (centred && front ? n : 0),
                shared ? (front ? -value : value) / medium.weight() : value);
          }
        });
    double[] areas = shell.setup.gram(dimension).areas();
    flux.forEach(
        (row, column, value) ->
            scales[column] +=
                medium.weight() / modulus * value * value * Math.pow(areas[row], 1.5));
    double[] supports = shell.supports();
    double[] nodes = new double[dimension * skeleton.size()];
    shell.mean.forEach(
        (row, column, value) -> {
          nodes[column] = 1;
          scales[column] += medium.weight() * modulus * Math.sqrt(supports[row]);
        });
    return new Region(medium, new Calderon(assembly, shell, layout, medium, k), flux, nodes);
  }

  private void forEachFixed(BiConsumer<Integer, Integer> action) {
    int count = setup.traces().shapes().count();
    IntStream.range(0, dimension * count * layout.faces().length)
        .filter(k -> layout.is(k / dimension / count, Kind.FIXED))
        .forEach(k -> action.accept(k, unknown(k, true)));
  }

  /** That of a coefficient by triangle, shape and component, on one side. */
  private int unknown(int place, boolean front) {
    int count = skeleton.shapes();
    return dimension * skeleton.unknown(place / dimension / count, front, place / dimension % count)
        + place % dimension;
  }

  /** A region's values; where it ignores constants, less their mean. The map is symmetric. */
  private ComplexVector seenBy(Region region, ComplexVector u) {
    if (!centred || !region.medium.bounded()) {
      return u;
    }
    double count = Entries.dot(region.nodes, region.nodes);
    return Entries.map(
        u,
        part -> {
          double mean = Entries.dot(part, region.nodes) / count;
          return IntStream.range(0, part.length)
              .mapToDouble(i -> region.nodes[i] * (part[i] - mean))
              .toArray();
        });
  }

  /** For each vector, with its loads by region if there are any. */
  private ComplexVector[] rows(ComplexVector[] x, @Nullable List<List<Calderon.Load>> loads) {
    return sum(
        IntStream.range(0, regions.size())
            .<Supplier<ComplexVector[]>>mapToObj(
                r -> () -> rows(regions.get(r), x, v -> loads == null ? null : loads.get(v).get(r)))
            .toList());
  }

  private ComplexVector[] rows(
      Region region, ComplexVector[] x, IntFunction<Calderon.@Nullable Load> loads) {
    return region
        .traces
        .rows(
            Batched.each(x, region.flux::apply),
            Batched.each(x, y -> seenBy(region, values.apply(y))),
            loads)
        .stream()
        .map(
            rows ->
                Entries.times(
                    Entries.plus(
                        region.flux.applyTransposed(rows.first()),
                        values.applyTransposed(seenBy(region, rows.second()))),
                    new Complex(region.medium.weight(), 0)))
        .toArray(ComplexVector[]::new);
  }

  /** Where fixed faces meet, a node takes the mean of their values. */
  private State given(Source source) {
    ComplexVector sums = Calderon.zeros(size);
    double[] shares = new double[size];
    forEachFixed(
        (place, unknown) -> {
          sums.real()[unknown] += source.fixed.real()[place];
          sums.imag()[unknown] += source.fixed.imag()[place];
          shares[unknown]++;
        });
    ComplexVector x =
        Entries.weighted(
            sums, Arrays.stream(shares).map(share -> 1 / Math.max(1, share)).toArray());
    List<Calderon.Load> loads =
        regions.stream()
            .map(
                region ->
                    region.traces.load(
                        region.medium.bounded() ? null : source.incident, source.walls))
            .toList();
    return states(new ComplexVector[] {x}, List.of(loads)).get(0);
  }

  /** The equations for some sources, whose finished states are read by a function. */
  LinearSystem system(
      List<Source> sources,
      boolean resonant,
      BiFunction<List<State>, LinearSystem.Found, Outcome> reading) {
    List<State> given = sources.stream().map(this::given).toList();
    Map<Integer, List<State>> byDegrees = new HashMap<>(Map.of(0, given));
    IntFunction<List<State>> lowered =
        degrees -> byDegrees.computeIfAbsent(degrees, less -> lowered(given, less));
    return new LinearSystem(
        system,
        preconditioner,
        false,
        degrees -> rightSides(lowered.apply(degrees)),
        this::lowering,
        found -> reading.apply(completed(lowered.apply(found.lowered()), found.x()), found),
        resonant,
        null);
  }

  /** The projection of the scaled unknowns onto so many degrees less. */
  private Sparse lowering(int degrees) {
    Sparse scaled = new Sparse(size, size);
    skeleton
        .lowering(size / dimension, degrees)
        .expanded(dimension)
        .forEach(
            (row, column, value) ->
                scaled.add(
                    row, column, scales[row] == 0 ? 0 : value * scales[column] / scales[row]));
    return scaled;
  }

  /** What is given, as a solve of so many degrees less would see it. */
  private List<State> lowered(List<State> given, int degrees) {
    Sparse projection = skeleton.lowering(size / dimension, degrees).expanded(dimension);
    return states(
        Batched.vectors(given.size(), j -> projection.apply(given.get(j).x)),
        given.stream()
            .map(
                state ->
                    IntStream.range(0, regions.size())
                        .mapToObj(r -> regions.get(r).traces.lowered(state.loads.get(r), degrees))
                        .toList())
            .toList());
  }

  private List<State> states(ComplexVector[] x, List<List<Calderon.Load>> loads) {
    ComplexVector[] rows = rows(x, loads);
    return IntStream.range(0, x.length)
        .mapToObj(j -> new State(x[j], rows[j], loads.get(j)))
        .toList();
  }

  private ComplexVector[] rightSides(List<State> given) {
    return given.stream()
        .map(state -> Entries.weighted(state.rows, Entries.scaled(scales, -1)))
        .toArray(ComplexVector[]::new);
  }

  private List<State> completed(List<State> given, ComplexVector[] x) {
    return states(
        Batched.vectors(
            given.size(), j -> Entries.plus(given.get(j).x, Entries.weighted(x[j], scales))),
        given.stream().map(State::loads).toList());
  }

  /** The sum over the regions of the derivatives out of them, on the whole mesh. */
  Density derivatives(State state) {
    return IntStream.range(0, regions.size())
        .mapToObj(r -> derivatives(state, r))
        .reduce(Density::plus)
        .orElseThrow();
  }

  private Density derivatives(State state, int r) {
    Region region = regions.get(r);
    return setup.density(
        setup.densities(),
        region.traces.shell.density.applyTransposed(
            region.traces.derivatives(
                region.flux.apply(state.x), values.apply(state.x), state.loads.get(r))));
  }

  /** On each triangle, the values on a side where they are sought. */
  Density values(State state) {
    Shapes shapes = setup.traces().shapes();
    int n = dimension * shapes.count();
    return new Density(
        setup.panels(),
        shapes,
        Entries.map(
            state.x,
            part ->
                IntStream.range(0, n * layout.faces().length)
                    .mapToDouble(k -> part[unknown(k, layout.front()[k / n] >= 0)])
                    .toArray()));
  }

  /**
   * The solution less the incident field. Each region's formula vanishes beyond it, so their sum
   * holds everywhere.
   */
  Representation field(State state, BoundarySolver.Side side) {
    List<Representation> all =
        IntStream.range(0, regions.size())
            .mapToObj(
                r -> {
                  Shell shell = regions.get(r).traces.shell;
                  return new Representation(
                      setup.assembler(),
                      regions.get(r).medium.kernel(),
                      setup.assembly(),
                      derivatives(state, r),
                      shell
                          .dipoles(setup, shell.jump.apply(values.apply(state.x)))
                          .times(new Complex(-1, 0)),
                      side,
                      regions.size() == 1);
                })
            .toList();
    return all.get(0)
        .with(new Representation.Rest(all.subList(1, all.size()), null, null, List.of(), 0, null));
  }

  /** Whether smooth data of some kind has a far too large solution in a bounded region. */
  boolean isResonant(double k, List<int[]> cavities) {
    if (k == 0 || cavities.isEmpty()) {
      return false;
    }
    Region region = regions.get(0);
    Shell shell = region.traces.shell;
    double ofFluxes =
        Resonance.gain(
                shell.setup,
                shell.densities,
                k,
                response(region.flux.transposed(), region.flux.operator()))
            / (k + 2 / setup.panels().radius());
    return Resonance.isFound(
        setup, Math.max(ofFluxes, gainOfValues(k) * Resonance.ofValues(setup, k, cavities)), false);
  }

  /**
   * The largest ratio of the values on the surface to smooth fluxes that cause them, with wave
   * numbers up to about k.
   */
  double gainOfValues(double k) {
    Shell shell = regions.get(0).traces.shell;
    return Resonance.gain(
        shell.setup,
        shell.traces,
        k,
        response(
            LinearOperator.product(values.transposed(), shell.jump.transposed()),
            LinearOperator.product(shell.jump.operator(), values.operator())));
  }

  private UnaryOperator<ComplexVector[]> response(LinearOperator in, LinearOperator out) {
    IterativeSolver rough =
        IterativeSolver.gmres(system, preconditioner)
            .on(setup.assembler().compute())
            .withResidual(Tolerance.of(1e-3));
    return probes -> out.apply(scaled(rough.solve(scaled(in.apply(probes))).x()));
  }
}
