package org.h2bem.bem.internal.quadrature;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.h2bem.bem.internal.geometry.Nodes;
import org.h2bem.bem.internal.kernel.GridBatch;
import org.h2bem.bem.internal.kernel.Points;
import org.h2bem.bem.internal.kernel.Scratch;
import org.h2bem.bem.internal.polynomial.Frame;
import org.h2bem.core.internal.dense.Matrix;

/**
 * The moments Φᵀ F Ψ of elements that lie apart, for the kernel's values F at the nodes of two
 * rules. The nodes of many x meet those of one y. One instance serves one thread.
 */
final class GridRule {
  /** The values of one batch, which then stay in the cache. */
  private static final int BATCH_POINTS = 3000;

  private static final double[] ZERO = new double[3];

  private final Setting setting;
  private final ElementForm form;
  private final GridBatch batch = new GridBatch();
  private final Points many = new Points();
  private final Scratch scratch = new Scratch();
  private final Scratch products = new Scratch();

  /**
   * A rule on an element.
   *
   * @param table a row for each node, with its area times each polynomial
   * @param transposed the same, stored by rows
   */
  record Placed(Nodes nodes, Matrix table, Matrix transposed) {
    static Placed of(Nodes nodes, int degree) {
      Matrix table = nodes.table(degree);
      return new Placed(nodes, table, table.transpose().copy());
    }
  }

  GridRule(Setting setting, ElementForm form) {
    this.setting = setting;
    this.form = form;
  }

  /** Adds to the integrals of each x with y. The nodes are relative to the origin. */
  void add(List<Placed> xs, Placed y, double[] origin, List<Matrix> integrals) {
    for (int from = 0, to = 0; from < xs.size(); from = to) {
      int size = 0;
      while (to < xs.size()
          && (to == from || (size + xs.get(to).nodes.size()) * y.nodes.size() <= BATCH_POINTS)) {
        size += xs.get(to++).nodes.size();
      }
      addBatch(xs.subList(from, to), size, y, origin, integrals.subList(from, to));
    }
  }

  private void addBatch(
      List<Placed> xs, int size, Placed y, double[] origin, List<Matrix> integrals) {
    int count = y.nodes.size();
    gather(xs, nodes -> nodes.points().positions(), many.resize(size).positions());
    double[] few = y.nodes.points().byPoint(false);
    double[] normals = setting.integrand().needsNormals() ? y.nodes.points().byPoint(true) : ZERO;
    if (setting.profile().normals().atX()) {
      gather(xs, nodes -> nodes.points().normals(), many.normals());
    }
    double[][] values =
        setting.integrand().evaluate(batch.pair(few, count, normals, many.pad(), origin));
    int stride = Matrix.paddedLength(size);
    int width = y.table.columns();
    int columns = width * form.width() * form.terms();
    double[] sums = scratch.array(2, stride * columns + Matrix.PADDING);
    Arrays.fill(sums, 0, stride * columns, 0);
    Matrix half = Matrix.wrap(sums, stride, columns, stride);
    for (int term = 0, at = 0; term < form.terms(); term++) {
      for (double[] weighted :
          form.integrand(
              term,
              values,
              y.nodes,
              (atX, atY, out) -> negatedDots(xs, atX, atY, count, out),
              products,
              batch.size())) {
        setting
            .dense()
            .kernels()
            .addProduct(
                1,
                Matrix.wrap(weighted, stride, count, stride),
                y.table,
                half.columnRange(at, at + width));
        at += width;
      }
    }
    for (int k = 0, at = 0; k < xs.size(); at += xs.get(k++).nodes.size()) {
      setting
          .dense()
          .kernels()
          .addProduct(
              1,
              xs.get(k).transposed,
              half.rowRange(at, at + xs.get(k).nodes.size()),
              integrals.get(k));
    }
    for (int k = 0; k < xs.size(); k++) {
      ConeIntegral.requireFinite(integrals.get(k), values, batch);
    }
  }

  private static void gather(List<Placed> xs, Function<Nodes, double[][]> vectors, double[][] out) {
    int at = 0;
    for (Placed x : xs) {
      double[][] own = vectors.apply(x.nodes);
      for (int axis = 0; axis < 3; axis++) {
        System.arraycopy(own[axis], 0, out[axis], at, x.nodes.size());
      }
      at += x.nodes.size();
    }
  }

  /**
   * −a·b for a frame's vectors a at the nodes of x, and so many vectors b. It overwrites the
   * normals of x.
   */
  private void negatedDots(List<Placed> xs, Frame atX, double[][] atY, int count, double[] out) {
    int stride = Matrix.paddedLength(many.size());
    gather(xs, nodes -> nodes.vectors(atX), many.normals());
    double[] vector = new double[3];
    for (int q = 0; q < count; q++) {
      vector[0] = atY[0][q];
      vector[1] = atY[1][q];
      vector[2] = atY[2][q];
      Scratch.LANES.projections(many.normals(), vector, ZERO, 0, out, q * stride, stride);
    }
  }
}
