package org.h2bem.core.internal.dense;

/**
 * The loops that a back end supplies. A "padded" matrix comes from {@link Matrix#padded}, and a
 * padded array has a length of whole vectors.
 */
public interface DenseKernels {
  String name();

  /**
   * C += α A B for shapes that fit and are not empty; C is stored by columns. All three are real,
   * or all complex. The other loops take real matrices.
   */
  void addProduct(double alpha, Matrix a, Matrix b, Matrix c);

  /** y += Bᵀ x for two stretches of arrays. Nothing outside y's stretch is written. */
  void addImage(double[] x, int from, Matrix b, double[] y, int to);

  /**
   * For a block B of a symmetric matrix and its mirror image: y|row += B x|column and y|column +=
   * Bᵀ x|row.
   */
  default void addBothImages(double[] x, int row, Matrix b, double[] y, int column) {
    addImage(x, column, b.transpose(), y, row);
    addImage(x, row, b, y, column);
  }

  /** One Gram–Schmidt step on a padded matrix: c = Wᵀq, then W −= q cᵀ. */
  void deflate(Matrix work, double[] q, double[] coefficients);

  /** out += α A for matrices of one shape that are stored by columns. */
  void add(double alpha, Matrix a, Matrix out);

  double dot(double[] x, int xFrom, double[] y, int yFrom, int length);

  /** Replaces two columns (u, v) of a padded matrix by (cos·u + sin·v, cos·v − sin·u). */
  void rotate(Matrix work, int first, int second, double cos, double sin);

  /** out += α A w for a padded matrix and a padded array. */
  void addCombination(double alpha, Matrix a, double[] weights, double[] out);
}
