package org.h2bem.core.internal.matrix;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.h2bem.core.internal.basis.ClusterBasis;
import org.h2bem.core.internal.dense.Arena;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.tree.BlockTree;
import org.h2bem.core.internal.tree.Cluster;

/**
 * Some rows of an H²-matrix, written out a cluster of columns at a time. Only the blocks in those
 * rows are read, so the cost is far below that of a product with unit vectors.
 */
public final class Rows {
  private final NestedMatrix matrix;
  private final int[] positions;
  private final Dense dense;

  /**
   * By column cluster, what its leaves add: in its basis for far blocks, and as entries for near
   * ones.
   */
  private final Map<Integer, List<Term>> far = new HashMap<>();

  private final Map<Integer, List<Term>> near = new HashMap<>();

  /** The rows from one on. */
  private record Term(int first, Matrix rows) {}

  /**
   * @param positions in the row tree, rising, a complex row as one
   */
  public Rows(NestedMatrix matrix, int[] positions, Dense dense) {
    this.matrix = matrix;
    this.positions = positions;
    this.dense = dense;
    collect(matrix.blocks().rowTree().root());
  }

  /** How many of some rising positions lie before an index of the real form. */
  private int before(int[] some, int index) {
    int found = Arrays.binarySearch(some, index / dense.width());
    return found < 0 ? ~found : found;
  }

  /** Notes the blocks of a cluster, and returns its basis in the wanted rows. */
  private Matrix collect(Cluster t) {
    int from = before(positions, t.start());
    int to = before(positions, t.end());
    ClusterBasis basis = matrix.rowBasis();
    if (from == to) {
      return dense.zeros(0, basis.rank(t));
    }
    int[] local =
        Arrays.stream(positions, from, to).map(p -> p - t.start() / dense.width()).toArray();
    Matrix own =
        t.isLeaf()
            ? basis.stored(t).select(local, null)
            : Matrix.stack(
                t.children().stream()
                    .map(child -> dense.times(collect(child), basis.transfer(child)))
                    .toList());
    BlockTree blocks = matrix.blocks();
    for (int block : blocks.blocksOfRow(t)) {
      if (blocks.isLeaf(block) && !matrix.isZero(block)) {
        boolean admissible = blocks.isAdmissible(block);
        (admissible ? far : near)
            .computeIfAbsent(blocks.column(block).id(), id -> new ArrayList<>())
            .add(
                new Term(
                    dense.width() * from,
                    admissible
                        ? dense.times(own, matrix.leaf(block))
                        : matrix.leaf(block).select(local, null)));
      }
    }
    return own;
  }

  /** The entries in some columns, which are given as the rows are. */
  public Matrix at(int[] columns) {
    Matrix out = dense.zeros(dense.width() * positions.length, dense.width() * columns.length);
    Cluster root = matrix.blocks().columnTree().root();
    write(root, dense.zeros(out.rows(), matrix.columnBasis().rank(root)), columns, out);
    return out;
  }

  /**
   * Hands the far blocks' sum down from a column cluster to those leaves that hold wanted columns.
   */
  private void write(Cluster s, Matrix sum, int[] columns, Matrix out) {
    ClusterBasis basis = matrix.columnBasis();
    add(far, s, sum);
    if (s.isLeaf()) {
      int from = before(columns, s.start());
      int to = before(columns, s.end());
      Matrix entries = dense.times(sum, basis.stored(s).transpose());
      add(near, s, entries);
      out.columnRange(dense.width() * from, dense.width() * to)
          .assign(
              entries.columns() == dense.width() * (to - from)
                  ? entries
                  : entries.select(
                      null,
                      Arrays.stream(columns, from, to)
                          .map(p -> p - s.start() / dense.width())
                          .toArray()));
    }
    for (Cluster child : s.children()) {
      if (before(columns, child.start()) < before(columns, child.end())) {
        Arena.temporary(
            () -> write(child, dense.times(sum, basis.transfer(child).transpose()), columns, out));
      }
    }
  }

  private void add(Map<Integer, List<Term>> terms, Cluster s, Matrix sum) {
    for (Term term : terms.getOrDefault(s.id(), List.of())) {
      dense.add(1, term.rows, sum.rowRange(term.first, term.first + term.rows.rows()));
    }
  }
}
