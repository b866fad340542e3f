package org.h2bem.core;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.h2bem.core.internal.baseline.MatrixControl;
import org.h2bem.core.internal.baseline.Projection;
import org.h2bem.core.internal.baseline.StandardProduct;
import org.h2bem.core.internal.compress.Goal;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.dense.RealForm;
import org.h2bem.core.internal.matrix.Inexactness;
import org.h2bem.core.internal.matrix.Nearfield;
import org.h2bem.core.internal.matrix.NestedMatrix;
import org.h2bem.core.internal.matrix.Orthogonalised;
import org.h2bem.core.internal.parallel.Workers;
import org.h2bem.core.internal.product.Multiplication;
import org.h2bem.core.internal.product.ProductSum;
import org.h2bem.core.internal.product.Run;
import org.h2bem.core.internal.product.Summation;
import org.h2bem.core.internal.tree.BlockTree;
import org.h2bem.core.internal.tree.ClusterTree;

/**
 * Sums and products of matrices: checks that they fit, and makes real ones complex where they meet
 * one.
 */
final class Arithmetic {
  private Arithmetic() {}

  /** Half of X·Xᵀ is computed only if {@code useSymmetry}. */
  static Product multiply(
      H2Matrix x,
      H2Matrix y,
      Tolerance tolerance,
      ProductMethod method,
      ErrorControl control,
      boolean useSymmetry) {
    if (!method.isAdaptive() && !control.equals(ErrorControl.BLOCK)) {
      throw new IllegalArgumentException(
          "the control " + control + " needs the method linear or basis-tree");
    }
    boolean complex = x.isComplex() || y.isComplex();
    H2Matrix left = x.as(complex);
    H2Matrix right = y.as(complex);
    requireChain(left, right);
    Goal goal =
        new Goal(
            tolerance.value(),
            0,
            useSymmetry && isGram(left, right),
            control.maxRank(left.dense().width()));
    Run run = x.compute().run(workers -> run(left, right, goal, method, control, workers));
    Inexactness own = Inexactness.NONE.truncated(tolerance.value());
    if (!method.isAdaptive() || goal.maxRank() < Integer.MAX_VALUE) {
      // These keep no tolerance, so the result must not claim it.
      double error = new Product(left, right, left.derived(run.matrix()), run).relativeError(1);
      own = new Inexactness(error, Math.min(0.5, Math.max(error, tolerance.value())));
    }
    return new Product(
        left,
        right,
        left.derived(run.matrix(), x.inexactness().plus(y.inexactness()).plus(own)),
        run);
  }

  private static Run run(
      H2Matrix left,
      H2Matrix right,
      Goal goal,
      ProductMethod method,
      ErrorControl control,
      Workers workers) {
    NestedMatrix x = left.nested();
    NestedMatrix y = right.nested();
    Dense dense = left.dense();
    if (!method.isAdaptive()) {
      BlockTree blocks =
          BlockTree.of(x.blocks().rowTree(), y.blocks().columnTree(), left.admissibility());
      return method == ProductMethod.PROJECTION
          ? Projection.multiply(x, y, blocks, dense, workers)
          : StandardProduct.multiply(x, y, blocks, goal.tolerance(), dense, workers);
    }
    Function<Goal, Run> adaptive =
        wanted ->
            Multiplication.run(
                x, y, left.admissibility(), wanted, method == ProductMethod.LINEAR, dense, workers);
    return control.equals(ErrorControl.MATRIX)
        ? MatrixControl.multiply(x, y, goal.tolerance(), adaptive, dense, workers)
        : adaptive.apply(goal);
  }

  static H2Matrix sum(List<H2Matrix> terms, Tolerance tolerance) {
    boolean complex = terms.stream().anyMatch(H2Matrix::isComplex);
    H2Matrix first = terms.get(0).as(complex);
    List<NestedMatrix> stored =
        Stream.concat(Stream.of(first), terms.stream().skip(1))
            .map(term -> term.as(complex).nested())
            .toList();
    stored.forEach(term -> requireShape(first.nested(), first.nested(), term));
    Goal goal = new Goal(tolerance.value(), 0, terms.stream().allMatch(H2Matrix::isSymmetric));
    NestedMatrix sum =
        first
            .compute()
            .run(
                workers ->
                    Summation.of(stored, first.admissibility(), goal, first.dense(), workers));
    double size = sum.frobenius(first.dense());
    return first.derived(
        sum,
        terms.stream()
            .map(term -> term.inexactness().times(term.nested().frobenius(term.dense()) / size))
            .reduce(Inexactness.NONE, Inexactness::plus)
            .truncated(tolerance.value()));
  }

