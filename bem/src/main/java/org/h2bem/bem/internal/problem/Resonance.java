package org.h2bem.bem.internal.problem;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.h2bem.bem.BoundarySolver.Side;
import org.h2bem.bem.Field;
import org.h2bem.bem.Space;
import org.h2bem.bem.internal.geometry.Panels;
import org.h2bem.core.ComplexVector;
import org.joml.Vector3d;

/** Finds a resonance by what it does: some smooth data then has a far too large solution. */
final class Resonance {
  private static final int PROBES = 12;

  /** A gain this far above the usual one is a resonance. */
  static final double RESONANT = 10;

  /** From this gain on, a formulation without spurious resonances is worth its cost. */
  static final double SPURIOUS = 5;

  private Resonance() {}

  /** Says so if a gain, relative to the usual one, is a resonance. */
  static boolean isFound(Setup setup, double gain, boolean spurious) {
    if (gain > RESONANT) {
      setup
          .assembler()
          .notice(
              String.format(
                  Locale.ROOT,
                  "the equation is close to a%s resonance, which magnifies all errors about %.0f times; change k a little%s",
                  spurious ? " spurious" : "",
                  gain,
                  spurious ? ", or use scattering, which has none" : ""));
    }
    return gain > RESONANT;
  }

  /** Outside, a resonance is true only in a cavity. */
  static boolean isSpurious(Setup setup, Side side) {
    return side == Side.EXTERIOR
        && (setup.mesh().enclosureFault().isPresent()
            || new Regions(setup).bounded(false).isEmpty());
  }

  /**
   * The largest ‖A⁻¹ M f‖ / ‖f‖ over a constant and seeded waves f with wave numbers up to 1.5 k.
   *
   * @param space that of A's rows and columns
   */
  static double gain(Setup setup, Space space, double k, UnaryOperator<ComplexVector[]> inverse) {
    SplittableRandom random = new SplittableRandom(1);
    Panels panels = setup.panels();
    ComplexVector[] probes = new ComplexVector[PROBES];
    for (int p = 0; p < PROBES; p++) {
      Vector3d wave =
          new Vector3d(random.nextGaussian(), random.nextGaussian(), random.nextGaussian())
              .normalize()
              .mul(1.5 * k * p / PROBES);
      Map<String, Double> numbers =
          Map.of(
              "a",
              wave.x,
              "b",
              wave.y,
              "c",
              wave.z,
              "phase",
              p == 0 ? 0 : random.nextDouble(2 * Math.PI));
      probes[p] =
          Field.of("cos(phase + a*x1 + b*x2 + c*x3)", numbers)
              .sampler(false)
              .integrals(panels, space);
    }
    double area = 4 * Math.PI * Math.pow(panels.radius(), 2);
    ComplexVector[] images = inverse.apply(probes);
    // The mean square of a wave is about 1/2.
    return IntStream.range(0, PROBES)
        .mapToDouble(
            p -> setup.density(space, images[p]).norm() / Math.sqrt(p == 0 ? area : area / 2))
        .max()
        .orElseThrow();
  }

  /**
   * What turns the gain from normal derivatives to values into k²/|k² − λ|, for an eigenvalue λ of
   * a region: Green's formula gives ∫ u ∂u/∂n = (λ − k²) ∫ u² over its volume. At most k, since
   * large regions have an eigenvalue near every k.
   */
  static double ofValues(Setup setup, double k, List<int[]> regions) {
    Regions all = new Regions(setup);
    return Math.min(
        k,
        k
            * k
            * regions.stream()
                .mapToDouble(
                    region ->
                        Math.abs(all.volume(region))
                            / Arrays.stream(region).mapToDouble(setup.mesh()::area).sum())
                .max()
                .orElse(1 / k));
  }
}
