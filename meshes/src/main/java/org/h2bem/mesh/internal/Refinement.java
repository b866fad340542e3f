package org.h2bem.mesh.internal;

import java.util.stream.IntStream;
import org.h2bem.mesh.Mesh;
import org.joml.Vector3d;

/** Splits each triangle into four at the midpoints of its edges. The surface stays as it is. */
public final class Refinement {
  private Refinement() {}

  /** The number of triangles after some steps; more than a mesh can hold is refused. */
  public static int triangles(int before, int steps) {
    double after = before * Math.pow(4, steps);
    if (steps < 0 || after > Mesh.MAX_TRIANGLES) {
      int most = (int) (Math.log((double) Mesh.MAX_TRIANGLES / before) / Math.log(4));
      throw new IllegalArgumentException(
          "this mesh can be refined 0 to "
              + most
              + " times, within the limit of "
              + Mesh.MAX_TRIANGLES
              + " triangles; got "
              + steps);
    }
    return (int) after;
  }

  public static Mesh once(Mesh mesh) {
    Edges edges = Edges.of(mesh);
    int old = mesh.vertexCount();
    double[] coordinates = new double[3 * (old + edges.count())];
    int[] middleOf = new int[3 * mesh.triangleCount()];
    for (int vertex = 0; vertex < old + edges.count(); vertex++) {
      Vector3d position;
      if (vertex < old) {
        position = mesh.vertex(vertex);
      } else {
        int side = edges.side(vertex - old, 0);
        position = mesh.vertex(edges.from(side)).add(mesh.vertex(edges.to(side))).div(2);
        for (int k = 0; k < edges.valence(vertex - old); k++) {
          middleOf[edges.side(vertex - old, k)] = vertex;
        }
      }
      for (int axis = 0; axis < 3; axis++) {
        coordinates[3 * vertex + axis] = position.get(axis);
      }
    }
    IntList corners = new IntList();
    for (int t = 0; t < mesh.triangleCount(); t++) {
      for (int k = 0; k < 3; k++) {
        corners.add(mesh.corner(t, k), middleOf[3 * t + k], middleOf[3 * t + (k + 2) % 3]);
      }
      corners.add(middleOf[3 * t], middleOf[3 * t + 1], middleOf[3 * t + 2]);
    }
    return mesh.divided(
        coordinates,
        corners.toArray(),
        IntStream.range(0, 4 * mesh.triangleCount()).map(t -> t / 4).toArray(),
        true);
  }

  /** One number for both directions of an edge, scrambled so that it hashes well. */
  static long edgeKey(int a, int b) {
    return ((long) Math.min(a, b) << 32 | Math.max(a, b)) * 0x9E3779B97F4A7C15L;
  }
}
