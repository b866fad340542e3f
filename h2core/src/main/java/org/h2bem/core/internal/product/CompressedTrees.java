package org.h2bem.core.internal.product;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import org.h2bem.core.internal.basis.BasisTree;
import org.h2bem.core.internal.basis.ClusterBasis;
import org.h2bem.core.internal.basis.Frame;
import org.h2bem.core.internal.dense.Arena;
import org.h2bem.core.internal.dense.ColumnSpace;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.dense.PivotedQr;
import org.h2bem.core.internal.matrix.NestedMatrix;
import org.h2bem.core.internal.parallel.Memo;
import org.h2bem.core.internal.parallel.Phase;
import org.h2bem.core.internal.parallel.Slots;
import org.h2bem.core.internal.parallel.Workers;
import org.h2bem.core.internal.tree.BlockTree;
import org.h2bem.core.internal.tree.Cluster;
import org.h2bem.core.internal.tree.ClusterTree;

/**
 * The induced basis of the linear method: a nested isometric basis Q whose first columns are
 * V_{X,t} and whose others approximate X|t×s V_{Y,s} Z_s for every inadmissible block (t, s). Each
 * basis tree is then a single coefficient matrix A_ts, whatever the size of t. Small clusters stay
 * exact.
 */
final class CompressedTrees implements InducedBasis {
  private static final int KEPT_SIZE = 4096;

  private final ExactTrees exact;
  private final Factor factor;
  private final TotalWeights weights;
  private final double accuracy;
  private final Frame frame;

  /** The A_ts of large clusters, and those of the many small ones, which can be computed again. */
  private final Slots<Matrix> kept;

  private final Memo<Matrix> remembered;

  /** e_ts ≥ ‖(X|t×s V_{Y,s} − Q_t A_ts) Z_s‖₂. */
  private final double[] errors;

  /** The accuracy is relative to ‖X|t×s V_{Y,s}‖; the errors are computed, whatever it is. */
  CompressedTrees(ExactTrees exact, NestedMatrix partner, double accuracy, Workers workers) {
    this.exact = exact;
    this.accuracy = accuracy;
    factor = exact.factor();
    BlockTree transposed = factor.blocks().transpose();
    Predicate<Cluster> meetsLargeRow =
        s ->
            Arrays.stream(transposed.blocksOfRow(s))
                .anyMatch(b -> !factor.isExplicit(transposed.column(b)));
    weights = new TotalWeights(partner, meetsLargeRow, factor.dense(), workers);
    frame = new Frame(new ClusterBasis(factor.blocks().rowTree()), factor.dense());
    kept = new Slots<>(factor.blocks().size());
    remembered = new Memo<>(factor.blocks().size());
    errors = new double[factor.blocks().size()];
    ClusterTree tree = factor.blocks().rowTree();
    try (Phase phase = workers.phase("compressing the induced basis", tree.clusters().size())) {
      tree.bottomUp(
          workers,
          t -> {
            Arena.temporary(() -> compress(t));
            phase.advance(1);
          });
    }
  }

  @Override
  public Factor factor() {
    return factor;
  }

  @Override
  public BasisTree uniform(Cluster t, Matrix c) {
    if (factor.isExplicit(t)) {
      return BasisTree.nearfield(frame, t, exact.uniform(t, c).toYield());
    }
    Matrix extended = factor.dense().zeros(frame.basis().rank(t), c.columns());
    extended.rowRange(0, c.rows()).assign(c);
    return BasisTree.uniform(frame, t, extended);
  }

  @Override
  public BasisTree tree(int block) {
    Cluster t = factor.blocks().row(block);
    if (factor.isExplicit(t) || factor.matrix().isZero(block)) {
      return exact.tree(block);
    }
    return factor.blocks().isAdmissible(block)
        ? uniform(t, exact.tree(block).content())
        : BasisTree.uniform(frame, t, coefficients(block, t));
  }

  private Matrix coefficients(int block, Cluster t) {
    Matrix known = t.size() >= KEPT_SIZE ? kept.find(block) : remembered.find(block);
    return known != null
        ? known
        : Arena.temporary(() -> project(block, t, inChildrensBases(t, i -> termsOfRow(block, i))));
  }

  /** A_ts = Q̂_tᵀ (U_tᵀ X|t×s V_{Y,s}). */
  private Matrix project(int block, Cluster t, Matrix product) {
    Matrix a =
        Arena.result(() -> factor.dense().times(frame.basis().stored(t).transpose(), product));
    if (t.size() >= KEPT_SIZE) {
      kept.set(block, a);
    }
    return remembered.keep(block, a, true);
  }

