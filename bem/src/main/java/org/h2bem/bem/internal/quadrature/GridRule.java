package org.h2bem.bem.internal.quadrature;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.h2bem.bem.Layer;
import org.h2bem.bem.internal.geometry.Nodes;
import org.h2bem.bem.internal.kernel.GridBatch;
import org.h2bem.bem.internal.kernel.Points;
import org.h2bem.bem.internal.kernel.Scratch;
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
  private final Form form;
  private final GridBatch batch = new GridBatch();
  private final Points many = new Points();
  private final Scratch scratch = new Scratch();

  /**
   * A rule on an element.
   *
   * @param table a row for each node, with its area times each polynomial
   * @param transposed the same, stored by rows
   */
  record Placed(Nodes nodes, Matrix table, Matrix transposed) {
    static Placed of(Nodes nodes, int degree, Form form) {
      if (form.terms() > 1) {
        nodes.scaleTangents();
      }
      Matrix table = nodes.table(degree);
      return new Placed(nodes, table, table.transpose().copy());
    }
  }

  GridRule(Setting setting, Form form) {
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
    double[] few = byNode(y.nodes.points().positions(), count, scratch.array(0, 3 * count));
    double[] normals =
        setting.integrand().has(Layer.DOUBLE)
            ? byNode(y.nodes.points().normals(), count, new double[3 * count])
            : ZERO;
    double[][] values =
        setting.integrand().evaluate(batch.pair(few, count, normals, many.pad(), origin));
    int stride = Matrix.paddedLength(size);
    int width = y.table.columns();
    int columns = width * values.length * form.terms();
    double[] sums = scratch.array(2, stride * columns + Matrix.PADDING);
    Arrays.fill(sums, 0, stride * columns, 0);
    Matrix half = Matrix.wrap(sums, stride, columns, stride);
    for (int term = 0, at = 0; term < form.terms(); term++) {
      double[] products = form.terms() == 1 ? null : products(xs, y.nodes, term);
      for (double[] channel : values) {
        double[] weighted = products == null ? channel : scratch.array(3, batch.size());
        if (products != null) {
          Scratch.LANES.multiply(channel, products, weighted, batch.size());
        }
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

  /** The three coordinates of each vector in turn. */
  static double[] byNode(double[][] byAxis, int count, double[] out) {
    for (int p = 0; p < count; p++) {
      out[3 * p] = byAxis[0][p];
      out[3 * p + 1] = byAxis[1][p];
      out[3 * p + 2] = byAxis[2][p];
    }
    return out;
  }

  /** A term's negated products of the vectors at x and at y. */
  private double[] products(List<Placed> xs, Nodes y, int term) {
    int stride = Matrix.paddedLength(many.size());
    if (term % 2 == 0) {
      gather(xs, nodes -> nodes.vectors(Form.atX(term)), many.normals());
    }
    double[] products = scratch.array(4, batch.size());
    double[][] atY = y.vectors(Form.atY(term));
    double[] vector = new double[3];
    for (int q = 0; q < y.size(); q++) {
      vector[0] = atY[0][q];
      vector[1] = atY[1][q];
      vector[2] = atY[2][q];
      Scratch.LANES.projections(many.normals(), vector, ZERO, 0, products, q * stride, stride);
    }
    return products;
  }
}
