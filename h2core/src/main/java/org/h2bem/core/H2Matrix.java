package org.h2bem.core;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.h2bem.core.internal.Internal;
import org.h2bem.core.internal.cross.CheckedMatrix;
import org.h2bem.core.internal.factor.CheckedFactors;
import org.h2bem.core.internal.functions.Algebra;
import org.h2bem.core.internal.functions.Exponential;
import org.h2bem.core.internal.functions.Inverse;
import org.h2bem.core.internal.functions.SquareRoot;
import org.h2bem.core.internal.matrix.Inexactness;
import org.h2bem.core.internal.matrix.NestedMatrix;
import org.h2bem.core.internal.matrix.Orthogonalised;
import org.h2bem.core.internal.matrix.Rescaling;
import org.h2bem.core.internal.product.Multiplication;
import org.h2bem.core.internal.skeleton.EntrySource;
import org.h2bem.core.internal.skeleton.FromEntries;
import org.h2bem.core.internal.storage.MatrixFile;
import org.h2bem.core.internal.tree.BlockTree;
import org.h2bem.core.internal.tree.Cluster;
import org.h2bem.core.internal.tree.ClusterTree;

/**
 * An immutable H²-matrix, real or complex. Vectors and indices are in the caller's own order.
 * Operations run on the {@link Compute} that the matrix was built with.
 *
 * <p>The operands of a sum or a product must come from the same mesh or points and leaf size where
 * they meet, and so must the rows and columns of a square matrix. Otherwise an {@link
 * IllegalArgumentException} says so. The blocks of a result follow the first operand's η.
 */
public final class H2Matrix extends StoredMatrix {
  private final double eta;
  private final double error;
  private final Inexactness inexactness;

  private H2Matrix(
      NestedMatrix nested,
      boolean complex,
      double eta,
      Compute compute,
      double error,
      Inexactness inexactness) {
    super(nested, complex, compute);
    this.inexactness = inexactness;
    this.eta = eta;
    this.error = error;
  }

  /** The matrix (k(xᵢ, xⱼ)) for points of any one dimension, with the standard settings. */
  public static H2Matrix ofPoints(double[][] points, PointKernel kernel, Tolerance tolerance) {
    return ofPoints(points, points, kernel, tolerance, Partitioning.standard(), Compute.standard());
  }

  /**
   * The matrix (k(xᵢ, yⱼ)), from samples of its entries. It is checked on others in every block,
   * and on whole rows and columns. If that shows the kernel to be rough, every entry is computed.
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
    return of(
        DeclaredKernel.of(kernel).between(rowPoints, columnPoints),
        tolerance,
        partitioning,
        compute);
  }

  /**
   * A square matrix from its entries, with one point for each row and the standard settings. The
   * points only guide the clusters.
   */
  public static H2Matrix ofEntries(Entries entries, double[][] points, Tolerance tolerance) {
    return ofEntries(
        entries, points, points, tolerance, Partitioning.standard(), Compute.standard());
  }

  /**
   * A matrix from its entries, with one point for each row and each column. It is built and checked
   * as by {@link #ofPoints}.
   *
   * @throws ArithmeticException if an entry is NaN or infinite, or far blocks do not compress
   */
  public static H2Matrix ofEntries(
      Entries entries,
      double[][] rowPoints,
      double[][] columnPoints,
      Tolerance tolerance,
      Partitioning partitioning,
      Compute compute) {
    return of(
        EntrySource.of(entries, rowPoints.length, columnPoints.length, rowPoints, columnPoints),
        tolerance,
        partitioning,
        compute);
  }

  /** A sparse matrix, exactly, on the clusters of one point for each row and each column. */
  public static H2Matrix ofSparse(
      SparseMatrix sparse,
      double[][] rowPoints,
      double[][] columnPoints,
      Partitioning partitioning,
      Compute compute) {
    BlockTree blocks =
        EntrySource.of(
                (rows, columns, out) -> {},
                sparse.rows(),
                sparse.columns(),
                rowPoints,
                columnPoints)
            .blockTree(partitioning.leafSize(), partitioning.eta());
    return new H2Matrix(
            Orthogonalised.zero(blocks, compute.dense()),
            false,
            partitioning.eta(),
            compute,
            Double.NaN,
            Inexactness.NONE)
        .plus(sparse);
  }

  /**
   * Not API.
   *
   * @hidden
   */
  @Internal
  public static H2Matrix of(
      EntrySource source, Tolerance tolerance, Partitioning partitioning, Compute compute) {
    CheckedMatrix checked =
        compute.run(
            workers ->
                FromEntries.of(
                    source,
                    partitioning.leafSize(),
                    partitioning.eta(),
                    tolerance.value(),
                    compute.dense(),
                    workers));
    return assembled(checked, source.shape().complex(), partitioning.eta(), compute);
  }

