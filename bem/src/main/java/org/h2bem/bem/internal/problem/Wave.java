package org.h2bem.bem.internal.problem;

import java.util.Map;
import org.h2bem.bem.Field;
import org.h2bem.bem.Kernel;
import org.h2bem.bem.Kernels;
import org.h2bem.bem.internal.geometry.Panels;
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
 */
public record Wave(
    double k, double damping, Vector3dc direction, @Nullable Field given, Kind kind) {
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
    return given != null
        ? given
        : Field.of(
            "exp(i*k*(a*x1 + b*x2 + c*x3))",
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
  }

  /** η, which weighs two equations against each other so that they have no resonance in common. */
  double coupling(Panels panels) {
    return Math.max(k, 1 / panels.radius());
  }
}
