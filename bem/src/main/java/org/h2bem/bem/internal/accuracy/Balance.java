package org.h2bem.bem.internal.accuracy;

import java.util.Arrays;

/**
 * How evenly the error is spread over the patches. With N triangles, a patch errs by about e/N^q,
 * so the total is least where all have the same error.
 *
 * @param gain how many times fewer triangles would then give the same total
 * @param bisections how often each patch should be halved for that
 */
record Balance(double gain, int[] bisections) {
  /** Midway between the orders 2 and 3 in the width, of which N is the inverse square. */
  private static final double Q = 1.25;

  /** The errors on a coarse mesh say little about one that is far finer. */
  private static final int MOST_BISECTIONS = 4;

  /** A patch is halved from two thirds of the share that would call for it. */
  private static final double ROUND_UP = 1.5;

  static Balance of(double[] errors) {
    double[] shares = Arrays.stream(errors).map(e -> Math.pow(e, 1 / (Q + 1))).toArray();
    double mean = Arrays.stream(shares).average().orElseThrow();
    if (!(mean > 0)) {
      return new Balance(1, new int[errors.length]);
    }
    return new Balance(
        Math.pow(Arrays.stream(errors).average().orElseThrow() / Math.pow(mean, Q + 1), 1 / Q),
        Arrays.stream(shares)
            .mapToInt(
                share ->
                    (int)
                        Math.max(
                            0,
                            Math.min(
                                MOST_BISECTIONS, Math.log(ROUND_UP * share / mean) / Math.log(2))))
            .toArray());
  }
}
