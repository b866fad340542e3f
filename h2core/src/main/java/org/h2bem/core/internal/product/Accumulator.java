package org.h2bem.core.internal.product;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import org.h2bem.core.internal.basis.BasisTree;
import org.h2bem.core.internal.dense.Arena;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.tree.Cluster;
import org.jspecify.annotations.Nullable;

/**
 * The paper's accumulator for a block (t, r) of the product. It stands for
 *
 * <pre>yield(α) W_{Y,r}ᵀ + V_{X,t} yield(β)ᵀ + V_{X,t} C W_{Y,r}ᵀ + N + Σ_P X|t×s Y|s×r.</pre>
 *
 * <p>C takes the products of two admissible blocks, at one small product each. A product with one
 * admissible block waits in P until {@link #addProducts} is called, which happens inside the
 * admissible blocks of the result and in small blocks. A large accumulator above them thus holds
 * O(k²) numbers, not trees.
 */
final class Accumulator {
  private final Factor x;
  private final Factor y;
  private final Cluster t;
  private final Cluster r;

  /** α and β, as the trees that still have to be added up. */
  private final List<BasisTree> alpha = new ArrayList<>();

  private final List<BasisTree> beta = new ArrayList<>();
  private final List<Product> pending = new ArrayList<>();
  private @Nullable Matrix coupling;
  private @Nullable Matrix nearfield;
  private double error;

  /** X|t×s and Yᵀ|r×s. */
  private record Product(SubMatrix left, SubMatrix right) {}

  private Accumulator(Factor x, Factor y, Cluster t, Cluster r) {
    this.x = x;
    this.y = y;
    this.t = t;
    this.r = r;
  }

  /** The accumulator for all of X Y, from X and Yᵀ. */
  static Accumulator root(Factor x, Factor y) {
    Accumulator root =
        new Accumulator(x, y, x.blocks().rowTree().root(), y.blocks().rowTree().root());
    root.add(SubMatrix.of(x), SubMatrix.of(y));
    return root;
  }

  Cluster row() {
    return t;
  }

  Cluster column() {
    return r;
  }

  boolean isSmall() {
    return x.isDense(t) && x.isDense(r);
  }

  boolean hasPendingProducts() {
    return !pending.isEmpty();
  }

  /** A bound of the error that the last {@link #addProducts} made; 0 with exact basis trees. */
  double error() {
    return error;
  }

  private void add(@Nullable SubMatrix left, @Nullable SubMatrix right) {
    if (left == null || right == null) {
      return;
    }
    if (!left.isAdmissible() || !right.isAdmissible()) {
      pending.add(new Product(left, right));
      return;
    }
    if (coupling == null) {
      coupling = x.dense().zeros(x.frame().basis().rank(t), y.frame().basis().rank(r));
    }
    x.dense().addProduct(left.coupled(), right.coupling().transpose(), coupling);
  }

  /** The same matrix, with every semi-uniform product moved from P into α or β. */
  Accumulator addProducts(InducedBasis rows, InducedBasis columns) {
    Accumulator result = new Accumulator(x, y, t, r);
    result.alpha.addAll(alpha);
    result.beta.addAll(beta);
    result.coupling = coupling;
    result.nearfield = nearfield;
    for (Product product : pending) {
      if (product.right.isAdmissible()) {
        result.addProduct(rows, product.left, product.right, result.alpha);
      } else if (product.left.isAdmissible()) {
        result.addProduct(columns, product.right, product.left, result.beta);
      } else {
        result.pending.add(product);
      }
    }
    return result;
  }

  /** The paper's addproduct: α += X|t×s V_{Y,s} S_{Y,sr}, and the same for β. */
  private void addProduct(InducedBasis basis, SubMatrix near, SubMatrix far, List<BasisTree> sum) {
    sum.add(basis.tree(near.block()).mul(far.coupling().transpose()));
    error += basis.error(near, far);
  }

  /** The accumulators of the children of (t, r), row by row. A leaf cluster is its own child. */
  List<Accumulator> split() {
    BasisTree a = alpha.isEmpty() ? null : BasisTree.add(alpha).finish();
    BasisTree b = beta.isEmpty() ? null : BasisTree.add(beta).finish();
    List<BasisTree> rowsOfB = new ArrayList<>(2);
    for (int j = 0; b != null && j < r.parts(); j++) {
      rowsOfB.add(b.restrict(j));
    }
    List<Accumulator> children = new ArrayList<>(4);
    for (int i = 0; i < t.parts(); i++) {
      BasisTree rowsOfA = a == null ? null : a.restrict(i);
      Matrix rowsOfC =
          coupling == null || t.isLeaf() ? coupling : x.dense().times(transfer(x, t, i), coupling);
      for (int j = 0; j < r.parts(); j++) {
        Accumulator child = new Accumulator(x, y, t.part(i), r.part(j));
        if (rowsOfA != null) {
          child.alpha.add(r.isLeaf() ? rowsOfA : rowsOfA.mul(transfer(y, r, j).transpose()));
        }
        if (b != null) {
          child.beta.add(
              t.isLeaf() ? rowsOfB.get(j) : rowsOfB.get(j).mul(transfer(x, t, i).transpose()));
        }
        if (rowsOfC != null) {
          child.coupling =
              r.isLeaf() ? rowsOfC.copy() : x.dense().times(rowsOfC, transfer(y, r, j).transpose());
        }
        if (nearfield != null) {
          child.nearfield = r.columnsOf(child.r, t.rowsOf(child.t, nearfield));
        }
        child.addParts(pending, i, j);
        children.add(child);
      }
    }
    return children;
  }

  /** Adds the sub-products that belong to part i of the rows and part j of the columns. */
  private void addParts(List<Product> products, int i, int j) {
    for (Product product : products) {
      for (int k = 0; k < product.left.column().parts(); k++) {
        add(product.left.part(i, k), product.right.part(j, k));
      }
    }
  }

  private static Matrix transfer(Factor factor, Cluster parent, int part) {
    return factor.frame().basis().transfer(parent.part(part));
  }

  /** The same matrix, held as N alone. */
  Accumulator flatten(ExactTrees rows, ExactTrees columns) {
    if (nearfield != null) {
      return this;
    }
    Accumulator result = new Accumulator(x, y, t, r);
    Matrix n = x.dense().zeros(t.size(), r.size());
    Arena.temporary(() -> addTo(n, rows, columns));
    result.nearfield = n;
    return result;
  }

  /** N of a {@linkplain #flatten flat} accumulator. */
  Matrix nearfield() {
    return requireNonNull(nearfield);
  }

  private void addTo(Matrix out, ExactTrees rows, ExactTrees columns) {
    Accumulator settled = addProducts(rows, columns);
    settled.semiUniformPart().addTo(out, x.frame(), y.frame());
    Accumulator rest = new Accumulator(x, y, t, r);
    for (Product product : settled.pending) {
      if (isSmall() && x.isDense(product.left.column())) {
        x.dense().addProduct(product.left.dense(), product.right.dense().transpose(), out);
      } else {
        rest.pending.add(product);
      }
    }
    if (rest.hasPendingProducts()) {
      for (Accumulator child : rest.split()) {
        child.addTo(r.columnsOf(child.r, t.rowsOf(child.t, out)), rows, columns);
      }
    }
  }

  /** Everything but N and P. */
  SemiUniform semiUniformPart() {
    return new SemiUniform(t, r, alpha, beta, coupling);
  }
}
