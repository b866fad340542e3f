package org.h2bem.bem;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.h2bem.bem.BoundarySolver.Side;
import org.h2bem.bem.internal.hca.Assembler;
import org.h2bem.bem.internal.kernel.Acoustic;
import org.h2bem.bem.internal.kernel.Complex;
import org.h2bem.bem.internal.kernel.Laplace;
import org.h2bem.bem.internal.kernel.Yukawa;
import org.h2bem.bem.internal.polynomial.Shapes;
import org.h2bem.bem.internal.problem.Circuit;
import org.h2bem.bem.internal.problem.Outcome;
import org.h2bem.bem.internal.problem.Pocket;
import org.h2bem.bem.internal.problem.Representation;
import org.h2bem.bem.internal.problem.Scaled;
import org.h2bem.bem.internal.problem.Solve;
import org.h2bem.bem.internal.problem.Wave;
import org.h2bem.bem.internal.space.Density;
import org.h2bem.core.ComplexVector;
import org.h2bem.core.Compute;
import org.h2bem.core.Partitioning;
import org.h2bem.core.Tolerance;
import org.h2bem.mesh.Mesh;
import org.joml.Vector3d;
import org.jspecify.annotations.Nullable;

/**
 * A solved problem as records of plain numbers, without its mesh, for any serialiser. Stored files
 * rely on the names of the components, so they stay. One that a file lacks may be null.
 *
 * @param field the solution in space
 * @param densities what was solved for
 * @param statistics how it was solved
 * @param resonant whether it is close to a resonance
 * @param trace the solution on the surface
 * @param wave the plane wave that was scattered
 * @param circuit the charges of conductors
 */
