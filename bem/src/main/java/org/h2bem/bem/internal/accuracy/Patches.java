package org.h2bem.bem.internal.accuracy;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.h2bem.bem.internal.geometry.MeshEdges;
import org.h2bem.mesh.Mesh;
import org.h2bem.mesh.Surfaces;
import org.h2bem.mesh.internal.Curvature;
import org.joml.Vector2d;
import org.joml.Vector3d;
import org.joml.Vector3dc;

/**
 * A conforming division of a mesh's flat triangles into patches, with the edges at which a solution
 * is singular. Immutable.
 */
final class Patches {

  private final Mesh mesh;
  private final List<Vector3d> vertices;
  private final List<Patch> patches;
  private final Set<Long> sharpEdges;
  private final BitSet sharpVertices;

  /** The given vertices at which sharp edges turn, branch or end. */
  private final BitSet corners;

  /** Three vertices in one of the mesh's triangles. */
  record Patch(int[] corners, int root) {
    int corner(int k) {
      return corners[k % 3];
    }

    long edge(int k) {
      return MeshEdges.key(corner(k), corner(k + 1));
    }
  }

  private Patches(
      Mesh mesh,
      List<Vector3d> vertices,
      List<Patch> patches,
      Set<Long> sharpEdges,
      BitSet sharpVertices,
      BitSet corners) {
    this.corners = corners;
    this.mesh = mesh;
    this.vertices = vertices;
    this.patches = patches;
    this.sharpEdges = sharpEdges;
    this.sharpVertices = sharpVertices;
  }

  /** With the sharp edges that the mesh has together with its images in the planes. */
  static Patches of(Mesh mesh, Mesh withImages) {
    SharpEdges sharp = SharpEdges.of(withImages).on(mesh, withImages);
    return new Patches(
        mesh,
        IntStream.range(0, mesh.vertexCount()).mapToObj(mesh::vertex).toList(),
        IntStream.range(0, mesh.triangleCount())
            .mapToObj(
                t ->
                    new Patch(
                        new int[] {mesh.corner(t, 0), mesh.corner(t, 1), mesh.corner(t, 2)}, t))
            .toList(),
        sharp.edges(),
        sharp.vertices(),
        sharp.corners());
  }

  Mesh mesh() {
    return mesh;
  }

  boolean isCurved() {
    return mesh.provenance().curvature() != null;
  }

  Vector3d onSurface(int root, Vector3dc flat) {
    Curvature surface = mesh.provenance().curvature();
    return surface == null ? new Vector3d(flat) : surface.point(root, flat);
  }

  int size() {
    return patches.size();
  }

  Patch get(int patch) {
    return patches.get(patch);
  }

  List<Vector3d> vertices() {
    return vertices;
  }

  /** On the surface. */
  Vector3d corner(int patch, int k) {
    return onSurface(get(patch).root, vertices.get(get(patch).corner(k)));
  }

  double longestEdge(int patch) {
    return IntStream.range(0, 3)
        .mapToDouble(k -> corner(patch, k).distance(corner(patch, k + 1)))
        .max()
        .orElseThrow();
  }

  /** The vertices from which an edge leads to a corner, or across to a sharp edge. */
  BitSet graded() {
    BitSet graded = new BitSet();
    for (Patch patch : patches) {
      for (int k = 0; k < 3; k++) {
        for (int end = 0; end < 2; end++) {
          int other = patch.corner(k + 1 - end);
          if (isCorner(other) || (isSharp(other) && !isSharpEdge(patch.edge(k)))) {
            graded.set(patch.corner(k + end));
          }
        }
      }
    }
    return graded;
  }

  private int longest(Patch patch) {
    return IntStream.range(0, 3)
        .boxed()
        .max(
            Comparator.<Integer>comparingDouble(
                    k ->
                        vertices
                            .get(patch.corner(k))
                            .distanceSquared(vertices.get(patch.corner(k + 1))))
                .thenComparingLong(patch::edge))
        .orElseThrow();
  }

