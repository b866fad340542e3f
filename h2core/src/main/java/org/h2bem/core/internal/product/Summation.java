package org.h2bem.core.internal.product;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiPredicate;
import org.h2bem.core.internal.basis.BasisTree;
import org.h2bem.core.internal.basis.ClusterBasis;
import org.h2bem.core.internal.basis.Frame;
import org.h2bem.core.internal.compress.CondensedBlock;
import org.h2bem.core.internal.compress.Cutoff;
import org.h2bem.core.internal.compress.Goal;
import org.h2bem.core.internal.compress.GoalSource;
import org.h2bem.core.internal.compress.LowRank;
import org.h2bem.core.internal.compress.Recompression;
import org.h2bem.core.internal.dense.Arena;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.matrix.NestedMatrix;
import org.h2bem.core.internal.parallel.Workers;
import org.h2bem.core.internal.tree.BlockTree;
import org.h2bem.core.internal.tree.Cluster;
import org.jspecify.annotations.Nullable;

/**
 * A sum of H²-matrices on the same cluster trees, with the product's bound. A block is split until
 * every term is admissible or dense there, so that the terms are added before any truncation.
 */
public final class Summation implements GoalSource<Summation.Part> {
  private final Goal goal;
  private final Dense dense;
  private final Frame rows;
  private final Frame columns;
  private final Part root;

  private record Term(NestedMatrix matrix, Frame rows, Frame columns) {}

  /** A block of a term, or with a coupling matrix a part of an admissible one. */
  private record Piece(Term term, int block, @Nullable Matrix coupling) {}

  /** The pieces of all terms that are not zero on t × r. */
  public static final class Part {
    private final Cluster t;
    private final Cluster r;
    private final List<Piece> pieces = new ArrayList<>();

    private Part(Cluster t, Cluster r) {
      this.t = t;
      this.r = r;
    }

    private void add(Term term, int block) {
      if (!term.matrix.isZero(block)) {
        pieces.add(
            new Piece(
                term,
                block,
                term.matrix.blocks().isAdmissible(block) ? term.matrix.leaf(block) : null));
      }
    }
  }

  public Summation(List<NestedMatrix> terms, Goal goal, Dense dense) {
    this.goal = goal;
    this.dense = dense;
    BlockTree blocks = terms.get(0).blocks();
    rows = new Frame(new ClusterBasis(blocks.rowTree()), dense);
    columns = new Frame(new ClusterBasis(blocks.columnTree()), dense);
    root = new Part(blocks.rowTree().root(), blocks.columnTree().root());
    for (NestedMatrix term : terms) {
      root.add(
          new Term(term, new Frame(term.rowBasis(), dense), new Frame(term.columnBasis(), dense)),
          BlockTree.ROOT);
    }
  }

  /** The sum of one or more terms, with the blocks that the condition prescribes. */
  public static NestedMatrix of(
      List<NestedMatrix> terms,
      BiPredicate<Cluster, Cluster> admissible,
      Goal goal,
      Dense dense,
      Workers workers) {
    BlockTree first = terms.get(0).blocks();
    return Recompression.of(
        BlockTree.of(first.rowTree(), first.columnTree(), admissible),
        new Summation(terms, goal, dense),
        goal.tolerance(),
        dense,
        workers);
  }

  @Override
  public String activity() {
    return "adding";
  }

  @Override
  public Goal goal() {
    return goal;
  }

  @Override
  public Part root() {
    return root;
  }

  @Override
  public List<Part> split(Part part) {
    List<Part> children = new ArrayList<>();
    for (int i = 0; i < part.t.parts(); i++) {
      for (int j = 0; j < part.r.parts(); j++) {
        Part child = new Part(part.t.part(i), part.r.part(j));
        for (Piece piece : part.pieces) {
          NestedMatrix matrix = piece.term.matrix;
          Matrix s = piece.coupling;
          if (s == null) {
            child.add(piece.term, matrix.blocks().child(piece.block, i, j));
          } else {
            s = part.t.isLeaf() ? s : dense.times(matrix.rowBasis().transfer(child.t), s);
            s =
                part.r.isLeaf()
                    ? s
                    : dense.times(s, matrix.columnBasis().transfer(child.r).transpose());
            child.pieces.add(new Piece(piece.term, piece.block, s));
          }
        }
        children.add(child);
      }
    }
    return children;
  }

  @Override
  public Matrix nearfield(Part part) {
    Matrix sum = dense.zeros(part.t.size(), part.r.size());
    Arena.temporary(
        () -> {
          for (Piece piece : part.pieces) {
            if (piece.coupling == null) {
              dense.add(1, piece.term.matrix.leaf(piece.block), sum);
            } else {
              dense.addProduct(
                  dense.times(piece.term.rows.expanded(part.t), piece.coupling),
                  piece.term.columns.expanded(part.r).transpose(),
                  sum);
            }
          }
        });
    return sum;
  }

  @Override
  public CondensedBlock farfield(Part part) {
    return goal.reach(cutoff -> approximate(part, cutoff));
  }

  /** A block of something else plus this part. */
  LowRank plus(LowRank other, Part part, Cutoff cutoff) {
    return LowRank.ofSum(rows, columns, List.of(other, approximate(part, cutoff)), cutoff);
  }

  private LowRank approximate(Part part, Cutoff cutoff) {
    if (part.pieces.isEmpty()) {
      return LowRank.zero(rows, part.t, columns, part.r);
    }
    if (part.pieces.stream().allMatch(piece -> piece.coupling != null)) {
      return LowRank.ofSum(
          rows, columns, part.pieces.stream().map(piece -> exactly(part, piece)).toList(), cutoff);
    }
    if (part.t.isLeaf() && part.r.isLeaf()) {
      return LowRank.ofDense(rows, part.t, columns, part.r, nearfield(part), cutoff);
    }
    return LowRank.agglomerate(
        part.t,
        part.r,
        split(part).stream().map(child -> approximate(child, cutoff)).toList(),
        cutoff);
  }

  /** V_t (W_r Sᵀ)ᵀ. */
  private LowRank exactly(Part part, Piece piece) {
    Matrix s = requireNonNull(piece.coupling);
    return new LowRank(
        BasisTree.uniform(piece.term.rows, part.t, dense.identity(s.rows(), s.rows())),
        BasisTree.uniform(piece.term.columns, part.r, s.transpose()),
        0);
  }
}
