package org.h2bem.bem.internal.problem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.h2bem.bem.BoundarySolver.Side;
import org.h2bem.bem.Field;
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
import org.h2bem.bem.internal.space.Sparse;
import org.h2bem.core.ComplexVector;
import org.h2bem.core.Tolerance;
import org.joml.Vector3d;
import org.jspecify.annotations.Nullable;

/**
 * u = S a + D b.
 *
 * @param b null for a single layer alone
 * @param oneSided whether it is the solution on the problem's side only
 * @param rest what is added to it
 */
public record Representation(
    Assembler assembler,
    Kernel kernel,
    Tolerance tolerance,
    Density a,
    @Nullable Density b,
    Side side,
    boolean oneSided,
    Rest rest) {
  /** The gradient at the surface is extrapolated from once and twice this share of the diameter. */
  private static final double LIFT = 1e-4;

  private static final Tolerance SIDES = Tolerance.of(1e-2);

  /** The step of differences, as a share of the distance from the surface. */
  private static final double STEP = 0.01;

  private static final double[] OFFSETS = {-2, -1, 1, 2};
  private static final double[] WEIGHTS = {1, -8, 8, -1};

  /**
   * The formulas of further regions, an applied field, and the plane whose images the densities
   * include.
   */
  public record Rest(
      List<Representation> further, @Nullable Field added, @Nullable Mirror mirror) {}

  Representation(
      Assembler assembler,
      Kernel kernel,
      Tolerance tolerance,
      Density a,
      @Nullable Density b,
      Side side,
      boolean oneSided) {
    this(assembler, kernel, tolerance, a, b, side, oneSided, new Rest(List.of(), null, null));
  }

  Representation with(Rest other) {
    return new Representation(assembler, kernel, tolerance, a, b, side, oneSided, other);
  }

  static Representation singleLayer(Setup setup, Kernel kernel, Density density, Side side) {
    return new Representation(
        setup.assembler(), kernel, setup.assembly(), density, null, side, false);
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

  /**
   * On the surface, the limit from the problem's side. A notice tells of the points at which the
   * formula does not hold.
   */
  public ComplexVector valuesAt(double[][] given) {
    double[][] points = new Approach(assembler.mesh(), a.panels(), side).moved(given);
    ComplexVector values = evaluate(points, tolerance);
    boolean[] inside = oneSided ? contains(points) : null;
    Mirror mirror = rest.mirror;
    long outside =
        IntStream.range(0, points.length)
            .filter(
                p ->
                    (inside != null && !inside[p])
                        || (mirror != null && mirror.isBehind(points[p])))
            .count();
    if (outside > 0) {
      assembler.notice(
          outside
              + " of the "
              + points.length
              + " points lie on the other side of the surface"
              + (mirror == null ? "" : " or the plane")
              + ", where the values are not the solution");
    }
    return values;
  }

  ComplexVector evaluate(double[][] points, Tolerance eps) {
    ComplexVector sum = assembler.potential(Layer.SINGLE, kernel, a, points, eps);
    sum =
        b == null
            ? sum
            : Entries.plus(sum, assembler.potential(Layer.DOUBLE, kernel, b, points, eps));
    sum = rest.added == null ? sum : Entries.plus(sum, rest.added.at(points));
    return rest.further.stream()
        .map(region -> region.evaluate(points, eps))
        .reduce(sum, Entries::plus);
  }

  /**
   * For each point and component, the three derivatives, by differences of fourth order of
   * potentials that are as much more accurate.
   */
  public ComplexVector gradientsAt(double[][] points) {
    Panels panels = a.panels();
    Approach approach = new Approach(assembler.mesh(), panels, side);
    KernelProfile profile = new KernelProfile(kernel, panels);
    List<double[]> nodes = new ArrayList<>();
    int d = kernel.dimension();
    List<double[]> terms = new ArrayList<>();
    double gain = STEP;
    int close = 0;
    for (int p = 0; p < points.length; p++) {
      Approach.Foot foot = approach.foot(points[p]);
      double lift = Math.min(LIFT * panels.diameter(), foot.width() / 10);
      boolean lifted = foot.distance() < lift;
      close += a.shapes().degree() == 0 && foot.distance() < foot.width() / 2 ? 1 : 0;
      double distance = Math.max(lift, foot.distance());
      double step = STEP * distance / (1 + profile.rateAt(distance) * distance);
      gain = Math.min(gain, step / Math.max(distance, panels.radius()));
      for (int k = 0; k < (lifted ? 24 : 12); k++) {
        double[] node = lifted ? approach.at(foot, k < 12 ? lift : 2 * lift) : points[p].clone();
        node[k / 4 % 3] += OFFSETS[k % 4] * step;
        nodes.add(node);
        double share =
            !lifted ? 1 : k < 12 ? 2 - foot.distance() / lift : foot.distance() / lift - 1;
        terms.add(new double[] {3 * d * p + k / 4 % 3, share * WEIGHTS[k % 4] / (12 * step)});
      }
    }
    if (close > 0 && b != null) {
      assembler.notice(
          close
              + " of the points are nearer to the surface than its triangles are wide, where constants give no gradient; state a degree or an accuracy");
    }
    Sparse differences = new Sparse(3 * d * points.length, d * nodes.size());
    IntStream.range(0, d * nodes.size())
        .forEach(
            k -> differences.add((int) terms.get(k / d)[0] + 3 * (k % d), k, terms.get(k / d)[1]));
    return differences.apply(
        evaluate(
            nodes.toArray(double[][]::new),
            Tolerance.of(Math.max(1e-12, gain * tolerance.value()))));
  }

  /**
   * For each point, whether it lies on the problem's side of a closed surface. An open one has only
   * that, as one with media has.
   */
  public boolean[] contains(double[][] points) {
    boolean[] inside = new boolean[points.length];
    if (assembler.mesh().enclosureFault().isPresent() || !rest.further.isEmpty()) {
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

  /**
   * About the sum of the moduli of the terms that make up the value, and the gradient, at the worst
   * of some points.
   */
  public double[] gross(double[][] points) {
    Panels panels = a.panels();
    KernelProfile profile = new KernelProfile(kernel, panels);
    Nearness nearness = new Nearness(panels);
    double[] sources = a.sizes();
    double[] dipoles = b == null ? new double[sources.length] : b.sizes();
    double[] gross = new double[2];
    for (int p = 0; p < points.length; p += 1 + points.length / 16) {
      Vector3d x = nearness.relative(points[p]);
      double value = 0;
      double gradient = 0;
      for (int i = 0; i < panels.size(); i++) {
        double r = Math.max(x.distance(panels.centre(i)), panels.radius() / 2);
        int t = panels.meshIndex(i);
        value +=
            panels.area(i) * (sources[t] * profile.sizeAt(r) + dipoles[t] * profile.gradientAt(r));
        gradient +=
            panels.area(i)
                * profile.gradientAt(r)
                * (sources[t] + dipoles[t] * (1 / r + profile.rateAt(r)));
      }
      gross[0] = Math.max(gross[0], value);
      gross[1] = Math.max(gross[1], gradient);
    }
    return gross;
  }
}
