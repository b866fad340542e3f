package org.h2bem.bem.internal.problem;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.BiFunction;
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
   * What else makes up a solution.
   *
   * @param further the formulas of further regions
   * @param added an applied field
   * @param mirror the plane whose images the densities include
   * @param pockets regions in which the solution is known better than by this formula
   * @param ceiling about the largest modulus of the data; 0 if that is unknown
   */
  public record Rest(
      List<Representation> further,
      @Nullable Field added,
      @Nullable Mirror mirror,
      List<Pocket> pockets,
      double ceiling) {
    static final Rest NONE = new Rest(List.of(), null, null, List.of(), 0);

    Rest beside(Mirror plane) {
      return new Rest(further, added, plane, pockets, ceiling);
    }
  }

  Representation(
      Assembler assembler,
      Kernel kernel,
      Tolerance tolerance,
      Density a,
      @Nullable Density b,
      Side side,
      boolean oneSided) {
    this(assembler, kernel, tolerance, a, b, side, oneSided, Rest.NONE);
  }

  Representation with(Rest other) {
    return new Representation(assembler, kernel, tolerance, a, b, side, oneSided, other);
  }

  Representation with(List<Pocket> pockets, double ceiling) {
    return with(new Rest(rest.further, rest.added, rest.mirror, pockets, ceiling));
  }

  /** Green's formula for an interior solution that is larger by constants on the surface. */
  Representation plusLevels(Density levels) {
    return new Representation(
        assembler,
        kernel,
        tolerance,
        a,
        requireNonNull(b).plus(levels.times(new Complex(-1, 0))),
        side,
        oneSided,
        rest);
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
    ComplexVector values = valuesAt(points, tolerance);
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

  /** At points that lie on the problem's side. */
  public ComplexVector valuesAt(double[][] points, Tolerance eps) {
    return byPocket(points, 1, true, (field, at) -> field.evaluate(at, eps));
  }

  /**
   * For each point its pocket, or null. One on a pocket's surface counts as on the problem's side.
   */
  private List<@Nullable Pocket> pockets(double[][] given) {
    List<@Nullable Pocket> found = new ArrayList<>(Collections.nCopies(given.length, null));
    double[][] points =
        rest.pockets.isEmpty()
            ? given
            : new Approach(assembler.mesh(), a.panels(), side).moved(given);
    for (Pocket pocket : rest.pockets) {
      double[] winding = winding(pocket.boundary(), points);
      IntStream.range(0, points.length)
          .filter(p -> Math.abs(Math.abs(winding[p]) - 1) < 0.1)
          .forEach(p -> found.set(p, pocket));
    }
    return found;
  }

  /** So many numbers for each point and component, each from the formula that holds best there. */
  private ComplexVector byPocket(
      double[][] points,
      int each,
      boolean withLevels,
      BiFunction<Representation, double[][], ComplexVector> reading) {
    List<@Nullable Pocket> pockets = pockets(points);
    int width = each * kernel.dimension();
    ComplexVector all = ComplexVector.of(new double[width * points.length]);
    for (Pocket pocket : new LinkedHashSet<>(pockets)) {
      int[] own = IntStream.range(0, points.length).filter(p -> pockets.get(p) == pocket).toArray();
      Representation field = pocket == null ? this : pocket.rest();
      Complex level = pocket != null && withLevels ? pocket.level() : Complex.ZERO;
      ComplexVector values =
          field == null
              ? ComplexVector.of(new double[width * own.length])
              : reading.apply(
                  field, Arrays.stream(own).mapToObj(p -> points[p]).toArray(double[][]::new));
      for (int k = 0; k < values.size(); k++) {
        all.real()[width * own[k / width] + k % width] = values.real()[k] + level.re();
        all.imag()[width * own[k / width] + k % width] = values.imag()[k] + level.im();
      }
    }
    return all;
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

  /** For each point and component, the three derivatives. */
  public ComplexVector gradientsAt(double[][] points) {
    return byPocket(points, 3, false, Representation::differences);
  }

  /** Gradients by differences of fourth order, of potentials that are as much more accurate. */
  private ComplexVector differences(double[][] points) {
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
    double[] winding = winding(IntStream.range(0, a.panels().size()).toArray(), points);
    IntStream.range(0, points.length)
        .forEach(p -> inside[p] = Math.abs(winding[p] + (side == Side.INTERIOR ? 1 : 0)) < 0.1);
    return inside;
  }

  /** The double layer of 1 on some triangles: −1 inside a closed surface, and 0 outside. */
  private double[] winding(int[] triangles, double[][] points) {
    double[] ones = new double[a.panels().size()];
    Arrays.stream(triangles).forEach(t -> ones[t] = 1);
    int[] near = Fields.withinBox(a.panels(), triangles, points);
    double[] winding = new double[points.length];
    if (near.length > 0) {
      double[] values =
          assembler
              .potential(
                  Layer.DOUBLE,
                  Kernels.laplace(),
                  new Density(a.panels(), Shapes.CONSTANT, ComplexVector.of(ones)),
                  Arrays.stream(near).mapToObj(p -> points[p]).toArray(double[][]::new),
                  SIDES)
              .real();
      IntStream.range(0, near.length).forEach(k -> winding[near[k]] = values[k]);
    }
    return winding;
  }

  /** k, if this is a wave outside the surface that is not damped. */
  public OptionalDouble radiatedWaveNumber() {
    return side == Side.INTERIOR
        ? OptionalDouble.empty()
        : new KernelLaw(kernel, a.panels())
            .freeSpace().stream()
                .map(KernelLaw.FreeSpace::kappa)
                .filter(kappa -> kappa.re() == 0 && kappa.im() < 0)
                .mapToDouble(kappa -> -kappa.im())
                .findFirst();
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
    double[][] some =
        IntStream.range(0, points.length)
            .filter(p -> p % (1 + points.length / 16) == 0)
            .mapToObj(p -> points[p])
            .toArray(double[][]::new);
    double[] terms = byPocket(some, 2, false, Representation::terms).real();
    int width = 2 * kernel.dimension();
    return IntStream.of(0, 1)
        .mapToDouble(
            k ->
                IntStream.range(0, some.length)
                    .mapToDouble(p -> terms[width * p + k])
                    .max()
                    .orElse(0))
        .toArray();
  }

  private ComplexVector terms(double[][] points) {
    Panels panels = a.panels();
    KernelProfile profile = new KernelProfile(kernel, panels);
    Nearness nearness = new Nearness(panels);
    double[] sources = a.sizes();
    double[] dipoles = b == null ? new double[sources.length] : b.sizes();
    int width = 2 * kernel.dimension();
    double[] gross = new double[width * points.length];
    for (int p = 0; p < points.length; p++) {
      Vector3d x = nearness.relative(points[p]);
      for (int i = 0; i < panels.size(); i++) {
        double r = Math.max(x.distance(panels.centre(i)), panels.radius() / 2);
        int t = panels.meshIndex(i);
        gross[width * p] +=
            panels.area(i) * (sources[t] * profile.sizeAt(r) + dipoles[t] * profile.gradientAt(r));
        gross[width * p + 1] +=
            panels.area(i)
                * profile.gradientAt(r)
                * (sources[t] + dipoles[t] * (1 / r + profile.rateAt(r)));
      }
    }
    return ComplexVector.of(gross);
  }

  /**
   * About the largest that the solution is on the surface, less its offset; infinite if unknown.
   */
  public double ceiling() {
    return rest.ceiling > 0
        ? rest.ceiling
        : b == null ? Double.POSITIVE_INFINITY : Arrays.stream(b.sizes()).max().orElseThrow();
  }
}
