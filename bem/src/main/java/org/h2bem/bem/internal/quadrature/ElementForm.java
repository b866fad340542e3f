package org.h2bem.bem.internal.quadrature;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.h2bem.bem.internal.form.Form;
import org.h2bem.bem.internal.geometry.Nodes;
import org.h2bem.bem.internal.geometry.Panels;
import org.h2bem.bem.internal.kernel.Channels;
import org.h2bem.bem.internal.kernel.Scratch;
import org.h2bem.bem.internal.polynomial.Basis;
import org.h2bem.bem.internal.polynomial.Basis.Factor;
import org.h2bem.bem.internal.polynomial.Dubiner;
import org.h2bem.bem.internal.polynomial.Frame;
import org.h2bem.bem.internal.polynomial.Shapes;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
import org.joml.Matrix3d;
import org.joml.Matrix3dc;
import org.joml.Vector3d;

/**
 * A {@link Form} on a pair of elements: what is integrated with {@link Dubiner}'s polynomials, and
 * how that gives the moments of two bases. Moments are one matrix, with a range of columns for each
 * channel.
 *
 * <p>A trace is a sum of frame vectors times polynomials. So the kernel is integrated once for each
 * pair of frames, times their coupled product. On flat triangles these products are constant, and
 * come afterwards.
 */
public final class ElementForm {
  private static final Matrix3dc IDENTITY = new Matrix3d();

  private final Form form;
  private final Basis rows;
  private final Basis columns;
  private final Dense dense;
  private final boolean pointwise;
  private final boolean symmetric;

  /** Those with one factor at x stand together. */
  private final List<Product> products = new ArrayList<>();

  private final int xDegree;
  private final int yDegree;

  /** A factor at x with one at y, and by their couplings the parts of the form that have them. */
  private record Product(Factor atX, Factor atY, Map<Matrix3dc, List<Form.Part>> parts) {}

  /** Gives −a·b for each pair of a batch, from vectors a at the nodes of x and b at those of y. */
  interface Dots {
    void negated(Frame atX, double[][] atY, double[] out);
  }

  /**
   * @param sameSpace whether both bases are numbered alike
   */
  public ElementForm(Setting setting, Form form, Basis rows, Basis columns, boolean sameSpace) {
    this.form = form;
    this.rows = rows;
    this.columns = columns;
    dense = setting.dense();
    pointwise = setting.panels().isCurved() && !form.isPlain();
    symmetric = form.symmetric() && (sameSpace || (rows instanceof Shapes && rows.equals(columns)));
    form.parts().stream()
        .collect(
            Collectors.groupingBy(
                part -> List.of(part.term().test(), part.term().trial()),
                LinkedHashMap::new,
                Collectors.toList()))
        .forEach(
            (traces, parts) -> {
              Map<Matrix3dc, List<Form.Part>> coupled =
                  parts.stream()
                      .collect(
                          Collectors.groupingBy(
                              part -> part.term().coupling(),
                              LinkedHashMap::new,
                              Collectors.toList()));
              List<Factor> atY = columns.factors(traces.get(1));
              rows.factors(traces.get(0))
                  .forEach(x -> atY.forEach(y -> products.add(new Product(x, y, coupled))));
            });
    xDegree =
        products.stream().mapToInt(product -> product.atX.degree()).max().orElse(rows.degree());
    yDegree =
        products.stream().mapToInt(product -> product.atY.degree()).max().orElse(columns.degree());
  }

  /** Whether the entries of far functions are small differences of their triangles' moments. */
  boolean cancels() {
    return !form.isPlain();
  }

  /** Whether exchanging the two elements transposes the moments. */
  public boolean isSymmetric() {
    return symmetric;
  }

  public Channels channels() {
    return form.channels();
  }

  /** The degree of the polynomials that are integrated on the side of x. */
  int xDegree() {
    return xDegree;
  }

  int yDegree() {
    return yDegree;
  }

  /** Whether the frames vary, so that they are integrated with the kernel. */
  boolean isPointwise() {
    return pointwise;
  }

  /** How many sets of channels are integrated. */
  int terms() {
    return pointwise ? products.size() : 1;
  }

  /** The channels in each set. */
  int width() {
    return (pointwise ? form.channels() : form.integrand().channels()).count();
  }

  /** Room for all sets and channels. */
  Matrix zeros() {
    return Matrix.zeros(Dubiner.count(xDegree), Dubiner.count(yDegree) * width() * terms());
  }

