package org.h2bem.bem.internal.accuracy;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.h2bem.bem.internal.accuracy.Patches.Patch;
import org.joml.Vector3d;

/** Rids patches of their slivers, without changing the surface. */
final class Reshaping {
  /**
   * For each patch. A fan needs about as many as it has triangles, and any state on the way is a
   * valid mesh.
   */
  private static final int MOST_FLIPS = 500;

  /** Normals that differ by less are equal up to rounding. */
  private static final double COPLANAR = 1e-12;

  /**
   * Delaunay's test must fail by this angle, or the diagonal of a rectangle would flip for ever.
   */
  private static final double FLIP_MARGIN = 1e-3;

  /** New vertices keep this share of half their edge from each other, or they make new slivers. */
  private static final double CLEARANCE = 0.8;

  private final Patches given;
  private final List<Patch> patches;

  Reshaping(Patches given) {
    this.given = given;
    patches =
        IntStream.range(0, given.size())
            .mapToObj(given::get)
            .collect(Collectors.toCollection(ArrayList::new));
  }

  private Patch get(int patch) {
    return patches.get(patch);
  }

  /**
   * A division at the middle of each fold or rim whose patches are all this many times as long as
   * wide.
   */
  Patches withLongEdgesHalved(double aspect) {
    Map<Long, List<Integer>> atEdge = sides();
    Set<Long> cut = new HashSet<>();
    atEdge.forEach(
        (edge, sides) -> {
          if (!isInPlane(sides) && sides.stream().allMatch(side -> aspect(side) > aspect)) {
            cut.add(edge);
          }
        });
    return given.halvedAt(cut);
  }

  /** The length of a side, given as 3 · patch + k, over the height above it. */
  private double aspect(int side) {
    Vector3d along = arm(side, 0, 1);
    return along.lengthSquared() / along.cross(arm(side, 0, 2)).length();
  }

  private Vector3d arm(int side, int from, int to) {
    Patch patch = get(side / 3);
    return given
        .vertices()
        .get(patch.corner(side + to))
        .sub(given.vertices().get(patch.corner(side + from)), new Vector3d());
  }

  private Map<Long, List<Integer>> sides() {
    return IntStream.range(0, 3 * patches.size())
        .boxed()
        .collect(
            Collectors.groupingBy(
                side -> get(side / 3).edge(side), TreeMap::new, Collectors.toList()));
  }

  /** Whether an edge lies within a flat face, so that the surface does not depend on it. */
  private boolean isInPlane(List<Integer> sides) {
    int side = sides.get(0);
    return !given.isCurved()
        && sides.size() == 2
        && !given.isSharpEdge(get(side / 3).edge(side))
        && get(side / 3).corner(side) != get(sides.get(1) / 3).corner(sides.get(1))
        && given
                .mesh()
                .normal(get(side / 3).root())
                .distance(given.mesh().normal(get(sides.get(1) / 3).root()))
            < COPLANAR;
  }

  /**
   * Lawson's flips within flat faces, towards the Delaunay triangulation. A patch then no longer
   * lies in its root alone.
   */
  Patches flipped() {
    Map<Long, List<Integer>> atEdge = sides();
    Deque<Long> waiting = new ArrayDeque<>(atEdge.keySet());
    for (long left = (long) MOST_FLIPS * patches.size(); left > 0 && !waiting.isEmpty(); ) {
      List<Integer> sides = List.copyOf(atEdge.getOrDefault(waiting.remove(), List.of()));
      if (sides.size() == 2
          && angleOpposite(sides.get(0)) + angleOpposite(sides.get(1)) > Math.PI + FLIP_MARGIN
          && isInPlane(sides)) {
        left--;
        List<Patch> pair = List.of(get(sides.get(0) / 3), get(sides.get(1) / 3));
        for (int k = 0; k < 2; k++) {
          int side = sides.get(k);
          int first = side - side % 3;
          Patch flipped =
              new Patch(
                  new int[] {
                    pair.get(k).corner(side + 2),
                    pair.get(k).corner(side),
                    pair.get(1 - k).corner(sides.get(1 - k) + 2)
                  },
                  pair.get(k).root());
          for (int own = first; own < first + 3; own++) {
            requireNonNull(atEdge.get(pair.get(k).edge(own))).remove(Integer.valueOf(own));
          }
          patches.set(side / 3, flipped);
          for (int own = first; own < first + 3; own++) {
            atEdge.computeIfAbsent(flipped.edge(own), edge -> new ArrayList<>()).add(own);
            waiting.add(flipped.edge(own));
          }
        }
      }
    }
    return given.rejoined(List.copyOf(patches));
  }

  private double angleOpposite(int side) {
    return arm(side, 2, 0).angle(arm(side, 2, 1));
  }

  /**
   * New vertices inside flat faces that are spanned by slivers: the middles of their longest edges,
   * well apart.
   */
  Patches withInnerVertices(double aspect) {
    List<Vector3d> taken = new ArrayList<>(given.vertices());
    Set<Long> cut = new HashSet<>();
    sides().values().stream()
        .filter(sides -> isInPlane(sides) && sides.stream().allMatch(side -> aspect(side) > aspect))
        .map(sides -> sides.get(0))
        .sorted(Comparator.comparingDouble(side -> -arm(side, 0, 1).length()))
        .forEach(
            side -> {
              Vector3d half = arm(side, 0, 1).div(2);
              Vector3d middle =
                  new Vector3d(half).add(given.vertices().get(get(side / 3).corner(side)));
              if (taken.stream()
                  .allMatch(vertex -> vertex.distance(middle) > CLEARANCE * half.length())) {
                taken.add(middle);
                cut.add(get(side / 3).edge(side));
              }
            });
    return given.halvedAt(cut);
  }
}
