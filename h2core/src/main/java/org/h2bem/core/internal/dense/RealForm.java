package org.h2bem.core.internal.dense;

/**
 * Complex matrices as real ones: an entry a + ib is the block ((a, −b), (b, a)). That keeps sums,
 * products, inverses and spectral norms, and turns the adjoint into the transpose.
 */
public final class RealForm {
  private RealForm() {}

  /** The real form of a real matrix: A ⊗ I₂. */
  public static Matrix of(Matrix real) {
    Matrix form = Matrix.zeros(2 * real.rows(), 2 * real.columns());
    for (int j = 0; j < real.columns(); j++) {
      for (int i = 0; i < real.rows(); i++) {
        set(form, 2 * i, 2 * j, real.get(i, j), 0);
      }
    }
    return form;
  }

  /** A copy times re + i·im. */
  public static Matrix times(Matrix form, double re, double im) {
    Matrix product = Matrix.zeros(form.rows(), form.columns());
    for (int j = 0; j < form.columns(); j += 2) {
      for (int i = 0; i < form.rows(); i += 2) {
        double a = form.get(i, j);
        double b = form.get(i + 1, j);
        set(product, i, j, a * re - b * im, a * im + b * re);
      }
    }
    return product;
  }

  /** The complex conjugate. */
  public static Matrix conjugate(Matrix form) {
    return negateOddColumns(negateOddColumns(form.copy()).transpose()).transpose();
  }

  /** Changes ((a, b), (b, −a)), which keeps the symmetry of a complex matrix, to the real form. */
  public static Matrix negateOddColumns(Matrix m) {
    for (int j = 1; j < m.columns(); j += 2) {
      m.columnRange(j, j + 1).scale(-1);
    }
    return m;
  }

  /** Moves a matrix to the nearest real form, which is no further from any other real form. */
  public static Matrix project(Matrix m) {
    for (int j = 0; j < m.columns(); j += 2) {
      for (int i = 0; i < m.rows(); i += 2) {
        set(
            m,
            i,
            j,
            (m.get(i, j) + m.get(i + 1, j + 1)) / 2,
            (m.get(i + 1, j) - m.get(i, j + 1)) / 2);
      }
    }
    return m;
  }

  private static void set(Matrix form, int i, int j, double re, double im) {
    form.set(i, j, re);
    form.set(i + 1, j, im);
    form.set(i, j + 1, -im);
    form.set(i + 1, j + 1, re);
  }

  /** Replaces a vector by i times itself. */
  static void turn(double[] vector) {
    for (int p = 0; p < vector.length; p += 2) {
      double re = vector[p];
      vector[p] = -vector[p + 1];
      vector[p + 1] = re;
    }
  }
}
