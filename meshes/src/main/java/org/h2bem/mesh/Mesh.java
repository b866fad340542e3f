package org.h2bem.mesh;

import java.util.Objects;
import org.joml.Vector3d;

/**
 * An immutable surface of flat triangles, held in two flat arrays. A triangle's normal follows its
 * corners by the right-hand rule.
 */
public final class Mesh {
  /** The most triangles in a mesh. */
  public static final int MAX_TRIANGLES = 50_000_000;

  private final double[] coordinates;
  private final int[] corners;

  private Mesh(double[] coordinates, int[] corners) {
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
    return new Mesh(coordinates.clone(), corners.clone());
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
