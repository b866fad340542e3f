package org.h2bem.core.internal.matrix;

import java.util.ArrayList;
import java.util.List;
import org.h2bem.core.internal.basis.ClusterBasis;
import org.h2bem.core.internal.dense.Arena;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.parallel.Workers;
import org.h2bem.core.internal.tree.BlockTree;
import org.h2bem.core.internal.tree.Cluster;
import org.h2bem.core.internal.tree.ClusterTree;

/**
 * y = G x for several vectors at once, in O(nk) each: a forward transformation, the coupling and
 * nearfield matrices, and a backward transformation. Vectors are the rows of a matrix.
 *
 * <p>x and all x̂_s lie in one work vector, and y and all ŷ_t in another. Each thread takes whole
 * stretches of the row tree. Inside a stretch, a symmetric matrix's block serves its mirror image
 * too.
 */
public final class VectorProduct {
  private static final int SMALLEST_STRETCH = 16_384;
  private static final int STRETCHES = 32;

  /** Up to this many vectors are taken one by one, while the block is in the cache. */
  private static final int FEW = 3;

  private final Side rows;
  private final Side columns;
  private final List<List<Term>> stretches = new ArrayList<>();

  /** The places of a block's rows and columns in the work vectors. */
  private record Term(Matrix block, int row, int column, boolean mirrored) {}

  /** Where each cluster's coefficients lie. Those of siblings are neighbours, as in V̂_t. */
  private record Side(ClusterBasis basis, int[] places, int length) {
    static Side of(ClusterBasis basis) {
      ClusterTree tree = basis.tree();
      int[] places = new int[tree.clusters().size()];
      int at = tree.size();
      for (Cluster t : tree.clusters()) {
        for (Cluster child : t.children()) {
          places[child.id()] = at;
          at += basis.rank(child);
        }
      }
      places[tree.root().id()] = at;
      return new Side(basis, places, at + basis.rank(tree.root()));
    }

    /** The place of what V̂_t, or a leaf's V_t, has as rows. */
    int below(Cluster t) {
      return t.isLeaf() ? t.start() : places[t.part(0).id()];
    }

    /** With whole vector registers in each column, no thread writes to another's entries. */
    Matrix work(int count) {
      return Arena.lasting(
          () ->
              count <= FEW
                  ? Matrix.zeros(length, count).transpose()
                  : Matrix.padded(count, length));
    }
  }

  VectorProduct(NestedMatrix matrix) {
    rows = Side.of(matrix.rowBasis());
    columns = matrix.isSymmetric() ? rows : Side.of(matrix.columnBasis());
    BlockTree blocks = matrix.blocks();
    int size = Math.max(SMALLEST_STRETCH, matrix.rows() / STRETCHES);
    List<Term> above = new ArrayList<>();
    stretches.add(above);
    addStretches(matrix, blocks.rowTree().root(), size, above);
  }

  private void addStretches(NestedMatrix matrix, Cluster t, int size, List<Term> above) {
    if (t.isLeaf() || t.size() <= size) {
      List<Term> terms = new ArrayList<>();
      addSubtree(matrix, t, t, terms);
      stretches.add(terms);
    } else {
      t.children().forEach(child -> addStretches(matrix, child, size, above));
      addRow(matrix, t, t.slice(0, 0), above);
    }
  }

  private void addSubtree(NestedMatrix matrix, Cluster t, Cluster stretch, List<Term> terms) {
    t.children().forEach(child -> addSubtree(matrix, child, stretch, terms));
    addRow(matrix, t, stretch, terms);
  }

  private void addRow(NestedMatrix matrix, Cluster t, Cluster stretch, List<Term> terms) {
    BlockTree blocks = matrix.blocks();
    for (int block : blocks.blocksOfRow(t)) {
      Cluster s = blocks.column(block);
      boolean mirrored =
          matrix.isSymmetric()
              && s.id() != t.id()
              && s.start() >= stretch.start()
              && s.end() <= stretch.end();
      if (blocks.isLeaf(block) && !matrix.isZero(block) && (!mirrored || blocks.isLower(block))) {
        boolean far = blocks.isAdmissible(block);
        terms.add(
            new Term(
                matrix.leaf(block),
                far ? rows.places[t.id()] : t.start(),
                far ? columns.places[s.id()] : s.start(),
                mirrored));
      }
    }
  }

  /** Each row of the result is G times that row of x, in tree order. */
  public static Matrix of(NestedMatrix matrix, Matrix x, Dense dense, Workers workers) {
    return matrix.plan().apply(x, dense, workers);
  }

  private Matrix apply(Matrix vectors, Dense dense, Workers workers) {
    Matrix x = columns.work(vectors.rows());
    Matrix y = rows.work(vectors.rows());
    x.columnRange(0, vectors.columns()).assign(vectors);
    // x̂_s = W_sᵀ x|s
    columns
        .basis
        .tree()
        .bottomUp(
            workers,
            s ->
                add(
                    x,
                    columns.below(s),
                    columns.basis.stored(s),
                    x,
                    columns.places[s.id()],
                    dense));
    // ŷ_t += S_ts x̂_s, and y|t += N_ts x|s
    workers.forEach(
        stretches.size(),
        k -> {
          stretches.get(k).forEach(term -> add(term, x, y, dense));
        });
    // y|t += V_t ŷ_t
    rows.basis
        .tree()
        .topDown(
            workers,
            t ->
                add(
                    y,
                    rows.places[t.id()],
                    rows.basis.stored(t).transpose(),
                    y,
                    rows.below(t),
                    dense));
    return y.columnRange(0, rows.basis.tree().size());
  }

  private static void add(Term term, Matrix x, Matrix y, Dense dense) {
    if (term.mirrored && x.rows() <= FEW && !term.block.isEmpty()) {
      for (int v = 0; v < x.rows(); v++) {

        dense
            .kernels()
            .addBothImages(
                x.data(), x.index(v, term.row), term.block, y.data(), x.index(v, term.column));
      }
      return;
    }
    add(x, term.column, term.block.transpose(), y, term.row, dense);
    if (term.mirrored) {
      add(x, term.row, term.block, y, term.column, dense);
    }
  }

  /** out|to += in|from · B. */
  private static void add(Matrix in, int from, Matrix b, Matrix out, int to, Dense dense) {
    if (b.isEmpty()) {
      return;
    }
    if (in.rows() > FEW) {
      dense.addProduct(
          in.columnRange(from, from + b.rows()), b, out.columnRange(to, to + b.columns()));
      return;
    }
    for (int v = 0; v < in.rows(); v++) {
      dense.addImage(in.data(), in.index(v, from), b, out.data(), out.index(v, to));
    }
  }
}