  @Override
  public double error(SubMatrix x, SubMatrix y) {
    return errors[x.block()] == 0 ? 0 : errors[x.block()] * weights.size(y);
  }

  /** Chooses Q_t, once the children have theirs. */
  private void compress(Cluster t) {
    if (factor.isExplicit(t)) {
      return;
    }
    Dense dense = factor.dense();
    BlockTree blocks = factor.blocks();
    Matrix v =
        inChildrensBases(
            t, i -> List.of(uniform(t.part(i), factor.matrix().rowBasis().transfer(t.part(i)))));
    Matrix vt = v.transpose().copy();
    int[] near =
        Arrays.stream(blocks.blocksOfRow(t))
            .filter(block -> !blocks.isLeaf(block) && !factor.matrix().isZero(block))
            .toArray();
    List<Matrix> products = new ArrayList<>();
    List<Matrix> residuals = new ArrayList<>();
    double[] allowed = new double[near.length];
    ColumnSpace space = new ColumnSpace(dense, v.rows());
    for (int b = 0; b < near.length; b++) {
      int block = near[b];
      Matrix product = inChildrensBases(t, i -> termsOfRow(block, i));
      allowed[b] = accuracy * Math.max(dense.frobenius(product), Dense.NEGLIGIBLE);
      Matrix residual =
          dense.times(product, weights.of(blocks.column(block))).scale(1 / allowed[b]);
      dense.addProduct(-1, v, dense.times(vt, residual), residual);
      space.add(residual, 1);
      products.add(product);
      residuals.add(residual);
    }
    Matrix q = extend(v, vt, space.dominantBasis());
    frame.basis().set(t, Arena.lasting(q::copy));
    Matrix furtherT = q.columnRange(v.columns(), q.columns()).transpose().copy();
    for (int b = 0; b < near.length; b++) {
      project(near[b], t, products.get(b));
      double local =
          allowed[b]
              * ColumnSpace.residualBound(
                  dense.frobenius(residuals.get(b)),
                  dense.frobenius(dense.times(furtherT, residuals.get(b))));
      errors[near[b]] = Math.hypot(local, inheritedError(near[b]));
    }
  }

  /** U_tᵀ times a matrix whose rows in each child are given as a sum of trees. */
  private Matrix inChildrensBases(Cluster t, IntFunction<List<BasisTree>> terms) {
    List<Matrix> parts = new ArrayList<>();
    for (int i = 0; i < t.parts(); i++) {
      BasisTree sum = BasisTree.add(terms.apply(i));
      if (sum.isZero()) {
        parts.add(factor.dense().zeros(frame.basis().rank(t.part(i)), sum.columns()));
      } else {
        parts.add(factor.isExplicit(t.part(i)) ? sum.toYield() : sum.content());
      }
    }
    return Matrix.stack(parts);
  }

  /** (V̂ Q'), after making the further columns orthogonal to V̂ to working precision. */
  private Matrix extend(Matrix v, Matrix vt, Matrix further) {
    Dense dense = factor.dense();
    Matrix overlap = dense.times(vt, further);
    dense.addProduct(-1, v, overlap, further);
    Matrix added = further;
    if (dense.frobenius(overlap) > 1e-8) {
      // Only directions made of rounding noise lie partly in the range of V̂.
      added = PivotedQr.of(dense, further.paddedCopy(), 0, 0.1).q();
      dense.addProduct(-1, v, dense.times(vt, added), added);
    }
    Matrix q = factor.dense().zeros(v.rows(), v.columns() + added.columns());
    q.columnRange(0, v.columns()).assign(v);
    q.columnRange(v.columns(), q.columns()).assign(added);
    return q;
  }

  /** Errors add up along a block row, and in squares over the block rows. */
  private double inheritedError(int block) {
    BlockTree blocks = factor.blocks();
    Cluster s = blocks.column(block);
    double total = 0;
    for (int i = 0; i < blocks.row(block).parts(); i++) {
      double row = 0;
      for (int j = 0; j < s.parts(); j++) {
        row += errors[blocks.child(block, i, j)];
      }
      total = Math.hypot(total, row);
    }
    return s.isLeaf() ? total : total / TotalWeights.GROWTH;
  }
}
