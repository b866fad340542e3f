package org.h2bem.bem.internal.accuracy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.h2bem.bem.internal.geometry.MeshEdges;
import org.h2bem.mesh.Mesh;
import org.joml.Vector3d;

/**
 * Patches with strips that narrow geometrically towards some sharp vertices, and the sharp edges
 * between them. All cuts are made in the flat triangles, so nothing can fold.
 */
final class Layers {
  /** Each strip over the one before it. (√2 − 1)² is best for any power of the distance. */
  private static final double RATIO = 0.17;

  private final Patches patches;

  /** By vertex, the number of strips around it. */
  private final int[] depths;

  private final List<Vector3d> vertices;
  private final Map<Long, List<Integer>> chains = new HashMap<>();
  private final List<int[]> triangles = new ArrayList<>();
  private final List<Integer> owners = new ArrayList<>();

  /** A vertex that came after the depths takes that of its sharp edge. */
  Layers(Patches given, int[] known) {
    int[] all = Arrays.copyOf(known, given.vertices().size());
    Set<Long> across = new HashSet<>();
    for (int round = 0; round < 4; round++) {
      for (int side = 0; side < 6 * given.size(); side++) {
        Patches.Patch patch = given.get(side / 6);
        int a = patch.corner(side + side / 3 % 2);
        int b = patch.corner(side + 1 - side / 3 % 2);
        boolean sharp = given.isSharpEdge(patch.edge(side));
        all[a] = sharp && a >= known.length ? Math.max(all[a], all[b]) : all[a];
        if (!sharp && all[a] > 0 && all[b] > 0) {
          across.add(patch.edge(side));
        }
      }
    }
    // Strips need a vertex without any to run towards.
    patches =
        given
            .halvedAt(across)
            .starred(
                patch ->
                    Arrays.stream(patch.corners()).allMatch(v -> v < all.length && all[v] > 0));
    depths = Arrays.copyOf(all, patches.vertices().size());
    vertices = new ArrayList<>(patches.vertices());
    IntStream.range(0, patches.size()).forEach(this::divide);
  }

  private void divide(int p) {
    Patches.Patch patch = patches.get(p);
    int k =
        IntStream.range(0, 3)
            .filter(c -> depths[patch.corner(c)] > 0 && depths[patch.corner(c + 2)] == 0)
            .findFirst()
            .orElse(0);
    int a = patch.corner(k);
    int b = patch.corner(k + 1);
    List<Integer> left = chain(a, patch.corner(k + 2));
    List<Integer> right = depths[b] > 0 ? chain(b, patch.corner(k + 2)) : chain(a, b);
    for (int i = 0, j = 0; i + 1 < left.size() || j + 1 < right.size(); ) {
      boolean onLeft =
          left.size() - i > right.size() - j
              || (left.size() - i == right.size() - j
                  && distance(left.get(i + 1), right.get(j))
                      < distance(left.get(i), right.get(j + 1)));
      int[] triangle = {left.get(i), right.get(j), onLeft ? left.get(i + 1) : right.get(j + 1)};
      if (Arrays.stream(triangle).distinct().count() == 3) {
        triangles.add(triangle);
        owners.add(p);
      }
      i += onLeft ? 1 : 0;
      j += onLeft ? 0 : 1;
    }
  }

  private double distance(int a, int b) {
    return vertices.get(a).distance(vertices.get(b));
  }

  /** The vertices along an edge, whose second end has no strips. */
  private List<Integer> chain(int from, int to) {
    return depths[from] == 0
        ? List.of(from, to)
        : chains.computeIfAbsent(
            MeshEdges.key(from, to),
            edge -> {
              List<Integer> chain = new ArrayList<>(List.of(from));
              for (int k = depths[from]; k > 0; k--) {
                chain.add(vertices.size());
                vertices.add(
                    vertices.get(from).lerp(vertices.get(to), Math.pow(RATIO, k), new Vector3d()));
              }
              chain.add(to);
              return chain;
            });
  }

  Patches patches() {
    return patches;
  }

  int[] depths() {
    return depths.clone();
  }

  int size() {
    return triangles.size();
  }

  int patch(int triangle) {
    return owners.get(triangle);
  }

  /** Whether its patch is cut into strips. */
  boolean isStrip(int triangle) {
    return Arrays.stream(patches.get(patch(triangle)).corners()).anyMatch(v -> depths[v] > 0);
  }

  int[] sharpCorners(int triangle) {
    return Arrays.stream(triangles.get(triangle)).filter(patches::isSharp).toArray();
  }

  int[] parents() {
    return owners.stream().mapToInt(p -> patches.get(p).root()).toArray();
  }

  /** With the curved surface. */
  Mesh mesh() {
    return patches
        .mesh()
        .divided(
            vertices.stream().flatMapToDouble(v -> DoubleStream.of(v.x, v.y, v.z)).toArray(),
            triangles.stream().flatMapToInt(Arrays::stream).toArray(),
            parents(),
            true);
  }
}
