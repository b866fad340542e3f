package org.h2bem.core;

/**
 * A matrix that is given by its entries, a block at a time. Several threads call it. Blocks between
 * points that lie far apart should be nearly of low rank.
 */
@FunctionalInterface
public interface Entries {
  /**
   * Writes the entry (rows[i], columns[j]) to out[i · columns.length + j]. A complex entry takes
   * twice the room: its real part, and then its imaginary part.
   */
  void block(int[] rows, int[] columns, double[] out);

  /** Whether the entries are complex. */
  default boolean isComplex() {
    return false;
  }

  /** Whether A = Aᵀ, without conjugation. Half of the matrix is then built and stored. */
  default boolean isSymmetric() {
    return false;
  }

  /** Whether the entries are at hand, as in an array, so that all are checked and not a sample. */
  default boolean isStored() {
    return false;
  }
}
