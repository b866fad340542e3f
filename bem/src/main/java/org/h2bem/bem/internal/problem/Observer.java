package org.h2bem.bem.internal.problem;

import java.util.Arrays;
import org.h2bem.bem.internal.space.Entries;
import org.h2bem.core.ComplexVector;
import org.h2bem.core.LinearOperator;
import org.jspecify.annotations.Nullable;

/** Follows a solve that is one step of a refinement. */
public final class Observer {
  /** The fewest edges to a wavelength that are worth a solve. */
  public static final double EDGES_PER_WAVE = 3;

  private final int @Nullable [] parents;
  private final boolean thin;
  private double cancellation = 1;
  private boolean firstKind = true;

  /** The mesh is too coarse for the problem, so that no solve was tried. */
  public static final class TooCoarse extends IllegalArgumentException {
    private static final long serialVersionUID = 1;
    private final double waveNumber;

    /** The wave number is 0 if another cause is to blame. */
    public TooCoarse(String message, double waveNumber) {
      super(message);
      this.waveNumber = waveNumber;
    }

    public double waveNumber() {
      return waveNumber;
    }
  }

  /** The problem inherits data, so each triangle must lie in one of the mesh that was given. */
  public static final class NotNested extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  /** For each triangle the given one in which it lies, or null if there may be none. */
  public Observer(int @Nullable [] parents, boolean thin) {
    this.thin = thin;
    this.parents = parents;
  }

  public int[] parents() {
    if (parents == null) {
      throw new NotNested();
    }
    return parents;
  }

  /**
   * How many times larger than their sum the terms of the equation are. It magnifies the assembly's
   * errors.
   */
  public double cancellation() {
    return cancellation;
  }

  /**
   * Whether the density's error counts in the single layer's energy, and not in the mean square.
   */
  public boolean isFirstKind() {
    return firstKind;
  }

  void secondKind() {
    firstKind = false;
  }

  /** |x|ᵀ|A|x|| over |x|ᵀ|b|. */
  void solved(LinearOperator a, ComplexVector[] x, ComplexVector[] b) {
    ComplexVector[] sizes =
        Arrays.stream(x)
            .map(v -> ComplexVector.of(Entries.moduli(v)))
            .toArray(ComplexVector[]::new);
    ComplexVector[] terms = a.apply(sizes);
    for (int v = 0; v < x.length; v++) {
      double sum = Entries.dot(sizes[v].real(), Entries.moduli(b[v]));
      cancellation =
          Math.max(
              cancellation,
              sum == 0 ? 1 : Entries.dot(sizes[v].real(), Entries.moduli(terms[v])) / sum);
    }
  }

  /** Whether the given mesh has a narrow gap or a thin part. */
  boolean isThin() {
    return thin;
  }
}
