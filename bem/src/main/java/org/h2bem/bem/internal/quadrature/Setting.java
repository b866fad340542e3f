package org.h2bem.bem.internal.quadrature;

import org.h2bem.bem.AssemblyException;
import org.h2bem.bem.Kernel;
import org.h2bem.bem.Layer;
import org.h2bem.bem.internal.kernel.PaddedKernel;
import org.h2bem.core.internal.dense.Dense;

/**
 * What is integrated, and how well.
 *
 * @param panels the triangles
 * @param kernel the kernel
 * @param layer its values or its normal derivatives
 * @param profile its behaviour on this mesh
 * @param accuracy the relative error of an entry
 * @param rough whether it has kinks, which low orders can miss
 * @param dense the back end
 */
public record Setting(
    Panels panels,
    Kernel kernel,
    Layer layer,
    KernelProfile profile,
    double accuracy,
    boolean rough,
    Dense dense) {
  /** Refuses a kernel that cannot be integrated. */
  public static Setting of(
      Panels panels, Kernel kernel, Layer layer, double accuracy, Dense dense) {
    if (layer == Layer.DOUBLE && kernel.dimension() > 1) {
      throw new AssemblyException("a matrix-valued kernel has a single layer only");
    }
    KernelProfile profile = new KernelProfile(kernel, panels);
    profile.requireIntegrable();
    double reachable = Math.max(accuracy, 1e-13);
    boolean rough =
        Smoothness.isRough(
            new Setting(panels, kernel, Layer.SINGLE, profile, reachable, true, dense));
    return new Setting(panels, kernel, layer, profile, reachable, rough, dense);
  }

  /**
   * The noise in normal derivatives, relative to the gradient. Users' kernels may use differences.
   */
  double roundingLevel() {
    return kernel instanceof PaddedKernel ? 1e-14 : 1e-11;
  }

  /** What the rounding of coordinates does to a kernel that uses them, at a distance. */
  double coordinateNoise(double r) {
    return 16 * panels.slack() * profile.gradientAt(r) / (layer == Layer.SINGLE ? 1 : r);
  }

  /** The rounding noise in the kernel's values at a distance. */
  public double noise(double r) {
    double coordinates = 4 * Dense.ULP * panels.tree().root().box().diameter();
    return profile.negligible(layer)
        + (profile.radial() ? 0 : coordinateNoise(r))
        + (layer == Layer.SINGLE
            ? 1e-14 * profile.sizeAt(r)
            : (roundingLevel() + coordinates / r) * profile.gradientAt(r));
  }

  public Setting withAccuracy(double other) {
    return new Setting(panels, kernel, layer, profile, Math.max(other, 1e-13), rough, dense);
  }
}
