package org.h2bem.core.internal.compress;

import java.util.ArrayList;
import java.util.List;
import org.h2bem.core.internal.basis.BasisTree;
import org.h2bem.core.internal.basis.Cut;
import org.h2bem.core.internal.basis.Frame;
import org.h2bem.core.internal.dense.Arena;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.GramFactor;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.dense.PivotedQr;
import org.h2bem.core.internal.tree.Cluster;

/**
 * A block G ≈ A Bᵀ with an isometric A. Both factors are basis trees.
 *
 * @param left A
 * @param right B
 * @param error a bound of ‖G − A Bᵀ‖₂
 */
public record LowRank(BasisTree left, BasisTree right, double error) {
  /** The zero block. */
  public static LowRank zero(Frame rows, Cluster t, Frame columns, Cluster r) {
    return new LowRank(BasisTree.zero(rows, t, 0), BasisTree.zero(columns, r, 0), 0);
  }

  /** Truncates a dense block. */
  public static LowRank ofDense(
      Frame rows, Cluster t, Frame columns, Cluster r, Matrix block, Cutoff cutoff) {
    PivotedQr qr = cutoff.qr(rows.dense(), block.paddedCopy());
    return new LowRank(
        BasisTree.nearfield(rows, t, qr.q()),
        BasisTree.nearfield(columns, r, qr.r().transpose()),
        qr.error());
  }

  /** Truncates U Vᵀ, where the columns of U have similar sizes. */
  public static LowRank ofFactors(
      Frame rows, Cluster t, Frame columns, Cluster r, Matrix u, Matrix v, Cutoff cutoff) {
    Dense dense = rows.dense();
    double scale = dense.frobenius(v);
    if (scale == 0) {
      return zero(rows, t, columns, r);
    }
    Matrix condensed = dense.padded(u.rows(), u.columns());
    dense.addProduct(scale, u, GramFactor.of(dense, v.copy().scale(1 / scale)).factor(), condensed);
    PivotedQr qr = cutoff.qr(dense, condensed);
    return new LowRank(
        BasisTree.nearfield(rows, t, qr.q()),
        BasisTree.nearfield(columns, r, dense.times(v, dense.times(u.transpose(), qr.q()))),
        qr.error());
  }

  /** Truncates a sum of blocks after adding them exactly, so that they may cancel. */
  public static LowRank ofSum(Frame rows, Frame columns, List<LowRank> terms, Cutoff cutoff) {
    Dense dense = rows.dense();
    Cluster t = terms.get(0).left.cluster();
    Cluster r = terms.get(0).right.cluster();
    Matrix lefts = dense.padded(t.size(), terms.stream().mapToInt(LowRank::rank).sum());
    Matrix rights = dense.zeros(r.size(), lefts.columns());
    double inherited = 0;
    int at = 0;
    for (LowRank term : terms) {
      BasisTree.addYields(List.of(term.left), lefts.columnRange(at, at + term.rank()));
      BasisTree.addYields(List.of(term.right), rights.columnRange(at, at + term.rank()));
      at += term.rank();
      inherited += term.error;
    }
    PivotedQr range =
        terms.size() == 1
            ? new PivotedQr(lefts, dense.identity(at, at), 0)
            : PivotedQr.of(dense, lefts, 0, 0);
    Matrix core = dense.padded(range.rank(), r.size());
    dense.addProduct(range.r(), rights.transpose(), core);
    double rounding = 2 * Dense.ULP * dense.frobenius(rights);
    PivotedQr qr =
        PivotedQr.of(dense, core, cutoff.relative(), Math.max(cutoff.absolute(), rounding));
    return new LowRank(
        BasisTree.nearfield(rows, t, dense.times(range.q(), qr.q())),
        BasisTree.nearfield(columns, r, qr.r().transpose()),
        inherited + (qr.error() > rounding ? qr.error() : 0));
  }

  /**
   * The paper's agglomeration of the children of (t, r), given row by row: first each block column,
   * then the results. One factor is always isometric, so no step needs a QR factorisation of it.
   */
  public static LowRank agglomerate(Cluster t, Cluster r, List<LowRank> children, Cutoff cutoff) {
    List<LowRank> transposedColumns = new ArrayList<>();
    for (int j = 0; j < r.parts(); j++) {
      List<LowRank> column = new ArrayList<>();
      for (int i = 0; i < t.parts(); i++) {
        column.add(children.get(i * r.parts() + j));
      }
      transposedColumns.add(stackAndTranspose(t, column, cutoff));
    }
    return stackAndTranspose(r, transposedColumns, cutoff);
  }

  /** (A₁B₁ᵀ; A₂B₂ᵀ)ᵀ = (B₁ B₂) diag(A₁, A₂)ᵀ ≈ Q (A₁R₁ᵀ; A₂R₂ᵀ)ᵀ with (B₁ B₂) ≈ Q (R₁ R₂). */
  private static LowRank stackAndTranspose(Cluster t, List<LowRank> parts, Cutoff cutoff) {
    List<BasisTree> rights = new ArrayList<>();
    for (LowRank part : parts) {
      rights.add(part.right);
    }
    Cut cut = Cut.of(rights);
    PivotedQr qr = cutoff.qr(rights.get(0).frame().dense(), cut.coordinates(rights));
    List<BasisTree> lefts = new ArrayList<>();
    double inherited = 0;
    int column = 0;
    for (LowRank part : parts) {
      lefts.add(part.left.mul(qr.r().columnRange(column, column + part.rank()).transpose()));
      column += part.rank();
      inherited = Math.hypot(inherited, part.error);
    }
    return new LowRank(cut.tree(qr.q()), BasisTree.stack(t, lefts), inherited + qr.error());
  }

  public int rank() {
    return left.columns();
  }

  /** The same factors for a block that is itself off by this much. */
  public LowRank plusError(double more) {
    return new LowRank(left, right, error + more);
  }

  /** A copy outside the {@link Arena}. */
  public LowRank lasting() {
    return new LowRank(Cut.lasting(left), Cut.lasting(right), error);
  }

  /** The same block with all rows of both factors written out. */
  public LowRank explicit() {
    return new LowRank(explicit(left), explicit(right), error);
  }

  private static BasisTree explicit(BasisTree tree) {
    return BasisTree.nearfield(tree.frame(), tree.cluster(), tree.toYield());
  }
}
