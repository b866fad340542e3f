package org.h2bem.bem.internal.problem;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.h2bem.bem.Field;
import org.h2bem.bem.Kernels;
import org.h2bem.bem.Layer;
import org.h2bem.bem.Space;
import org.h2bem.bem.internal.kernel.Complex;
import org.h2bem.bem.internal.kernel.Integrand;
import org.h2bem.bem.internal.space.Entries;
import org.h2bem.bem.internal.space.Gram;
import org.h2bem.core.ComplexVector;
import org.jspecify.annotations.Nullable;

/**
 * Conductors among dielectrics, each at the potential 1 in turn, and then all at 0 in an applied
 * potential. The solution is that potential plus S σ, with the whole charge σ, free and bound.
 *
 * @param dielectrics the relative permittivities by part or region
 * @param floating the conductors without a net charge
 */
public record CapacitanceProblem(
    Map<String, Double> dielectrics, Set<String> floating, @Nullable Field applied) {
  public CapacitanceProblem {
    dielectrics.forEach(
        (name, permittivity) -> {
          if (!(permittivity > 0 && permittivity < 1e12)) {
            throw new IllegalArgumentException(
                "the permittivity of '"
                    + name
                    + "' must be positive and below 1e12; got "
                    + permittivity);
          }
        });
  }

  public Formulation pose(Setup setup, @Nullable Mirror mirror) {
    setup.requireSurface(false);
    Field field = applied == null || mirror == null ? applied : mirror.applied(applied);
    if (field != null) {
      if (field.sampler(false).function().isComplex()) {
        throw new IllegalArgumentException("the applied potential must be real");
      }
      Fields.checkIncident(setup, field, Kernels.laplace(), Complex.ZERO, "the applied potential");
    }
    Conductors conductors = new Conductors(setup, this, mirror, field);
    if (dielectrics.isEmpty()) {
      // The loads need the curved triangles, which a problem that is only posed can do without.
      return new Formulation(
          setup, 1, assembly -> inVacuum(setup, conductors, field).system().apply(assembly));
    }
    Media media =
        new Media(setup, dielectrics.keySet(), "dielectric", conductors::holds, new BitSet());
    double[] permittivities =
        DoubleStream.concat(
                DoubleStream.of(1), dielectrics.values().stream().mapToDouble(value -> value))
            .toArray();
    if (media.overlap() && field != null) {
      throw new IllegalArgumentException(
          "an applied potential needs dielectrics whose common faces share their triangles, as after Gmsh's Coherence");
    }
    return media.overlap()
        ? EquivalentCharge.pose(setup, conductors, media, permittivities)
        : amongMedia(setup, conductors, media, permittivities, field);
  }

  /** G σ = M (V − u_applied). */
  private static Formulation inVacuum(Setup setup, Conductors conductors, @Nullable Field field) {
    Gram gram = setup.gram(1);
    Space space = setup.densities();
    ComplexVector[] b =
        Stream.concat(
                conductors.potentials().stream()
                    .map(v -> gram.apply(gram.constant(ComplexVector.of(v)))),
                Stream.ofNullable(field)
                    .map(
                        f ->
                            Entries.times(
                                f.sampler(false).integrals(setup.panels(), space),
                                new Complex(-1, 0))))
            .toArray(ComplexVector[]::new);
    return Equation.of(
            setup,
            space,
            assembly -> List.of(assembly.layers(Integrand.of(Kernels.laplace(), Layer.SINGLE))),
            Equation.given(b),
            found ->
                conductors.outcome(
                    Arrays.stream(found.x()).map(x -> setup.density(space, x)).toList(),
                    (i, j) -> Entries.dot(b[i].real(), found.x()[j].real()),
                    found.statistics()))
        .posed();
  }

  /**
   * The charges are the values of the symmetric form, so their error is the product of two
   * solutions' errors.
   */
  private static Formulation amongMedia(
      Setup given,
      Conductors conductors,
      Media media,
      double[] permittivities,
      @Nullable Field field) {
    // The vacuum's errors must stay small against the energy in a much weaker medium.
    Setup setup = given.tightened(10 * Arrays.stream(permittivities).min().orElseThrow());
    int n = setup.mesh().triangleCount();
    int count = setup.traces().shapes().count();
    Layout layout =
        new Layout(
            IntStream.range(0, permittivities.length)
                .mapToObj(r -> new Layout.Medium(Kernels.laplace(), permittivities[r], r > 0))
                .toList(),
            media.fronts(),
            media.backs(),
            IntStream.range(0, n)
                .mapToObj(t -> conductors.holds(t) ? Layout.Face.CONDUCTOR : Layout.Face.INTERFACE)
                .toArray(Layout.Face[]::new));
    ComplexVector none = Calderon.zeros(setup.densities().size());
    List<Transmission.Source> sources =
        Stream.concat(
                conductors.potentials().stream()
                    .map(
                        v ->
                            new Transmission.Source(
                                ComplexVector.of(
                                    IntStream.range(0, count * n)
                                        .mapToDouble(k -> v[k / count])
                                        .toArray()),
                                none,
                                null)),
                Stream.ofNullable(field)
                    .map(f -> new Transmission.Source(Calderon.zeros(count * n), none, f)))
            .toList();
    return Transmission.pose(
        setup,
        layout,
        0,
        problem ->
            problem.system(
                sources,
                false,
                (states, found) ->
                    conductors.outcome(
                        states.stream().map(problem::derivatives).toList(),
                        (i, j) -> {
                          int first = j < conductors.potentials().size() ? Math.min(i, j) : i;
                          return Entries.dot(
                              states.get(first).x().real(),
                              states.get(i + j - first).rows().real());
                        },
                        found.statistics())));
  }
}
