package org.h2bem.core.internal.tree;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.h2bem.core.internal.dense.Matrix;

/**
 * A node of a cluster tree. It holds the positions from {@link #start} to {@link #end}, exclusive,
 * and has two children or none.
 */
public final class Cluster {
  private final int id;
  private final int level;
  private final int start;
  private final int end;
  private final Box box;
  private final List<Cluster> children;

  public Cluster(int id, int level, int start, int end, Box box, List<Cluster> children) {
    this.id = id;
    this.level = level;
    this.start = start;
    this.end = end;
    this.box = box;
    this.children = children;
  }

  /** The number within the tree; children come before their parent. */
  public int id() {
    return id;
  }

  public int level() {
    return level;
  }

  public int start() {
    return start;
  }

  public int end() {
    return end;
  }

  public int size() {
    return end - start;
  }

  public Box box() {
    return box;
  }

  public boolean isLeaf() {
    return children.isEmpty();
  }

  public List<Cluster> children() {
    return children;
  }

  /** How many parts a block has along this cluster: its children, or the leaf itself. */
  public int parts() {
    return isLeaf() ? 1 : 2;
  }

  public Cluster part(int index) {
    return isLeaf() ? this : children.get(index);
  }

  /** The position in this cluster at which a function is smallest. */
  public int minimise(IntToDoubleFunction function) {
    int best = start;
    double min = Double.POSITIVE_INFINITY;
    for (int position = start; position < end; position++) {
      double value = function.applyAsDouble(position);
      if (value < min) {
        min = value;
        best = position;
      }
    }
    return best;
  }

  /** The rows of a descendant in a matrix that has this cluster's rows. */
  public Matrix rowsOf(Cluster descendant, Matrix matrix) {
    return matrix.rowRange(descendant.start - start, descendant.end - start);
  }

  /** The columns of a descendant in a matrix that has this cluster's columns. */
  public Matrix columnsOf(Cluster descendant, Matrix matrix) {
    return matrix.columnRange(descendant.start - start, descendant.end - start);
  }

  /** Some of this cluster's positions as a leaf outside the tree, with the same id and box. */
  public Cluster slice(int from, int to) {
    return new Cluster(id, level, from, to, box, List.of());
  }
}
