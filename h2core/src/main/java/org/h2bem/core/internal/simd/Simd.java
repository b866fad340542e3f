package org.h2bem.core.internal.simd;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;
import org.h2bem.core.internal.dense.Matrix;

/** The vector shape of this processor, up to the width for which arrays are padded. */
final class Simd {
  static final VectorSpecies<Double> SPECIES =
      DoubleVector.SPECIES_PREFERRED.length() > Matrix.PADDING
          ? DoubleVector.SPECIES_512
          : DoubleVector.SPECIES_PREFERRED;

  private Simd() {}
}
