package org.h2bem.core.internal.compress;

import org.h2bem.core.internal.basis.BasisTree;
import org.h2bem.core.internal.dense.Matrix;

/**
 * The condensed blocks of one cluster side by side, restricted to that cluster or a descendant.
 * Each block may err by 1 / weight there.
 *
 * @param tree the columns
 * @param ends where the columns of each block end
 * @param weight 1/ω, apart from what is already in the columns
 */
record Panel(BasisTree tree, int[] ends, double weight) {
  static Panel ofOneBlock(BasisTree tree, double weight) {
    return new Panel(tree, new int[] {tree.columns()}, weight);
  }

  Panel restrict(int part, double perLevel) {
    return new Panel(tree.restrict(part), ends, weight * perLevel);
  }

  /** The columns of one block in a matrix that has the panel's columns. */
  Matrix block(int index, Matrix matrix) {
    return matrix.columnRange(index == 0 ? 0 : ends[index - 1], ends[index]);
  }
}
