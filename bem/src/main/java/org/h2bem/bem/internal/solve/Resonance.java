package org.h2bem.bem.internal.solve;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.h2bem.bem.internal.quadrature.TriangleRule;
import org.h2bem.core.ComplexVector;
import org.h2bem.core.Factorization;
import org.h2bem.mesh.Mesh;
import org.joml.Vector3d;

/** Finds a resonance by what it does: some smooth data then has a far too large solution. */
public final class Resonance {
  private static final int PROBES = 12;

  private Resonance() {}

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