  static H2Matrix productPlus(H2Matrix x, H2Matrix y, H2Matrix w, Tolerance tolerance) {
    boolean complex = x.isComplex() || y.isComplex() || w.isComplex();
    H2Matrix left = x.as(complex);
    H2Matrix right = y.as(complex);
    NestedMatrix addend = w.as(complex).nested();
    requireChain(left, right);
    requireShape(left.nested(), right.nested(), addend);
    Goal goal = new Goal(tolerance.value(), 0, isGram(left, right) && w.isSymmetric());
    return left.derived(
        x.compute()
            .run(
                workers ->
                    ProductSum.of(
                        left.nested(),
                        right.nested(),
                        addend,
                        x.admissibility(),
                        goal,
                        left.dense(),
                        workers)),
        x.inexactness().plus(y.inexactness()).plus(w.inexactness()).truncated(tolerance.value()));
  }

  private static boolean isGram(H2Matrix x, H2Matrix y) {
    return !x.isComplex() && y.nested() == x.nested().transpose();
  }

  private static void requireChain(H2Matrix x, H2Matrix y) {
    if (!x.nested().blocks().columnTree().canMeet(y.nested().blocks().rowTree())) {
      throw new IllegalArgumentException(
          "the "
              + x.columns()
              + " columns of the left factor and the "
              + y.rows()
              + " rows of the right one must come from the same mesh or points and leaf size");
    }
  }

  private static void requireShape(NestedMatrix rows, NestedMatrix columns, NestedMatrix term) {
    if (!rows.blocks().rowTree().canMeet(term.blocks().rowTree())
        || !columns.blocks().columnTree().canMeet(term.blocks().columnTree())) {
      throw new IllegalArgumentException(
          "the terms of a sum must have one size, and come from the same mesh or points and leaf size");
    }
  }

  /** A + S, exactly. */
  static H2Matrix plus(H2Matrix a, SparseMatrix sparse) {
    if (sparse.rows() != a.rows() || sparse.columns() != a.columns()) {
      throw new IllegalArgumentException(
          "the terms of a sum must have one size; got "
              + a.rows()
              + " x "
              + a.columns()
              + " and "
              + sparse.rows()
              + " x "
              + sparse.columns());
    }
    H2Matrix form = a.as(sparse.isComplex());
    int width = form.dense().width();
    int[] rows = Vectors.positions(form.nested().blocks().rowTree());
    int[] columns = Vectors.positions(form.nested().blocks().columnTree());
    ComplexVector values = sparse.values();
    return form.derived(
        Nearfield.plus(
            form.nested(),
            IntStream.range(0, values.size())
                .mapToObj(
                    k ->
                        new Nearfield.Entry(
                            rows[width * sparse.rowIndices()[k]],
                            columns[width * sparse.columnIndices()[k]],
                            values.real()[k],
                            values.imag()[k]))
                .toList(),
            form.dense()));
  }

  /** A + Σ u_k v_kᵀ. */
  static H2Matrix plusLowRank(
      H2Matrix a, ComplexVector[] u, ComplexVector[] v, Tolerance tolerance) {
    if (u.length != v.length) {
      throw new IllegalArgumentException("u has " + u.length + " vectors, but v has " + v.length);
    }
    H2Matrix form =
        a.as(Stream.concat(Arrays.stream(u), Arrays.stream(v)).anyMatch(ComplexVector::isComplex));
    BlockTree blocks = form.nested().blocks();
    Matrix left = factor(u, blocks.rowTree(), form.isComplex(), "a vector of u");
    Matrix right = factor(v, blocks.columnTree(), form.isComplex(), "a vector of v");
    boolean same = form.isSymmetric() && Arrays.equals(left.toArray(), right.toArray());
    NestedMatrix term =
        Orthogonalised.lowRank(
            blocks,
            left,
            same ? left : form.isComplex() ? RealForm.conjugate(right) : right,
            form.dense());
    return sum(List.of(form, form.derived(term, Inexactness.NONE)), tolerance);
  }

  private static Matrix factor(
      ComplexVector[] vectors, ClusterTree tree, boolean complex, String name) {
    Matrix columns =
        Matrix.of(
            tree.size(),
            vectors.length,
            Arrays.stream(vectors)
                .flatMapToDouble(
                    vector -> Arrays.stream(Vectors.alongTree(vector, tree, complex, name)))
                .toArray());
    return complex ? columns.asComplex() : columns;
  }
}
