package org.h2bem.bem;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.h2bem.bem.internal.geometry.Panels;
import org.h2bem.bem.internal.kernel.Complex;
import org.h2bem.bem.internal.kernel.KernelLaw;
import org.h2bem.bem.internal.solve.Entries;
import org.h2bem.bem.internal.solve.FarField;
import org.h2bem.core.ComplexVector;
import org.h2bem.core.Tolerance;
import org.joml.Vector3d;
import org.jspecify.annotations.Nullable;

/** A solved boundary problem. For a real problem, all imaginary parts are zero. */
public final class BoundarySolution {
  private static final Tolerance SIDES = Tolerance.of(1e-2);

  private final Representation field;
  private final ComplexVector density;
  private final SolveStatistics statistics;
  private final boolean resonant;

  /** u = S a + D b, which holds on one side, or without b on both. */
  record Representation(
      Galerkin galerkin,
      Kernel kernel,
      Tolerance tolerance,
      ComplexVector a,
      @Nullable ComplexVector b,
      BoundarySolver.Side side) {}

  BoundarySolution(
      Representation field, ComplexVector density, SolveStatistics statistics, boolean resonant) {
    this.field = field;
    this.density = density;
    this.statistics = statistics;
    this.resonant = resonant;
  }

  /** What was solved for, on each triangle; {@link BoundarySolver} says what that is. */
  public ComplexVector density() {
    return density;
  }

  /** The density's integral, for each component: a charge, or a force. */
  public ComplexVector total() {
    int d = field.kernel.dimension();
    return Entries.map(
        Entries.weighted(density, field.galerkin.areas(d)),
        part ->
            IntStream.range(0, d)
                .mapToDouble(
                    c ->
                        IntStream.range(0, part.length / d).mapToDouble(t -> part[d * t + c]).sum())
                .toArray());
  }

  /** Times, steps and measured errors. */
  public SolveStatistics statistics() {
    return statistics;
  }

  /** Whether the equation is so close to a resonance that the solution cannot be trusted. */
  public boolean isResonant() {
    return resonant;
  }

  /** The solution at points. A notice tells of those at which the representation does not hold. */
  public ComplexVector valuesAt(double[][] points) {
    Galerkin galerkin = field.galerkin;
    ComplexVector single =
        galerkin.potential(Layer.SINGLE, field.kernel, field.a, points, field.tolerance);
    if (field.b == null) {
      return single;
    }
    boolean[] inside = contains(points);
    long outside = IntStream.range(0, points.length).filter(p -> !inside[p]).count();
    if (outside > 0) {
      galerkin.notice(
          outside
              + " of the "
              + points.length
              + " points lie on the surface or on its other side, where the values are not the solution");
    }
    return Entries.plus(
        single, galerkin.potential(Layer.DOUBLE, field.kernel, field.b, points, field.tolerance));
  }

  /**
   * For each point, whether it lies on the problem's side of a closed surface. An open one has only
   * that.
   */
  public boolean[] contains(double[][] points) {
    Galerkin galerkin = field.galerkin;
    boolean[] inside = new boolean[points.length];
    if (galerkin.mesh().enclosureFault().isPresent()) {
      Arrays.fill(inside, true);
      return inside;
    }
    // The double layer of 1 is −1 inside and 0 outside.
    double[] winding =
        galerkin.potential(
            Layer.DOUBLE,
            Kernels.laplace(),
            DoubleStream.generate(() -> 1).limit(galerkin.mesh().triangleCount()).toArray(),
            points,
            SIDES);
    IntStream.range(0, points.length)
        .forEach(
            p ->
                inside[p] =
                    Math.abs(winding[p] + (field.side == BoundarySolver.Side.INTERIOR ? 1 : 0))
                        < 0.1);
    return inside;
  }

  /**
   * The far field of a wave: the solution is exp(ikR)/R times this at the distance R in a
   * direction.
   *
   * @param k the kernel's wave number
   * @throws IllegalArgumentException unless the kernel is a multiple of exp(ikr)/r with this k, and
   *     the directions are not zero
   */
  public ComplexVector farField(double k, double[][] directions) {
    FarField far = farField(k);
    ComplexVector values = ComplexVector.of(new double[directions.length]);
    for (int p = 0; p < directions.length; p++) {
      Complex value = far.at(unit(directions[p]));
      values.real()[p] = value.re();
      values.imag()[p] = value.im();
    }
    return values;
  }

  /**
   * The scattering cross section: the integral of the far field's squared modulus over all
   * directions.
   *
   * @param k the kernel's wave number
   * @param direction that of the plane wave which was scattered
   */
  public double crossSection(double k, double[] direction) {
    return farField(k).crossSection(unit(direction));
  }

  private static Vector3d unit(double[] direction) {
    Vector3d unit =
        direction.length == 3 ? new Vector3d(direction).normalize() : new Vector3d(Double.NaN);
    if (!unit.isFinite()) {
      throw new IllegalArgumentException(
          "a direction needs three numbers that are not all zero; got "
              + Arrays.toString(direction));
    }
    return unit;
  }

  private FarField farField(double k) {
    Panels panels = field.galerkin.panels();
    KernelLaw.FreeSpace wave =
        new KernelLaw(field.kernel, panels)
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
    if (field.b != null && field.side == BoundarySolver.Side.INTERIOR) {
      throw new IllegalArgumentException("the solution of an interior problem has no far field");
    }
    return new FarField(
        field.galerkin.mesh(),
        k,
        wave.c(),
        field.a,
        field.b == null ? ComplexVector.of(new double[field.a.size()]) : field.b);
  }
}
