package org.h2bem.core.internal.product;

import java.util.ArrayList;
import java.util.List;
import org.h2bem.core.internal.basis.BasisTree;
import org.h2bem.core.internal.basis.Cut;
import org.h2bem.core.internal.basis.Frame;
import org.h2bem.core.internal.compress.Cutoff;
import org.h2bem.core.internal.compress.LowRank;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.dense.PivotedQr;
import org.h2bem.core.internal.tree.Cluster;
import org.jspecify.annotations.Nullable;

/**
 * The matrix A Wᵀ + V Bᵀ + V C Wᵀ, where A and B are sums of basis trees and V, W are isometric.
 */
record SemiUniform(
    Cluster t, Cluster r, List<BasisTree> alpha, List<BasisTree> beta, @Nullable Matrix coupling) {

  /** out += this matrix. */
  void addTo(Matrix out, Frame rows, Frame columns) {
    Dense dense = rows.dense();
    if (!alpha.isEmpty() || coupling != null) {
      Matrix a = dense.zeros(t.size(), columns.basis().rank(r));
      if (!alpha.isEmpty()) {
        BasisTree.addYields(alpha, a);
      }
      if (coupling != null) {
        rows.addExpansion(t, coupling, a);
      }
      dense.addProduct(a, columns.expanded(r).transpose(), out);
    }
    if (!beta.isEmpty()) {
      Matrix b = dense.zeros(r.size(), rows.basis().rank(t));
      BasisTree.addYields(beta, b);
      dense.addProduct(rows.expanded(t), b.transpose(), out);
    }
  }

  /**
   * Truncates in the coordinates of the trees. B splits into W WᵀB, which joins A, and a rest B⊥ ≈
   * Q R. The matrix is then (A + V (C + BᵀW), V Rᵀ) (W, Q)ᵀ, and its right factor is isometric.
   */
  LowRank truncate(InducedBasis rows, InducedBasis columns, Cutoff cutoff) {
    if (alpha.isEmpty() && beta.isEmpty() && coupling == null) {
      return LowRank.zero(rows.factor().frame(), t, columns.factor().frame(), r);
    }
    Dense dense = rows.factor().dense();
    Coordinates left = Coordinates.of(rows, t, alpha);
    Coordinates right = Coordinates.of(columns, r, beta);
    Matrix v = left.basis;
    Matrix w = right.basis;
    Matrix b = dense.padded(w.rows(), v.columns());
    Matrix core = coupling == null ? dense.zeros(v.columns(), w.columns()) : coupling.copy();
    if (!beta.isEmpty()) {
      right.cut.addCoordinates(beta, b);
      Matrix inRange = dense.times(w.transpose(), b);
      dense.addProduct(-1, w, inRange, b);
      dense.add(1, inRange.transpose(), core);
    }
    Matrix wide = dense.padded(v.rows(), w.columns() + v.columns());
    Matrix a = wide.columnRange(0, w.columns());
    dense.addProduct(v, core, a);
    if (!alpha.isEmpty()) {
      left.cut.addCoordinates(alpha, a);
    }
    PivotedQr rest =
        PivotedQr.of(
            dense,
            b,
            cutoff.relative() / 2,
            Math.max(cutoff.absolute(), cutoff.relative() * dense.frobenius(a)) / 2);
    int width = w.columns() + rest.rank();
    dense.addProduct(v, rest.r().transpose(), wide.columnRange(w.columns(), width));
    PivotedQr qr = cutoff.qr(dense, wide.columnRange(0, width));
    Matrix factor = dense.times(w, qr.r().columnRange(0, w.columns()).transpose());
    dense.addProduct(rest.q(), qr.r().columnRange(w.columns(), width).transpose(), factor);
    return new LowRank(
        left.cut.tree(qr.q()), right.cut.tree(factor), Math.hypot(rest.error(), qr.error()));
  }

  /** A cut that fits the trees and the factor's own basis, and that basis in its coordinates. */
  private record Coordinates(Cut cut, Matrix basis) {
    static Coordinates of(InducedBasis induced, Cluster cluster, List<BasisTree> trees) {
      Frame frame = induced.factor().frame();
      int rank = frame.basis().rank(cluster);
      BasisTree basis =
          induced.factor().isExplicit(cluster)
              ? BasisTree.nearfield(frame, cluster, frame.expanded(cluster))
              : induced.uniform(cluster, frame.dense().identity(rank, rank));
      List<BasisTree> all = new ArrayList<>(trees);
      all.add(basis);
      Cut cut = Cut.of(all);
      return new Coordinates(
          cut, cut.isExplicit() ? frame.expanded(cluster) : cut.coordinates(List.of(basis)));
    }
  }
}
