package org.h2bem.core.internal.basis;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.tree.Cluster;
import org.jspecify.annotations.Nullable;

/**
 * The paper's basis tree: a matrix with the rows of a cluster t, called its yield, held as
 * coefficients of a cluster basis V wherever that is possible.
 *
 * <p>A node has a pending transformation M and at most one of three parts: a coefficient matrix C
 * (yield V_t C M), a nearfield matrix N (yield N M), or children (their yields stacked, times M).
 * With none its yield is zero, and an absent M is the identity; neither costs any work. Nodes are
 * immutable and shared: every operation copies just the nodes that it changes.
 */
public final class BasisTree {
  private final Frame frame;
  private final Cluster cluster;
  private final int columns;
  private final Form form;

  /** C or N. */
  private final @Nullable Matrix content;

  private final List<BasisTree> children;

  /** M. */
  private final @Nullable Matrix pending;

  /** Which part a node has. */
  enum Form {
    ZERO,
    UNIFORM,
    NEARFIELD,
    SPLIT
  }

  private BasisTree(
      Frame frame,
      Cluster cluster,
      int columns,
      Form form,
      @Nullable Matrix content,
      List<BasisTree> children,
      @Nullable Matrix pending) {
    this.frame = frame;
    this.cluster = cluster;
    this.columns = columns;
    this.form = form;
    this.content = content;
    this.children = children;
    this.pending = pending;
  }

  public static BasisTree zero(Frame frame, Cluster t, int columns) {
    return new BasisTree(frame, t, columns, Form.ZERO, null, List.of(), null);
  }

  /** The tree with yield V_t C. */
  public static BasisTree uniform(Frame frame, Cluster t, Matrix c) {
    Form form = frame.basis().isIdentity(t) ? Form.NEARFIELD : Form.UNIFORM;
    return new BasisTree(frame, t, c.columns(), form, c, List.of(), null);
  }

  /** The tree with yield N. */
  public static BasisTree nearfield(Frame frame, Cluster t, Matrix n) {
    return new BasisTree(frame, t, n.columns(), Form.NEARFIELD, n, List.of(), null);
  }

  /** The yields of trees for the {@linkplain Cluster#parts parts} of t, stacked. */
  public static BasisTree stack(Cluster t, List<BasisTree> parts) {
    BasisTree first = parts.get(0);
    if (t.isLeaf()) {
      return first;
    }
    return first.isZero() && parts.get(1).isZero()
        ? zero(first.frame, t, first.columns)
        : new BasisTree(first.frame, t, first.columns, Form.SPLIT, null, parts, null);
  }

  public Frame frame() {
    return frame;
  }

  public Cluster cluster() {
    return cluster;
  }

  public int columns() {
    return columns;
  }

  public boolean isZero() {
    return form == Form.ZERO;
  }

  public boolean isUniform() {
    return form == Form.UNIFORM;
  }

  Form form() {
    return form;
  }

  /** The children as they are stored, without M. */
  List<BasisTree> children() {
    return children;
  }

  /** yield(α) X, at the cost of one small product at most. */
  public BasisTree mul(Matrix x) {
    if (isZero()) {
      return zero(frame, cluster, x.columns());
    }
    Matrix m = pending == null ? x : frame.dense().times(pending, x);
    return new BasisTree(frame, cluster, x.columns(), form, content, children, m);
  }

  /** The same yield with M = I at the root: M is applied to C or N, or handed to the children. */
  public BasisTree finish() {
    if (pending == null) {
      return this;
    }
    if (form == Form.SPLIT) {
      return stack(cluster, List.of(restrict(0), restrict(1)));
    }
    return new BasisTree(frame, cluster, columns, form, content(), children, null);
  }

  /** The same yield, held by the children of a cluster that has some. */
  public BasisTree split() {
    BasisTree finished = finish();
    return stack(cluster, List.of(finished.restrict(0), finished.restrict(1)));
  }

