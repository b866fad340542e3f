package org.h2bem.core;

import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.h2bem.core.internal.Internal;
import org.h2bem.core.internal.cross.CheckedMatrix;
import org.h2bem.core.internal.cross.PointMatrix;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.factor.CheckedFactors;
import org.h2bem.core.internal.matrix.Diagonal;
import org.h2bem.core.internal.matrix.Expansion;
import org.h2bem.core.internal.matrix.NestedMatrix;
import org.h2bem.core.internal.matrix.PowerIteration;
import org.h2bem.core.internal.matrix.VectorProduct;
import org.h2bem.core.internal.product.Multiplication;
import org.h2bem.core.internal.tree.BlockTree;
import org.h2bem.core.internal.tree.ClusterTree;

/**
 * An immutable H²-matrix. Vectors and indices are in the caller's own order. Operations run on the
 * {@link Compute} that the matrix was built with.
 */
public final class H2Matrix {
  static final int POWER_STEPS = 10;

  private final NestedMatrix nested;
  private final double eta;
  private final Compute compute;

  private final OptionalDouble error;

  private H2Matrix(NestedMatrix nested, double eta, Compute compute, OptionalDouble error) {
    this.error = error;
    this.nested = nested;
    this.eta = eta;
    this.compute = compute;
  }

  /** The matrix (k(xᵢ, xⱼ)) for points of any one dimension, with the standard settings. */
  public static H2Matrix ofPoints(double[][] points, PointKernel kernel, Tolerance tolerance) {
    return ofPoints(points, points, kernel, tolerance, Partitioning.standard(), Compute.standard());
  }

  /**
   * The matrix (k(xᵢ, yⱼ)), by cross approximation that is checked in every row and column of each
   * block, and at the end on whole rows and columns. If that shows the kernel to be rough, every
   * entry is computed.
   *
   * @throws ArithmeticException if the kernel is NaN or infinite, or rough on more than 2³⁰
   *     entries; the message names the points
   */
  public static H2Matrix ofPoints(
      double[][] rowPoints,
      double[][] columnPoints,
      PointKernel kernel,
      Tolerance tolerance,
      Partitioning partitioning,
      Compute compute) {
    int dimension = rowPoints.length == 0 ? 0 : rowPoints[0].length;
    BlockTree blocks =
        BlockTree.of(
            PointMatrix.cluster(rowPoints, dimension, partitioning.leafSize()),
            PointMatrix.cluster(columnPoints, dimension, partitioning.leafSize()),
            BlockTree.admissibility(partitioning.eta()));
    boolean symmetric = kernel.isSymmetric() && Arrays.deepEquals(rowPoints, columnPoints);
    PointMatrix entries =
        new PointMatrix(blocks, rowPoints, columnPoints, kernel::value, symmetric, compute.dense());
    return assembled(
        compute.run(
            workers ->
                CheckedMatrix.of(blocks, entries, tolerance.value(), 1, compute.dense(), workers)),
        partitioning.eta(),
        compute);
  }

  /** Whether the matrix is known to be symmetric, and stored once. */
  public boolean isSymmetric() {
    return nested.isSymmetric();
  }

  /**
   * The error that was measured when this matrix was made. For an assembled one, that is the
   * relative error in the Frobenius norm, from whole rows and columns. Products have none.
   */
  public OptionalDouble measuredError() {
    return error;
  }

  /** The number of rows. */
  public int rows() {
    return nested.rows();
  }

  /** The number of columns. */
  public int columns() {
    return nested.columns();
  }

  /** The transpose, which shares this matrix's storage. */
  public H2Matrix transpose() {
    return new H2Matrix(nested.transpose(), eta, compute, error);
  }

  /** The same matrix, with operations on another back end or number of threads. */
  public H2Matrix on(Compute other) {
    return new H2Matrix(nested, eta, other, error);
  }

  /** The product with a vector. */
  public double[] apply(double[] x) {
    return apply(new double[][] {x})[0];
  }

  /** The products with several vectors, in one pass over the matrix. */
  public double[][] apply(double[][] vectors) {
    return applyStored(Vectors.stored(vectors, columns(), isComplex()));
  }

  /** The product with a complex vector. */
  public ComplexVector apply(ComplexVector x) {
    return apply(new ComplexVector[] {x})[0];
  }

  /** The products with several complex vectors. */
  public ComplexVector[] apply(ComplexVector[] vectors) {
    return Vectors.complex(
        applyStored(Vectors.stored(vectors, columns(), isComplex())), isComplex());
  }

  double[][] applyStored(double[][] vectors) {
    Matrix x = Vectors.inTreeOrder(vectors, nested.blocks().columnTree());
    return Vectors.inCallersOrder(
        compute.run(workers -> VectorProduct.of(nested, x, compute.dense(), workers)),
        nested.blocks().rowTree());
  }

  /** Whether the entries are complex. */
  public boolean isComplex() {
    return false;
  }

