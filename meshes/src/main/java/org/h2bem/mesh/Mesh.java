package org.h2bem.mesh;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.h2bem.mesh.internal.Crossings;
import org.h2bem.mesh.internal.Edges;
import org.h2bem.mesh.internal.Provenance;
import org.joml.Vector3d;
import org.jspecify.annotations.Nullable;

/**
 * An immutable surface of triangles. Its methods describe the flat ones between the vertices; a
 * sphere, a map and a file of higher order also keep their curved surface, for spaces of any
 * degree. A triangle's normal follows its corners by the right-hand rule.
 */
public final class Mesh {
  /** The most triangles in a mesh. */
  public static final int MAX_TRIANGLES = 50_000_000;

  private final double[] coordinates;
  private final int[] corners;

  private final Provenance history;

  /** Without given names, the components, which are found when they are first asked for. */
  private volatile @Nullable Parts parts;

  private record Parts(List<String> names, int[] ofTriangle) {}

  private Mesh(double[] coordinates, int[] corners, @Nullable Parts parts, Provenance history) {
    this.parts = parts;
    this.history = history;
    this.coordinates = coordinates;
    this.corners = corners;
  }

  /**
   * A mesh as it is given, without repair.
   *
   * @param coordinates x, y, z of each vertex
   * @param corners the three vertex numbers of each triangle, counted from 0
   * @throws IllegalArgumentException for no triangle, a coordinate that is not finite or a corner
   *     that is no vertex
   */
  public static Mesh of(double[] coordinates, int[] corners) {
    if (coordinates.length % 3 != 0 || corners.length % 3 != 0) {
      throw new IllegalArgumentException("coordinates and corners must come in threes");
    }
    if (corners.length == 0 || corners.length / 3 > MAX_TRIANGLES) {
      throw new IllegalArgumentException(
          "a mesh has from 1 to " + MAX_TRIANGLES + " triangles; got " + corners.length / 3);
    }
    for (int i = 0; i < coordinates.length; i++) {
      if (!Double.isFinite(coordinates[i])) {
        throw new IllegalArgumentException(
            "vertex " + i / 3 + " has the coordinate " + coordinates[i]);
      }
    }
    for (int i = 0; i < corners.length; i++) {
      if (corners[i] < 0 || corners[i] >= coordinates.length / 3) {
        throw new IllegalArgumentException(
            "triangle " + i / 3 + " uses vertex " + corners[i] + " of " + coordinates.length / 3);
      }
    }
    return new Mesh(coordinates.clone(), corners.clone(), null, Provenance.NONE);
  }

  /**
   * The same triangles, divided into named parts.
   *
   * @param partOfTriangle for each triangle, an index into the names
   * @throws IllegalArgumentException unless each triangle has a part, and each part a triangle
   */
  public Mesh withParts(List<String> names, int[] partOfTriangle) {
    if (partOfTriangle.length != triangleCount()
        || Arrays.stream(partOfTriangle).anyMatch(part -> part < 0 || part >= names.size())
        || Arrays.stream(partOfTriangle).distinct().count() != names.size()) {
      throw new IllegalArgumentException(
          "each of the "
              + triangleCount()
              + " triangles needs one of the "
              + names.size()
              + " parts, and each part a triangle");
    }
    return new Mesh(
        coordinates, corners, new Parts(List.copyOf(names), partOfTriangle.clone()), history);
  }

  /**
   * Gmsh's physical groups, Nastran's properties, STL's solids or OBJ's objects; otherwise the
   * connected components.
   */
  public List<String> partNames() {
    return parts().names;
  }

  /** The unit of the coordinates, if a CAD file or {@link MeshReader#withUnit} has given one. */
  public Optional<LengthUnit> unit() {
    return Optional.ofNullable(history.unit());
  }

  /** The part of a triangle, as an index into {@link #partNames}. */
  public int part(int triangle) {
    return parts().ofTriangle[triangle];
  }

