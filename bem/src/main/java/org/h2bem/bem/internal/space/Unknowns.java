package org.h2bem.bem.internal.space;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;
import org.h2bem.bem.Space;
import org.h2bem.bem.internal.geometry.MeshEdges;
import org.h2bem.bem.internal.geometry.Panels;
import org.h2bem.core.internal.tree.Bisection;
import org.h2bem.core.internal.tree.Cluster;
import org.h2bem.core.internal.tree.ClusterTree;
import org.joml.Vector3d;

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
  private final BitSet cutOff = new BitSet();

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

  /**
   * A tree over the boxes of the functions' whole supports. A leaf of hats has about the extent of
   * one of constants.
   */
  public static Unknowns of(Panels panels, Space space, int leafSize) {
    int shapes = space.degree() == 0 ? 1 : 3;
    if (shapes == 1 && space.size() == panels.size()) {
      return constant(panels);
    }
    double[] lower = Entries.filled(3 * space.size(), Double.POSITIVE_INFINITY);
    double[] upper = Entries.filled(lower.length, Double.NEGATIVE_INFINITY);
    for (int k = 0; k < shapes * panels.size(); k++) {
      int function = space.function(panels.meshIndex(k / shapes), k % shapes);
      for (int corner = 0; function >= 0 && corner < 3; corner++) {
        Vector3d p = panels.corner(k / shapes, corner);
        for (int axis = 0, at = 3 * function; axis < 3; axis++, at++) {
          lower[at] = Math.min(lower[at], p.get(axis));
          upper[at] = Math.max(upper[at], p.get(axis));
        }
      }
    }
    Unknowns unknowns =
        new Unknowns(
            panels,
            shapes,
            Bisection.of(3, lower, upper, shapes == 1 ? leafSize : (leafSize + 1) / 2)
                .withFingerprint(panels.tree().fingerprint()),
            space::function);
    BitSet rim =
        shapes == 1
            ? new BitSet()
            : MeshEdges.rim(
                space.mesh(), t -> IntStream.range(0, 3).anyMatch(k -> space.function(t, k) >= 0));
    IntStream.range(0, space.size())
        .filter(p -> rim.get(space.item(unknowns.tree.index(p))))
        .forEach(unknowns.cutOff::set);
    return unknowns;
  }

  /** So many functions on each triangle, which live there alone. */
  public static Unknowns broken(Panels panels, int shapes) {
    return new Unknowns(
        panels,
        shapes,
        panels.tree().expanded(shapes),
        (triangle, shape) -> shapes * triangle + shape);
  }

  /** Whether a cluster has a hat that does not vanish on the boundary of its support. */
  public boolean hasCutOffHats(Cluster t) {
    int next = cutOff.nextSetBit(t.start());
    return next >= 0 && next < t.end();
  }

  /** The position of the function with this shape on a panel, or −1. */
  public int position(int panel, int shape) {
    return positions[shapes * panel + shape];
  }

  /** One constant on each triangle. */
  public static Unknowns constant(Panels panels) {
    return broken(panels, 1);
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
