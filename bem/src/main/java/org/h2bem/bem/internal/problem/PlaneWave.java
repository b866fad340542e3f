package org.h2bem.bem.internal.problem;

import java.util.Map;
import org.h2bem.bem.Field;
import org.h2bem.bem.Kernel;
import org.h2bem.bem.Kernels;
import org.h2bem.bem.internal.geometry.Panels;
import org.joml.Vector3d;
import org.joml.Vector3dc;

/**
 * exp(i(k + i · damping) d·x).
 *
 * @param direction d, which is made a unit vector
 * @param absorbed whether the walls take up some of it
 */
public record PlaneWave(double k, double damping, Vector3dc direction, boolean absorbed) {
  public PlaneWave {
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
    return Field.of(
        "exp(i*k*(a*x1 + b*x2 + c*x3))",
        Map.of(
            "k", k, "k.imag", damping, "a", direction.x(), "b", direction.y(), "c", direction.z()));
  }

  /** η, which weighs two equations against each other so that they have no resonance in common. */
  double coupling(Panels panels) {
    return Math.max(k, 1 / panels.radius());
  }
}
