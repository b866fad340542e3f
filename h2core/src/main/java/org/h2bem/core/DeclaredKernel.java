package org.h2bem.core;

import java.util.Arrays;
import org.h2bem.core.internal.cross.CheckedMatrix;
import org.h2bem.core.internal.cross.PointMatrix;
import org.h2bem.core.internal.cross.PointValues;
import org.h2bem.core.internal.tree.BlockTree;

/** A point kernel with what was declared about it. Its single value is the first of all. */
record DeclaredKernel(PointValues values) implements PointKernel {
  private static final int MAX_DIMENSION = 9;

  static DeclaredKernel of(PointKernel kernel) {
    return kernel instanceof DeclaredKernel declared
        ? declared
        : new DeclaredKernel(
            new PointValues(
                (x, y, out) -> out[0] = kernel.value(x, y),
                kernel::value,
                1,
                false,
                kernel.isSymmetric()));
  }

  static DeclaredKernel of(Values kernel, int dimension, boolean complex) {
    if (dimension < 1 || dimension > MAX_DIMENSION) {
      throw new IllegalArgumentException(
          "a kernel's matrix has 1 to " + MAX_DIMENSION + " rows; got " + dimension);
    }
    return new DeclaredKernel(
        new PointValues(
            kernel::values,
            (x, y) -> {
              double[] out = new double[2 * dimension * dimension];
              kernel.values(x, y, out);
              return out[0];
            },
            dimension,
            complex,
            false));
  }

  @Override
  public double value(double[] x, double[] y) {
    return values.scalar().applyAsDouble(x, y);
  }

  @Override
  public boolean isSymmetric() {
    return values.symmetric();
  }

  /** The checked matrix on two sets of points. */
  H2Matrix matrix(
      double[][] rowPoints,
      double[][] columnPoints,
      Tolerance tolerance,
      Partitioning partitioning,
      Compute compute) {
    int dimension = rowPoints.length == 0 ? 0 : rowPoints[0].length;
    BlockTree blocks =
        BlockTree.of(
                PointMatrix.cluster(rowPoints, dimension, partitioning.leafSize()),
                PointMatrix.cluster(columnPoints, dimension, partitioning.leafSize()),
                BlockTree.admissibility(partitioning.eta()))
            .expanded(values.group());
    PointMatrix entries =
        new PointMatrix(
            blocks,
            rowPoints,
            columnPoints,
            new PointValues(
                values.function(),
                values.scalar(),
                values.dimension(),
                values.complex(),
                isSymmetric() && Arrays.deepEquals(rowPoints, columnPoints)),
            compute.dense());
    CheckedMatrix checked =
        compute.run(
            workers ->
                CheckedMatrix.of(blocks, entries, tolerance.value(), 1, compute.dense(), workers));
    return H2Matrix.assembled(checked, values.complex(), partitioning.eta(), compute);
  }
}
