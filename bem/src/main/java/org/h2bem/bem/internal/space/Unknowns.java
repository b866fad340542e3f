package org.h2bem.bem.internal.space;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.h2bem.bem.Space;
import org.h2bem.bem.internal.geometry.Panels;
import org.h2bem.bem.internal.polynomial.Basis;
import org.h2bem.bem.internal.polynomial.Dubiner;
import org.h2bem.bem.internal.polynomial.Shapes;
import org.h2bem.core.internal.tree.Bisection;
import org.h2bem.core.internal.tree.Cluster;
import org.h2bem.core.internal.tree.ClusterTree;
import org.joml.Vector3d;

/**
 * The basis functions of a space in the order of their cluster tree. On a triangle, a function is a
 * multiple of one shape of its {@link Basis}, and has a slot there. A piece is slots · panel +
 * slot.
 */
public final class Unknowns {
  private final Panels panels;
  private final Basis basis;
  private final int slots;
  private final ClusterTree tree;

  /** For each panel and shape, the position of its function, or −1. */
  private final int[] positions;

  /**
   * The function at position p has the supports from first[p] on, each as slots · panel + shape.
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

  private final Numbering numbering;
  private final BitSet usedSlots = new BitSet();

  private Unknowns(Panels panels, Basis basis, ClusterTree tree, Numbering numbering) {
    this.numbering = numbering;
    this.panels = panels;
    this.basis = basis;
    slots = numbering.slots();
    this.tree = tree;
    int[] positionOf = new int[tree.size()];
    for (int p = 0; p < tree.size(); p++) {
      positionOf[tree.index(p)] = p;
    }
    positions = new int[slots * panels.size()];
    first = new int[tree.size() + 1];
    for (int k = 0; k < positions.length; k++) {
      int index = numbering.functions()[place(k)];
      positions[k] = index < 0 ? -1 : positionOf[index];
      if (index >= 0) {
        first[positions[k]]++;
        usedSlots.set(k % slots);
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
    Basis basis = space.basis();
    Numbering numbering = space.numbering();
    if (basis.count() == 1 && space.size() == panels.size()) {
      return constant(panels);
    }
    int run = basis.isJoined() ? 1 : basis.count();
    double[] lower = Entries.filled(3 * space.size() / run, Double.POSITIVE_INFINITY);
    double[] upper = Entries.filled(lower.length, Double.NEGATIVE_INFINITY);
    for (int i = 0; i < panels.size(); i++) {
      Vector3d[] bounds = panels.bounds(i);
      for (int slot = 0; slot < numbering.slots(); slot += run) {
        int function = numbering.functions()[numbering.slots() * panels.meshIndex(i) + slot];
        for (int axis = 0, at = function / run * 3; function >= 0 && axis < 3; axis++, at++) {
          lower[at] = Math.min(lower[at], bounds[0].get(axis));
          upper[at] = Math.max(upper[at], bounds[1].get(axis));
        }
      }
    }
    int leaf =
        !basis.isLowest()
            ? (int) Math.max(1, Math.min(space.size(), 2L * leafSize) / run)
            : basis.equals(Shapes.HATS) ? (leafSize + 1) / 2 : leafSize;
    Unknowns unknowns =
        new Unknowns(
            panels,
            basis,
            Bisection.of(3, lower, upper, leaf)
                .withFingerprint(panels.tree().fingerprint())
                .expanded(run),
            numbering);
    if (basis instanceof Shapes shapes && shapes.nodal()) {
      unknowns.findCutOff(space);
    }
    return unknowns;
  }

  private void findCutOff(Space space) {
    BitSet used = new BitSet();
    IntStream.range(0, positions.length)
        .filter(k -> positions[k] >= 0)
        .forEach(k -> used.set(panels.meshIndex(k / slots)));
    int[] inner = Numbering.of(space.mesh(), space.shapes(), used, false).functions();
    IntStream.range(0, positions.length)
        .filter(k -> positions[k] >= 0 && inner[place(k)] < 0)
        .forEach(k -> cutOff.set(positions[k]));
  }

  /** The shapes of each triangle as functions that live there alone. */
  public static Unknowns broken(Panels panels, Shapes basis) {
    return new Unknowns(
        panels,
        basis,
        panels.tree().expanded(basis.count()),
        new Numbering(
            IntStream.range(0, basis.count() * panels.size()).toArray(),
            new int[0],
            basis.count()));
  }

  /** A piece's place in the numbering, which has the mesh's order. */
  private int place(int piece) {
    return slots * panels.meshIndex(piece / slots) + piece % slots;
  }

  /** That of a piece, or of a slot. */
  public int shape(int piece) {
    return numbering.shape(piece);
  }

  /** The multiple of its shape that a piece is. */
  public double factor(int piece) {
    return numbering.factor(place(piece));
  }

  /** Whether some function has this slot on some triangle. */
  public boolean usesSlot(int slot) {
    return usedSlots.get(slot);
  }

  public Basis basis() {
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

  /** The position of a piece's function, or −1. */
  public int position(int piece) {
    return positions[piece];
  }

  /** One constant on each triangle. */
  public static Unknowns constant(Panels panels) {
    return broken(panels, Shapes.CONSTANT);
  }

  public Panels panels() {
    return panels;
  }

  /** The number of slots on a triangle. */
  public int slots() {
    return slots;
  }

  public ClusterTree tree() {
    return tree;
  }

  /** The triangles of the functions in a cluster, or in a slice of one. */
  public Patch patch(Cluster t) {
    int[] found = Arrays.copyOfRange(supports, first[t.start()], first[t.end()]);
    for (int k = 0; k < found.length; k++) {
      found[k] /= slots;
    }
    Arrays.sort(found);
    int count = 0;
    for (int panel : found) {
      if (count == 0 || found[count - 1] != panel) {
        found[count++] = panel;
      }
    }
    int[] rows = new int[slots * count];
    for (int k = 0; k < rows.length; k++) {
      int position = positions[slots * found[k / slots] + k % slots];
      rows[k] = position >= t.start() && position < t.end() ? position - t.start() : -1;
    }
    return new Patch(Arrays.copyOf(found, count), rows);
  }

  /** One triangle of a function. */
  public int panel(int position) {
    return supports[first[position]] / slots;
  }

  /** The pieces of a function, each as slots · panel + shape. */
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
      int i = supports[k] / slots;
      // A field with the flux 1 has the size of its triangle over the area.
      area +=
          basis instanceof Shapes
              ? panels.area(i)
              : slots * panels.half(i) * Math.abs(factor(supports[k]));
    }
    return basis.isJoined() || slots == 1
        ? area / slots
        : area * Math.pow(0.6, Dubiner.degreeOf(supports[first[position]] % slots));
  }
}
