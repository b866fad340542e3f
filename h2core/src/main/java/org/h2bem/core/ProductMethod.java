package org.h2bem.core;

/** An algorithm for the product. Both keep the same bound for every block. */
public enum ProductMethod {
  /** The paper's: the exact product in basis trees, coarsened and recompressed. O(n k² log n). */
  BASIS_TREE,
  /** The same with compressed induced bases, and exact trees where terms cancel. O(n k²). */
  LINEAR
}
