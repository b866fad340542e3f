package org.h2bem.experiments.internal.study;

import java.util.Optional;

/**
 * What a case needs, from the bytes per unknown that the Laplace operators take on the sphere and
 * the cube. Ranks grow with the number of digits, and coupling matrices with its square.
 */
public final class MemoryEstimate {
  private static final double NEAR_BYTES_PER_LEAF_INDEX = 50;
  private static final double FAR_BYTES_OF_OPERATOR = 2700;
  private static final double FAR_BYTES_OF_RESULT = 1200;
  private static final double FAR_BYTES_OF_DOUBLE_LAYER_RESULT = 3200;
  private static final double FACTOR_BYTES = 7000;
  private static final double WORK_BYTES = 2400;
  private static final double BASE_MB = 150;

  /**
   * The least share of the estimate that was seen: flat faces store little, and other kernels may
   * compress far better.
   */
  private static final double LEAST_SHARE_OF_LAPLACE = 0.3;

  private static final double LEAST_SHARE = 0.1;

  private final Case job;
  private final Settings settings;

  private MemoryEstimate(Case job) {
    this.job = job;
    settings = job.settings();
  }

  /** The heap in MB (2²⁰ bytes). */
  public static long megabytes(Case job) {
    return Math.round(
        BASE_MB
            + (new MemoryEstimate(job).total()
                    + (job.settings().flag(Key.VERIFY) ? denseBytes(job) : 0))
                / (1 << 20));
  }

  /** Why a case cannot fit in this JVM. */
  public static Optional<String> refusal(Case job, boolean dense) {
    double share =
        job.settings().text(Key.KERNEL).equals("laplace") ? LEAST_SHARE_OF_LAPLACE : LEAST_SHARE;
    double least = share * new MemoryEstimate(job).total() + (dense ? denseBytes(job) : 0);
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
                + " MB; use a smaller mesh or a looser tolerance, set H2BEM_HEAP_MB, or try it with --ignore-estimate");
  }

  /** An operator, for each triangle of a scalar kernel. A symmetric one stores half. */
  public double operator(boolean singleLayer) {
    return stored(FAR_BYTES_OF_OPERATOR * growth(Key.ASSEMBLY_EPS), singleLayer);
  }

  /** A product or sum. */
  public double result(boolean singleLayers) {
    return stored(
        (singleLayers ? FAR_BYTES_OF_RESULT : FAR_BYTES_OF_DOUBLE_LAYER_RESULT) * growth(Key.EPS),
        false);
  }

  /** A factorisation. */
  public double factors(boolean singleLayer) {
    return stored(FACTOR_BYTES * Math.sqrt(growth(Key.FACTOR_EPS)), singleLayer);
  }

  private double stored(double far, boolean singleLayer) {
    boolean halved = singleLayer && job.left().kernel().isSymmetric();
    return Math.max(1, Math.pow(2 / settings.number(Key.ETA), 1.2))
        * (NEAR_BYTES_PER_LEAF_INDEX * settings.whole(Key.LEAF_SIZE) + far)
        / (halved ? 2 : 1);
  }

  private double total() {
    double perTriangle = settings.task().bytes(this, settings) + WORK_BYTES * growth(Key.EPS);
    // A complex matrix takes half of its real form.
    return Math.pow(job.width(), 2)
        / (job.left().kernel().isComplex() ? 2 : 1)
        * job.unknowns()
        * Math.min(perTriangle, 80.0 * job.unknowns());
  }

  private double growth(Key tolerance) {
    return Math.pow(Math.max(1, -Math.log10(settings.number(tolerance))) / 4, 2);
  }

  private static double denseBytes(Case job) {
    return 2.5 * Double.BYTES * Math.pow((double) job.unknowns() * job.width(), 2);
  }
}
