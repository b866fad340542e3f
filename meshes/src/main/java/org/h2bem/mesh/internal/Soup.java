package org.h2bem.mesh.internal;

import java.util.ArrayList;
import java.util.List;
import org.joml.Vector3d;

/** Vertices and triangles as a file gives them, before any repair. */
public final class Soup {
  private final List<Vector3d> vertices = new ArrayList<>();
  private final IntList corners = new IntList();
  private int polygons;

  public void addVertex(double x, double y, double z) {
    vertices.add(new Vector3d(x + 0.0, y + 0.0, z + 0.0)); // −0 and 0 are the same place
  }

  /** Adds a face with three or more corners, which are vertices already. */
  public void addFace(int... face) {
    if (face.length == 3) {
      corners.add(face);
    } else {
      polygons++;
      Polygons.split(vertices, face, corners);
    }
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
}