  /**
   * The matrix that {@link #save} wrote, with the same bits, on all cores.
   *
   * @throws IOException if the file is damaged, truncated or from a newer h2bem
   */
  public static H2Matrix load(Path file) throws IOException {
    MatrixFile stored = MatrixFile.load(file);
    return new H2Matrix(
        stored.matrix(),
        stored.complex(),
        stored.eta(),
        Compute.standard(),
        stored.error(),
        stored.inexactness());
  }

  /** Writes the matrix to a file. A failed or killed write leaves an earlier file as it was. */
  public void save(Path file) throws IOException {
    new MatrixFile(nested, complex, eta, error, inexactness).save(file);
  }

  /**
   * The error that was measured when this matrix was made. For an assembled one, that is the
   * relative error in the Frobenius norm, from whole rows and columns. Sums and products have none.
   */
  public OptionalDouble measuredError() {
    return Double.isNaN(error) ? OptionalDouble.empty() : OptionalDouble.of(error);
  }

  /** The same matrix, with operations on another back end or number of threads. */
  public H2Matrix on(Compute other) {
    return new H2Matrix(nested, complex, eta, other, error, inexactness);
  }

  /** The transpose. That of a real or a symmetric matrix shares its storage. */
  public H2Matrix transpose() {
    return nested.isStoredOnce()
        ? this
        : complex
            ? new H2Matrix(
                Rescaling.conjugate(nested.transpose()), true, eta, compute, error, inexactness)
            : adjoint();
  }

  /** The conjugate transpose, which shares this matrix's storage. */
  public H2Matrix adjoint() {
    return new H2Matrix(nested.transpose(), complex, eta, compute, error, inexactness);
  }

  /** a · A, exactly. */
  public H2Matrix scaled(double a) {
    return derived(Rescaling.scaled(nested, finite(a)));
  }

  /** (real + i · imag) · A, exactly. The result is complex. */
  public H2Matrix scaled(double real, double imag) {
    H2Matrix form = as(true);
    return form.derived(Rescaling.scaled(form.nested, finite(real), finite(imag)));
  }

  /** diag(rows) · A · diag(columns), exactly. A symmetric matrix stays so if the two are equal. */
  public H2Matrix scaled(double[] rows, double[] columns) {
    return scaled(ComplexVector.of(rows), ComplexVector.of(columns));
  }

  /** The same with complex factors. */
  public H2Matrix scaled(ComplexVector rows, ComplexVector columns) {
    H2Matrix form = as(rows.isComplex() || columns.isComplex());
    BlockTree blocks = form.nested.blocks();
    return form.derived(
        Rescaling.scaled(
            form.nested,
            Vectors.alongTree(rows, blocks.rowTree(), form.complex, "the rows' diagonal"),
            Vectors.alongTree(columns, blocks.columnTree(), form.complex, "the columns' diagonal"),
            form.dense()));
  }

  /**
   * A + S, exactly. Far blocks that hold entries of S are split, and all other blocks are shared.
   */
  public H2Matrix plus(SparseMatrix sparse) {
    return Arithmetic.plus(this, sparse);
  }

  /** A + Σ u_k v_kᵀ, without conjugation, and with the bound of a sum. */
  public H2Matrix plusLowRank(ComplexVector[] u, ComplexVector[] v, Tolerance tolerance) {
    return Arithmetic.plusLowRank(this, u, v, tolerance);
  }

  /** A + diag(d), exactly. It shares all blocks off the diagonal. */
  public H2Matrix plusDiagonal(double[] diagonal) {
    return plusDiagonal(ComplexVector.of(diagonal));
  }

  /** The same with a complex diagonal. */
  public H2Matrix plusDiagonal(ComplexVector diagonal) {
    squareTree();
    if (diagonal.size() != rows()) {
      throw new IllegalArgumentException(
          "the diagonal has " + diagonal.size() + " entries, but the matrix needs " + rows());
    }
    return plus(SparseMatrix.diagonal(diagonal));
  }

  /** A + a·I. */
  public H2Matrix plusDiagonal(double a) {
    return plusDiagonal(DoubleStream.generate(() -> a).limit(columns()).toArray());
  }

  /**
   * Z ≈ A + B with ‖(A + B − Z)|b‖₂ ≤ ε ‖(A + B)|b‖₂ for every leaf b, also where the terms cancel.
   */
  public H2Matrix plus(H2Matrix other, Tolerance tolerance) {
    return Arithmetic.sum(List.of(this, other), tolerance);
  }

  /** This matrix with the smallest ranks that keep each block within the tolerance. */
  public H2Matrix truncate(Tolerance tolerance) {
    return Arithmetic.sum(List.of(this), tolerance);
  }

