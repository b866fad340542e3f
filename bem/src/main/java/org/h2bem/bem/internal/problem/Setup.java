package org.h2bem.bem.internal.problem;

import java.util.Locale;
import java.util.Optional;
import org.h2bem.bem.Kernel;
import org.h2bem.bem.internal.geometry.Nearness;
import org.h2bem.bem.internal.hca.Assembler;
import org.h2bem.core.ComplexVector;
import org.h2bem.core.Tolerance;
import org.h2bem.mesh.Mesh;
import org.jspecify.annotations.Nullable;

/**
 * The mesh and the tolerances of a solve, with the checks that problems share.
 *
 * @param assembly the tolerance of operators and potentials
 * @param factor that of the preconditioner
 * @param observer null unless the solve is a step of a refinement
 */
public record Setup(
    Assembler assembler,
    Tolerance assembly,
    Tolerance factor,
    Tolerance residual,
    @Nullable Observer observer) {
  public Mesh mesh() {
    return assembler.mesh();
  }

  Setup tightened(double by) {
    return new Setup(
        assembler,
        Tolerance.of(Math.min(assembly.value(), Math.max(1e-12, by * assembly.value()))),
        factor,
        residual,
        observer);
  }

  /** Returns the areas, once for each component. */
  double[] requireData(Kernel kernel, ComplexVector data) {
    double[] areas = assembler.areas(kernel.dimension());
    if (data.size() != areas.length) {
      throw new IllegalArgumentException(
          "the data has "
              + data.size()
              + " values, but "
              + mesh().triangleCount()
              + " triangles need "
              + (kernel.dimension() == 1 ? "one" : kernel.dimension())
              + " each with this kernel");
    }
    return areas;
  }

  void requireSurface(boolean closed) {
    Optional<String> fault = closed ? mesh().enclosureFault() : Optional.empty();
    if (fault.isPresent()) {
      throw new IllegalArgumentException(
          "this problem needs a closed surface with an inside, and this one is open or has none: "
              + fault.get());
    }
    long crossings = mesh().crossingPairs();
    if (crossings > 0) {
      throw new IllegalArgumentException(
          "the surface crosses itself in "
              + crossings
              + " pairs of triangles, so it bounds no domain; unite its parts first");
    }
    if (observer == null) {
      new Nearness(assembler.panels())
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

  /** In a refinement, a mesh that cannot show the wave is passed over. */
  void requireResolution(double waveNumber) {
    if (observer != null
        && waveNumber * assembler.panels().longestEdge() * Observer.EDGES_PER_WAVE > 2 * Math.PI) {
      throw new Observer.TooCoarse("the mesh does not resolve the wave", waveNumber);
    }
  }

  void noteSecondKind() {
    if (observer != null) {
      observer.secondKind();
    }
  }
}
