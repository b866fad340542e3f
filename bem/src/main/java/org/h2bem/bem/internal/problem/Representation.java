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
import org.h2bem.bem.internal.kernel.Acoustic;
import org.h2bem.bem.internal.kernel.Complex;
import org.h2bem.bem.internal.kernel.Kelvin;
import org.h2bem.bem.internal.kernel.KernelLaw;
import org.h2bem.bem.internal.polynomial.Shapes;
import org.h2bem.bem.internal.quadrature.KernelProfile;
import org.h2bem.bem.internal.space.Density;
import org.h2bem.bem.internal.space.Entries;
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

  private static final Tolerance SIDES = Tolerance.of(1e-2);

  /**
   * What else makes up a solution.
   *
   * @param further the formulas of further regions
   * @param added an applied field
   * @param mirror the plane whose images the densities include
   * @param pockets regions in which the solution is known better than by this formula
   * @param ceiling about the largest modulus of the data; 0 if that is unknown
   * @param scalar a potential whose gradient is taken away, as in an electric field
   */
  public record Rest(
      List<Representation> further,
      @Nullable Field added,
      @Nullable Mirror mirror,
      List<Pocket> pockets,
      double ceiling,
      @Nullable Representation scalar) {
    static final Rest NONE = new Rest(List.of(), null, null, List.of(), 0, null);

    Rest beside(Mirror plane) {
      return new Rest(further, added, plane, pockets, ceiling, scalar);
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
    return with(new Rest(rest.further, rest.added, rest.mirror, pockets, ceiling, rest.scalar));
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

  /** The electric field ik S j − ∇ S div j/(ik) of a current, for the kernel exp(ikr)/(4πr). */
  public static Representation electric(
      Assembler assembler,
      Kernel kernel,
      Tolerance tolerance,
      Density current,
      Density divergence) {
    Complex ik = Acoustic.waveNumber(kernel).times(new Complex(0, 1));
    return new Representation(
        assembler,
        kernel,
        tolerance,
        current.times(ik),
        null,
        Side.EXTERIOR,
        false,
        new Rest(
            List.of(),
            null,
            null,
            List.of(),
            0,
            new Representation(
                assembler,
                kernel,
                tolerance,
                divergence.times(ik.reciprocal()),
                null,
                Side.EXTERIOR,
                false)));
  }

  /** The magnetic field curl S j, where this is the electric one. */
  public ComplexVector magnetic(double[][] points) {
    return Entries.times(
        Entries.map(
            Gradients.of(with(Rest.NONE), points),
            all ->
                IntStream.range(0, 3 * points.length)
                    .mapToDouble(
                        k ->
                            all[k / 3 * 9 + (k + 2) % 3 * 3 + (k + 1) % 3]
                                - all[k / 3 * 9 + (k + 1) % 3 * 3 + (k + 2) % 3])
                    .toArray()),
        Acoustic.waveNumber(kernel).times(new Complex(0, 1)).reciprocal());
  }

  public boolean isElectric() {
    return rest.scalar != null;
  }

  /** The components of the solution. A scalar kernel acts on each. */
  public int dimension() {
    return a.dimension();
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
    int width = each * dimension();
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

  public ComplexVector evaluate(double[][] points, Tolerance eps) {
    ComplexVector sum = assembler.potential(Layer.SINGLE, kernel, a, points, eps);
    sum =
        b == null
            ? sum
            : Entries.plus(sum, assembler.potential(Layer.DOUBLE, kernel, b, points, eps));
    sum = rest.scalar == null ? sum : Entries.minus(sum, Gradients.of(rest.scalar, points));
    sum = rest.added == null ? sum : Entries.plus(sum, rest.added.at(points));
    return rest.further.stream()
        .map(region -> region.evaluate(points, eps))
        .reduce(sum, Entries::plus);
  }

  /** For each point and component, the three derivatives. */
  public ComplexVector gradientsAt(double[][] points) {
    return byPocket(points, 3, false, Gradients::of);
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
    int width = 2 * dimension();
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
    double[] dipoles =
        b == null ? new double[sources.length] : Entries.scaled(b.sizes(), Kelvin.modulus(kernel));
    double[] charges = rest.scalar == null ? new double[sources.length] : rest.scalar.a.sizes();
    int width = 2 * dimension();
    double[] gross = new double[width * points.length];
    for (int p = 0; p < points.length; p++) {
      Vector3d x = nearness.relative(points[p]);
      for (int i = 0; i < panels.size(); i++) {
        double r = Math.max(x.distance(panels.centre(i)), panels.radius() / 2);
        int t = panels.meshIndex(i);
        gross[width * p] +=
            panels.area(i)
                * (sources[t] * profile.sizeAt(r)
                    + (dipoles[t] + charges[t]) * profile.gradientAt(r));
        gross[width * p + 1] +=
            panels.area(i)
                * profile.gradientAt(r)
                * (sources[t] + (dipoles[t] + charges[t]) * (1 / r + profile.rateAt(r)));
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
