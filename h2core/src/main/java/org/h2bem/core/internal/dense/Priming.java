package org.h2bem.core.internal.dense;

/**
 * Runs the vector loops on small matrices of many shapes, so that the JIT compiler gets to them
 * while a short job is still reading its input.
 */
public final class Priming {
  private static final int ROUNDS = 40;
  private static final int LENGTH = 64;

  private Priming() {}

  public static void run() {
    Lanes lanes = Backends.lanes();
    DenseKernels kernels = Backends.tunedKernels();
    double[] x = new double[LENGTH];
    double[] y = new double[LENGTH];
    double[] nodes = {1, 1, 1, 1, 2, 2, 2, 2};
    for (int round = 0; round < ROUNDS; round++) {
      int columns = 2 + round % 7;
      for (int rows : new int[] {5, 9 + round % 8, 17 + round % 24}) {
        Matrix a = Matrix.padded(rows, columns);
        lanes.charges(new double[][] {x, x, x}, nodes, 2, y, Matrix.PADDING + 1);
        kernels.addProduct(
            1, a.columnRange(0, 2), Matrix.zeros(2, columns), Matrix.zeros(rows, columns));
        kernels.deflate(a, x, y);
        kernels.addCombination(1, a, x, y);
        kernels.dot(x, 0, y, 0, rows);
        kernels.add(1, a, a.copy());
        kernels.addImage(x, 0, a, y, 0);
        kernels.addImage(x, 0, a.transpose(), y, 0);
        kernels.addBothImages(x, 0, a, y, rows);
      }
    }
  }
}
