package org.h2bem.bem.internal.problem;

import java.util.Locale;
import java.util.Optional;
import org.h2bem.bem.Field;
import org.h2bem.bem.Kernel;
import org.h2bem.bem.Space;
import org.h2bem.bem.internal.formula.Derived;
import org.h2bem.bem.internal.geometry.Nearness;
import org.h2bem.bem.internal.geometry.Panels;
import org.h2bem.bem.internal.hca.Assembler;
import org.h2bem.bem.internal.kernel.Kelvin;
import org.h2bem.bem.internal.polynomial.Dubiner;
import org.h2bem.bem.internal.polynomial.Shapes;
import org.h2bem.bem.internal.space.Density;
import org.h2bem.bem.internal.space.Gram;
import org.h2bem.bem.internal.space.Sampler;
import org.h2bem.core.ComplexVector;
import org.h2bem.core.Partitioning;
import org.h2bem.core.Tolerance;
import org.h2bem.mesh.Mesh;
import org.h2bem.mesh.Surfaces;
import org.h2bem.mesh.internal.Facets;
import org.jspecify.annotations.Nullable;

/**
 * The mesh, the spaces and the tolerances of a solve, with the checks that problems share.
 *
 * @param degree that of the densities on the curved surface, or {@link #FLAT}
 * @param assembly the tolerance of operators and potentials
 * @param factor that of the preconditioner
 * @param survey null unless the solve is a step of a refinement
 */
