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

  /** Truncates a dense block. Each truncation here errs by at most {@code relative · ‖G‖₂}. */
  public static LowRank ofDense(
      Frame rows, Cluster t, Frame columns, Cluster r, Matrix block, double relative) {
    PivotedQr qr = PivotedQr.of(rows.dense(), block.paddedCopy(), relative, 0);
    return new LowRank(
        BasisTree.nearfield(rows, t, qr.q()),
        BasisTree.nearfield(columns, r, qr.r().transpose()),
        qr.error());
  }

  /** Truncates U Vᵀ, where the columns of U have similar sizes. */
  public static LowRank ofFactors(
      Frame rows, Cluster t, Frame columns, Cluster r, Matrix u, Matrix v, double relative) {
    Dense dense = rows.dense();
    double scale = dense.frobenius(v);
    if (scale == 0) {
      return zero(rows, t, columns, r);
    }
    Matrix condensed = Matrix.padded(u.rows(), u.columns());
    dense.addProduct(scale, u, GramFactor.of(dense, v.copy().scale(1 / scale)).factor(), condensed);
    PivotedQr qr = PivotedQr.of(dense, condensed, relative, 0);
    return new LowRank(
        BasisTree.nearfield(rows, t, qr.q()),
        BasisTree.nearfield(columns, r, dense.times(v, dense.times(u.transpose(), qr.q()))),
        qr.error());
  }

  /**
   * The paper's agglomeration of the children of (t, r), given row by row: first each block column,
   * then the results. One factor is always isometric, so no step needs a QR factorisation of it.
   */
  public static LowRank agglomerate(Cluster t, Cluster r, List<LowRank> children, double relative) {
    List<LowRank> transposedColumns = new ArrayList<>();
    for (int j = 0; j < r.parts(); j++) {
      List<LowRank> column = new ArrayList<>();
      for (int i = 0; i < t.parts(); i++) {
        column.add(children.get(i * r.parts() + j));
      }
      transposedColumns.add(stackAndTranspose(t, column, relative));
    }
    return stackAndTranspose(r, transposedColumns, relative);
  }

  /** (A₁B₁ᵀ; A₂B₂ᵀ)ᵀ = (B₁ B₂) diag(A₁, A₂)ᵀ ≈ Q (A₁R₁ᵀ; A₂R₂ᵀ)ᵀ with (B₁ B₂) ≈ Q (R₁ R₂). */
  private static LowRank stackAndTranspose(Cluster t, List<LowRank> parts, double relative) {
    List<BasisTree> rights = new ArrayList<>();
    for (LowRank part : parts) {
      rights.add(part.right);
    }
    Cut cut = Cut.of(rights);
    PivotedQr qr =
        PivotedQr.of(rights.get(0).frame().dense(), cut.coordinates(rights), relative, 0);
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
