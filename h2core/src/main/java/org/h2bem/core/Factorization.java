package org.h2bem.core;

import java.io.IOException;
import java.nio.file.Path;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.factor.CheckedFactors;
import org.h2bem.core.internal.storage.FactorFile;
import org.h2bem.core.internal.tree.ClusterTree;

/**
 * An approximate Cholesky or LU factorisation F of an {@link H2Matrix} A, with its measured error.
 * It is immutable, and a solve costs O(n k). For a smaller residual, use an {@link
 * IterativeSolver}.
 */
public final class Factorization {
  private final CheckedFactors checked;
  private final ClusterTree tree;
  private final boolean complex;
  private final Compute compute;

  Factorization(CheckedFactors checked, ClusterTree tree, boolean complex, Compute compute) {
    this.checked = checked;
    this.tree = tree;
    this.complex = complex;
    this.compute = compute;
  }

  /** The number of rows, and of columns. */
  public int size() {
    return tree.size() / (complex ? 2 : 1);
  }

  /** F⁻¹ b. */
  public double[] solve(double[] b) {
    return solve(new double[][] {b})[0];
  }

  /** F⁻¹ times several vectors, in one pass over the factors. */
  public double[][] solve(double[][] vectors) {
    return solveStored(Vectors.requireFinite(Vectors.stored(vectors, size(), complex)));
  }

  /** F⁻¹ b for a complex vector. */
  public ComplexVector solve(ComplexVector b) {
    return solve(new ComplexVector[] {b})[0];
  }

  /** F⁻¹ times several complex vectors. */
  public ComplexVector[] solve(ComplexVector[] vectors) {
    return Vectors.complex(
        solveStored(Vectors.requireFinite(Vectors.stored(vectors, size(), complex))), complex);
  }

  double[][] solveStored(double[][] vectors) {
    Matrix rows = Vectors.inTreeOrder(vectors, tree);
    return Vectors.inCallersOrder(
        compute.run(workers -> checked.factors().solve(rows, 0, compute.dense(), workers)), tree);
  }

  boolean isComplex() {
    return complex;
  }

  /** ‖I − F⁻¹A‖₂, measured by the power iteration. It bounds the relative error of a solve. */
  public double error() {
    return checked.error();
  }

  /** Whether this is a Cholesky factorisation, so that F is symmetric and positive definite. */
  public boolean isCholesky() {
    return checked.factors().symmetric() && !complex;
  }

  /** log |det F|. */
  public double logDeterminant() {
    return checked.factors().logDeterminant() / (complex ? 2 : 1);
  }

  /**
   * The sign of det F, 1 or −1.
   *
   * @throws IllegalStateException for a complex matrix
   */
  public int determinantSign() {
    if (complex) {
      throw new IllegalStateException("a complex determinant has no sign");
    }
    return checked.factors().determinantSign();
  }

  /** The bytes of all stored numbers. */
  public long storageBytes() {
    return Double.BYTES * checked.factors().entries();
  }

  /** The same factors, with solves on another back end or number of threads. */
  public Factorization on(Compute other) {
    return new Factorization(checked, tree, complex, other);
  }

  /** Writes the factors to a file, as {@link H2Matrix#save} does. */
  public void save(Path file) throws IOException {
    new FactorFile(checked, tree, complex).save(file);
  }

  /**
   * The factors that {@link #save} wrote, on all cores.
   *
   * @throws IOException if the file is damaged, truncated or from a newer h2bem
   */
  public static Factorization load(Path file) throws IOException {
    FactorFile stored = FactorFile.load(file);
    return new Factorization(stored.checked(), stored.tree(), stored.complex(), Compute.standard());
  }
}
