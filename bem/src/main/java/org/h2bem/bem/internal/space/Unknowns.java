package org.h2bem.bem.internal.space;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;
import org.h2bem.bem.Space;
import org.h2bem.bem.internal.geometry.Panels;
import org.h2bem.bem.internal.polynomial.Dubiner;
import org.h2bem.bem.internal.polynomial.Shapes;
import org.h2bem.core.internal.tree.Bisection;
import org.h2bem.core.internal.tree.Cluster;
import org.h2bem.core.internal.tree.ClusterTree;
import org.joml.Vector3d;

/**
 * The basis functions of a space in the order of their cluster tree. On a triangle, a function is
 * one of its {@link Shapes}.
 */
public final class Unknowns {
  private final Panels panels;
  private final Shapes basis;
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

  private Unknowns(Panels panels, Shapes basis, ClusterTree tree, IntBinaryOperator function) {
    this.panels = panels;
    this.basis = basis;
    shapes = basis.count();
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
   * one of constants, and one of higher polynomials twice as many functions. Discontinuous ones
   * stay with their triangle.
   */
  public static Unknowns of(Panels panels, Space space, int leafSize) {
    Shapes basis = space.shapes();
    if (basis.count() == 1 && space.size() == panels.size()) {
      return constant(panels);
    }
    int run = basis.nodal() ? 1 : basis.count();
    double[] lower = Entries.filled(3 * space.size() / run, Double.POSITIVE_INFINITY);
    double[] upper = Entries.filled(lower.length, Double.NEGATIVE_INFINITY);
    for (int i = 0; i < panels.size(); i++) {
      Vector3d[] bounds = panels.bounds(i);
      for (int shape = 0; shape < basis.count(); shape += run) {
        int function = space.function(panels.meshIndex(i), shape);
        for (int axis = 0, at = function / run * 3; function >= 0 && axis < 3; axis++, at++) {
          lower[at] = Math.min(lower[at], bounds[0].get(axis));
          upper[at] = Math.max(upper[at], bounds[1].get(axis));
        }
      }
    }
    int leaf =
        !basis.isLowest()
            ? (int) Math.max(1, Math.min(space.size(), 2L * leafSize) / run)
            : basis.nodal() ? (leafSize + 1) / 2 : leafSize;
    Unknowns unknowns =
        new Unknowns(
            panels,
            basis,
            Bisection.of(3, lower, upper, leaf)
                .withFingerprint(panels.tree().fingerprint())
                .expanded(run),
            space::function);
    if (basis.nodal()) {
      unknowns.findCutOff(space);
    }
    return unknowns;
  }

  private void findCutOff(Space space) {
    BitSet used = new BitSet();
    IntStream.range(0, positions.length)
        .filter(k -> positions[k] >= 0)
        .forEach(k -> used.set(panels.meshIndex(k / shapes)));
    int[] inner = Numbering.of(space.mesh(), basis, used, false).functions();
    IntStream.range(0, positions.length)
        .filter(
            k -> positions[k] >= 0 && inner[shapes * panels.meshIndex(k / shapes) + k % shapes] < 0)
        .forEach(k -> cutOff.set(positions[k]));
  }

  /** The shapes of each triangle as functions that live there alone. */
  public static Unknowns broken(Panels panels, Shapes basis) {
    return new Unknowns(
        panels,
        basis,
        panels.tree().expanded(basis.count()),
        (triangle, shape) -> basis.count() * triangle + shape);
  }

  public Shapes basis() {
    return basis;
  }

  /** Whether its integrals have the closed forms and the loops of flat constants and hats. */
  public boolean isLowest() {
    return basis.isLowest() && !panels.isCurved();
  }

  /** Whether a cluster has a function that does not vanish on the boundary of its support. */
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
    return broken(panels, Shapes.CONSTANT);
  }

  public Panels panels() {
    return panels;
  }

  /** The number of shapes on a triangle. */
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

  /**
   * About the size of a function's integrals with smooth ones, which fall with the degree of a
   * discontinuous one.
   */
  public double weight(int position) {
    double area = 0;
    for (int k = first[position]; k < first[position + 1]; k++) {
      area += panels.area(supports[k] / shapes);
    }
    return basis.nodal() || shapes == 1
        ? area / shapes
        : area * Math.pow(0.6, Dubiner.degreeOf(supports[first[position]] % shapes));
  }
}