  /** The rows of the yield that belong to a {@linkplain Cluster#part part} of the cluster. */
  public BasisTree restrict(int part) {
    if (cluster.isLeaf()) {
      return this;
    }
    Cluster child = cluster.part(part);
    BasisTree rows =
        switch (form) {
          case ZERO -> zero(frame, child, columns);
          case UNIFORM ->
              uniform(frame, child, frame.dense().times(frame.basis().transfer(child), stored()));
          case NEARFIELD -> nearfield(frame, child, cluster.rowsOf(child, stored()));
          case SPLIT -> children.get(part);
        };
    return pending == null ? rows : rows.mul(pending);
  }

  /** The sum of the yields of one or more trees. Adding them at once copies each node only once. */
  public static BasisTree add(List<BasisTree> terms) {
    BasisTree first = terms.get(0);
    if (terms.size() == 1) {
      return first;
    }
    for (BasisTree term : terms) {
      if (term.form == Form.NEARFIELD) {
        Matrix sum = first.frame.dense().zeros(first.cluster.size(), first.columns);
        addYields(terms, sum);
        return nearfield(first.frame, first.cluster, sum);
      }
    }
    BasisTree uniform = sumOfUniform(terms);
    List<BasisTree> split = splitOnes(terms, uniform);
    return split.isEmpty()
        ? uniform
        : stack(first.cluster, List.of(add(restrict(split, 0)), add(restrict(split, 1))));
  }

  /** The matrix that the tree stands for. The caller must not change it. */
  public Matrix toYield() {
    if (form == Form.NEARFIELD) {
      return content();
    }
    Matrix out = frame.dense().zeros(cluster.size(), columns);
    addYields(List.of(this), out);
    return out;
  }

  /** out += the sum of the yields of one or more trees. */
  public static void addYields(List<BasisTree> terms, Matrix out) {
    for (BasisTree term : terms) {
      if (term.form == Form.NEARFIELD) {
        term.addContent(out);
      }
    }
    BasisTree uniform = sumOfUniform(terms);
    List<BasisTree> split = splitOnes(terms, uniform);
    Cluster t = uniform.cluster;
    if (!split.isEmpty()) {
      for (int i = 0; i < t.parts(); i++) {
        addYields(restrict(split, i), t.rowsOf(t.part(i), out));
      }
    } else if (!uniform.isZero()) {
      uniform.frame.addExpansion(t, uniform.content(), out);
    }
  }

  /** C M or N M of a node without children. The caller must not change it. */
  public Matrix content() {
    return pending == null ? stored() : frame.dense().times(stored(), pending);
  }

  /** out += C M or N M. */
  void addContent(Matrix out) {
    if (pending == null) {
      frame.dense().add(1, stored(), out);
    } else {
      frame.dense().addProduct(stored(), pending, out);
    }
  }

  private Matrix stored() {
    return requireNonNull(content);
  }

  private static BasisTree sumOfUniform(List<BasisTree> terms) {
    BasisTree first = terms.get(0);
    BasisTree sum = null;
    for (BasisTree term : terms) {
      if (term.isUniform()) {
        if (sum == null) {
          sum =
              uniform(
                  term.frame,
                  term.cluster,
                  term.frame.dense().zeros(term.stored().rows(), term.columns));
        }
        term.addContent(sum.stored());
      }
    }
    return sum == null ? zero(first.frame, first.cluster, first.columns) : sum;
  }

  /** The terms that have children and, if there are any, the uniform sum split to match them. */
  private static List<BasisTree> splitOnes(List<BasisTree> terms, BasisTree uniform) {
    List<BasisTree> split = new ArrayList<>();
    for (BasisTree term : terms) {
      if (term.form == Form.SPLIT) {
        split.add(term);
      }
    }
    if (!split.isEmpty() && !uniform.isZero()) {
      split.add(uniform.split());
    }
    return split;
  }

  private static List<BasisTree> restrict(List<BasisTree> terms, int part) {
    List<BasisTree> parts = new ArrayList<>(terms.size());
    for (BasisTree term : terms) {
      parts.add(term.restrict(part));
    }
    return parts;
  }
}
