package org.h2bem.bem.internal.quadrature;

import static java.util.Objects.requireNonNull;

import java.util.function.IntFunction;
import org.h2bem.bem.internal.geometry.Panels;
import org.h2bem.bem.internal.kernel.Channels;
import org.h2bem.bem.internal.kernel.Complex;
import org.h2bem.bem.internal.polynomial.Dubiner;
import org.h2bem.bem.internal.polynomial.Shapes;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
import org.joml.Vector3d;
import org.jspecify.annotations.Nullable;

/**
 * What is integrated over a pair of elements, and how its moments in {@link Dubiner}'s polynomials
 * become those in two spaces' shapes. Moments are one matrix, with a range of columns for each
 * channel.
 *
 * <p>The hypersingular operator takes Maue's formula with curl φ = (φ_u x_v − φ_v x_u)/J. So the
 * kernel is integrated in five terms: times the four products of the tangents over J, and times
 * that of the normals.
 */
public final class Form {
  private final Shapes rows;
  private final Shapes columns;
  private final Channels channels;
  private final Dense dense;
  private final boolean curved;
  private final boolean symmetric;

  /** κ² for the hypersingular operator; otherwise null. */
  private final @Nullable Complex square;

  /**
   * For each side, what multiplies the tangent in u, the tangent in v and the normal, in Dubiner's
   * polynomials.
   */
  private final Matrix[] left;

  private final Matrix[] right;

  public Form(Setting setting, Shapes rows, Shapes columns, @Nullable Complex kappa) {
    this.rows = rows;
    this.columns = columns;
    channels = setting.integrand().channels();
    dense = setting.dense();
    curved = setting.panels().isCurved();
    symmetric = rows.equals(columns) && (kappa != null || setting.integrand().isSymmetric());
    square = kappa == null ? null : kappa.times(kappa);
    left = factors(rows, xDegree());
    right = factors(columns, yDegree());
  }

  private Matrix[] factors(Shapes shapes, int degree) {
    Matrix values = shapes.coefficients();
    IntFunction<Matrix> derivatives =
        axis ->
            dense
                .times(Dubiner.derivatives(shapes.degree(), axis), values)
                .rowRange(0, Dubiner.count(degree));
    return square == null
        ? new Matrix[] {values}
        : new Matrix[] {derivatives.apply(1).scale(-1), derivatives.apply(0), values};
  }

  boolean isHypersingular() {
    return square != null;
  }

  /** Whether exchanging the two elements transposes the moments. */
  public boolean isSymmetric() {
    return symmetric;
  }

  /** The degree of the polynomials that are integrated on the side of x. */
  int xDegree() {
    return rows.degree() - (Complex.ZERO.equals(square) ? 1 : 0);
  }

  int yDegree() {
    return columns.degree() - (Complex.ZERO.equals(square) ? 1 : 0);
  }

  /** On flat triangles, the vectors are constant and come afterwards. */
  int terms() {
    return curved ? products() : 1;
  }

  private int products() {
    return square == null ? 1 : square.isZero() ? 4 : 5;
  }

  /** Which of {@link Nodes#vectors} a term has at x. */
  static int atX(int term) {
    return term / 2;
  }

  static int atY(int term) {
    return term == 4 ? 2 : term % 2;
  }

  /** Room for all terms and channels. */
  Matrix zeros() {
    return Matrix.zeros(
        Dubiner.count(xDegree()), Dubiner.count(yDegree()) * channels.count() * terms());
  }

  /** The moments of the shapes. The products of vectors come negated, as the loops give them. */
  Matrix finish(Matrix integrals, Panels panels, int i, int j) {
    if (square == null && !rows.nodal() && !columns.nodal()) {
      return integrals;
    }
    int count = channels.count();
    int width = Dubiner.count(yDegree());
    Matrix moments = Matrix.zeros(rows.count(), columns.count() * count);
    Vector3d[] ofX = square == null || curved ? null : vectors(panels, i);
    Vector3d[] ofY = square == null || curved ? null : vectors(panels, j);
    for (int c = 0; c < count; c++) {
      for (int first = 0; first < products(); first += 2) {
        Matrix half = Matrix.zeros(integrals.rows(), columns.count());
        for (int term = first; term < Math.min(first + 2, products()); term++) {
          double factor =
              square == null
                  ? 1
                  : ofX == null || ofY == null ? -1 : ofX[atX(term)].dot(ofY[atY(term)]);
          int at = (terms() > 1 ? term * count : 0) * width;
          Complex weight =
              term == 4 ? requireNonNull(square).times(factor) : new Complex(factor, 0);
          dense.addProduct(
              weight.re(),
              integrals.columnRange(at + c * width, at + (c + 1) * width),
              right[atY(term)],
              half);
          if (weight.im() != 0) {
            dense.addProduct(
                (2 * c - 1) * weight.im(),
                integrals.columnRange(at + (1 - c) * width, at + (2 - c) * width),
                right[atY(term)],
                half);
          }
        }
        dense.addProduct(left[atX(first)].transpose(), half, channel(moments, c));
      }
    }
    return moments;
  }

  private static Vector3d[] vectors(Panels panels, int i) {
    return new Vector3d[] {
      panels.corner(i, 1).sub(panels.corner(i, 0)).div(2 * panels.area(i)),
      panels.corner(i, 2).sub(panels.corner(i, 0)).div(2 * panels.area(i)),
      panels.normal(i)
    };
  }

  public Matrix channel(Matrix moments, int c) {
    return moments.columnRange(c * columns.count(), (c + 1) * columns.count());
  }

  /** For a symmetric form, the moments with the two elements exchanged. */
  Matrix transposed(Matrix moments) {
    Matrix transposed = Matrix.zeros(moments.rows(), moments.columns());
    for (int c = 0; c < channels.count(); c++) {
      channel(transposed, c).assign(channel(moments, channels.transposed(c)).transpose());
    }
    return transposed;
  }
}