  /**
   * Halves each patch so many times, across its longest edge. Neighbours follow, so that no vertex
   * hangs.
   */
  Patches bisected(int[] times) {
    if (Arrays.stream(times).allMatch(count -> count <= 0)) {
      return this;
    }
    Set<Long> cut = new HashSet<>();
    Map<Long, List<Patch>> atEdge = new HashMap<>();
    Deque<Patch> waiting = new ArrayDeque<>();
    for (int p = 0; p < size(); p++) {
      Patch patch = get(p);
      IntStream.range(0, 3)
          .forEach(
              k -> atEdge.computeIfAbsent(patch.edge(k), edge -> new ArrayList<>()).add(patch));
      if (times[p] > 0) {
        waiting.add(patch);
      }
    }
    while (!waiting.isEmpty()) {
      Patch patch = waiting.remove();
      long edge = patch.edge(longest(patch));
      if (cut.add(edge)) {
        waiting.addAll(requireNonNull(atEdge.get(edge)));
      }
    }
    return divided(cut, Map.of(), times);
  }

  /** Edges without a place are cut in the middle. */
  private Patches divided(Set<Long> cut, Map<Long, Vector3d> places, int[] times) {
    Patches finer = emptyCopy();
    Map<Long, Integer> middles = new HashMap<>();
    new TreeMap<>(places)
        .forEach(
            (edge, place) -> {
              middles.put(edge, finer.vertices.size());
              finer.vertices.add(place);
            });
    List<Integer> left = new ArrayList<>();
    for (int p = 0; p < size(); p++) {
      finer.split(get(p), longest(get(p)), times[p], cut, middles, left);
    }
    return finer.bisected(left.stream().mapToInt(count -> count).toArray());
  }

  /** Halves a patch at each of its edges that is cut, starting from the given one. */
  private void split(
      Patch patch,
      int first,
      int times,
      Set<Long> cut,
      Map<Long, Integer> middles,
      List<Integer> left) {
    int k =
        IntStream.range(first, first + 3)
            .filter(side -> cut.contains(patch.edge(side)))
            .findFirst()
            .orElse(-1);
    if (k < 0) {
      patches.add(patch);
      left.add(times);
      return;
    }
    int a = patch.corner(k);
    int b = patch.corner(k + 1);
    int c = patch.corner(k + 2);
    int middle = middle(patch, k, middles);
    split(new Patch(new int[] {c, a, middle}, patch.root), 0, times - 1, cut, middles, left);
    split(new Patch(new int[] {b, c, middle}, patch.root), 0, times - 1, cut, middles, left);
  }

  boolean isCorner(int vertex) {
    return corners.get(vertex);
  }

  boolean isSharp(int vertex) {
    return sharpVertices.get(vertex);
  }

  boolean isSharpEdge(long edge) {
    return sharpEdges.contains(edge);
  }

  Patches halvedAt(Set<Long> edges) {
    return edges.isEmpty() ? this : divided(edges, Map.of(), new int[size()]);
  }

  /** With a new vertex at a place on each of some edges. */
  Patches cutAt(Map<Long, Vector3d> places) {
    return divided(places.keySet(), places, new int[size()]);
  }

