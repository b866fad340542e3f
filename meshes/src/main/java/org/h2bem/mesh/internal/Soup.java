package org.h2bem.mesh.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.h2bem.mesh.Mesh;
import org.joml.Vector3d;

/** Vertices, triangles and parts as a file gives them, before any repair. */
public final class Soup {
  private final List<Vector3d> vertices = new ArrayList<>();
  private final IntList corners = new IntList();
  private final IntList parts = new IntList();

  /** For each triangle, the face that it was cut from. */
  private final IntList faces = new IntList();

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

  /** Marks a format without vertex numbers, in which equal corners are one vertex. */
  public Soup withCornersByPosition() {
    byPosition = true;
    return this;
  }

  /** Marks a single name that the format demands, and that may cover several bodies. */
  public void letComponentsOverruleTheName() {
    weakName = true;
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
    return mesh(connectedCorners(), IntStream.range(0, triangleCount()).toArray());
  }

  /**
   * The mesh of these triangles, each with the one here that it comes from, without the vertices
   * and parts that they do not use.
   */
  Optional<Mesh> mesh(int[] triangles, int[] origins) {
    if (triangles.length == 0) {
      return Optional.empty();
    }
    int[] used = used(triangles);
    double[] coordinates = new double[3 * used.length];
    Arrays.setAll(coordinates, i -> vertices.get(used[i / 3]).get(i % 3));
    Mesh mesh =
        Mesh.of(coordinates, renumbered(triangles, used))
            .cutFrom(faceCount, Arrays.stream(origins).map(faces::get).toArray());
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

  private static int[] used(int[] numbers) {
    BitSet used = new BitSet();
    Arrays.stream(numbers).forEach(used::set);
    return used.stream().toArray();
  }

  private static int[] renumbered(int[] numbers, int[] used) {
    return Arrays.stream(numbers).map(number -> Arrays.binarySearch(used, number)).toArray();
  }
}
