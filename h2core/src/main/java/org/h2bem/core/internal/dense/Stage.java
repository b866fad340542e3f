package org.h2bem.core.internal.dense;

/** What a thread of a product is working on. */
public enum Stage {
  TREES,
  COARSENING,
  ROW_BASIS,
  COLUMN_BASIS,
  COUPLINGS,
  /** Waiting, or preparing the trees. */
  NONE
}
