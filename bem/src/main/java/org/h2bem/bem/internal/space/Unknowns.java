package org.h2bem.bem.internal.space;

import java.util.Arrays;
import java.util.function.IntBinaryOperator;
import org.h2bem.bem.internal.geometry.Panels;
import org.h2bem.core.internal.tree.Cluster;
import org.h2bem.core.internal.tree.ClusterTree;

/**
 * The basis functions of a space in the order of their cluster tree. On a triangle, a function is
 * one of its shapes: the constant 1, or the hat of one of the three corners.
 */
public final class Unknowns {
  private final Panels panels;
  private final int shapes;
  private final ClusterTree tree;

  /** For each panel and shape, the position of its function, or −1. */
  private final int[] positions;

  /**
   * The function at position p has the supports from first[p] on, each as shapes · panel + shape.
   */
  private final int[] first;

  private final int[] supports;

  /**
   * The triangles on which some functions live.
   *
   * @param panels their positions, ascending
   * @param rows for each panel and shape, its function's number among these, or −1
   */
  public record Patch(int[] panels, int[] rows) {}

  private Unknowns(Panels panels, int shapes, ClusterTree tree, IntBinaryOperator function) {
    this.panels = panels;
    this.shapes = shapes;
    this.tree = tree;
    int[] positionOf = new int[tree.size()];
    for (int p = 0; p < tree.size(); p++) {
      positionOf[tree.index(p)] = p;
    }
    positions = new int[shapes * panels.size()];
    first = new int[tree.size() + 1];
    for (int k = 0; k < positions.length; k++) {
      int index = function.applyAsInt(panels.meshIndex(k / shapes), k % shapes);
      positions[k] = index < 0 ? -1 : positionOf[index];
      if (index >= 0) {
        first[positions[k]]++;
      }
    }
    for (int p = 0; p < tree.size(); p++) {
      first[p + 1] += first[p];
    }
    supports = new int[first[tree.size()]];
    for (int k = positions.length - 1; k >= 0; k--) {
      if (positions[k] >= 0) {
        supports[--first[positions[k]]] = k;
      }
    }
  }

  /** One constant on each triangle. */
  public static Unknowns constant(Panels panels) {
    return new Unknowns(panels, 1, panels.tree(), (triangle, shape) -> triangle);
  }

  public Panels panels() {
    return panels;
  }

  /** 1 for constants, 3 for linear functions. */
  public int shapes() {
    return shapes;
  }

  public ClusterTree tree() {
    return tree;
  }

  /** The triangles of the functions in a cluster, or in a slice of one. */
  public Patch patch(Cluster t) {
    int[] found = Arrays.copyOfRange(supports, first[t.start()], first[t.end()]);
    for (int k = 0; k < found.length; k++) {
      found[k] /= shapes;
    }
    Arrays.sort(found);
    int count = 0;
    for (int panel : found) {
      if (count == 0 || found[count - 1] != panel) {
        found[count++] = panel;
      }
    }
    int[] rows = new int[shapes * count];
    for (int k = 0; k < rows.length; k++) {
      int position = positions[shapes * found[k / shapes] + k % shapes];
      rows[k] = position >= t.start() && position < t.end() ? position - t.start() : -1;
    }
    return new Patch(Arrays.copyOf(found, count), rows);
  }

  /** One triangle of a function. */
  public int panel(int position) {
    return supports[first[position]] / shapes;
  }

  /** The pieces of a function, each as shapes · panel + shape. */
  public int[] support(int position) {
    return Arrays.copyOfRange(supports, first[position], first[position + 1]);
  }

  /** A function's integral. */
  public double weight(int position) {
    double area = 0;
    for (int k = first[position]; k < first[position + 1]; k++) {
      area += panels.area(supports[k] / shapes);
    }
    return area / shapes;
  }
}