  /** One set of channels at so many pairs, from the kernel's values there. */
  double[][] integrand(int term, double[][] values, Nodes y, Dots dots, Scratch scratch, int size) {
    if (!pointwise) {
      return values;
    }
    Product product = products.get(term);
    double[][] sums = new double[width()][];
    double[] negated = scratch.array(0, size);
    product.parts.forEach(
        (coupling, parts) -> {
          dots.negated(
              product.atX.frame(),
              coupled(coupling, y.vectors(product.atY.frame()), y.size(), scratch),
              negated);
          for (Form.Part part : parts) {
            if (sums[part.output()] == null) {
              sums[part.output()] = cleared(scratch, part.output(), size);
            }
            Scratch.LANES.addProducts(
                -part.weight(),
                values[part.channel()],
                0,
                negated,
                0,
                sums[part.output()],
                0,
                size);
          }
        });
    Arrays.setAll(sums, c -> sums[c] == null ? cleared(scratch, c, size) : sums[c]);
    return sums;
  }

  private static double[] cleared(Scratch scratch, int channel, int size) {
    double[] sum = scratch.array(4 + channel, size);
    Arrays.fill(sum, 0, Matrix.paddedLength(size), 0);
    return sum;
  }

  /** C b for vectors b by axis. */
  private static double[][] coupled(
      Matrix3dc coupling, double[][] vectors, int size, Scratch scratch) {
    if (coupling.equals(IDENTITY)) {
      return vectors;
    }
    double[][] images = new double[3][];
    for (int a = 0; a < 3; a++) {
      images[a] = scratch.array(1 + a, size);
      Scratch.LANES.affine(vectors[0], coupling.get(0, a), 0, images[a], size);
      Scratch.LANES.add(images[a], coupling.get(1, a), vectors[1], images[a], size);
      Scratch.LANES.add(images[a], coupling.get(2, a), vectors[2], images[a], size);
    }
    return images;
  }

  /** The moments of the bases, from the integrals. */
  Matrix finish(Matrix integrals, Panels panels, int i, int j) {
    if (form.isPlain() && !rows.isJoined() && !columns.isJoined()) {
      return integrals;
    }
    int count = form.channels().count();
    Matrix moments = Matrix.zeros(rows.count(), columns.count() * count);
    if (form.isPlain()) {
      for (int c = 0; c < count; c++) {
        dense.addProduct(
            ((Shapes) rows).coefficients().transpose(),
            dense.times(block(integrals, c), ((Shapes) columns).coefficients()),
            channel(moments, c));
      }
      return moments;
    }
    Matrix half = null;
    for (int term = 0; term < products.size(); term++) {
      Product product = products.get(term);
      Matrix left = product.atX.polynomials();
      Matrix right = product.atY.polynomials();
      Matrix set = pointwise ? integrals : combined(product, integrals, panels, i, j);
      half = half == null ? Matrix.zeros(left.rows(), moments.columns()) : half;
      for (int c = 0; c < count; c++) {
        dense.addProduct(
            block(set, pointwise ? term * count + c : c)
                .rowRange(0, left.rows())
                .columnRange(0, right.rows()),
            right,
            channel(half, c));
      }
      if (term + 1 == products.size() || !products.get(term + 1).atX.equals(product.atX)) {
        dense.addProduct(left.transpose(), half, moments);
        half = null;
      }
    }
    return moments;
  }

  private Matrix block(Matrix integrals, int index) {
    int width = Dubiner.count(yDegree);
    return integrals.columnRange(index * width, (index + 1) * width);
  }

  /** A product's set of channels on flat triangles, from the integrals of the kernel. */
  private Matrix combined(Product product, Matrix integrals, Panels panels, int i, int j) {
    Matrix set = Matrix.zeros(integrals.rows(), Dubiner.count(yDegree) * form.channels().count());
    Vector3d a = Nodes.vector(product.atX.frame(), panels, i);
    Vector3d b = Nodes.vector(product.atY.frame(), panels, j);
    product.parts.forEach(
        (coupling, parts) -> {
          double factor = a.dot(b.mul(coupling, new Vector3d()));
          parts.forEach(
              part ->
                  dense.add(
                      factor * part.weight(),
                      block(integrals, part.channel()),
                      block(set, part.output())));
        });
    return set;
  }

  private Matrix channel(Matrix moments, int c) {
    return moments.columnRange(c * columns.count(), (c + 1) * columns.count());
  }

  /** For a symmetric form, the moments with the two elements exchanged. */
  Matrix transposed(Matrix moments) {
    Matrix transposed = Matrix.zeros(moments.rows(), moments.columns());
    for (int c = 0; c < form.channels().count(); c++) {
      channel(transposed, c).assign(channel(moments, form.channels().transposed(c)).transpose());
    }
    return transposed;
  }
}
