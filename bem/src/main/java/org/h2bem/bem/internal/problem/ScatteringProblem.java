package org.h2bem.bem.internal.problem;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.h2bem.bem.BoundarySolver.Side;
import org.h2bem.bem.Kernels;
import org.h2bem.bem.internal.geometry.MeshEdges;
import org.h2bem.bem.internal.kernel.Complex;
import org.h2bem.bem.internal.space.Density;
import org.h2bem.core.Tolerance;
import org.h2bem.mesh.Mesh;
import org.jspecify.annotations.Nullable;

/**
 * A wave that meets walls and fluids. One condition all over has its own smaller equation; all else
 * is a {@link Transmission}, whose density is the total field.
 *
 * @param walls the admittances by part, and under "" for all others; empty for soft ones
 */
public record ScatteringProblem(
    Wave wave, Map<String, Optional<Complex>> walls, Map<String, Fluid> fluids) {
  /** Relative to the one outside. */
  public record Fluid(Complex speed, double density) {}

  public Formulation pose(Setup setup, @Nullable Mirror mirror) {
    Mesh mesh = setup.mesh();
    for (String part : walls.keySet()) {
      if (!part.isEmpty() && (!mesh.partNames().contains(part) || fluids.containsKey(part))) {
        throw new IllegalArgumentException(
            "'"
                + part
                + "' "
                + (fluids.containsKey(part) ? "is a medium" : "is no part")
                + "; an admittance is for one of: "
                + mesh.partNames().stream()
                    .filter(name -> !fluids.containsKey(name))
                    .collect(Collectors.joining(", ")));
      }
    }
    setup.noteWave(wave.k());
    if (wave.given() != null) {
      Fields.checkIncident(
          setup,
          wave.field(),
          wave.kernel(),
          new Complex(wave.k(), wave.damping()),
          "the incident field");
    }
    List<Optional<Complex>> ofPart =
        mesh.partNames().stream()
            .map(part -> walls.getOrDefault(part, walls.getOrDefault("", Optional.empty())))
            .toList();
    Optional<Complex> first = ofPart.get(0);
    boolean junction =
        MeshEdges.sides(mesh, t -> true).values().stream().anyMatch(sides -> sides.size() > 2);
    boolean uniform =
        fluids.isEmpty()
            && ofPart.stream().distinct().count() == 1
            && (first.isEmpty() || !junction);
    Wave all = wave.beside(mirror, uniform && first.filter(b -> b.re() != 0).isEmpty());
    return !uniform
        ? transmitted(setup, all, ofPart)
        : first.isEmpty()
            ? SoftScattering.pose(setup, all)
            : BurtonMiller.scattering(setup, all, first.get());
  }

  private Formulation transmitted(Setup given, Wave all, List<Optional<Complex>> ofPart) {
    // A small body scatters what is left when the terms of the orders 1 and k cancel.
    double small = Math.min(1, 3 * Math.pow(wave.k() * given.panels().radius(), 2));
    // Where the boundaries of all fluids are closed, a Monopole keeps the assembly's error out of
    // that.
    Setup setup =
        (!fluids.isEmpty()
                    && MeshEdges.sides(given.mesh(), t -> true).values().stream()
                        .allMatch(sides -> sides.size() == 2)
                ? given
                : given.tightened(small))
            .with(
                given.degree(),
                given.factor(),
                Tolerance.of(
                    Math.min(
                        given.residual().value(),
                        Math.max(1e-13, small * given.residual().value()))));
    setup.requireSurface(false);
    Mesh mesh = setup.mesh();
    Complex k = new Complex(wave.k(), wave.damping());
    // The walls' normals point into the region, and the layout's out of it.
    List<Layout.Face> kinds =
        IntStream.range(0, ofPart.size())
            .mapToObj(
                p ->
                    fluids.containsKey(mesh.partNames().get(p))
                        ? Layout.Face.INTERFACE
                        : ofPart
                            .get(p)
                            .map(b -> Layout.Face.wall(b.times(k).times(new Complex(0, -1))))
                            .orElse(Layout.Face.FIXED))
            .toList();
    Layout.Face[] faces =
        IntStream.range(0, mesh.triangleCount())
            .mapToObj(t -> kinds.get(mesh.part(t)))
            .toArray(Layout.Face[]::new);
    IntPredicate isWall = t -> faces[t].kind() != Layout.Kind.INTERFACE;
    Media media =
        new Media(setup, fluids.keySet(), "medium", isWall, MeshEdges.closedCore(mesh, isWall));
    if (media.overlap()) {
      throw new IllegalArgumentException(
          "faces of the media overlap without sharing their triangles; make them one mesh, as Gmsh's Coherence does");
    }
    List<Layout.Medium> fills =
        new ArrayList<>(List.of(new Layout.Medium(wave.kernel(), 1, false)));
    for (Fluid fluid : fluids.values()) {
      Complex inner = k.times(fluid.speed.reciprocal());
      setup.noteWave(inner.abs());
      fills.add(
          new Layout.Medium(
              Kernels.acoustic(inner.re(), Math.max(0, inner.im())), 1 / fluid.density, true));
    }
    Layout layout = new Layout(fills, media.fronts(), media.backs(), faces);
    for (int t = 0; t < faces.length; t++) {
      if (layout.isSheet(t) && !faces[t].robin().isZero()) {
        throw new IllegalArgumentException(
            "'"
                + mesh.partNames().get(mesh.part(t))
                + "' is an open sheet, which can only be soft or hard");
      }
    }
    Transmission.Source source =
        new Transmission.Source(
            Calderon.zeros(setup.traces().shapes().count() * faces.length),
            Calderon.zeros(setup.densities().size()),
            all.field());
    boolean walled = fluids.isEmpty() && mesh.enclosureFault().isEmpty();
    return Transmission.pose(
        setup,
        layout,
        wave.k(),
        problem ->
            problem.system(
                List.of(source),
                walled && problem.isResonant(wave.k(), new Regions(setup).bounded(false)),
                (states, found) -> {
                  Density total = problem.values(states.get(0));
                  return new Outcome(
                      problem.field(states.get(0), Side.EXTERIOR),
                      List.of(total),
                      found.statistics(),
                      found.resonant() || rings(setup, all, total),
                      null,
                      all,
                      null);
                }));
  }

  /**
   * Whether a fluid is so close to a resonance that the mesh's error may be magnified. Radiation
   * keeps such a problem regular, so a refinement solves it; there the lower degrees show the
   * magnified error.
   */
  private boolean rings(Setup setup, Wave all, Density total) {
    if (fluids.isEmpty() || setup.survey() != null) {
      return false;
    }
    Density incident =
        setup.density(
            setup.densities(),
            all.field().sampler(false).values(setup.panels(), setup.densities()));
    // The error of a resonant answer grows as the square of the field that it builds up.
    return Resonance.isFound(setup, Math.pow(total.norm() / incident.norm(), 2), false);
  }
}
