package org.h2bem.core;

import org.h2bem.core.internal.Internal;
import org.h2bem.core.internal.compress.KernelCompression;
import org.h2bem.core.internal.compress.PointMatrix;
import org.h2bem.core.internal.dense.Matrix;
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

  private H2Matrix(NestedMatrix nested, double eta, Compute compute) {
    this.nested = nested;
    this.eta = eta;
    this.compute = compute;
  }

  /** The matrix (k(xᵢ, xⱼ)) for points of any one dimension, with the standard settings. */
  public static H2Matrix ofPoints(double[][] points, PointKernel kernel, Tolerance tolerance) {
    return ofPoints(points, points, kernel, tolerance, Partitioning.standard(), Compute.standard());
  }

  /**
   * The matrix (k(xᵢ, yⱼ)), by cross approximation that is checked on sampled entries.
   *
   * @throws ArithmeticException if the kernel is NaN or infinite; the message names the points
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
    PointMatrix entries =
        new PointMatrix(blocks, rowPoints, columnPoints, kernel::value, compute.dense());
    KernelCompression compression =
        new KernelCompression(blocks, entries, tolerance.value(), compute.dense());
    return wrap(compute.run(compression::compress), partitioning.eta(), compute);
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
    return new H2Matrix(nested.transpose(), eta, compute);
  }

  /** The same matrix, with operations on another back end or number of threads. */
  public H2Matrix on(Compute other) {
    return new H2Matrix(nested, eta, other);
  }

  /** The product with a vector. */
  public double[] apply(double[] x) {
    return apply(new double[][] {x})[0];
  }

  /** The products with several vectors, in one pass over the matrix. */
  public double[][] apply(double[][] vectors) {
    ClusterTree columnTree = nested.blocks().columnTree();
    Matrix x = Matrix.zeros(vectors.length, columns());
    for (int v = 0; v < vectors.length; v++) {
      if (vectors[v].length != columns()) {
        throw new IllegalArgumentException(
            "vector "
                + v
                + " has "
                + vectors[v].length
                + " entries, but the matrix has "
                + columns()
                + " columns");
      }
      for (int j = 0; j < columns(); j++) {
        x.set(v, j, vectors[v][columnTree.index(j)]);
      }
    }
    Matrix y = compute.run(workers -> VectorProduct.of(nested, x, compute.dense(), workers));
    double[][] results = new double[vectors.length][rows()];
    for (int i = 0; i < rows(); i++) {
      for (int v = 0; v < vectors.length; v++) {
        results[v][nested.blocks().rowTree().index(i)] = y.get(v, i);
      }
    }
    return results;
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
    return new Product(this, other, new H2Matrix(run.matrix(), eta, compute), run);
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
    return new H2Matrix(nested, eta, compute);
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
