package org.h2bem.core.internal.matrix;

import org.h2bem.core.internal.basis.Frame;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.tree.BlockTree;
import org.h2bem.core.internal.tree.Cluster;

/** Writes blocks of an H²-matrix out as dense matrices. */
public final class Expansion {
  private final NestedMatrix matrix;
  private final Frame rows;
  private final Frame columns;

  public Expansion(NestedMatrix matrix, Dense dense) {
    this.matrix = matrix;
    rows = new Frame(matrix.rowBasis(), dense);
    columns = new Frame(matrix.columnBasis(), dense);
  }

  /** The row basis, sharing the matrices V_t that were expanded here. */
  public Frame rowFrame() {
    return rows;
  }

  /** Any block of the block tree, in tree order. */
  public Matrix dense(int block) {
    BlockTree blocks = matrix.blocks();
    Matrix out = rows.dense().zeros(blocks.row(block).size(), blocks.column(block).size());
    write(block, out);
    return out;
  }

  private void write(int block, Matrix out) {
    BlockTree blocks = matrix.blocks();
    Cluster t = blocks.row(block);
    Cluster s = blocks.column(block);
    if (matrix.isZero(block)) {
      return;
    }
    if (blocks.isAdmissible(block)) {
      Matrix left = rows.dense().times(rows.expanded(t), matrix.leaf(block));
      rows.dense().addProduct(left, columns.expanded(s).transpose(), out);
    } else if (blocks.isLeaf(block)) {
      out.assign(matrix.leaf(block));
    } else {
      for (int i = 0; i < t.parts(); i++) {
        for (int j = 0; j < s.parts(); j++) {
          write(blocks.child(block, i, j), s.columnsOf(s.part(j), t.rowsOf(t.part(i), out)));
        }
      }
    }
  }
}
