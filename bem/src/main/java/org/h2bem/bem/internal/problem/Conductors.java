package org.h2bem.bem.internal.problem;

import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.h2bem.bem.BoundarySolver.Side;
import org.h2bem.bem.Field;
import org.h2bem.bem.Kernels;
import org.h2bem.bem.SolveStatistics;
import org.h2bem.bem.internal.geometry.Contact;
import org.h2bem.bem.internal.kernel.Complex;
import org.h2bem.bem.internal.polynomial.Shapes;
import org.h2bem.bem.internal.space.Density;
import org.h2bem.bem.internal.space.Entries;
import org.h2bem.bem.internal.space.Gram;
import org.h2bem.core.ComplexVector;
import org.h2bem.mesh.Mesh;
import org.joml.Vector3d;
import org.jspecify.annotations.Nullable;

/** The parts of a mesh that are no dielectrics, and what follows from their charges. */
final class Conductors {
  private final Setup setup;
  private final CapacitanceProblem problem;
  private final @Nullable Mirror mirror;
  private final @Nullable Field applied;
  private final List<String> names;

  /** For each triangle its conductor, or −1. */
  private final int[] owners;

  /** The conductors that are driven in turn; the others rest on a grounded plane. */
  private final int[] free;

  private final List<int[]> shields;

  Conductors(
      Setup setup, CapacitanceProblem problem, @Nullable Mirror mirror, @Nullable Field applied) {
    this.setup = setup;
    this.problem = problem;
    this.mirror = mirror;
    this.applied = applied;
    Mesh mesh = setup.mesh();
    Set<Integer> present =
        IntStream.range(0, mesh.triangleCount())
            .map(mesh::part)
            .boxed()
            .collect(Collectors.toSet());
    names =
        mesh.partNames().stream()
            .filter(
                name ->
                    !problem.dielectrics().containsKey(name)
                        && present.contains(mesh.partNames().indexOf(name)))
            .toList();
    int[] ofPart = mesh.partNames().stream().mapToInt(names::indexOf).toArray();
    owners = IntStream.range(0, mesh.triangleCount()).map(t -> ofPart[mesh.part(t)]).toArray();
    Set<Integer> grounded = grounded(mesh);
    free = IntStream.range(0, names.size()).filter(c -> !grounded.contains(c)).toArray();
    for (String name : problem.floating()) {
      if (!names.contains(name) || grounded.contains(names.indexOf(name))) {
        throw new IllegalArgumentException(
            "'"
                + name
                + "' cannot float; these conductors can: "
                + Arrays.stream(free).mapToObj(names::get).collect(Collectors.joining(", ")));
      }
    }
    if (applied == null && free.length == problem.floating().size()) {
      throw new IllegalArgumentException(
          names.isEmpty()
              ? "all parts are dielectrics, so there is no conductor; apply a potential"
              : "all conductors float or rest on the grounded plane, so there is no capacitance; apply a potential");
    }
    grounded.forEach(
        c ->
            setup
                .assembler()
                .notice(
                    "'"
                        + names.get(c)
                        + "' rests on the grounded plane, so it is grounded and leaves the matrix"));
    if (names.size() > 1 && setup.isUnchecked()) {
      requireApart(grounded);
    }
    shields = shields();
  }

  /** Conductors that rest on the grounded plane are one anyway. */
  private void requireApart(Set<Integer> grounded) {
    Contact.find(setup.panels(), t -> grounded.contains(owners[t]) ? names.size() : owners[t])
        .ifPresent(
            pair -> {
              String first = names.get(owners[pair[0]]);
              String second = names.get(owners[pair[1]]);
              throw new IllegalArgumentException(
                  "the conductors '"
                      + first
                      + "' and '"
                      + second
                      + "' touch, so their capacitances are infinite; join them, as in --join 'body="
                      + first
                      + ","
                      + second
                      + "', or name one as a dielectric");
            });
  }

  /**
   * The closed surfaces of one conductor that hold no source, so that the potential in them is that
   * conductor's.
   */
  private List<int[]> shields() {
    Regions regions = new Regions(setup);
    List<int[]> closed =
        regions.closed(t -> owners[t]).stream()
            .filter(
                around -> applied == null || Fields.isBoundedIn(applied, setup.panels(), around))
            .toList();
    if (problem.floating().isEmpty()) {
      return closed;
    }
    int[] driven =
        regions.components().stream()
            .flatMapToInt(all -> Arrays.stream(all).filter(t -> holds(t) && !floats(t)).limit(1))
            .toArray();
    Function<int[], IntPredicate> enclosed = regions.enclosed();
    return closed.stream()
        .filter(
            around -> !floats(around[0]) || Arrays.stream(driven).noneMatch(enclosed.apply(around)))
        .toList();
  }

  private boolean floats(int triangle) {
    return problem.floating().contains(names.get(owners[triangle]));
  }

  /** Those that share a vertex with their image of the opposite potential. */
  private Set<Integer> grounded(Mesh mesh) {
    BitSet ofImages = new BitSet();
    IntStream.range(0, 3 * owners.length)
        .filter(k -> sign(k / 3) < 0)
        .forEach(k -> ofImages.set(mesh.corner(k / 3, k % 3)));
    return IntStream.range(0, 3 * owners.length)
        .filter(k -> sign(k / 3) > 0 && holds(k / 3) && ofImages.get(mesh.corner(k / 3, k % 3)))
        .mapToObj(k -> owners[k / 3])
        .collect(Collectors.toCollection(TreeSet::new));
  }

