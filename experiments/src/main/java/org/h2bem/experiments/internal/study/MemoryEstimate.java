package org.h2bem.experiments.internal.study;

import java.util.Optional;

/**
 * What a case needs, from the bytes per unknown that the Laplace operators take on the sphere and
 * the cube. Ranks grow with the number of digits, and coupling matrices with its square.
 */
public final class MemoryEstimate {
  private static final double NEAR_BYTES_PER_LEAF_INDEX = 50;
  private static final double FAR_BYTES_OF_FACTOR = 2700;
  private static final double FAR_BYTES_OF_RESULT = 1200;
  private static final double FAR_BYTES_OF_DOUBLE_LAYER_RESULT = 3200;
  private static final double WORK_BYTES = 2400;
  private static final double BASE_MB = 150;

  private MemoryEstimate() {}

  /** The heap in MB (2²⁰ bytes). */
  public static long megabytes(Case job) {
    return Math.round(
        BASE_MB
            + (operators(job) + (job.settings().verify() ? denseBytes(job.size()) : 0))
                / (1 << 20));
  }

  private static double operators(Case job) {
    Settings s = job.settings();
    double n = job.size();
    double neighbours = Math.max(1, Math.pow(2 / s.eta(), 1.2));
    double near = NEAR_BYTES_PER_LEAF_INDEX * s.leafSize();
    double factor = near + FAR_BYTES_OF_FACTOR * growth(s.assemblyEps());
    boolean single = s.layer().equals("single") && s.rightLayer().equals("single");
    double result =
        near + (single ? FAR_BYTES_OF_RESULT : FAR_BYTES_OF_DOUBLE_LAYER_RESULT) * growth(s.eps());
    double perUnknown =
        neighbours * ((s.hasEqualFactors() ? 1 : 2) * factor + result)
            + WORK_BYTES * growth(s.eps());
    return n * Math.min(perUnknown, 80 * n);
  }

  private static double growth(double eps) {
    return Math.pow(Math.max(1, -Math.log10(eps)) / 4, 2);
  }

  private static double denseBytes(int n) {
    return 3.0 * Double.BYTES * n * n;
  }

  /**
   * Why a case clearly cannot fit in this JVM. Other kernels may compress far better than
   * Laplace's.
   */
  public static Optional<String> refusal(Case job, boolean dense) {
    double share = job.settings().kernel().equals("laplace") ? 0.7 : 0.25;
    double least = share * operators(job) + (dense ? denseBytes(job.size()) : 0);
    long heap = Runtime.getRuntime().maxMemory();
    return least <= heap
        ? Optional.empty()
        : Optional.of(
            "n = "
                + job.size()
                + " needs about "
                + Math.max(megabytes(job), (long) least >> 20)
                + " MB, but the heap has "
                + (heap >> 20)
                + " MB; use a smaller mesh or a looser tolerance, or set H2BEM_HEAP_MB");
  }
}