public record Setup(
    Assembler assembler,
    int degree,
    Tolerance assembly,
    Tolerance factor,
    Tolerance residual,
    @Nullable Survey survey) {
  /** Constants and hats on the flat triangles. */
  public static final int FLAT = -1;

  /** Up to so many unknowns, compression costs more than it saves. */
  private static final int DENSE_SIZE = 1600;

  private static final Partitioning DENSE = Partitioning.of(64, 1e-3);

  public Mesh mesh() {
    return assembler.mesh();
  }

  public Panels panels() {
    return assembler.panels(degree != FLAT);
  }

  /** The discontinuous functions. */
  public Space densities() {
    return degree == FLAT ? Space.constant(mesh()) : Space.discontinuous(mesh(), degree);
  }

  /** The continuous ones, of one degree more. */
  Space traces() {
    return degree == FLAT ? Space.linear(mesh()) : Space.continuous(mesh(), degree + 1);
  }

  public Gram gram(int dimension) {
    return new Gram(panels(), new Shapes(Math.max(0, degree), false), dimension);
  }

  Density density(Space space, ComplexVector coefficients) {
    return Density.of(panels(), space, coefficients);
  }

  public Setup with(int otherDegree, Tolerance otherFactor, Tolerance otherResidual) {
    return new Setup(assembler, otherDegree, assembly, otherFactor, otherResidual, survey);
  }

  /** The same on another mesh. */
  Setup on(Mesh other) {
    return new Setup(
        new Assembler(other, assembler.partitioning(), assembler.compute()),
        degree,
        assembly,
        factor,
        residual,
        survey);
  }

  Setup tightened(double by) {
    return new Setup(
        assembler,
        degree,
        Tolerance.of(Math.min(assembly.value(), Math.max(1e-12, by * assembly.value()))),
        factor,
        residual,
        survey);
  }

  /**
   * What assembles a kernel's operators: for a small problem with a degree, as dense matrices,
   * unless the blocks were chosen.
   */
  Assembler assemblerFor(int dimension) {
    Partitioning blocks = assembler.partitioning();
    boolean standard =
        blocks.leafSize() == Partitioning.standard().leafSize()
            && blocks.eta() == Partitioning.standard().eta();
    return degree > 0
            && standard
            && (long) dimension * Dubiner.count(degree) * mesh().triangleCount() <= DENSE_SIZE
        ? assembler.with(Partitioning.of(DENSE.leafSize() / dimension, DENSE.eta()))
        : assembler;
  }

  /** The coefficients of data with one value for each triangle and component. */
  public ComplexVector constant(Kernel kernel, ComplexVector data) {
    if (data.size() != (long) kernel.dimension() * mesh().triangleCount()) {
      throw new IllegalArgumentException(
          "the data has "
              + data.size()
              + " values, but "
              + mesh().triangleCount()
              + " triangles need "
              + (kernel.dimension() == 1 ? "one" : kernel.dimension())
              + " each with this kernel");
    }
    note(Survey.Trait.MEANS);
    return degree < 1 ? data : gram(kernel.dimension()).constant(data);
  }

  /** Those of a field, or of its normal derivative or traction. */
  public ComplexVector projected(Kernel kernel, Field data, boolean derivative) {
    if (data.dimension() != kernel.dimension()) {
      throw new IllegalArgumentException(
          "this kernel needs data with "
              + kernel.dimension()
              + " components; got "
              + data.dimension());
    }
    if (derivative && kernel instanceof Kelvin solid) {
      if (solid.nu() == 0.5) {
        throw new IllegalArgumentException(
            "a flow's traction needs its pressure too, so give the traction as the data");
      }
      return sampled(
          densities(),
          Field.ofFunction(
              Derived.traction(data.sampler(false).function(), solid.mu(), solid.nu())),
          false);
    }
    return sampled(densities(), data, derivative);
  }

  /**
   * A field's coefficients in any space: its projection, or where smooth its values at a continuous
   * space's nodes.
   */
  ComplexVector sampled(Space space, Field data, boolean derivative) {
    Sampler sampler = data.sampler(derivative);
    ComplexVector values;
    if (space.shapes().nodal() && !sampler.isRough(panels(), space)) {
      values = sampler.values(panels(), space);
    } else {
      Sampler.Moments moments = sampler.moments(panels(), space);
      values =
          space.shapes().nodal()
              ? assembler
                  .mass(space, space, data.dimension())
                  .factor(Tolerance.of(1e-12))
                  .solve(Sampler.gathered(space, moments.integrals(), false))
              : Sampler.projected(space, moments.integrals());
      if (survey != null) {
        survey.noteIntegration(moments);
      } else if (moments.doubt() > assembly.value() * 100) {
        assembler.notice(
            String.format(
                Locale.ROOT,
                "the data is so rough that its integrals may be off by %.0e; state an accuracy, which includes that",
                moments.doubt()));
      }
    }
    if (survey != null) {
      survey.noteData(density(space, values));
    }
    return values;
  }

  /** Flat triangles that follow the surface which is solved on. */
  Facets facets() {
    return Facets.of(degree == FLAT ? Surfaces.flattened(mesh()) : mesh());
  }

  /** Whether the surface is still to be checked. A refinement does that once, on the given mesh. */
  boolean isUnchecked() {
    return survey == null || survey.isFirstLook();
  }

  void requireSurface(boolean closed) {
    Optional<String> fault = closed ? mesh().enclosureFault() : Optional.empty();
    if (fault.isPresent()) {
      throw new IllegalArgumentException(
          "this problem needs a closed surface with an inside, and this one is open or has none: "
              + fault.get());
    }
    if (isUnchecked() && facets().crossings() > 0) {
      throw new IllegalArgumentException(
          Facets.of(mesh()).crossings() == 0
              ? "the flat triangles of this curved mesh cross each other, though its surface does not; state a degree or an accuracy, which mean the curved surface"
              : "the surface crosses itself"
                  + (mesh().crossingPairs() > 0
                      ? " in " + mesh().crossingPairs() + " pairs of triangles"
                      : "")
                  + ", so it bounds no domain; unite its parts first");
    }
    if (survey == null) {
      new Nearness(panels())
          .narrowestGap(mesh())
          .ifPresent(
              gap ->
                  assembler.notice(
                      String.format(
                          Locale.ROOT,
                          "the gap or thickness between triangles %d and %d is %.2g, but they are %.2g wide, so the result may be far off; state an accuracy, and the mesh is refined",
                          gap.first(),
                          gap.second(),
                          gap.distance(),
                          gap.width())));
    }
  }

  void noteWave(double waveNumber) {
    if (survey != null) {
      survey.noteWave(waveNumber);
    }
  }

  void note(Survey.Trait trait) {
    if (survey != null) {
      survey.note(trait);
    }
  }
}
