package org.h2bem.core;

import java.util.Arrays;
import org.h2bem.core.internal.Internal;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.matrix.NestedMatrix;
import org.h2bem.core.internal.matrix.PowerIteration;
import org.h2bem.core.internal.matrix.Rows;
import org.h2bem.core.internal.matrix.VectorProduct;
import org.h2bem.core.internal.tree.ClusterTree;

/**
 * What can be read from an {@link H2Matrix}: its shape, its entries and its products with vectors.
 */
abstract class StoredMatrix implements LinearOperator {
  static final int POWER_STEPS = 10;

  final NestedMatrix nested;
  final boolean complex;
  final Compute compute;

  StoredMatrix(NestedMatrix nested, boolean complex, Compute compute) {
    this.nested = nested;
    this.complex = complex;
    this.compute = compute;
  }

  /** The number of rows. */
  @Override
  public int rows() {
    return nested.rows() / (complex ? 2 : 1);
  }

  /** The number of columns. */
  @Override
  public int columns() {
    return nested.columns() / (complex ? 2 : 1);
  }

  /** Whether the entries are complex. The methods for real vectors then throw. */
  @Override
  public boolean isComplex() {
    return complex;
  }

  /** Whether the matrix is known to be real and symmetric, and stored once. */
  public boolean isSymmetric() {
    return nested.isSymmetric();
  }

  /** The blocks and ranks. */
  public Structure structure() {
    return new Structure(nested, complex);
  }

  /** The bytes of all stored numbers: nearfield and coupling matrices, and the bases. */
  public long storageBytes() {
    return Double.BYTES * nested.entries();
  }

  /** The product with a vector. */
  public double[] apply(double[] x) {
    return apply(new double[][] {x})[0];
  }

  /** The products with several vectors, in one pass over the matrix. */
  public double[][] apply(double[][] vectors) {
    return applyStored(Vectors.stored(vectors, columns(), complex));
  }

  /** The product with a complex vector. */
  public ComplexVector apply(ComplexVector x) {
    return apply(new ComplexVector[] {x})[0];
  }

  /** The products with several complex vectors. */
  @Override
  public ComplexVector[] apply(ComplexVector[] vectors) {
    return Vectors.mapped(vectors, columns(), complex, this::applyStored);
  }

  double[][] applyStored(double[][] vectors) {
    Matrix x = Vectors.inTreeOrder(vectors, nested.blocks().columnTree());
    return Vectors.inCallersOrder(
        compute.run(workers -> VectorProduct.of(nested, x, compute.dense(), workers)),
        nested.blocks().rowTree());
  }

  /** The spectral norm, estimated from below by ten steps of the power iteration. */
  public double norm() {
    return compute.run(
        workers -> new PowerIteration(compute.dense(), workers, POWER_STEPS, 1).norm(nested));
  }

  /**
   * All entries of a real matrix, row by row. This takes 16 · rows · columns bytes for a moment.
   */
  public double[][] toDense() {
    if (complex) {
      throw new IllegalStateException("the matrix is complex; use toComplexDense");
    }
    return Vectors.rows(nested, 1, compute.dense());
  }

  /** All entries as complex numbers, row by row. */
  public ComplexVector[] toComplexDense() {
    return complex
        ? Vectors.complex(Vectors.rows(nested, 2, compute.dense()), true)
        : Arrays.stream(toDense()).map(ComplexVector::of).toArray(ComplexVector[]::new);
  }

  /** The back end for this matrix's kind of numbers. */
  Dense dense() {
    return compute.dense().over(complex);
  }

  Compute compute() {
    return compute;
  }

  /** The entries in some rows and columns, row by row. Only the blocks in those rows are read. */
  public ComplexVector[] entries(int[] rows, int[] columns) {
    int[] x = positions(rows, nested.blocks().rowTree(), "row");
    int[] y = positions(columns, nested.blocks().columnTree(), "column");
    int[] risingRows = Arrays.stream(x).distinct().sorted().toArray();
    int[] risingColumns = Arrays.stream(y).distinct().sorted().toArray();
    Matrix block = new Rows(nested, risingRows, dense()).at(risingColumns);
    int width = dense().width();
    int[] places =
        Arrays.stream(y).map(p -> width * Arrays.binarySearch(risingColumns, p)).toArray();
    return Arrays.stream(x)
        .map(p -> width * Arrays.binarySearch(risingRows, p))
        .mapToObj(
            i ->
                new ComplexVector(
                    Arrays.stream(places).mapToDouble(j -> block.get(i, j)).toArray(),
                    Arrays.stream(places)
                        .mapToDouble(j -> complex ? block.get(i + 1, j) : 0)
                        .toArray()))
        .toArray(ComplexVector[]::new);
  }

  private int[] positions(int[] indices, ClusterTree tree, String line) {
    int width = dense().width();
    int[] all = Vectors.positions(tree);
    return Arrays.stream(indices)
        .map(
            index -> {
              if (index < 0 || index >= all.length / width) {
                throw new IllegalArgumentException(
                    "there is no " + line + " " + index + " among " + all.length / width);
              }
              return all[width * index] / width;
            })
        .toArray();
  }

  /**
   * Not API.
   *
   * @hidden
   */
  @Internal
  public NestedMatrix nested() {
    return nested;
  }

  /**
   * Not API.
   *
   * @hidden
   */
  @Internal
  public void notice(String message) {
    compute.run(
        workers -> {
          workers.notice(message);
          return message;
        });
  }
}
