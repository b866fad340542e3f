package org.h2bem.bem.internal.problem;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.h2bem.bem.BoundarySolver.Side;
import org.h2bem.bem.Field;
import org.h2bem.bem.Kernel;
import org.h2bem.bem.Space;
import org.h2bem.bem.internal.kernel.Complex;
import org.h2bem.bem.internal.kernel.Kelvin;
import org.h2bem.bem.internal.polynomial.Shapes;
import org.h2bem.bem.internal.space.Density;
import org.h2bem.bem.internal.space.Entries;
import org.h2bem.core.ComplexVector;
import org.h2bem.mesh.Mesh;

/**
 * Values on some parts, and ∂u/∂n + Au on the others: a {@link Transmission} with one region. The
 * density is ∂u/∂n, or for a solid or a flow the traction.
 */
public final class MixedProblem {
  private MixedProblem() {}

  /** By part. A is 0 unless it is given. */
  public record Conditions(
      Map<String, Field> dirichlet, Map<String, Field> neumann, Map<String, Field> robin) {}

  public static Formulation pose(Setup setup, Kernel given, Side side, Conditions conditions) {
    Mesh mesh = setup.mesh();
    int d = given.dimension();
    requireOneEach(mesh, conditions, d);
    setup.requireSurface(true);
    Fundamental g = Fundamental.of(setup, given);
    boolean inside = side == Side.INTERIOR;
    Complex outwards = new Complex(inside ? 1 : -1, 0);
    List<Layout.Face> ofPart =
        mesh.partNames().stream()
            .map(
                part ->
                    conditions.dirichlet.containsKey(part)
                        ? Layout.Face.FIXED
                        : Layout.Face.wall(
                            conditions.robin.containsKey(part)
                                ? Fields.constant(
                                        requireNonNull(conditions.robin.get(part)),
                                        "the A of '" + part + "'")
                                    .times(outwards)
                                : Complex.ZERO))
            .toList();
    Layout.Face[] faces =
        IntStream.range(0, mesh.triangleCount())
            .mapToObj(t -> ofPart.get(mesh.part(t)))
            .toArray(Layout.Face[]::new);
    List<int[]> bounded = new Regions(setup).bounded(inside);
    if (g.isStatic()
        && bounded.stream()
            .anyMatch(
                region ->
                    Arrays.stream(region)
                        .allMatch(t -> faces[t].equals(Layout.Face.wall(Complex.ZERO))))) {
      throw new IllegalArgumentException(
          "a bounded region has no Dirichlet part, so its solution is fixed only up to a "
              + (d == 1 ? "constant" : "rigid motion")
              + "; solve the Neumann problem for it");
    }
    if (given instanceof Kelvin fluid
        && fluid.nu() == 0.5
        && bounded.stream()
            .anyMatch(
                region ->
                    Arrays.stream(region).allMatch(t -> faces[t].equals(Layout.Face.FIXED)))) {
      throw new IllegalArgumentException(
          "a bounded region has no traction on any part, so its pressure is fixed only up to a constant; solve the Dirichlet problem for it");
    }
    ComplexVector fixed = byPart(setup, setup.traces(), conditions.dirichlet, d);
    ComplexVector fluxes =
        Entries.times(byPart(setup, setup.densities(), conditions.neumann, d), outwards);
    // Constants solve Laplace's equation, so the solve is for u − c, with the fluxes less Ac.
    List<Pocket> offsets =
        inside && g.isLaplace() ? offsets(setup, bounded, faces, fixed, fluxes) : List.of();
    ComplexVector levels =
        Pocket.levels(offsets, faces.length, d * setup.traces().shapes().count());
    ComplexVector losses =
        timesRobin(Pocket.levels(offsets, faces.length, 1), faces, UnaryOperator.identity());
    Transmission.Source source =
        new Transmission.Source(
            Entries.minus(fixed, levels),
            offsets.isEmpty() ? fluxes : Entries.minus(fluxes, setup.gram(1).constant(losses)),
            null);
    int[] sought = new int[faces.length];
    int[] other = Arrays.stream(sought).map(zero -> -1).toArray();
    Layout layout =
        new Layout(
            List.of(new Layout.Medium(g.normalised("a mixed problem"), 1, inside)),
            inside ? other : sought,
            inside ? sought : other,
            faces);
    Density offset = new Density(setup.panels(), setup.traces().shapes(), levels);
    return Transmission.pose(
        setup,
        layout,
        g.waveNumber(),
        problem -> {
          requireRegular(problem, faces, g, inside, setup.degree() == Setup.FLAT);
          return problem.system(
              List.of(source),
              problem.isResonant(g.waveNumber(), bounded),
              (states, found) -> {
                Representation rest = problem.field(states.get(0), side);
                return new Outcome(
                    offsets.isEmpty()
                        ? rest
                        : rest.plusLevels(offset)
                            .with(Pocket.withRest(offsets, rest), rest.ceiling()),
                    List.of(problem.derivatives(states.get(0)).times(outwards)),
                    found.statistics(),
                    found.resonant(),
                    problem.values(states.get(0)).plus(offset),
                    null,
                    null);
              });
        });
  }

