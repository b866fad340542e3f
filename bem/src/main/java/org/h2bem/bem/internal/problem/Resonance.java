package org.h2bem.bem.internal.problem;

import java.util.Arrays;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.h2bem.bem.BoundarySolver.Side;
import org.h2bem.bem.internal.hca.Assembler;
import org.h2bem.bem.internal.quadrature.TriangleRule;
import org.h2bem.bem.internal.space.Entries;
import org.h2bem.core.ComplexVector;
import org.h2bem.core.Factorization;
import org.h2bem.mesh.Mesh;
import org.joml.Vector3d;

/** Finds a resonance by what it does: some smooth data then has a far too large solution. */
public final class Resonance {
  private static final int PROBES = 12;

  /** A gain this far above the usual one is a resonance. */
  private static final double RESONANT = 10;

  /** From this gain on, a formulation without spurious resonances is worth its cost. */
  static final double SPURIOUS = 5;

  private Resonance() {}

  /** Says so if a gain, relative to the usual one, is a resonance. */
  static boolean isFound(Assembler assembler, double gain, Side side) {
    if (gain > RESONANT) {
      assembler.notice(
          String.format(
              Locale.ROOT,
              "the equation is close to a%s resonance, which magnifies all errors about %.0f times; change k a little%s",
              side == Side.EXTERIOR ? " spurious" : "",
              gain,
              side == Side.EXTERIOR ? ", or use scattering, which has none" : ""));
    }
    return gain > RESONANT;
  }

  /**
   * The largest ‖A⁻¹ M f‖ / ‖f‖ over a constant and seeded waves f with wave numbers up to 1.5 k.
   */
  public static double gain(Mesh mesh, double[] areas, double k, Factorization factors) {
    SplittableRandom random = new SplittableRandom(1);
    ComplexVector[] probes = new ComplexVector[PROBES];
    for (int p = 0; p < PROBES; p++) {
      Vector3d wave =
          new Vector3d(random.nextGaussian(), random.nextGaussian(), random.nextGaussian())
              .normalize()
              .mul(1.5 * k * p / PROBES);
      double phase = p == 0 ? 0 : random.nextDouble(2 * Math.PI);
      probes[p] =
          ComplexVector.of(
              IntStream.range(0, areas.length)
                  .mapToDouble(
                      t -> Math.cos(phase + wave.dot(TriangleRule.ofDegree(1).point(mesh, t, 0))))
                  .toArray());
    }
    ComplexVector[] images =
        factors.solve(
            Arrays.stream(probes)
                .map(f -> Entries.weighted(f, areas))
                .toArray(ComplexVector[]::new));
    return IntStream.range(0, PROBES)
        .mapToDouble(p -> Entries.norm(images[p], areas) / Entries.norm(probes[p], areas))
        .max()
        .orElseThrow();
  }
}