  private double sign(int triangle) {
    return mirror == null ? 1 : mirror.sign(triangle);
  }

  boolean holds(int triangle) {
    return owners[triangle] >= 0;
  }

  /** For each free conductor in turn, the potential of each triangle. */
  List<double[]> potentials() {
    return Arrays.stream(free)
        .mapToObj(
            c ->
                IntStream.range(0, owners.length)
                    .mapToDouble(t -> owners[t] == c ? sign(t) : 0)
                    .toArray())
        .toList();
  }

  /**
   * From the whole charge for each free conductor at the potential 1, and last for the applied
   * potential.
   *
   * @param charge on a free conductor in one of those cases, with that on its image times the
   *     image's sign
   */
  Outcome outcome(
      List<Density> densities,
      ToDoubleBiFunction<Integer, Integer> charge,
      SolveStatistics statistics) {
    int cases = densities.size();
    double[][] q = new double[free.length][cases];
    double[][] weights = new double[cases][cases];
    for (int j = 0; j < cases; j++) {
      weights[j][j] = 1;
      for (int i = 0; i < free.length; i++) {
        q[i][j] = charge.applyAsDouble(i, j) / (mirror == null ? 1 : mirror.copies());
      }
    }
    int[] floating =
        IntStream.range(0, free.length)
            .filter(i -> problem.floating().contains(names.get(free[i])))
            .toArray();
    int[] driven =
        IntStream.range(0, free.length).filter(i -> Arrays.binarySearch(floating, i) < 0).toArray();
    Arrays.stream(floating).forEach(f -> discharge(f, q, weights));
    int[] shown = applied == null ? driven : new int[] {cases - 1};
    List<Density> own =
        Arrays.stream(shown)
            .mapToObj(
                j ->
                    IntStream.range(0, cases)
                        .filter(i -> weights[i][j] != 0)
                        .mapToObj(i -> densities.get(i).times(new Complex(weights[i][j], 0)))
                        .reduce(Density::plus)
                        .orElseThrow())
            .toList();
    Density sum = own.stream().reduce(Density::plus).orElseThrow();
    double ceiling =
        applied == null ? 1 : Fields.largest(applied.at(Fields.samples(setup.panels())));
    Map<String, Scaled> more = new LinkedHashMap<>();
    if (applied != null) {
      addInduced(
          more,
          mirror == null ? sum : mirror.halved(sum),
          Arrays.stream(driven).mapToDouble(i -> q[i][cases - 1]).toArray());
    }
    if (floating.length > 0) {
      more.put(
          "floating_potentials",
          new Scaled(
              Arrays.stream(floating)
                  .mapToDouble(f -> Arrays.stream(shown).mapToDouble(j -> weights[f][j]).sum())
                  .toArray(),
              ceiling));
    }
    List<Pocket> pockets =
        shields.stream()
            .map(
                around -> {
                  int c = Arrays.binarySearch(free, owners[around[0]]);
                  double level =
                      c < 0
                          ? 0
                          : sign(around[0])
                              * Arrays.stream(shown).mapToDouble(j -> weights[c][j]).sum();
                  return new Pocket(around, new Complex(level, 0), null);
                })
            .toList();
    return new Outcome(
        Representation.singleLayer(setup, Kernels.laplace(), sum, Side.EXTERIOR)
            .with(new Representation.Rest(List.of(), applied, null, pockets, ceiling, null)),
        own,
        statistics,
        false,
        null,
        null,
        new Circuit(
            namesOf(driven),
            namesOf(floating),
            Arrays.stream(driven)
                .mapToObj(i -> Arrays.stream(driven).mapToDouble(j -> q[i][j]).toArray())
                .toArray(double[][]::new),
            more));
  }

  private List<String> namesOf(int[] some) {
    return Arrays.stream(some).mapToObj(i -> names.get(free[i])).toList();
  }

  /**
   * Adds to each other case as much of a conductor's own as takes its charge away: a step of
   * Gauss's elimination.
   */
  private static void discharge(int f, double[][] q, double[][] weights) {
    for (int j = 0; j < weights.length; j++) {
      double factor = j == f ? 0 : q[f][j] / q[f][f];
      for (double[] row : Stream.concat(Arrays.stream(q), Arrays.stream(weights)).toList()) {
        row[j] -= factor * row[f];
      }
    }
  }

  /** The charges, and ∫ x σ. Where they cancel, they are held against a tenth of their terms. */
  private void addInduced(Map<String, Scaled> more, Density density, double[] charges) {
    Setup own = mirror == null ? setup : mirror.half();
    double gross = Entries.dot(density.sizes(), new Gram(own.panels(), Shapes.CONSTANT, 1).areas());
    double[] dipole =
        Stream.of("x1", "x2", "x3")
            .mapToDouble(
                x ->
                    Entries.dot(
                        density.values().real(),
                        Field.of(x, Map.of())
                            .sampler(false)
                            .integrals(own.panels(), own.densities())
                            .real()))
            .toArray();
    if (charges.length > 0) {
      more.put(
          "part_totals",
          new Scaled(charges, Math.max(0.1 * gross, Fields.largest(ComplexVector.of(charges)))));
    }
    more.put(
        "dipole",
        new Scaled(
            dipole, Math.max(0.1 * gross * own.panels().radius(), new Vector3d(dipole).length())));
  }
}