public record Snapshot(
    Potentials field,
    List<Polynomials> densities,
    SolveStatistics statistics,
    boolean resonant,
    @Nullable Polynomials trace,
    @Nullable PlaneWave wave,
    @Nullable Charges circuit) {

  private record Kind(int degree, boolean nodal) {}

  /** The panels are the curved triangles, or the flat ones. */
  private record Polynomials(boolean panels, Kind shapes, ComplexVector values) {
    static Polynomials of(Density density) {
      return new Polynomials(
          density.panels().isCurved(),
          new Kind(density.shapes().degree(), density.shapes().nodal()),
          density.values());
    }

    Density on(Assembler assembler) {
      return new Density(assembler.panels(panels), new Shapes(shapes.degree, shapes.nodal), values);
    }
  }

  /**
   * The kinds are 0 for Yukawa's κ, 1 for a wave's rate ik, 2 for Laplace's, and −1 for any other.
   */
  private record KnownKernel(int kind, double kappa, @Nullable Complex rate) {
    static KnownKernel of(Kernel kernel) {
      return kernel instanceof Yukawa screened
          ? new KnownKernel(0, screened.kappa(), null)
          : kernel instanceof Acoustic wave
              ? new KnownKernel(1, 0, wave.rate())
              : new KnownKernel(kernel instanceof Laplace ? 2 : -1, 0, null);
    }

    Kernel or(Kernel other) {
      return rate != null
          ? Kernels.acoustic(rate.im(), -rate.re())
          : kind == 0 ? Kernels.yukawa(kappa) : kind == 2 ? Kernels.laplace() : other;
    }
  }

  private record Region(int[] boundary, Complex level, @Nullable Potentials rest) {}

  private record Further(
      List<Potentials> further,
      @Nullable List<Region> pockets,
      double ceiling,
      @Nullable Potentials scalar) {}

  private record Potentials(
      KnownKernel kernel,
      Tolerance tolerance,
      Polynomials a,
      @Nullable Polynomials b,
      Side side,
      boolean oneSided,
      Further rest) {
    static Potentials of(Representation field) {
      Representation.Rest rest = field.rest();
      if (rest.mirror() != null || rest.added() != null) {
        throw withFormulas();
      }
      return new Potentials(
          KnownKernel.of(field.kernel()),
          field.tolerance(),
          Polynomials.of(field.a()),
          mapped(field.b(), Polynomials::of),
          field.side(),
          field.oneSided(),
          new Further(
              rest.further().stream().map(Potentials::of).toList(),
              rest.pockets().stream()
                  .map(
                      pocket ->
                          new Region(
                              pocket.boundary(),
                              pocket.level(),
                              mapped(pocket.rest(), Potentials::of)))
                  .toList(),
              rest.ceiling(),
              mapped(rest.scalar(), Potentials::of)));
    }

    Representation on(Assembler assembler, Kernel given) {
      Function<Potentials, Representation> restored = other -> other.on(assembler, given);
      return new Representation(
          assembler,
          kernel.or(given),
          tolerance,
          a.on(assembler),
          mapped(b, dipoles -> dipoles.on(assembler)),
          side,
          oneSided,
          new Representation.Rest(
              rest.further.stream().map(restored).toList(),
              null,
              null,
              Stream.ofNullable(rest.pockets)
                  .flatMap(List::stream)
                  .map(
                      region ->
                          new Pocket(region.boundary, region.level, mapped(region.rest, restored)))
                  .toList(),
              rest.ceiling,
              mapped(rest.scalar, restored)));
    }
  }

  private record PlaneWave(
      double k,
      double damping,
      Vector3d direction,
      String kind,
      @Nullable ComplexVector polarisation) {
    static PlaneWave of(Wave wave) {
      if (wave.given() != null) {
        throw withFormulas();
      }
      return new PlaneWave(
          wave.k(),
          wave.damping(),
          new Vector3d(wave.direction()),
          wave.kind().name(),
          wave.polarisation());
    }
  }

  private record Charges(
      List<String> names, List<String> floating, double[][] matrix, Map<String, Scaled> more) {
    static Charges of(Circuit all) {
      return new Charges(all.names(), all.floating(), all.matrix(), all.more());
    }

    Circuit circuit() {
      return new Circuit(names, floating, matrix, more);
    }
  }

  private static IllegalArgumentException withFormulas() {
    return new IllegalArgumentException(
        "a result with a plane, an applied potential or an incident field cannot be copied; copy its arrays, or save it");
  }

  private static <A, B> @Nullable B mapped(@Nullable A value, Function<A, B> map) {
    return value == null ? null : map.apply(value);
  }

  /**
   * That of a solution.
   *
   * @throws IllegalArgumentException if it has a plane, an applied potential or an incident field
   */
  public static Snapshot of(Solved solution) {
    Outcome outcome = solution.solve().outcome();
    return new Snapshot(
        Potentials.of(outcome.field()),
        outcome.densities().stream().map(Polynomials::of).toList(),
        outcome.statistics(),
        outcome.resonant(),
        mapped(outcome.trace(), Polynomials::of),
        mapped(outcome.wave(), PlaneWave::of),
        mapped(outcome.circuit(), Charges::of));
  }

  /**
   * The solution again, on its mesh. The kernel is used unless it was Laplace's, Yukawa's or a
   * wave's.
   */
  public Solved restored(Mesh mesh, Kernel kernel, Compute compute) {
    Assembler assembler = new Assembler(mesh, Partitioning.standard(), compute);
    Solve solve =
        new Solve(
            new Outcome(
                field.on(assembler, kernel),
                densities.stream().map(density -> density.on(assembler)).toList(),
                statistics,
                resonant,
                mapped(trace, values -> values.on(assembler)),
                mapped(
                    wave,
                    plane ->
                        new Wave(
                            plane.k,
                            plane.damping,
                            plane.direction,
                            null,
                            Wave.Kind.valueOf(plane.kind),
                            plane.polarisation)),
                mapped(circuit, Charges::circuit)));
    return circuit == null ? new BoundarySolution(solve) : new Capacitance(solve);
  }
}