  /**
   * A + diag(d), exactly. It shares all blocks off the diagonal.
   *
   * @throws IllegalArgumentException unless rows and columns come from the same mesh or points
   */
  public H2Matrix plusDiagonal(double[] diagonal) {
    Vectors.requireFinite(Vectors.stored(new double[][] {diagonal}, columns(), false));
    ClusterTree tree = squareTree();
    double[] sorted =
        IntStream.range(0, tree.size())
            .mapToDouble(i -> diagonal[tree.index(i) / (isComplex() ? 2 : 1)])
            .toArray();
    return wrap(Diagonal.added(nested, sorted, compute.dense()), eta, compute);
  }

  /** A + a·I. */
  public H2Matrix plusDiagonal(double a) {
    return plusDiagonal(DoubleStream.generate(() -> a).limit(columns()).toArray());
  }

  /**
   * Factors the matrix in O(n k²): by Cholesky if it is {@linkplain #isSymmetric symmetric} and
   * positive definite, and otherwise by LU. The truncations are tightened until the {@linkplain
   * Factorization#error measured error} is within 10 ε, or rounding keeps it from falling.
   *
   * @throws ArithmeticException if the matrix is singular
   * @throws IllegalArgumentException unless rows and columns come from the same mesh or points
   */
  public Factorization factor(Tolerance tolerance) {
    ClusterTree tree = squareTree();
    return new Factorization(
        compute.run(
            workers -> CheckedFactors.of(nested, tolerance.value(), compute.dense(), workers)),
        tree,
        isComplex(),
        compute);
  }

  private ClusterTree squareTree() {
    if (!nested.blocks().rowTree().matches(nested.blocks().columnTree())) {
      throw new IllegalArgumentException(
          "the "
              + rows()
              + " rows and the "
              + columns()
              + " columns must come from the same mesh or points");
    }
    return nested.blocks().rowTree();
  }

  /** Z ≈ X Y with ‖(XY − Z)|b‖₂ ≤ ε ‖(XY)|b‖₂ for every leaf block b, by the linear method. */
  public H2Matrix times(H2Matrix other, Tolerance tolerance) {
    return multiply(other, tolerance, ProductMethod.LINEAR).matrix();
  }

  /**
   * As {@link #times}, with a choice of method and with timings. The blocks of the result follow
   * this matrix's η.
   *
   * @throws IllegalArgumentException unless this matrix's columns and the other's rows come from
   *     the same mesh or points, with the same leaf size
   */
  public Product multiply(H2Matrix other, Tolerance tolerance, ProductMethod method) {
    if (!nested.blocks().columnTree().matches(other.nested.blocks().rowTree())) {
      throw new IllegalArgumentException(
          "the "
              + columns()
              + " columns of the left factor and the "
              + other.rows()
              + " rows of the right one must come from the same mesh or points and leaf size");
    }
    Multiplication.Result run =
        compute.run(
            workers ->
                Multiplication.run(
                    nested,
                    other.nested,
                    BlockTree.admissibility(eta),
                    tolerance.value(),
                    method == ProductMethod.LINEAR,
                    compute.dense(),
                    workers));
    return new Product(this, other, wrap(run.matrix(), eta, compute), run);
  }

  /** The spectral norm, estimated from below by ten steps of the power iteration. */
  public double norm() {
    return compute.run(
        workers -> new PowerIteration(compute.dense(), workers, POWER_STEPS, 1).norm(nested));
  }

  /** The bytes of all stored numbers: nearfield and coupling matrices, and both bases. */
  public long storageBytes() {
    return Double.BYTES * nested.entries();
  }

  /** All entries, row by row. This takes 16 · rows · columns bytes for a moment. */
  public double[][] toDense() {
    if ((long) rows() * columns() > Integer.MAX_VALUE - 2 * Matrix.PADDING) {
      throw new IllegalStateException("a dense matrix can hold at most 2^31 entries");
    }
    BlockTree blocks = nested.blocks();
    Matrix dense = new Expansion(nested.transpose(), compute.dense()).dense(BlockTree.ROOT);
    double[][] entries = new double[rows()][columns()];
    for (int i = 0; i < rows(); i++) {
      double[] row = entries[blocks.rowTree().index(i)];
      for (int j = 0; j < columns(); j++) {
        row[blocks.columnTree().index(j)] = dense.get(j, i);
      }
    }
    return entries;
  }

  Compute compute() {
    return compute;
  }

  /**
   * Not API.
   *
   * @hidden
   */
  @Internal
  public static H2Matrix wrap(NestedMatrix nested, double eta, Compute compute) {
    return new H2Matrix(nested, eta, compute, OptionalDouble.empty());
  }

  /**
   * Not API.
   *
   * @hidden
   */
  @Internal
  public static H2Matrix assembled(CheckedMatrix checked, double eta, Compute compute) {
    return new H2Matrix(checked.matrix(), eta, compute, OptionalDouble.of(checked.error()));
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
}