  /** The offsets of the given values, or without any of g/A on the faces with a Robin term. */
  private static List<Pocket> offsets(
      Setup setup,
      List<int[]> regions,
      Layout.Face[] faces,
      ComplexVector fixed,
      ComplexVector fluxes) {
    if (Arrays.asList(faces).contains(Layout.Face.FIXED)) {
      return Pocket.ofOffsets(
          regions,
          new Density(setup.panels(), setup.traces().shapes(), fixed),
          t -> faces[t].equals(Layout.Face.FIXED));
    }
    ComplexVector ambient =
        timesRobin(
            setup.density(setup.densities(), fluxes).means(),
            faces,
            a -> a.isZero() ? a : a.reciprocal());
    return Pocket.ofOffsets(
        regions,
        new Density(setup.panels(), Shapes.CONSTANT, ambient),
        t -> !faces[t].robin().isZero());
  }

  /** A number for each triangle, times a function of its A. */
  private static ComplexVector timesRobin(
      ComplexVector numbers, Layout.Face[] faces, UnaryOperator<Complex> function) {
    ComplexVector products = Calderon.zeros(faces.length);
    for (int t = 0; t < faces.length; t++) {
      Complex product =
          function.apply(faces[t].robin()).times(new Complex(numbers.real()[t], numbers.imag()[t]));
      products.real()[t] = product.re();
      products.imag()[t] = product.im();
    }
    return products;
  }

  /**
   * A Robin term that feeds the solution makes the problem singular where −A is an eigenvalue of
   * the map from values to derivatives.
   */
  private static void requireRegular(
      Transmission problem, Layout.Face[] faces, Fundamental g, boolean inside, boolean flat) {
    double feeding =
        Arrays.stream(faces).mapToDouble(face -> -face.robin().re()).max().orElseThrow();
    if (feeding <= 0 || g.waveNumber() > 0) {
      return;
    }
    if (g.kernel().dimension() > 1) {
      throw new IllegalArgumentException(
          "a Robin term of a solid or a flow must hold it back, as a positive A does inside and a negative one outside");
    }
    double gain;
    try {
      gain = feeding * problem.gainOfValues(feeding);
    } catch (ArithmeticException stalled) {
      gain = Double.POSITIVE_INFINITY;
    }
    // Flat triangles move the eigenvalues by a tenth or so, which hides how close one is.
    if (gain > Resonance.RESONANT / (flat ? 2 : 1)) {
      throw new ArithmeticException(
          "the problem is singular, or nearly so, since its Robin term feeds the solution; the normal points out of the body, so it is "
              + (inside
                  ? "a positive A that cools the interior"
                  : "a negative A that cools the exterior"));
    }
  }

  /** The coefficients by triangle and shape; 0 on other parts. */
  private static ComplexVector byPart(
      Setup setup, Space space, Map<String, Field> data, int dimension) {
    return data.entrySet().stream()
        .filter(
            entry ->
                IntStream.range(0, setup.mesh().triangleCount())
                    .anyMatch(
                        t ->
                            setup
                                .mesh()
                                .partNames()
                                .get(setup.mesh().part(t))
                                .equals(entry.getKey())))
        .map(
            entry -> {
              Space part = space.on(List.of(entry.getKey()));
              return setup.density(part, setup.sampled(part, entry.getValue(), false)).values();
            })
        .reduce(
            Calderon.zeros(dimension * space.shapes().count() * setup.mesh().triangleCount()),
            Entries::plus);
  }

  private static void requireOneEach(Mesh mesh, Conditions conditions, int dimension) {
    List<String> named =
        Stream.concat(conditions.dirichlet.keySet().stream(), conditions.neumann.keySet().stream())
            .toList();
    for (String part :
        Stream.of(named, mesh.partNames(), conditions.robin.keySet())
            .flatMap(Collection::stream)
            .toList()) {
      int count = Collections.frequency(named, part);
      if (count != 1 || !mesh.partNames().contains(part)) {
        throw new IllegalArgumentException(
            "'"
                + part
                + "' "
                + (!mesh.partNames().contains(part)
                    ? "is no part"
                    : count == 0 ? "has no condition" : "has two conditions")
                + "; each of these parts needs one: "
                + String.join(", ", mesh.partNames()));
      }
      if (conditions.robin.containsKey(part) && conditions.dirichlet.containsKey(part)) {
        throw new IllegalArgumentException(
            "'"
                + part
                + "' has its values given, so it takes no Robin term; that goes with a Neumann condition");
      }
    }
    if (Stream.concat(conditions.dirichlet.values().stream(), conditions.neumann.values().stream())
        .anyMatch(field -> field.dimension() != dimension)) {
      throw new IllegalArgumentException(
          "with this kernel, a mixed problem takes data with "
              + (dimension == 1 ? "one component" : dimension + " components, as in [0, 0, 0]"));
    }
  }
}
