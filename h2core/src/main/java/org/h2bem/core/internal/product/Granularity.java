package org.h2bem.core.internal.product;

/**
 * The cluster sizes below which structure costs more than it saves. They affect speed, never the
 * bound.
 *
 * @param denseSize up to here, a block of the product is held as a dense matrix
 * @param explicitSize up to here, a basis tree is one nearfield matrix and is never compressed; it
 *     is at least {@code denseSize}
 */
record Granularity(int denseSize, int explicitSize) {
  static final Granularity STANDARD = new Granularity(64, 128);

  /** Structure pays only where clusters are several times as large as their ranks. */
  static Granularity forRank(int rank) {
    return new Granularity(
        Math.max(STANDARD.denseSize, 3 * rank / 2), Math.max(STANDARD.explicitSize, 5 * rank));
  }
}
