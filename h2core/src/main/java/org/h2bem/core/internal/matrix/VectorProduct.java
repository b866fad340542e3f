package org.h2bem.core.internal.matrix;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.h2bem.core.internal.basis.ClusterBasis;
import org.h2bem.core.internal.dense.Arena;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.dense.RealForm;
import org.h2bem.core.internal.parallel.Workers;
import org.h2bem.core.internal.tree.Cluster;
import org.h2bem.core.internal.tree.ClusterTree;

/**
 * y = G x for several vectors at once, in O(nk) each: a forward transformation, the coupling and
 * nearfield matrices, and a backward transformation. Vectors are the rows of a matrix.
 *
 * <p>x and all x̂_s lie in one work vector, and y and all ŷ_t in another. Each stored block is read
 * once, in the order of the {@link Schedule}.
 */
public final class VectorProduct {

  /** Up to this many vectors are taken one by one, while the block is in the cache. */
  private static final int FEW = 3;

  private final Side rows;
  private final Side columns;
  private final boolean complexSymmetric;
  private final List<List<List<Term>>> rounds = new ArrayList<>();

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
    complexSymmetric = matrix.isStoredOnce() && !matrix.isSymmetric();
    rows = Side.of(matrix.rowBasis());
    columns = matrix.isSymmetric() ? rows : Side.of(matrix.columnBasis());
    for (List<List<Integer>> round : Schedule.of(matrix)) {
      rounds.add(
          round.stream()
              .map(job -> job.stream().map(block -> term(matrix, block)).toList())
              .toList());
    }
  }

  private Term term(NestedMatrix matrix, int block) {
    Cluster t = matrix.blocks().row(block);
    Cluster s = matrix.blocks().column(block);
    boolean far = matrix.blocks().isAdmissible(block);
    return new Term(
        matrix.leaf(block),
        far ? rows.places[t.id()] : t.start(),
        far ? columns.places[s.id()] : s.start(),
        matrix.isStoredOnce() && s.id() != t.id());
  }

  /** Each row of the result is G times that row of x, in tree order. */
  public static Matrix of(NestedMatrix matrix, Matrix x, Dense dense, Workers workers) {
    return matrix.isConjugateView()
        ? RealForm.negateOddColumns(
            of(matrix.transpose(), RealForm.negateOddColumns(x.copy()), dense, workers))
        : matrix.plan().apply(x, dense, workers);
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
    if (complexSymmetric) {
      addComplexSymmetric(x, y, dense, workers);
    } else {
      forTerms(workers, term -> add(term, x, y, dense));
    }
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

  private void forTerms(Workers workers, Consumer<Term> action) {
    for (List<List<Term>> round : rounds) {
      workers.forEach(round.size(), job -> round.get(job).forEach(action));
    }
  }

  /** The mirror images work on conjugate vectors, since Sᵀx is the conjugate of Sᴴx̄. */
  private void addComplexSymmetric(Matrix x, Matrix y, Dense dense, Workers workers) {
    Matrix in = columns.work(x.rows());
    Matrix out = rows.work(x.rows());
    in.assign(x);
    RealForm.negateOddColumns(in);
    forTerms(
        workers,
        term -> {
          add(x, term.column, term.block.transpose(), y, term.row, dense);
          if (term.mirrored) {
            add(in, term.row, term.block, out, term.column, dense);
          }
        });
    dense.add(1, RealForm.negateOddColumns(out), y);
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
