package org.h2bem.core;

/**
 * How a matrix is cut into blocks: the size of the leaf clusters and the admissibility parameter.
 */
public final class Partitioning {
  private static final Partitioning STANDARD = new Partitioning(32, 4);

  private final int leafSize;
  private final double eta;

  private Partitioning(int leafSize, double eta) {
    this.leafSize = leafSize;
    this.eta = eta;
  }

  /** Leaves of at most 32 indices, and η = 4. */
  public static Partitioning standard() {
    return STANDARD;
  }

  /**
   * A block (t, s) is admissible if max(diam t, diam s) ≤ 2η·dist(t, s).
   *
   * @throws IllegalArgumentException unless the leaf size is at least 1 and η is positive and
   *     finite
   */
  public static Partitioning of(int leafSize, double eta) {
    if (leafSize < 1) {
      throw new IllegalArgumentException(
          "the leaf size must be at least 1, such as 32; got " + leafSize);
    }
    if (!(eta > 0) || Double.isInfinite(eta)) {
      throw new IllegalArgumentException("eta must be a positive number, such as 4; got " + eta);
    }
    return new Partitioning(leafSize, eta);
  }

  /** The most indices in a leaf cluster. */
  public int leafSize() {
    return leafSize;
  }

  /** η. */
  public double eta() {
    return eta;
  }
}
