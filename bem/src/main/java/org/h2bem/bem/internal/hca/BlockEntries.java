package org.h2bem.bem.internal.hca;

import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.tree.Cluster;

/** Entries of a Galerkin matrix. One instance serves one thread. */
interface BlockEntries {
  /** The block of two clusters of functions. Of a symmetric one, half is integrated. */
  Matrix block(Cluster t, Cluster s, boolean symmetric);

  /** Single entries of the real form, by their tree positions. */
  double[] entries(int[] ofRows, int[] ofColumns);
}