  private Parts parts() {
    Parts known = parts;
    if (known == null) {
      int[] components = Edges.of(this).components();
      int count = Arrays.stream(components).max().orElse(0) + 1;
      known =
          new Parts(
              IntStream.rangeClosed(1, count).mapToObj(k -> "component " + k).toList(), components);
      parts = known;
    }
    return known;
  }

  /** Why the normals are not consistent, if they are not. */
  public Optional<String> orientationFault() {
    return Edges.of(this).orientationFault().map(this::withRepairHint);
  }

  /** Why the surface has no inside, if it has none: a rim, a junction or no orientation. */
  public Optional<String> enclosureFault() {
    Edges edges = Edges.of(this);
    return edges.closureFault().or(edges::orientationFault).map(this::withRepairHint);
  }

  private String withRepairHint(String fault) {
    return history.joinedByRepair() && fault.contains("sheets meet")
        ? fault
            + "; repair made that junction by joining surfaces that touch, and --no-repair (MeshReader.withoutRepair) keeps them apart"
        : fault;
  }

  /** How many pairs of triangles pass through each other. Those that only touch do not count. */
  public long crossingPairs() {
    return Crossings.count(coordinates, corners);
  }

  /**
   * Not API: the same mesh, known to have junctions that its file did not have.
   *
   * @hidden
   */
  public Mesh joinedByRepair() {
    return with(history.joined());
  }

  /**
   * Not API.
   *
   * @hidden
   */
  public Provenance provenance() {
    return history;
  }

  /**
   * Not API.
   *
   * @hidden
   */
  public Mesh with(Provenance other) {
    return new Mesh(coordinates, corners, parts, other);
  }

  /** The number of faces in the file that this mesh was read from; without a file, of triangles. */
  public int faceCount() {
    return history.faces().length == 0 ? triangleCount() : history.faceCount();
  }

  /**
   * The face that a triangle comes from, through repair and refinement, counted from 0 in the
   * file's order.
   */
  public int face(int triangle) {
    return history.faces().length == 0
        ? Objects.checkIndex(triangle, triangleCount())
        : history.faces()[triangle];
  }

  /**
   * Not API: a finer mesh, whose triangles inherit from those that they lie in.
   *
   * @param flat whether its vertices lie on these triangles, and not on the curved surface
   * @hidden
   */
  public Mesh divided(double[] finerCoordinates, int[] finerCorners, int[] parents, boolean flat) {
    Parts known = parts();
    Provenance inherited = history.inherited(parents);
    return new Mesh(
        finerCoordinates,
        finerCorners,
        new Parts(known.names, Arrays.stream(parents).map(t -> known.ofTriangle[t]).toArray()),
        flat ? inherited : inherited.with(null));
  }

  /** The number of vertices. */
  public int vertexCount() {
    return coordinates.length / 3;
  }

  /** The number of triangles, which is the number of unknowns. */
  public int triangleCount() {
    return corners.length / 3;
  }

  /** The position of a vertex, as a new vector. */
  public Vector3d vertex(int vertex) {
    return new Vector3d(
        coordinates[3 * vertex], coordinates[3 * vertex + 1], coordinates[3 * vertex + 2]);
  }

  /** The vertex number of corner 0, 1 or 2 of a triangle. */
  public int corner(int triangle, int corner) {
    return corners[3 * triangle + Objects.checkIndex(corner, 3)];
  }

  /** The area of a triangle. */
  public double area(int triangle) {
    return twiceAreaNormal(triangle).length() / 2;
  }

  /** The unit normal of a triangle, as a new vector. */
  public Vector3d normal(int triangle) {
    Vector3d normal = twiceAreaNormal(triangle);
    return normal.div(normal.length());
  }

  private Vector3d twiceAreaNormal(int triangle) {
    Vector3d origin = vertex(corner(triangle, 0));
    return vertex(corner(triangle, 1)).sub(origin).cross(vertex(corner(triangle, 2)).sub(origin));
  }
}