  /** Each patch as m² like it. */
  Patches subdivided(int m) {
    Patches finer = emptyCopy();
    Map<List<Integer>, Integer> numbers = new HashMap<>();
    for (Patch patch : patches) {
      int[] points =
          Surfaces.lattice(m).stream()
              .mapToInt(
                  place -> {
                    int[] steps = {
                      (int) Math.round(m * (1 - place.x - place.y)),
                      (int) Math.round(m * place.x),
                      (int) Math.round(m * place.y)
                    };
                    // A point is known by the corners whose mean it is.
                    List<Integer> key =
                        IntStream.range(0, 3)
                            .flatMap(k -> IntStream.range(0, steps[k]).map(step -> patch.corner(k)))
                            .sorted()
                            .boxed()
                            .toList();
                    return key.get(0).equals(key.get(m - 1))
                        ? key.get(0)
                        : numbers.computeIfAbsent(
                            key,
                            corners -> {
                              Vector3d first = vertices.get(key.get(0));
                              finer.vertices.add(
                                  key.stream()
                                      .map(v -> vertices.get(v).sub(first, new Vector3d()))
                                      .reduce(Vector3d::add)
                                      .orElseThrow()
                                      .div(m)
                                      .add(first));
                              finer.sharpVertices.set(
                                  finer.vertices.size() - 1,
                                  key.stream().distinct().count() == 2
                                      && sharpEdges.contains(
                                          MeshEdges.key(key.get(0), key.get(m - 1))));
                              return finer.vertices.size() - 1;
                            });
                  })
              .toArray();
      Surfaces.cells(m)
          .forEach(
              cell ->
                  finer.patches.add(
                      new Patch(Arrays.stream(cell).map(k -> points[k]).toArray(), patch.root)));
      for (int k = 0; k < 3; k++) {
        int[] line = along(points, m, k);
        for (int i = 0; i < m && sharpEdges.contains(patch.edge(k)); i++) {
          finer.sharpEdges.add(MeshEdges.key(line[i], line[i + 1]));
        }
      }
    }
    return finer;
  }

  /** Those of a lattice's points that lie on a side. */
  private static int[] along(int[] points, int m, int side) {
    List<Vector2d> places = Surfaces.lattice(m);
    return IntStream.range(0, points.length)
        .filter(
            k ->
                (side == 0
                        ? places.get(k).y
                        : side == 2 ? places.get(k).x : 1 - places.get(k).x - places.get(k).y)
                    < 0.5 / m)
        .map(k -> points[k])
        .toArray();
  }

  /** Some patches as three around their centre. */
  Patches starred(Predicate<Patch> chosen) {
    Patches finer = emptyCopy();
    for (Patch patch : patches) {
      if (chosen.test(patch)) {
        finer.vertices.add(
            new Vector3d(vertices.get(patch.corner(0)))
                .add(vertices.get(patch.corner(1)))
                .add(vertices.get(patch.corner(2)))
                .div(3));
        IntStream.range(0, 3)
            .forEach(
                k ->
                    finer.patches.add(
                        new Patch(
                            new int[] {
                              patch.corner(k), patch.corner(k + 1), finer.vertices.size() - 1
                            },
                            patch.root)));
      } else {
        finer.patches.add(patch);
      }
    }
    return finer;
  }

  private Patches emptyCopy() {
    return new Patches(
        mesh,
        new ArrayList<>(vertices),
        new ArrayList<>(),
        new HashSet<>(sharpEdges),
        (BitSet) sharpVertices.clone(),
        corners);
  }

  private int middle(Patch patch, int k, Map<Long, Integer> middles) {
    int a = patch.corner(k);
    int b = patch.corner(k + 1);
    int middle =
        middles.computeIfAbsent(
            patch.edge(k),
            edge -> {
              vertices.add(vertices.get(a).lerp(vertices.get(b), 0.5, new Vector3d()));
              return vertices.size() - 1;
            });
    if (sharpEdges.contains(patch.edge(k))) {
      sharpEdges.addAll(List.of(MeshEdges.key(a, middle), MeshEdges.key(middle, b)));
      sharpVertices.set(middle);
    }
    return middle;
  }

  /** The largest distance of a side's middle from its chord, over its length. */
  double bulge(int patch) {
    Patch own = get(patch);
    return IntStream.range(0, 3)
        .mapToDouble(
            k -> {
              Vector3d chord = corner(patch, k + 1).sub(corner(patch, k));
              return onSurface(
                          own.root,
                          vertices
                              .get(own.corner(k))
                              .lerp(vertices.get(own.corner(k + 1)), 0.5, new Vector3d()))
                      .sub(corner(patch, k))
                      .cross(chord)
                      .length()
                  / chord.lengthSquared();
            })
        .max()
        .orElseThrow();
  }

  /** The same vertices, joined in another way within flat faces. */
  Patches rejoined(List<Patch> others) {
    return new Patches(mesh, vertices, others, sharpEdges, sharpVertices, corners);
  }
}
