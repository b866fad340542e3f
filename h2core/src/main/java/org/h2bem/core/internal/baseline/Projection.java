package org.h2bem.core.internal.baseline;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.h2bem.core.internal.basis.ClusterBasis;
import org.h2bem.core.internal.dense.Arena;
import org.h2bem.core.internal.dense.CountingKernels;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.matrix.NestedMatrix;
import org.h2bem.core.internal.parallel.Slots;
import org.h2bem.core.internal.parallel.Workers;
import org.h2bem.core.internal.product.Run;
import org.h2bem.core.internal.tree.BlockTree;
import org.h2bem.core.internal.tree.Cluster;
import org.jspecify.annotations.Nullable;

/**
 * The best approximation of XY in the row basis V of X and the column basis W of Y: a far block
 * gets the coupling matrix V_tᵀ (XY)|t×r W_r. It takes O(n k²) operations, and its error is
 * whatever the bases allow.
 */
public final class Projection {
  /** Smaller blocks stay on one thread. */
  private static final int SHARED_SIZE = 200;

  private final Side x;
  private final Side y;
  private final BlockTree blocks;
  private final Slots<Matrix> products;
  private final Slots<Matrix> leaves;
  private final Dense dense;
  private final Workers workers;

  /** A block of a factor; with a coupling matrix, an admissible one or a part of that. */
  private record Piece(int block, @Nullable Matrix coupling) {}

  /** X|t×s Y|s×r. */
  private record Term(Cluster s, Piece left, Piece right) {}

  private Projection(
      NestedMatrix x, NestedMatrix y, BlockTree blocks, Dense dense, Workers workers) {
    this.blocks = blocks;
    this.dense = dense;
    this.workers = workers;
    products = x.columnBasis().products(y.rowBasis(), dense, workers);
    this.x = new Side(x, y.rowBasis(), s -> products.get(s.id()));
    this.y = new Side(y.transpose(), x.columnBasis(), s -> products.get(s.id()).transpose());
    leaves = new Slots<>(blocks.size());
  }

  public static Run multiply(
      NestedMatrix x, NestedMatrix y, BlockTree blocks, Dense backend, Workers workers) {
    long start = System.nanoTime();
    CountingKernels counter = new CountingKernels(backend.kernels());
    Projection product = new Projection(x, y, blocks, backend.with(counter), workers);
    workers.forEach(2, side -> (side == 0 ? product.x : product.y).project(BlockTree.ROOT));
    List<Term> terms =
        x.isZero(BlockTree.ROOT) || y.isZero(BlockTree.ROOT)
            ? List.of()
            : List.of(
                new Term(
                    x.blocks().columnTree().root(),
                    product.x.piece(BlockTree.ROOT),
                    product.y.piece(BlockTree.ROOT)));
    product.fill(
        BlockTree.ROOT, terms, product.zeros(blocks.rowTree().root(), blocks.columnTree().root()));
    return Run.plain(
        new NestedMatrix(blocks, x.rowBasis(), y.columnBasis(), product.leaves),
        (System.nanoTime() - start) / 1e9,
        counter.operations(),
        0);
  }

  private Matrix zeros(Cluster t, Cluster r) {
    return dense.zeros(x.basis.rank(t), y.basis.rank(r));
  }

  /** The leaves of a block that is V_t · coupling · W_rᵀ plus some terms. */
  private void fill(int block, List<Term> terms, Matrix coupling) {
    Workers.checkpoint();
    Cluster t = blocks.row(block);
    Cluster r = blocks.column(block);
    if (blocks.isLeaf(block)) {
      Matrix leaf =
          Arena.result(
              () ->
                  blocks.isAdmissible(block)
                      ? projected(t, r, terms, coupling)
                      : entries(t, r, terms, coupling));
      if (!leaf.isZero()) {
        leaves.set(block, leaf);
      }
      return;
    }
    List<Term> open = settle(terms, coupling, false);
    workers.forEach(
        t.size() >= SHARED_SIZE,
        t.parts() * r.parts(),
        k -> {
          int i = k / r.parts();
          int j = k % r.parts();
          fill(
              blocks.child(block, i, j),
              split(t, i, r, j, open),
              y.down(r, j, x.down(t, i, coupling).transpose()).transpose().copy());
        });
  }

  /**
   * Adds to a coupling matrix the terms that have one, and returns the others. Once the block is
   * projected, one far factor is enough.
   */
  private List<Term> settle(List<Term> terms, Matrix coupling, boolean projecting) {
    List<Term> open = new ArrayList<>();
    for (Term term : terms) {
      Matrix left = term.left.coupling;
      Matrix right = term.right.coupling;
      if (left != null && right != null) {
        dense.addProduct(dense.times(left, products.get(term.s.id())), right.transpose(), coupling);
      } else if (projecting && left != null) {
        dense.addProduct(left, y.projections.get(term.right.block).transpose(), coupling);
      } else if (projecting && right != null) {
        dense.addProduct(x.projections.get(term.left.block), right.transpose(), coupling);
      } else {
        open.add(term);
      }
    }
    return open;
  }

