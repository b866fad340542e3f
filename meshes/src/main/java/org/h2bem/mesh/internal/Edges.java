package org.h2bem.mesh.internal;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.h2bem.mesh.Mesh;

/**
 * The sides of all triangles, grouped by the edge that they lie on. Side 3t + k of triangle t runs
 * from its corner k to the next.
 */
public final class Edges {
  private final int[] corners;
  private final int[] sides;
  private final int[] starts;

  Edges(int[] corners) {
    this.corners = corners;
    int vertices = Arrays.stream(corners).max().orElse(0) + 1;
    int[] ends = new int[vertices + 1];
    for (int side = 0; side < corners.length; side++) {
      ends[Math.min(from(side), to(side)) + 1]++;
    }
    for (int vertex = 0; vertex < vertices; vertex++) {
      ends[vertex + 1] += ends[vertex];
    }
    long[] keys = new long[corners.length];
    for (int side = 0; side < corners.length; side++) {
      keys[ends[Math.min(from(side), to(side))]++] =
          (long) Math.max(from(side), to(side)) << 32 | side;
    }
    sides = new int[corners.length];
    IntList firsts = new IntList();
    for (int vertex = 0, begin = 0; vertex < vertices; begin = ends[vertex++]) {
      Arrays.sort(keys, begin, ends[vertex]);
      for (int i = begin; i < ends[vertex]; i++) {
        sides[i] = (int) keys[i];
        if (i == begin || keys[i] >> 32 != keys[i - 1] >> 32) {
          firsts.add(i);
        }
      }
    }
    firsts.add(corners.length);
    starts = firsts.toArray();
  }

  public static Edges of(Mesh mesh) {
    return new Edges(
        IntStream.range(0, 3 * mesh.triangleCount()).map(i -> mesh.corner(i / 3, i % 3)).toArray());
  }

  int count() {
    return starts.length - 1;
  }

  /** How many triangles meet at an edge. */
  int valence(int edge) {
    return starts[edge + 1] - starts[edge];
  }

  int side(int edge, int index) {
    return sides[starts[edge] + index];
  }

  int from(int side) {
    return corners[side];
  }

  int to(int side) {
    return corners[side % 3 == 2 ? side - 2 : side + 1];
  }

  /** +1 or −1, for the two ways along an edge. */
  int direction(int side) {
    return from(side) < to(side) ? 1 : -1;
  }

  public long countWithValence(IntPredicate test) {
    return IntStream.range(0, count()).map(this::valence).filter(test).count();
  }

  /**
   * Why the normals are not consistent, if an inner edge is not crossed equally often both ways.
   */
  public Optional<String> orientationFault() {
    for (int edge = 0; edge < count(); edge++) {
      int balance = 0;
      for (int k = 0; k < valence(edge); k++) {
        balance += direction(side(edge, k));
      }
      if (valence(edge) > 1 && balance != 0) {
        String triangles = "triangles " + side(edge, 0) / 3 + " and " + side(edge, 1) / 3;
        return Optional.of(
            valence(edge) == 2
                ? triangles + " face opposite ways"
                : valence(edge) + " sheets meet at the edge of " + triangles);
      }
    }
    return Optional.empty();
  }

  /** Why the surface is not closed, if some edge has one triangle or more than two. */
  public Optional<String> closureFault() {
    return IntStream.range(0, count())
        .filter(edge -> valence(edge) != 2)
        .boxed()
        .findFirst()
        .map(
            edge ->
                valence(edge) == 1
                    ? "it is open at an edge of triangle " + side(edge, 0) / 3
                    : valence(edge) + " sheets meet at an edge of triangle " + side(edge, 0) / 3);
  }

  /** For each triangle, the number of the part that hangs together with it by edges. */
  public int[] components() {
    int[] parent = IntStream.range(0, corners.length / 3).toArray();
    for (int edge = 0; edge < count(); edge++) {
      for (int k = 1; k < valence(edge); k++) {
        int first = root(parent, side(edge, 0) / 3);
        int second = root(parent, side(edge, k) / 3);
        parent[Math.max(first, second)] = Math.min(first, second);
      }
    }
    int[] component = new int[parent.length];
    for (int t = 0, found = 0; t < parent.length; t++) {
      component[t] = parent[t] == t ? found++ : component[root(parent, t)];
    }
    return component;
  }

  private static int root(int[] parent, int start) {
    int node = start;
    while (parent[node] != node) {
      parent[node] = parent[parent[node]];
      node = parent[node];
    }
    return node;
  }
}