  /**
   * Z ≈ X Y with ‖(XY − Z)|b‖₂ ≤ ε ‖(XY)|b‖₂ for every leaf block b, by the faster method. Of a
   * real X times its own transpose, and of a symmetric X times itself, half is computed and stored.
   */
  public H2Matrix times(H2Matrix other, Tolerance tolerance) {
    return Arithmetic.multiply(
            this,
            other,
            tolerance,
            Multiplication.prefersLinear(nested) ? ProductMethod.LINEAR : ProductMethod.BASIS_TREE,
            ErrorControl.BLOCK,
            true)
        .matrix();
  }

  /**
   * Z ≈ X Y + W, truncated once, with the bound relative to Z. For αXY + βW, scale X and W first.
   */
  public H2Matrix timesPlus(H2Matrix other, H2Matrix addend, Tolerance tolerance) {
    return Arithmetic.productPlus(this, other, addend, tolerance);
  }

  /** As {@link #times}, with a choice of method and with timings. It never uses symmetry. */
  public Product multiply(H2Matrix other, Tolerance tolerance, ProductMethod method) {
    return multiply(other, tolerance, method, ErrorControl.BLOCK);
  }

  /** The same with another meaning of the tolerance. */
  public Product multiply(
      H2Matrix other, Tolerance tolerance, ProductMethod method, ErrorControl control) {
    return Arithmetic.multiply(this, other, tolerance, method, control, false);
  }

  /**
   * Factors the matrix in O(n k²): by Cholesky if it is {@linkplain #isSymmetric symmetric} and
   * positive definite, as LDLᵀ if it was assembled as complex symmetric, and otherwise by LU. The
   * truncations are tightened until the {@linkplain Factorization#error measured error} is within
   * 10 ε, or rounding keeps it from falling.
   *
   * @throws ArithmeticException if the matrix is singular
   */
  public Factorization factor(Tolerance tolerance) {
    ClusterTree tree = squareTree();
    return new Factorization(
        compute.run(workers -> CheckedFactors.of(nested, tolerance.value(), dense(), workers)),
        tree,
        complex,
        compute,
        inexactness.times(nested.frobenius(dense())));
  }

  /**
   * X with the {@linkplain #measuredError measured error} ‖I − AX‖₂ ≤ ε. It costs some ten
   * products; to solve, {@link #factor} is far cheaper.
   *
   * @throws ArithmeticException if the matrix is singular, or too ill-conditioned for the tolerance
   */
  public H2Matrix inverse(Tolerance tolerance) {
    return function(algebra -> Inverse.of(nested, tolerance.value(), algebra));
  }

  /**
   * The positive root X with the {@linkplain #measuredError measured error} ‖A − X²‖₂ / ‖A‖₂ ≤ ε.
   *
   * @throws ArithmeticException unless A + Aᴴ is positive semidefinite within the tolerance
   */
  public H2Matrix sqrt(Tolerance tolerance) {
    return function(algebra -> SquareRoot.of(nested, tolerance.value(), algebra));
  }

  /**
   * exp(A), whose {@linkplain #measuredError measured} relative error on random vectors is at most
   * ε.
   *
   * @throws ArithmeticException if it overflows, or ‖A‖₂ is above 1e5
   */
  public H2Matrix exp(Tolerance tolerance) {
    return function(algebra -> Exponential.of(nested, tolerance.value(), algebra));
  }

  private H2Matrix function(Function<Algebra, Algebra.Measured> function) {
    squareTree();
    Algebra.Measured result =
        compute.run(workers -> function.apply(new Algebra(eta, dense(), workers)));
    return new H2Matrix(
        result.matrix(),
        complex,
        eta,
        compute,
        result.error(),
        inexactness.plus(Inexactness.ofMeasured(result.error())));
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

  private static double finite(double factor) {
    if (!Double.isFinite(factor)) {
      throw new IllegalArgumentException("a matrix cannot be scaled by " + factor);
    }
    return factor;
  }

  H2Matrix as(boolean wantComplex) {
    return complex || !wantComplex
        ? this
        : new H2Matrix(Rescaling.complex(nested), true, eta, compute, error, inexactness);
  }

  H2Matrix derived(NestedMatrix result) {
    return derived(result, inexactness);
  }

  H2Matrix derived(NestedMatrix result, Inexactness after) {
    return new H2Matrix(result, complex, eta, compute, Double.NaN, after);
  }

  Inexactness inexactness() {
    return inexactness;
  }

  BiPredicate<Cluster, Cluster> admissibility() {
    return BlockTree.admissibility(eta);
  }

  /**
   * Not API.
   *
   * @hidden
   */
  @Internal
  public static H2Matrix assembled(
      CheckedMatrix checked, boolean complex, double eta, Compute compute) {
    Inexactness inexactness = new Inexactness(checked.error(), checked.tolerance());
    return new H2Matrix(checked.matrix(), complex, eta, compute, checked.error(), inexactness);
  }

  /**
   * Not API: the largest tolerance of the steps that made this matrix.
   *
   * @hidden
   */
  @Internal
  public double tolerance() {
    return inexactness.tolerance();
  }
}