  private Matrix projected(Cluster t, Cluster r, List<Term> terms, Matrix given) {
    Matrix coupling = given.copy();
    List<Term> open = settle(terms, coupling, true);
    if (!open.isEmpty() && t.isLeaf() && r.isLeaf()) {
      dense.addProduct(
          dense.times(x.basis.stored(t).transpose(), entries(t, r, open, zeros(t, r))),
          y.basis.stored(r),
          coupling);
      return coupling;
    }
    for (int k = 0; k < t.parts() * r.parts() && !open.isEmpty(); k++) {
      int i = k / r.parts();
      int j = k % r.parts();
      Arena.temporary(
          () -> {
            Matrix part =
                projected(
                    t.part(i), r.part(j), split(t, i, r, j, open), zeros(t.part(i), r.part(j)));
            dense.add(1, y.up(r, j, x.up(t, i, part).transpose()).transpose(), coupling);
          });
    }
    return coupling;
  }

  /** A block of two leaves, written out. */
  private Matrix entries(Cluster t, Cluster r, List<Term> terms, Matrix given) {
    Matrix coupling = given.copy();
    Matrix sum = dense.zeros(t.size(), r.size());
    for (List<Term> open = settle(terms, coupling, false); !open.isEmpty(); ) {
      open.stream()
          .filter(term -> term.s.isLeaf())
          .forEach(
              term ->
                  dense.addProduct(
                      x.entries(t, term.s, term.left),
                      y.entries(r, term.s, term.right).transpose(),
                      sum));
      open =
          settle(
              split(t, 0, r, 0, open.stream().filter(term -> !term.s.isLeaf()).toList()),
              coupling,
              false);
    }
    dense.addProduct(dense.times(x.basis.stored(t), coupling), y.basis.stored(r).transpose(), sum);
    return sum;
  }

  /** The terms of the child (i, j), one for each part of the middle cluster. */
  private List<Term> split(Cluster t, int i, Cluster r, int j, List<Term> terms) {
    List<Term> children = new ArrayList<>();
    for (Term term : terms) {
      for (int k = 0; k < term.s.parts(); k++) {
        Piece left = x.child(term.left, t, i, term.s, k);
        Piece right = left == null ? null : y.child(term.right, r, j, term.s, k);
        if (left != null && right != null) {
          children.add(new Term(term.s.part(k), left, right));
        }
      }
    }
    return children;
  }

  /**
   * X, or the adjoint of Y: its rows belong to the result, and its columns to the middle clusters.
   */
  private final class Side {
    private final NestedMatrix matrix;
    private final ClusterBasis basis;
    private final ClusterBasis facing;
    private final Function<Cluster, Matrix> product;

    /** V_tᵀ X|t×s times the other factor's basis of s, for the blocks that are not admissible. */
    private final Slots<Matrix> projections;

    Side(NestedMatrix matrix, ClusterBasis facing, Function<Cluster, Matrix> product) {
      this.matrix = matrix;
      this.facing = facing;
      this.product = product;
      basis = matrix.rowBasis();
      projections = new Slots<>(matrix.blocks().size());
    }

    Matrix project(int block) {
      BlockTree tree = matrix.blocks();
      Cluster t = tree.row(block);
      Cluster s = tree.column(block);
      if (tree.isAdmissible(block)) {
        return dense.times(matrix.leaf(block), product.apply(s));
      }
      Matrix sum =
          tree.isLeaf(block) && !matrix.isZero(block)
              ? dense.times(basis.stored(t).transpose(), matrix.leaf(block), facing.stored(s))
              : dense.zeros(basis.rank(t), facing.rank(s));
      for (int k = 0; !tree.isLeaf(block) && k < t.parts() * s.parts(); k++) {
        int child = tree.child(block, k / s.parts(), k % s.parts());
        if (!matrix.isZero(child)) {
          Matrix part = up(t, k / s.parts(), project(child));
          dense.add(
              1,
              s.isLeaf() ? part : dense.times(part, facing.transfer(s.part(k % s.parts()))),
              sum);
        }
      }
      projections.set(block, sum);
      return sum;
    }

    Piece piece(int block) {
      return new Piece(block, matrix.blocks().isAdmissible(block) ? matrix.leaf(block) : null);
    }

    /** Null if it is zero. */
    @Nullable Piece child(Piece piece, Cluster t, int i, Cluster s, int k) {
      Matrix coupling = piece.coupling;
      if (coupling != null) {
        return new Piece(
            piece.block,
            down(
                t,
                i,
                s.isLeaf()
                    ? coupling
                    : dense.times(coupling, matrix.columnBasis().transfer(s.part(k)).transpose())));
      }
      int block =
          matrix.blocks().isLeaf(piece.block)
              ? piece.block
              : matrix.blocks().child(piece.block, i, k);
      return matrix.isZero(block) ? null : piece(block);
    }

    Matrix entries(Cluster t, Cluster s, Piece piece) {
      return piece.coupling == null
          ? matrix.leaf(piece.block)
          : dense.times(
              basis.stored(t), piece.coupling, matrix.columnBasis().stored(s).transpose());
    }

    /** From the basis of t to that of its part. */
    Matrix down(Cluster t, int i, Matrix rows) {
      return t.isLeaf() ? rows : dense.times(basis.transfer(t.part(i)), rows);
    }

    /** The projection back. */
    Matrix up(Cluster t, int i, Matrix rows) {
      return t.isLeaf() ? rows : dense.times(basis.transfer(t.part(i)).transpose(), rows);
    }
  }
}
