package org.h2bem.core;

/**
 * An algorithm for the product. The first two keep the same bound for every block; the others are
 * there to compare with.
 */
public enum ProductMethod {
  /** The paper's: the exact product in basis trees, coarsened and recompressed. O(n k² log n). */
  BASIS_TREE,
  /** The same with compressed induced bases, and exact trees where terms cancel. O(n k²). */
  LINEAR,
  /** The standard product of H-matrices, which truncates each intermediate sum to the tolerance. */
  H_MATRIX,
  /**
   * The best approximation in the row basis of X and the column basis of Y, whatever the tolerance.
   */
  PROJECTION;

  /**
   * Whether it is one of the two that choose their bases for a bound, and so take an {@link
   * ErrorControl}.
   */
  public boolean isAdaptive() {
    return this == BASIS_TREE || this == LINEAR;
  }
}
