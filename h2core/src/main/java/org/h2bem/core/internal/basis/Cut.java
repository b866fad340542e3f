package org.h2bem.core.internal.basis;

import java.util.ArrayList;
import java.util.List;
import org.h2bem.core.internal.basis.BasisTree.Form;
import org.h2bem.core.internal.dense.Arena;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.tree.Cluster;
import org.jspecify.annotations.Nullable;

/**
 * The coarsest shape that some basis trees share. Stacking the C and N of its leaves turns each of
 * them into one dense matrix. The bases are isometric, so these coordinates keep all norms and
 * angles: a truncation of the coordinates is a truncation of the yield.
 */
public final class Cut {
  private final Frame frame;
  private final Cluster cluster;
  private final Form form;
  private final List<Cut> children;
  private final int dimension;

  private Cut(Frame frame, Cluster cluster, Form form, List<Cut> children, int dimension) {
    this.frame = frame;
    this.cluster = cluster;
    this.form = form;
    this.children = children;
    this.dimension = dimension;
  }

  /** The cut of one or more trees for the same cluster. */
  public static Cut of(List<BasisTree> trees) {
    return of(trees, null);
  }

  /** A frame is given where some tree is uniform on an ancestor. */
  private static Cut of(List<BasisTree> trees, @Nullable Frame uniformAbove) {
    Cluster t = trees.get(0).cluster();
    Frame uniform = uniformAbove;
    boolean explicit = uniform != null && uniform.basis().isIdentity(t);
    boolean split = false;
    for (BasisTree tree : trees) {
      uniform = tree.isUniform() ? tree.frame() : uniform;
      explicit |= tree.form() == Form.NEARFIELD;
      split |= tree.form() == Form.SPLIT;
    }
    Frame frame = uniform == null ? trees.get(0).frame() : uniform;
    if (split && !explicit) {
      Cut first = of(childrenOf(trees, 0), uniform);
      Cut second = of(childrenOf(trees, 1), uniform);
      if (!first.isExplicit() || !second.isExplicit()) {
        return new Cut(
            frame, t, Form.SPLIT, List.of(first, second), first.dimension + second.dimension);
      }
    }
    if (split || explicit) {
      return new Cut(frame, t, Form.NEARFIELD, List.of(), t.size());
    }
    return uniform == null
        ? new Cut(frame, t, Form.ZERO, List.of(), 0)
        : new Cut(frame, t, Form.UNIFORM, List.of(), frame.basis().rank(t));
  }

  private static List<BasisTree> childrenOf(List<BasisTree> trees, int part) {
    List<BasisTree> children = new ArrayList<>(trees.size());
    for (BasisTree tree : trees) {
      if (tree.form() == Form.SPLIT) {
        children.add(tree.children().get(part));
      }
    }
    return children;
  }

  /** A compact copy of a tree outside the {@link Arena}. */
  public static BasisTree lasting(BasisTree tree) {
    Cut cut = of(List.of(tree));
    Matrix coordinates =
        Arena.lasting(() -> cut.frame.dense().zeros(cut.dimension, tree.columns()));
    cut.addCoordinates(List.of(tree), coordinates);
    return cut.tree(coordinates);
  }

  /** Whether the coordinates are the yield itself. */
  public boolean isExplicit() {
    return form == Form.NEARFIELD;
  }

  public int dimension() {
    return dimension;
  }

  /** The coordinates of trees that fit this cut, side by side in a new padded matrix. */
  public Matrix coordinates(List<BasisTree> trees) {
    int columns = 0;
    for (BasisTree tree : trees) {
      columns += tree.columns();
    }
    Matrix out = frame.dense().padded(dimension, columns);
    int at = 0;
    for (BasisTree tree : trees) {
      addCoordinates(List.of(tree), out.columnRange(at, at + tree.columns()));
      at += tree.columns();
    }
    return out;
  }

  /** out += the coordinates of the sum of trees that fit this cut. */
  public void addCoordinates(List<BasisTree> terms, Matrix out) {
    if (form == Form.NEARFIELD) {
      BasisTree.addYields(terms, out);
    } else if (form == Form.SPLIT) {
      BasisTree sum = BasisTree.add(terms);
      for (int i = 0; i < children.size(); i++) {
        children.get(i).addCoordinates(List.of(sum.restrict(i)), rowsOf(i, out));
      }
    } else {
      for (BasisTree term : terms) {
        if (!term.isZero()) {
          term.addContent(out);
        }
      }
    }
  }

  /** The tree with these coordinates, which it shares. */
  public BasisTree tree(Matrix coordinates) {
    return switch (form) {
      case ZERO -> BasisTree.zero(frame, cluster, coordinates.columns());
      case UNIFORM -> BasisTree.uniform(frame, cluster, coordinates);
      case NEARFIELD -> BasisTree.nearfield(frame, cluster, coordinates);
      case SPLIT ->
          BasisTree.stack(
              cluster,
              List.of(
                  children.get(0).tree(rowsOf(0, coordinates)),
                  children.get(1).tree(rowsOf(1, coordinates))));
    };
  }

  private Matrix rowsOf(int child, Matrix coordinates) {
    int middle = children.get(0).dimension;
    return child == 0 ? coordinates.rowRange(0, middle) : coordinates.rowRange(middle, dimension);
  }
}
