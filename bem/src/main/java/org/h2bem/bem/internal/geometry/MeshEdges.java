package org.h2bem.bem.internal.geometry;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.h2bem.mesh.Mesh;

/** The triangles at each edge of a mesh. */
public final class MeshEdges {
  private MeshEdges() {}

  /** One number for both directions of an edge, scrambled so that it hashes well. */
  public static long key(int a, int b) {
    return ((long) Math.min(a, b) << 32 | Math.max(a, b)) * 0x9E3779B97F4A7C15L;
  }

  /**
   * By the key of an edge, its sides among some triangles. Side 3t + k runs from corner k of t to
   * the next.
   */
  public static Map<Long, List<Integer>> sides(Mesh mesh, IntPredicate triangles) {
    Map<Long, List<Integer>> sides = new LinkedHashMap<>();
    IntStream.range(0, 3 * mesh.triangleCount())
        .filter(side -> triangles.test(side / 3))
        .forEach(
            side -> sides.computeIfAbsent(key(mesh, side), key -> new ArrayList<>(2)).add(side));
    return sides;
  }

  private static long key(Mesh mesh, int side) {
    return key(vertex(mesh, side, 0), vertex(mesh, side, 1));
  }

  /** The start of a side (0), its end (1), or the corner opposite it (2). */
  public static int vertex(Mesh mesh, int side, int which) {
    return mesh.corner(side / 3, (side + which) % 3);
  }

  /** The vertices of the edges at which an odd number of these triangles meet. */
  public static BitSet rim(Mesh mesh, IntPredicate triangles) {
    return sides(mesh, triangles).values().stream()
        .filter(sides -> sides.size() % 2 == 1)
        .flatMapToInt(sides -> IntStream.of(0, 1).map(end -> vertex(mesh, sides.get(0), end)))
        .collect(BitSet::new, BitSet::set, BitSet::or);
  }

  public static boolean enclosesVolume(Mesh mesh) {
    return !closedCore(mesh, t -> true).isEmpty();
  }

  /**
   * Those of some triangles that close around a volume: what is left when those at a rim are peeled
   * off, again and again.
   */
  public static BitSet closedCore(Mesh mesh, IntPredicate triangles) {
    Map<Long, List<Integer>> atEdge = sides(mesh, triangles);
    Deque<List<Integer>> rim =
        new ArrayDeque<>(atEdge.values().stream().filter(sides -> sides.size() == 1).toList());
    BitSet left =
        IntStream.range(0, mesh.triangleCount())
            .filter(triangles)
            .collect(BitSet::new, BitSet::set, BitSet::or);
    while (!rim.isEmpty()) {
      for (int last : List.copyOf(rim.remove())) {
        left.clear(last / 3);
        for (int side = last / 3 * 3; side < last / 3 * 3 + 3; side++) {
          List<Integer> others = requireNonNull(atEdge.get(key(mesh, side)));
          others.remove(Integer.valueOf(side));
          if (others.size() == 1) {
            rim.add(others);
          }
        }
      }
    }
    return left;
  }
}
