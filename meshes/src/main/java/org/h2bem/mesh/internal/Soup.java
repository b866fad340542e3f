package org.h2bem.mesh.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.h2bem.mesh.Mesh;
import org.joml.Vector3d;
import org.joml.Vector3dc;
import org.jspecify.annotations.Nullable;

/** Vertices, triangles and parts as a file gives them, before any repair. */
public final class Soup {
  private final List<Vector3d> vertices = new ArrayList<>();
  private final IntList corners = new IntList();
  private IntList parts = new IntList();

  /** For each triangle, the face that it was cut from. */
  private final IntList faces = new IntList();

  /** By face, those of higher order. */
  private final Map<Integer, CurvedFace> curved = new HashMap<>();

  /** The names of the parts that are regions, whose faces give way to those of other parts. */
  private Set<String> regions = Set.of();

  private int faceCount;
  private final Map<String, Integer> partNumbers = new LinkedHashMap<>(Map.of("", 0));
  private int part;
  private int polygons;
  private boolean byPosition;
  private boolean weakName;

  public void addVertex(double x, double y, double z) {
    vertices.add(new Vector3d(x + 0.0, y + 0.0, z + 0.0)); // −0 and 0 are the same place
  }

  /** The faces that follow belong to this part; to none, if the name is empty. */
  public void startPart(String name) {
    part = partNumbers.computeIfAbsent(name, key -> partNumbers.size());
  }

  /** Adds a face with three or more corners, which are vertices already. */
  public void addFace(int... face) {
    if (face.length == 3) {
      corners.add(face);
    } else {
      polygons++;
      Polygons.split(vertices, face, corners);
    }
    while (parts.size() < triangleCount()) {
      parts.add(part);
      faces.add(faceCount);
    }
    faceCount++;
  }

  /**
   * Gives the last face its nodes, in Gmsh's numbering. One that is −1 lies in the middle of its
   * edge.
   */
  public void curve(int cornerCount, int order, int[] nodes) {
    curved.put(
        faceCount - 1,
        new CurvedFace(
            cornerCount,
            order,
            IntStream.range(0, nodes.length)
                .mapToObj(
                    k ->
                        nodes[k] >= 0
                            ? vertices.get(nodes[k])
                            : vertices
                                .get(nodes[k - cornerCount])
                                .lerp(
                                    vertices.get(nodes[(k + 1) % cornerCount]),
                                    0.5,
                                    new Vector3d()))
                .toList()));
  }

  public void setRegions(Set<String> names) {
    regions = names;
  }

  /**
   * Where two triangles coincide, the one with the higher rank stays: a part before a region before
   * no part.
   */
  IntUnaryOperator ranks() {
    List<String> names = List.copyOf(partNumbers.keySet());
    return t ->
        regions.isEmpty() || parts.get(t) == 0
            ? 0
            : regions.contains(names.get(parts.get(t))) ? 1 : 2;
  }

  /** Marks a format without vertex numbers, in which equal corners are one vertex. */
  public Soup withCornersByPosition() {
    byPosition = true;
    return this;
  }

  /** Marks a single name that the format demands, and that may cover several bodies. */
  public void letComponentsOverruleTheName() {
    weakName = true;
  }

  /** Puts each face so far into a part. */
  public void nameFaces(IntFunction<String> partOfFace) {
    parts = new IntList();
    for (int t = 0; t < triangleCount(); t++) {
      startPart(partOfFace.apply(faces.get(t)));
      parts.add(part);
    }
  }

  public int faceCount() {
    return faceCount;
  }

  public int vertexCount() {
    return vertices.size();
  }

  public int triangleCount() {
    return corners.size() / 3;
  }

  List<Vector3d> vertices() {
    return vertices;
  }

  int[] corners() {
    return corners.toArray();
  }

  boolean isCurved() {
    return !curved.isEmpty();
  }

  int polygons() {
    return polygons;
  }

  /** The corners with the connections that the file means. */
  int[] connectedCorners() {
    int[] connected = corners();
    if (byPosition) {
      Welding.mergeEqual(vertices, connected);
    }
    return connected;
  }

  /** The mesh as it is written, if it has a triangle. */
  public Optional<Mesh> asWritten() {
    return mesh(connectedCorners(), IntStream.range(0, triangleCount()).toArray(), List.of());
  }

  /**
   * The mesh of these triangles, each with the one here that it comes from, without the vertices
   * and parts that they do not use. A repeat is one of them, and a triangle here that it stands for
   * too.
   */
  Optional<Mesh> mesh(int[] triangles, int[] origins, List<int[]> repeats) {
    if (triangles.length == 0) {
      return Optional.empty();
    }
    int[] used = used(triangles);
    double[] coordinates = new double[3 * used.length];
    Arrays.setAll(coordinates, i -> vertices.get(used[i / 3]).get(i % 3));
    Mesh mesh =
        Mesh.of(coordinates, renumbered(triangles, used))
            .with(
                new Provenance(
                    false,
                    faceCount,
                    Arrays.stream(origins).map(faces::get).toArray(),
                    curvature(origins),
                    regions(origins, repeats),
                    null,
                    null));
    int[] partOf = Arrays.stream(origins).map(parts::get).toArray();
    int[] usedParts = used(partOf);
    if (usedParts[usedParts.length - 1] == 0 || (weakName && mesh.partNames().size() > 1)) {
      return Optional.of(mesh);
    }
    List<String> names = List.copyOf(partNumbers.keySet());
    return Optional.of(
        mesh.withParts(
            Arrays.stream(usedParts).mapToObj(p -> p == 0 ? "unnamed" : names.get(p)).toList(),
            renumbered(partOf, usedParts)));
  }

  private Map<String, BitSet> regions(int[] origins, List<int[]> repeats) {
    Map<String, BitSet> around = new TreeMap<>();
    List<String> names = List.copyOf(partNumbers.keySet());
    for (int[] pair :
        regions.isEmpty()
            ? List.<int[]>of()
            : Stream.concat(
                    IntStream.range(0, origins.length).mapToObj(t -> new int[] {t, origins[t]}),
                    repeats.stream())
                .toList()) {
      around.computeIfAbsent(names.get(parts.get(pair[1])), name -> new BitSet()).set(pair[0]);
    }
    around.keySet().retainAll(regions);
    return around;
  }

  private @Nullable Curvature curvature(int[] origins) {
    int order = curved.values().stream().mapToInt(CurvedFace::degree).max().orElse(0);
    return curved.isEmpty()
        ? null
        : new Curvature() {
          @Override
          public Vector3d point(int triangle, Vector3dc flat) {
            int at = 3 * origins[triangle];
            CurvedFace face = curved.get(faces.get(origins[triangle]));
            return face == null
                ? new Vector3d(flat)
                : face.point(
                    new Vector3d[] {
                      vertices.get(corners.get(at)),
                      vertices.get(corners.get(at + 1)),
                      vertices.get(corners.get(at + 2))
                    },
                    flat);
          }

          @Override
          public int order() {
            return order;
          }
        };
  }

  private static int[] used(int[] numbers) {
    BitSet used = new BitSet();
    Arrays.stream(numbers).forEach(used::set);
    return used.stream().toArray();
  }

  private static int[] renumbered(int[] numbers, int[] used) {
    return Arrays.stream(numbers).map(number -> Arrays.binarySearch(used, number)).toArray();
  }
}
