package org.h2bem.bem.internal.problem;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.h2bem.bem.BoundarySolver.Side;
import org.h2bem.bem.Kernel;
import org.h2bem.bem.Kernels;
import org.h2bem.bem.Layer;
import org.h2bem.bem.internal.geometry.Nearness;
import org.h2bem.bem.internal.geometry.Panels;
import org.h2bem.bem.internal.hca.Assembler;
import org.h2bem.bem.internal.kernel.Complex;
import org.h2bem.bem.internal.kernel.KernelLaw;
import org.h2bem.bem.internal.polynomial.Shapes;
import org.h2bem.bem.internal.quadrature.KernelProfile;
import org.h2bem.bem.internal.space.Density;
import org.h2bem.bem.internal.space.Entries;
import org.h2bem.core.ComplexVector;
import org.h2bem.core.Tolerance;
import org.jspecify.annotations.Nullable;

/**
 * u = S a + D b.
 *
 * @param b null for a single layer alone
 * @param oneSided whether it is the solution on the problem's side only
 */
public record Representation(
    Assembler assembler,
    Kernel kernel,
    Tolerance tolerance,
    Density a,
    @Nullable Density b,
    Side side,
    boolean oneSided) {
  private static final Tolerance SIDES = Tolerance.of(1e-2);

  /** The step of differences, as a share of the distance from the surface. */
  private static final double STEP = 0.01;

  static Representation singleLayer(Setup setup, Kernel kernel, Density density, Side side) {
    return new Representation(
        setup.assembler(), kernel, setup.assembly(), density, null, side, false);
  }

  /** Laplace's single layer of a charge that is known by its means alone. */
  public static Representation ofMeans(Setup setup, ComplexVector means) {
    return singleLayer(
        setup,
        Kernels.laplace(),
        new Density(setup.panels(), Shapes.CONSTANT, means),
        Side.EXTERIOR);
  }

  static Representation doubleLayer(Setup setup, Kernel kernel, Density density) {
    return new Representation(
        setup.assembler(),
        kernel,
        setup.assembly(),
        density.times(Complex.ZERO),
        density,
        Side.EXTERIOR,
        false);
  }

  /**
   * Green's formula ±(S ∂u/∂n − D u), inside and outside, for a kernel that is c/(4πr) near r = 0.
   */
  static Representation green(
      Setup setup, Kernel kernel, Complex c, Density derivative, Density trace, Side side) {
    Complex factor = c.reciprocal().times(side == Side.INTERIOR ? 1 : -1);
    return new Representation(
        setup.assembler(),
        kernel,
        setup.assembly(),
        derivative.times(factor),
        trace.times(factor.times(-1)),
        side,
        true);
  }

  /** A notice tells of the points at which the formula does not hold. */
  public ComplexVector valuesAt(double[][] points) {
    if (oneSided) {
      boolean[] inside = contains(points);
      long outside = IntStream.range(0, points.length).filter(p -> !inside[p]).count();
      if (outside > 0) {
        assembler.notice(
            outside
                + " of the "
                + points.length
                + " points lie on the surface or on its other side, where the values are not the solution");
      }
    }
    return evaluate(points, tolerance);
  }

  private ComplexVector evaluate(double[][] points, Tolerance eps) {
    ComplexVector single = assembler.potential(Layer.SINGLE, kernel, a, points, eps);
    return b == null
        ? single
        : Entries.plus(single, assembler.potential(Layer.DOUBLE, kernel, b, points, eps));
  }

  /**
   * For each point and component, the three derivatives, by differences of fourth order of
   * potentials that are as much more accurate.
   */
  public ComplexVector gradientsAt(double[][] points) {
    Panels panels = a.panels();
    Nearness nearness = new Nearness(panels);
    KernelProfile profile = new KernelProfile(kernel, panels);
    double[] steps = new double[points.length];
    double gain = STEP;
    int onSurface = 0;
    for (int p = 0; p < points.length; p++) {
      double distance = nearness.distance(nearness.relative(points[p]));
      onSurface += distance < 1e-7 * panels.diameter() ? 1 : 0;
      distance = Math.max(distance, 1e-7 * panels.diameter());
      steps[p] = STEP * distance / (1 + profile.rateAt(distance) * distance);
      gain = Math.min(gain, steps[p] / Math.max(distance, panels.radius()));
    }
    if (onSurface > 0) {
      assembler.notice(
          onSurface
              + " of the points lie on the surface, where the gradient jumps and is not the solution's");
    }
    double[] offsets = {-2, -1, 1, 2};
    double[] weights = {1, -8, 8, -1};
    double[][] shifted = new double[12 * points.length][];
    for (int k = 0; k < shifted.length; k++) {
      shifted[k] = points[k / 12].clone();
      shifted[k][k / 4 % 3] += offsets[k % 4] * steps[k / 12];
    }
    int d = kernel.dimension();
    return Entries.map(
        evaluate(shifted, Tolerance.of(Math.max(1e-12, gain * tolerance.value()))),
        values -> {
          double[] gradients = new double[3 * d * points.length];
          for (int k = 0; k < values.length; k++) {
            int node = k / d;
            gradients[3 * (node / 12 * d + k % d) + node / 4 % 3] +=
                weights[node % 4] * values[k] / (12 * steps[node / 12]);
          }
          return gradients;
        });
  }

  /**
   * For each point, whether it lies on the problem's side of a closed surface. An open one has only
   * that.
   */
  public boolean[] contains(double[][] points) {
    boolean[] inside = new boolean[points.length];
    if (assembler.mesh().enclosureFault().isPresent()) {
      Arrays.fill(inside, true);
      return inside;
    }
    // The double layer of 1 is −1 inside and 0 outside.
    double[] winding =
        assembler
            .potential(
                Layer.DOUBLE,
                Kernels.laplace(),
                new Density(
                    a.panels(),
                    Shapes.CONSTANT,
                    ComplexVector.of(Entries.filled(a.panels().size(), 1))),
                points,
                SIDES)
            .real();
    IntStream.range(0, points.length)
        .forEach(p -> inside[p] = Math.abs(winding[p] + (side == Side.INTERIOR ? 1 : 0)) < 0.1);
    return inside;
  }

  /** Refuses a kernel that is no multiple of exp(ikr)/r. */
  public FarField farField(double k) {
    Panels panels = a.panels();
    KernelLaw.FreeSpace wave =
        new KernelLaw(kernel, panels)
            .freeSpace()
            .filter(
                law ->
                    law.kappa().plus(new Complex(0, k)).abs()
                        <= 1e-6 * (Math.abs(k) + 1 / panels.diameter()))
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "a far field with k = "
                            + k
                            + " needs a multiple of exp(ikr)/r with that k as the kernel"));
    if (oneSided && side == Side.INTERIOR) {
      throw new IllegalArgumentException("the solution of an interior problem has no far field");
    }
    return new FarField(k, wave.c(), a, b == null ? a.times(Complex.ZERO) : b);
  }
}
