package org.h2bem.core.internal.baseline;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ObjIntConsumer;
import org.h2bem.core.internal.dense.Arena;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.dense.PivotedQr;
import org.h2bem.core.internal.tree.BlockTree;
import org.h2bem.core.internal.tree.Cluster;
import org.jspecify.annotations.Nullable;

/**
 * A block of a hierarchical matrix without shared bases: split, dense, or A Bᵀ. Sums change it in
 * place.
 */
final class HMatrix {
  final Cluster t;
  final Cluster s;
  private final Dense dense;

  /** Row by row; none in a leaf. */
  final List<HMatrix> children = new ArrayList<>();

  /** The entries of a leaf that is not admissible. */
  @Nullable Matrix entries;

  Matrix a;
  Matrix b;

  /** A zero block of low rank. */
  HMatrix(Cluster t, Cluster s, Dense dense) {
    this.t = t;
    this.s = s;
    this.dense = dense;
    a = dense.zeros(t.size(), 0);
    b = dense.zeros(s.size(), 0);
  }

  /**
   * The zero matrix with some blocks, whose leaves are then handed to an action with their numbers.
   */
  static HMatrix of(BlockTree blocks, int block, Dense dense, ObjIntConsumer<HMatrix> fill) {
    HMatrix node = new HMatrix(blocks.row(block), blocks.column(block), dense);
    for (int k = 0; !blocks.isLeaf(block) && k < node.t.parts() * node.s.parts(); k++) {
      node.children.add(
          of(blocks, blocks.child(block, k / node.s.parts(), k % node.s.parts()), dense, fill));
    }
    if (blocks.isLeaf(block)) {
      node.entries = blocks.isAdmissible(block) ? null : dense.zeros(node.t.size(), node.s.size());
      fill.accept(node, block);
    }
    return node;
  }

  boolean isLowRank() {
    return children.isEmpty() && entries == null;
  }

  /** A leaf of two leaf clusters is its own child. */
  HMatrix child(int i, int j) {
    return children.isEmpty() ? this : children.get(i * s.parts() + j);
  }

  private static Matrix rows(Matrix all, Cluster whole, Cluster part) {
    return all.rowRange(part.start() - whole.start(), part.end() - whole.start());
  }

  /** This block, or its adjoint, times some columns. */
  Matrix times(Matrix columns, boolean adjoint) {
    Matrix out = dense.zeros((adjoint ? s : t).size(), columns.columns());
    addImage(columns, adjoint, out);
    return out;
  }

  private void addImage(Matrix columns, boolean adjoint, Matrix out) {
    if (entries != null) {
      dense.addProduct(adjoint ? entries.transpose() : entries, columns, out);
    } else if (a.columns() > 0) {
      dense.addProduct(adjoint ? b : a, dense.times((adjoint ? a : b).transpose(), columns), out);
    }
    for (HMatrix child : children) {
      child.addImage(
          adjoint ? rows(columns, t, child.t) : rows(columns, s, child.s),
          adjoint,
          adjoint ? rows(out, s, child.s) : rows(out, t, child.t));
    }
  }

  /** Adds U Vᵀ, and truncates each block of low rank to a relative tolerance. */
  void add(Matrix u, Matrix v, double tolerance) {
    if (entries != null) {
      dense.addProduct(u, v.transpose(), entries);
    } else if (children.isEmpty()) {
      Arena.temporary(() -> truncate(beside(a, u), beside(b, v), tolerance));
    }
    children.forEach(child -> child.add(rows(u, t, child.t), rows(v, s, child.s), tolerance));
  }

  private Matrix beside(Matrix first, Matrix second) {
    Matrix both = dense.padded(first.rows(), first.columns() + second.columns());
    both.columnRange(0, first.columns()).assign(first);
    both.columnRange(first.columns(), both.columns()).assign(second);
    return both;
  }

  /**
   * Becomes U Vᵀ. With V = Q R, it is enough to truncate U Rᵀ; a V that is wide already needs no Q.
   */
  private void truncate(Matrix u, Matrix v, double tolerance) {
    PivotedQr right = v.rows() <= 2 * v.columns() ? null : PivotedQr.of(dense, v, 0, 0);
    Matrix factor = (right == null ? v.transpose() : right.r().transpose());
    Matrix work = dense.padded(u.rows(), factor.columns());
    dense.addProduct(u, factor, work);
    PivotedQr left = PivotedQr.of(dense, work, tolerance, 0);
    a = Arena.lasting(left.q()::copy);
    b =
        Arena.lasting(
            () ->
                right == null
                    ? left.r().transpose().copy()
                    : dense.times(right.q(), left.r().transpose()));
  }

  /** Turns a block of low rank into its children. */
  void split() {
    for (int k = 0; k < t.parts() * s.parts(); k++) {
      HMatrix child = new HMatrix(t.part(k / s.parts()), s.part(k % s.parts()), dense);
      child.a = rows(a, t, child.t);
      child.b = rows(b, s, child.s);
      children.add(child);
    }
  }

  /** Joins children of low rank into one such block. */
  void merge(double tolerance) {
    int rank = children.stream().mapToInt(child -> child.a.columns()).sum();
    Arena.temporary(
        () -> {
          Matrix u = dense.padded(t.size(), rank);
          Matrix v = dense.padded(s.size(), rank);
          int at = 0;
          for (HMatrix child : children) {
            rows(u, t, child.t).columnRange(at, at + child.a.columns()).assign(child.a);
            rows(v, s, child.s).columnRange(at, at + child.a.columns()).assign(child.b);
            at += child.a.columns();
          }
          truncate(u, v, tolerance);
        });
    children.clear();
  }
}
