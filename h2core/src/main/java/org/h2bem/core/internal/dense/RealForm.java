package org.h2bem.core.internal.dense;

/**
 * Complex matrices as real ones: an entry a + ib is the block ((a, −b), (b, a)). That keeps sums,
 * products, inverses and spectral norms, and turns the adjoint into the transpose. Column 2j + 1 is
 * i times column 2j, so a complex {@link Matrix} does not store it.
 */
public final class RealForm {
  private RealForm() {}

  /** The complex matrix with these real entries. */
  public static Matrix of(Matrix real) {
    Matrix parts = Matrix.zeros(2 * real.rows(), real.columns());
    for (int j = 0; j < real.columns(); j++) {
      for (int i = 0; i < real.rows(); i++) {
        parts.set(2 * i, j, real.get(i, j));
      }
    }
    return parts.asComplex();
  }

  /** The complex matrix next to a real one. It is no further from any other complex matrix. */
  public static Matrix nearest(Matrix m) {
    if (m.isComplex()) {
      return m;
    }
    Matrix parts = Matrix.zeros(m.rows(), m.columns() / 2);
    for (int j = 0; j < m.columns(); j += 2) {
      for (int i = 0; i < m.rows(); i += 2) {
        parts.set(i, j / 2, (m.get(i, j) + m.get(i + 1, j + 1)) / 2);
        parts.set(i + 1, j / 2, (m.get(i + 1, j) - m.get(i, j + 1)) / 2);
      }
    }
    return parts.asComplex();
  }

  /** A real matrix with all entries of the real form; a real matrix itself. */
  public static Matrix written(Matrix m) {
    if (!m.isComplex()) {
      return m;
    }
    if (m.isTransposed()) {
      return written(m.transpose()).transpose();
    }
    Matrix form = Matrix.zeros(m.rows(), m.columns());
    form.assign(m);
    return form;
  }

  /** Multiplies a complex matrix that is stored by columns by re + i·im, and returns it. */
  public static Matrix scale(Matrix m, double re, double im) {
    double[] data = m.data();
    for (int j = 0; j < m.columns(); j += 2) {
      for (int at = m.index(0, j), end = at + m.rows(); at < end; at += 2) {
        double a = data[at];
        data[at] = a * re - data[at + 1] * im;
        data[at + 1] = a * im + data[at + 1] * re;
      }
    }
    return m;
  }

  /** The conjugate of a complex matrix; a real matrix itself. */
  public static Matrix conjugate(Matrix m) {
    return m.isComplex() ? conjugateInPlace(m.copy()) : m;
  }

  /** Overwrites a complex matrix with its conjugate, and returns it. */
  public static Matrix conjugateInPlace(Matrix m) {
    negateOddRows(m.stored());
    return m;
  }

  /** The transpose without conjugation: a view of a real matrix, and a copy of a complex one. */
  public static Matrix plainTranspose(Matrix m) {
    return conjugate(m.transpose());
  }

  /** The real and the imaginary parts of a complex matrix's columns, side by side. */
  public static Matrix parts(Matrix m) {
    Matrix parts = Matrix.zeros(m.rows() / 2, m.columns());
    for (int j = 0; j < m.columns(); j += 2) {
      for (int i = 0; i < m.rows(); i++) {
        parts.set(i / 2, j + i % 2, m.get(i, j));
      }
    }
    return parts;
  }

  private static void negateOddRows(Matrix m) {
    double[] data = m.data();
    int step = 2 * m.rowStride();
    for (int j = 0; j < m.columns(); j++) {
      for (int i = 1, at = m.index(1, j); i < m.rows(); i += 2, at += step) {
        data[at] = -data[at];
      }
    }
  }

  /** Conjugates the complex vectors that are the rows of a real matrix, and returns it. */
  public static Matrix negateOddColumns(Matrix m) {
    negateOddRows(m.transpose());
    return m;
  }

  /** Copies a complex matrix to a real or complex one that is stored by columns. */
  static void assign(Matrix source, Matrix target) {
    if (!source.isComplex()) {
      throw new IllegalArgumentException("a complex matrix cannot hold a real one");
    }
    Matrix parts = target.isComplex() ? target.stored() : target.evenColumns();
    if (source.isTransposed()) {
      assignAdjoint(source, parts);
    } else {
      parts.assign(source.stored());
    }
    for (int j = 1; !target.isComplex() && j < target.columns(); j += 2) {
      turn(target.data(), target.index(0, j - 1), target.data(), target.index(0, j), target.rows());
    }
  }

  private static void assignAdjoint(Matrix source, Matrix parts) {
    double[] in = source.data();
    double[] out = parts.data();
    int stride = source.rowStride();
    for (int j = 0; j < parts.columns(); j++) {
      int from = source.offset() + 2 * j;
      for (int to = parts.index(0, j), end = to + parts.rows(); to < end; to += 2, from += stride) {
        out[to] = in[from];
        out[to + 1] = -in[from + 1];
      }
    }
  }

  /** Replaces a vector by i times itself. */
  static void turn(double[] vector) {
    turn(vector, 0, vector, 0, vector.length);
  }

  /** out = i · in for two stretches of arrays, which may be the same. */
  static void turn(double[] in, int from, double[] out, int to, int length) {
    for (int p = 0; p < length; p += 2) {
      double re = in[from + p];
      out[to + p] = -in[from + p + 1];
      out[to + p + 1] = re;
    }
  }

  /** y += Bᵀ x for a complex B, by two real images. The second finds B in the cache. */
  static void addImage(DenseKernels kernels, double[] x, int from, Matrix b, double[] y, int to) {
    Matrix parts = b.stored();
    int length = parts.rows();
    int count = parts.columns();
    double[] turned = new double[length + Matrix.PADDING];
    double[] split = new double[2 * count + Matrix.PADDING];
    if (b.isTransposed()) {
      // M x = M Re x + i M Im x
      for (int j = 0; j < count; j++) {
        split[j] = x[from + 2 * j];
        split[count + j] = x[from + 2 * j + 1];
      }
      kernels.addImage(split, 0, parts.transpose(), y, to);
      kernels.addImage(split, count, parts.transpose(), turned, 0);
      for (int i = 0; i < length; i += 2) {
        y[to + i] -= turned[i + 1];
        y[to + i + 1] += turned[i];
      }
    } else {
      // m* x = ⟨m, x⟩ − i ⟨m, ix⟩ for each column m
      turn(x, from, turned, 0, length);
      kernels.addImage(x, from, parts, split, 0);
      kernels.addImage(turned, 0, parts, split, count);
      for (int j = 0; j < count; j++) {
        y[to + 2 * j] += split[j];
        y[to + 2 * j + 1] -= split[count + j];
      }
    }
  }
}
