package org.h2bem.bem;

import java.util.Optional;
import org.h2bem.bem.internal.hca.GalerkinMatrix;
import org.h2bem.bem.internal.kernel.Layer;
import org.h2bem.core.Compute;
import org.h2bem.core.H2Matrix;
import org.h2bem.core.Partitioning;
import org.h2bem.core.Tolerance;
import org.h2bem.mesh.Mesh;

/**
 * Assembles Galerkin matrices for piecewise constant functions on a mesh. Index i is the mesh's
 * triangle i. Each block meets the tolerance relative to its own norm, as far as samples can tell.
 */
public final class Galerkin {
  private final Mesh mesh;
  private final Partitioning partitioning;
  private final Compute compute;

  private Galerkin(Mesh mesh, Partitioning partitioning, Compute compute) {
    this.mesh = mesh;
    this.partitioning = partitioning;
    this.compute = compute;
  }

  /** With the standard partitioning, on all cores. */
  public static Galerkin on(Mesh mesh) {
    return new Galerkin(mesh, Partitioning.standard(), Compute.standard());
  }

  /** The same with other blocks. */
  public Galerkin with(Partitioning other) {
    return new Galerkin(mesh, other, compute);
  }

  /** The same on another back end or number of threads. */
  public Galerkin with(Compute other) {
    return new Galerkin(mesh, partitioning, other);
  }

  /**
   * The entries ∫ᵢ ∫ⱼ g(x, y) dy dx.
   *
   * @throws AssemblyException if the kernel is not finite, too singular or not resolved by the mesh
   */
  public H2Matrix singleLayer(Kernel kernel, Tolerance tolerance) {
    return assemble(kernel, Layer.SINGLE, tolerance);
  }

  /**
   * The entries ∫ᵢ ∫ⱼ ∂g/∂n(y) dy dx, with the mesh's normals and without a mass term.
   *
   * @throws AssemblyException as for the single layer, or if the normals are not consistent
   */
  public H2Matrix doubleLayer(Kernel kernel, Tolerance tolerance) {
    Optional<String> fault = mesh.orientationFault();
    if (fault.isPresent()) {
      throw new AssemblyException(
          "the double layer needs an oriented surface, and this one has no orientation: "
              + fault.get());
    }
    return assemble(kernel, Layer.DOUBLE, tolerance);
  }

  private H2Matrix assemble(Kernel kernel, Layer layer, Tolerance tolerance) {
    GalerkinMatrix matrix =
        new GalerkinMatrix(mesh, partitioning, kernel, layer, tolerance.value(), compute.dense());
    return H2Matrix.assembled(compute.run(matrix::assemble), partitioning.eta(), compute);
  }
}
