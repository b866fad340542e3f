package org.h2bem.bem.internal.problem;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
import org.h2bem.bem.internal.space.Density;
import org.h2bem.bem.internal.space.Entries;
import org.h2bem.bem.internal.space.Sampler;
import org.h2bem.core.ComplexVector;
import org.h2bem.core.LinearOperator;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.mesh.Mesh;
import org.jspecify.annotations.Nullable;

/** What is noted of a problem for its refinement, while it is posed and solved on one mesh. */
public final class Survey {
  private final int[] parents;
  private final boolean thin;
  private final boolean setUpOnly;
  private final Set<Trait> traits = EnumSet.noneOf(Trait.class);
  private final double[] misfits;
  private @Nullable Mesh withImages;
  private double waveNumber;

  private double cancellation = 1;
  private double dataDoubt;

  /** What decides how a problem is refined. */
  public enum Trait {
    /** Its data is one mean for each triangle, which no degree makes more accurate. */
    MEANS,
    /** Its data is a formula or a function. */
    DATA,
    /** Its data jumps, kinks or has a narrow peak, so no degree converges as for smooth data. */
    ROUGH,
    /** Its data belongs to the given triangles, so each finer one must lie in one of them. */
    INHERITED,
    /** The density's error counts in the mean square, and not in the single layer's energy. */
    SECOND_KIND,
    /** The condition or the medium changes between parts. */
    BY_PART,
    /** Its unknown is a tangential field, whose curl has one degree less. */
    TANGENTIAL
  }

  /** Data that must sum to zero does not, which a coarse mesh may cause. */
  public static final class Imbalance extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    Imbalance(String message) {
      super(message);
    }
  }

  /**
   * For one call of the problem.
   *
   * @param parents for each triangle, the given one in which it lies
   * @param thin whether the given mesh has a narrow gap or a thin part
   */
  public Survey(int[] parents, boolean thin, boolean setUpOnly) {
    this.parents = parents;
    misfits = new double[parents.length];
    this.thin = thin;
    this.setUpOnly = setUpOnly;
  }

  public int[] parents() {
    traits.add(Trait.INHERITED);
    return parents;
  }

  public boolean has(Trait trait) {
    return traits.contains(trait);
  }

  void note(Trait trait) {
    traits.add(trait);
  }

  /** Data on a mesh with its image is left out. */
  void noteData(Density data) {
    traits.add(Trait.DATA);
    if (setUpOnly && data.shapes().degree() > 2 && data.panels().size() == misfits.length) {
      double[] tails = data.tails();
      double norm = Math.max(Dense.NEGLIGIBLE, data.norm());
      for (int i = 0; i < misfits.length; i++) {
        int t = data.panels().meshIndex(i);
        misfits[t] = Math.max(misfits[t], tails[t] * Math.sqrt(data.panels().area(i)) / norm);
      }
    }
  }

  void noteIntegration(Sampler.Moments moments) {
    dataDoubt = Math.max(dataDoubt, moments.doubt());
    if (moments.rough()) {
      traits.add(Trait.ROUGH);
    }
  }

  /** The relative error that the integration of the data may have left. */
  public double dataDoubt() {
    return dataDoubt;
  }

  /** Whether the problem is only posed, and not solved. */
  public boolean isFirstLook() {
    return setUpOnly;
  }

  /** By triangle, the norm of the data's two highest degrees over that of all the data. */
  public double[] misfits() {
    return misfits;
  }

  public void noteImages(Mesh whole) {
    withImages = whole;
  }

  /** The body and its images in the planes, on which its edges are judged. */
  public Optional<Mesh> withImages() {
    return Optional.ofNullable(withImages);
  }

  void noteWave(double k) {
    waveNumber = Math.max(waveNumber, k);
  }

  public double waveNumber() {
    return waveNumber;
  }

  boolean isThin() {
    return thin;
  }

  /**
   * How many times larger than their sum the terms of the equation are. It magnifies the assembly's
   * errors.
   */
  public double cancellation() {
    return cancellation;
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
}
