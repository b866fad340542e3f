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
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.h2bem.bem.internal.geometry.Bend;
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
  /** An edge is sharp if the surface bends there by more than 30°. */
  private static final double BEND = Math.cos(Bend.SHARP);

  /** A tip is sharp if its angles miss a full turn by more than this. */
  private static final double TIP = Math.toRadians(45);

  /** The share of a curved triangle over which a difference gives its tangent. */
  private static final double TANGENT_STEP = 1e-4;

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

  /** Rims, junctions, bends and the borders of parts are sharp. */
  static Patches of(Mesh mesh) {
    Patches all =
        new Patches(
            mesh,
            IntStream.range(0, mesh.vertexCount()).mapToObj(mesh::vertex).toList(),
            IntStream.range(0, mesh.triangleCount())
                .mapToObj(
                    t ->
                        new Patch(
                            new int[] {mesh.corner(t, 0), mesh.corner(t, 1), mesh.corner(t, 2)}, t))
                .toList(),
            new HashSet<>(),
            new BitSet(),
            new BitSet());
    Map<Integer, Vector3d> pulls = new HashMap<>();
    MeshEdges.sides(mesh, t -> true)
        .forEach(
            (edge, sides) -> {
              int side = sides.get(0);
              if (sides.size() != 2
                  || mesh.part(side / 3) != mesh.part(sides.get(1) / 3)
                  || -all.inward(side).dot(all.inward(sides.get(1))) < BEND) {
                all.sharpEdges.add(edge);
                for (int end = 0; end < 2; end++) {
                  int vertex = MeshEdges.vertex(mesh, side, end);
                  all.sharpVertices.set(vertex);
                  pulls
                      .computeIfAbsent(vertex, v -> new Vector3d())
                      .add(all.towards(side, end, 1 - end));
                }
              }
            });
    pulls.forEach((vertex, pull) -> all.corners.set(vertex, pull.length() > Bend.SHARP));
    double[] angles = new double[mesh.vertexCount()];
    for (int side = 0; side < 3 * mesh.triangleCount(); side++) {
      angles[MeshEdges.vertex(mesh, side, 0)] +=
          all.towards(side, 0, 1).angle(all.towards(side, 0, 2));
    }
    IntStream.range(0, angles.length)
        .filter(v -> Math.abs(angles[v] - 2 * Math.PI) > TIP)
        .forEach(
            v -> {
              all.corners.set(v, all.corners.get(v) || !all.sharpVertices.get(v));
              all.sharpVertices.set(v);
            });
    return all;
  }

  /**
   * The direction on the surface from a place along a side, given as a share of it, to one of the
   * triangle's corners.
   */
  private Vector3d towards(int side, double share, int corner) {
    Vector3d from =
        vertices
            .get(MeshEdges.vertex(mesh, side, 0))
            .lerp(vertices.get(MeshEdges.vertex(mesh, side, 1)), share, new Vector3d());
    return onSurface(
            side / 3,
            from.lerp(
                vertices.get(MeshEdges.vertex(mesh, side, corner)),
                isCurved() ? TANGENT_STEP : 1,
                new Vector3d()))
        .sub(onSurface(side / 3, from))
        .normalize();
  }

  private Vector3d inward(int side) {
    Vector3d along = towards(side, 0.5, 1);
    Vector3d across = towards(side, 0.5, 2);
    return across.fma(-across.dot(along), along).normalize();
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

  /** The vertices that are sharp or next to a sharp one. */
  BitSet graded() {
    return patches.stream()
        .filter(patch -> Arrays.stream(patch.corners).anyMatch(sharpVertices::get))
        .flatMapToInt(patch -> Arrays.stream(patch.corners))
        .collect(BitSet::new, BitSet::set, BitSet::or);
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
    return divided(cut, times);
  }

  private Patches divided(Set<Long> cut, int[] times) {
    Patches finer = emptyCopy();
    Map<Long, Integer> middles = new HashMap<>();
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
    return edges.isEmpty() ? this : divided(edges, new int[size()]);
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
