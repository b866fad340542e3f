package org.h2bem.bem.internal.quadrature;

import org.h2bem.bem.AssemblyException;
import org.h2bem.bem.Layer;
import org.h2bem.bem.internal.geometry.Chart;
import org.h2bem.bem.internal.geometry.Panels;
import org.h2bem.bem.internal.kernel.Integrand;
import org.h2bem.bem.internal.kernel.PaddedKernel;
import org.h2bem.core.internal.dense.Dense;

/**
 * What is integrated, and how well.
 *
 * @param panels the triangles
 * @param integrand the kernel, its normal derivative, or a sum of both
 * @param profile the kernel's behaviour on this mesh
 * @param shapes those of the test and the trial functions
 * @param accuracy the relative error of a block
 * @param rough whether the kernel has kinks, which low degrees can miss
 * @param dense the back end
 */
public record Setting(
    Panels panels,
    Integrand integrand,
    KernelProfile profile,
    Counts shapes,
    double accuracy,
    boolean rough,
    Dense dense) {
  private static final double SMALLEST = 1e-13;

  /**
   * For x and for y: 1 for constants, and 3 for linear functions.
   *
   * @param differenced whether the moments enter differences on both sides, which lose an order as
   *     hats do
   */
  public record Counts(int x, int y, boolean differenced) {}

  /** For constants. Refuses a kernel that cannot be integrated. */
  public static Setting of(Panels panels, Integrand integrand, double accuracy, Dense dense) {
    if (integrand.has(Layer.DOUBLE)
        && integrand.kernel().dimension() > 1
        && !integrand.isTraction()) {
      throw new AssemblyException(
          "this matrix-valued kernel has a single layer only; stokes and elasticity have their tractions, and a formula may name the normals");
    }
    if (integrand.has(Layer.DOUBLE) && PaddedKernel.readsNormals(integrand.kernel())) {
      throw new AssemblyException(
          "a kernel with normals has a single layer only; write its derivative out");
    }
    KernelProfile profile = new KernelProfile(integrand.kernel(), panels);
    profile.requireIntegrable();
    boolean rough = Smoothness.isRough(integrand.kernel(), panels, profile);
    return new Setting(
        panels,
        integrand,
        profile,
        new Counts(1, 1, false),
        Math.max(accuracy, SMALLEST),
        rough,
        dense);
  }

  public Setting withAccuracy(double other) {
    return new Setting(panels, integrand, profile, shapes, Math.max(other, SMALLEST), rough, dense);
  }

  public Setting with(Counts other) {
    return new Setting(panels, integrand, profile, other, accuracy, rough, dense);
  }

  /**
   * Whether an integrand of this kernel is like a derivative, and so one power more singular beside
   * the surface.
   */
  boolean isSteep(Integrand some) {
    return some.has(Layer.DOUBLE) || profile.isSteep();
  }

  boolean isSteep() {
    return isSteep(integrand);
  }

  public int xShapes() {
    return shapes.x;
  }

  public int yShapes() {
    return shapes.y;
  }

  /** The degrees that a rule needs beyond the kernel's, on the triangle of x. */
  int xDegree() {
    return shapes.differenced ? 1 : shapes.x / 3;
  }

  int yDegree() {
    return shapes.differenced ? 1 : shapes.y / 3;
  }

  /** The number of a pair's moments. */
  public int moments() {
    return integrand.channels().count() * shapes.x * shapes.y;
  }

  /** The place among them of a channel with two shapes. */
  public int moment(int channel, int a, int b) {
    return (channel * shapes.x + a) * shapes.y + b;
  }

  /** Whether the derivative is proportional to the height of x over the plane of y. */
  public boolean heightMatters() {
    return profile.isRadial() && integrand.has(Layer.DOUBLE);
  }

  /** A bound of that height for two triangles; infinite where it does not matter. */
  double tilt(int i, int j) {
    return heightMatters() ? panels.height(i, j) : Double.POSITIVE_INFINITY;
  }

  /** About the most that |f| can be at a distance, with x up to some height over the plane of y. */
  public double envelope(double r, double height) {
    return integrand.weight(Layer.SINGLE) * profile.sizeAt(r)
        + integrand.weight(Layer.DOUBLE) * profile.gradientAt(r) * (height < r ? height / r : 1);
  }

  /**
   * The noise in normal derivatives, relative to the gradient. Users' kernels may use differences.
   */
  private double roundingLevel() {
    return integrand.kernel() instanceof PaddedKernel ? 1e-14 : 1e-11;
  }

  /**
   * What the rounding of coordinates does to a kernel that uses them, and what is negligible
   * anyway.
   */
  private double leastNoise(double r) {
    double single = integrand.weight(Layer.SINGLE);
    double dipole = integrand.weight(Layer.DOUBLE);
    return single * profile.negligible(Layer.SINGLE)
        + dipole * profile.negligible(Layer.DOUBLE)
        + (profile.isRadial()
            ? 0
            : 16 * panels.slack() * profile.gradientAt(r) * (single + dipole / r));
  }

  /** The rounding noise in the integrand's values at a distance. */
  public double noise(double r) {
    double coordinates = 4 * Dense.ULP * panels.diameter();
    return leastNoise(r)
        + integrand.weight(Layer.SINGLE) * 1e-14 * profile.sizeAt(r)
        + integrand.weight(Layer.DOUBLE)
            * (roundingLevel() + coordinates / r)
            * profile.gradientAt(r);
  }

  /**
   * The same for the mean over a close pair. A nearly flat one may err by far less than a bent
   * one's mean.
   */
  public double noiseWithin(double size) {
    return leastNoise(size)
        + integrand.weight(Layer.DOUBLE)
            * Math.max(1e-4 * accuracy, roundingLevel())
            * profile.gradientAt(size)
        + (profile.isSteep()
            ? Math.max(1e-4 * accuracy, roundingLevel()) * profile.sizeAt(size)
            : 0);
  }

  /**
   * An element's map to this accuracy. The double layer of close points sees its errors enlarged,
   * most in high degrees.
   */
  public Chart chart(int i) {
    return panels.element(i).chart(isSteep() ? accuracy / 200 : accuracy / 6);
  }
}
