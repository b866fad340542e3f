package org.h2bem.bem.internal.accuracy;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.h2bem.bem.internal.geometry.Distances;
import org.h2bem.bem.internal.space.Entries;
import org.h2bem.mesh.Mesh;
import org.joml.Vector3d;
import org.joml.Vector3dc;

/**
 * Cuts patches in geometric steps towards sharp edges, where the density changes over a length that
 * is known beforehand. Halving would reach that length with far more patches.
 */
final class Strips {
  /**
   * At the end of a wire a patch may be so many times as long as wide, which the level 4 resolves.
   */
  private static final double END = 16;

  /** The share of a patch that a strip along a gap takes. */
  private static final double STRIP = 0.2;

  /** The widest strip along a gap, over the gap. */
  private static final double WIDEST_STRIP = 0.5;

  /** An edge that is shorter than so many widths of its gap gets no strips. */
  private static final double SHORTEST_EDGE = 6;

  /** Parts touch below this distance, in lengths of a triangle. */
  private static final double TOUCHING = 1e-9;

  /** No further round of cuts begins beyond so many added patches. */
  private static final int MOST_ADDED = 1000;

  private Strips() {}

  /** Towards the ends of a wire, down to the length of the edges around it. */
  static Patches atEnds(Patches first) {
    double[] longest = Entries.filled(first.vertices().size(), Double.POSITIVE_INFINITY);
    for (int side = 0; side < 3 * first.size(); side++) {
      if (first.isSharpEdge(first.get(side / 3).edge(side))) {
        int vertex = first.get(side / 3).corner(side);
        longest[vertex] =
            Math.min(
                longest[vertex],
                END * first.corner(side / 3, side).distance(first.corner(side / 3, side + 1)));
      }
    }
    return repeated(first, patches -> patches.cutAt(rays(patches, longest)));
  }

  /** Along the sharp edges that face another part, down to a share of the gap. */
  static Patches alongGaps(Patches first) {
    if (first.mesh().partNames().size() < 2) {
      return first;
    }
    Map<Long, Double> gaps = new HashMap<>();
    for (int side = 0; side < 3 * first.size(); side++) {
      Patches.Patch patch = first.get(side / 3);
      if (first.isSharpEdge(patch.edge(side))) {
        double gap =
            gap(
                first.mesh(),
                patch.root(),
                first.corner(side / 3, side).lerp(first.corner(side / 3, side + 1), 0.5));
        gaps.put(patch.edge(side), gap);
      }
    }
    return repeated(first, patches -> patches.cutAt(strips(patches, gaps)));
  }

  private static Patches repeated(Patches first, UnaryOperator<Patches> step) {
    Patches patches = first;
    for (int before = 0; patches.size() > before && patches.size() < first.size() + MOST_ADDED; ) {
      before = patches.size();
      patches = step.apply(patches);
    }
    return patches;
  }

  /**
   * The cuts of the edges that lead away from sharp ones, and are longer than their vertex allows.
   */
  private static Map<Long, Vector3d> rays(Patches patches, double[] longest) {
    Map<Long, Vector3d> cuts = new HashMap<>();
    for (int side = 0; side < 3 * patches.size(); side++) {
      Patches.Patch patch = patches.get(side / 3);
      for (int end = 0; end < 2 && !patches.isSharpEdge(patch.edge(side)); end++) {
        int vertex = patch.corner(side + end);
        Vector3d from = patches.vertices().get(vertex);
        Vector3d to = patches.vertices().get(patch.corner(side + 1 - end));
        if (vertex < longest.length && from.distance(to) > longest[vertex]) {
          // An edge that is too long for both of its ends is halved first.
          boolean both =
              patch.corner(side + 1 - end) < longest.length
                  && from.distance(to) > longest[patch.corner(side + 1 - end)];
          cuts.put(patch.edge(side), from.lerp(to, both ? 0.5 : 1 / END, new Vector3d()));
        }
      }
    }
    return cuts;
  }

  /** The cuts of the two other sides of each patch that is too high above its edge at a gap. */
  private static Map<Long, Vector3d> strips(Patches patches, Map<Long, Double> gaps) {
    Map<Long, Vector3d> cuts = new HashMap<>();
    for (int side = 0; side < 3 * patches.size(); side++) {
      Patches.Patch patch = patches.get(side / 3);
      double gap = gaps.getOrDefault(patch.edge(side), Double.POSITIVE_INFINITY);
      Vector3d a = patches.vertices().get(patch.corner(side));
      Vector3d b = patches.vertices().get(patch.corner(side + 1));
      Vector3d apex = patches.vertices().get(patch.corner(side + 2));
      if (a.distance(b) > SHORTEST_EDGE * gap
          && Distances.between(List.of(apex), List.of(a, b)) > WIDEST_STRIP * gap) {
        cuts.put(patch.edge(side + 1), b.lerp(apex, STRIP, new Vector3d()));
        cuts.put(patch.edge(side + 2), a.lerp(apex, STRIP, new Vector3d()));
      }
    }
    return cuts;
  }

  /** From a point of a triangle to the nearest other part; infinite if it touches one. */
  private static double gap(Mesh mesh, int triangle, Vector3d point) {
    double gap =
        IntStream.range(0, mesh.triangleCount())
            .filter(t -> mesh.part(t) != mesh.part(triangle))
            .mapToDouble(
                t ->
                    Distances.between(
                        List.of(point),
                        IntStream.range(0, 3)
                            .<Vector3dc>mapToObj(k -> mesh.vertex(mesh.corner(t, k)))
                            .toList()))
            .min()
            .orElse(0);
    return gap > TOUCHING * Math.sqrt(mesh.area(triangle)) ? gap : Double.POSITIVE_INFINITY;
  }
}
