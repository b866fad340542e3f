package org.h2bem.bem.internal.problem;

import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.h2bem.bem.Field;
import org.h2bem.bem.Kernel;
import org.h2bem.bem.Kernels;
import org.h2bem.bem.internal.formula.FormulaKernel;
import org.h2bem.bem.internal.geometry.Panels;
import org.h2bem.bem.internal.kernel.Complex;
import org.h2bem.bem.internal.space.Entries;
import org.h2bem.core.ComplexVector;
import org.joml.Vector3d;
import org.joml.Vector3dc;
import org.jspecify.annotations.Nullable;

/**
 * An incident wave with the wave number k + i · damping.
 *
 * @param direction d of the plane wave exp(ik d·x), which is made a unit vector; it also turns the
 *     pictures
 * @param given the field in place of that plane wave, or null
 * @param kind what is known of its power
 * @param polarisation the electric field of the plane wave at the origin; null for sound
 */
public record Wave(
    double k,
    double damping,
    Vector3dc direction,
    @Nullable Field given,
    Kind kind,
    @Nullable ComplexVector polarisation) {
  /** How a cross section is found. */
  public enum Kind {
    /** By the optical theorem. */
    LOSSLESS,
    /** By the scattered power. */
    PLANE,
    /** There is none. */
    OTHER
  }

  public Wave {
    if (!(k > 0 && damping >= 0) || !(direction.length() > 0) || !direction.isFinite()) {
      throw new IllegalArgumentException(
          "scattering needs a direction that is not zero, and a k with a positive real part and no negative imaginary part");
    }
    direction = direction.normalize(new Vector3d());
  }

  Kernel kernel() {
    return Kernels.acoustic(k, damping);
  }

  public Field field() {
    if (given != null) {
      return given;
    }
    Map<String, Double> parameters =
        new HashMap<>(
            Map.of(
                "k",
                k,
                "k.imag",
                damping,
                "a",
                direction.x(),
                "b",
                direction.y(),
                "c",
                direction.z()));
    for (int axis = 0; polarisation != null && axis < 3; axis++) {
      FormulaKernel.put(
          parameters,
          "p" + axis,
          new Complex(polarisation.real()[axis], polarisation.imag()[axis]),
          true);
    }
    return Field.of(
        (polarisation == null ? "" : "[p0, p1, p2]*") + "exp(i*k*(a*x1 + b*x2 + c*x3))",
        parameters);
  }

  /** With its reflections in the planes, if there are any. */
  Wave beside(@Nullable Mirror mirror, boolean lossless) {
    return new Wave(
        k,
        damping,
        direction,
        mirror == null ? given : mirror.withReflection(field()),
        lossless && mirror == null && kind == Kind.PLANE ? Kind.LOSSLESS : kind,
        polarisation);
  }

  /**
   * As an electric wave: with the unit vector along its polarisation's part across its direction.
   * Without one, it takes the axis that is farthest from that direction.
   */
  public Wave electric() {
    ComplexVector wanted =
        polarisation != null
            ? polarisation
            : ComplexVector.of(
                IntStream.range(0, 3)
                    .mapToDouble(axis -> axis == farthestAxis() ? 1 : 0)
                    .toArray());
    ComplexVector across = FarField.across(direction, wanted);
    double[] ones = Entries.filled(3, 1);
    if (!(Entries.norm(across, ones) > 1e-6 * Entries.norm(wanted, ones))) {
      throw new IllegalArgumentException(
          "the polarisation is zero or lies along the direction, but a wave's electric field lies across it");
    }
    return new Wave(
        k,
        damping,
        direction,
        given,
        kind,
        Entries.times(across, new Complex(1 / Entries.norm(across, ones), 0)));
  }

  private int farthestAxis() {
    return IntStream.range(0, 3)
        .boxed()
        .min(Comparator.comparingDouble(axis -> Math.abs(direction.get(axis))))
        .orElseThrow();
  }

  /** η, which weighs two equations against each other so that they have no resonance in common. */
  double coupling(Panels panels) {
    return Math.max(k, 1 / panels.radius());
  }
}
