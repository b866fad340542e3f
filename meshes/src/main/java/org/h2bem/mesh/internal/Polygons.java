package org.h2bem.mesh.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.joml.Vector3d;
import org.joml.Vector3dc;

/**
 * Splits a polygon into triangles by clipping ears. A convex one becomes a fan from its first
 * corner.
 */
public final class Polygons {
  private Polygons() {}

  static void split(List<Vector3d> vertices, int[] face, IntList out) {
    Vector3d normal = new Vector3d();
    for (int k = 1; k + 1 < face.length; k++) {
      normal.add(cross(vertices.get(face[0]), vertices.get(face[k]), vertices.get(face[k + 1])));
    }
    List<Integer> ring = new ArrayList<>(Arrays.stream(face).boxed().toList());
    int tip = 1;
    for (int failures = 0; ring.size() > 2; ) {
      int[] ear = {
        ring.get((tip + ring.size() - 1) % ring.size()),
        ring.get(tip),
        ring.get((tip + 1) % ring.size())
      };
      // A polygon that crosses itself has no ear left at some point; the rest becomes a fan.
      if (failures > ring.size() || ring.size() == 3 || isEar(vertices, ring, ear, normal)) {
        out.add(ear);
        ring.remove(tip);
        failures = failures > ring.size() + 1 ? failures : 0;
      } else {
        tip++;
        failures++;
      }
      tip %= ring.size();
    }
  }

  private static boolean isEar(
      List<Vector3d> vertices, List<Integer> ring, int[] ear, Vector3d normal) {
    Vector3d a = vertices.get(ear[0]);
    Vector3d b = vertices.get(ear[1]);
    Vector3d c = vertices.get(ear[2]);
    if (!(cross(a, b, c).dot(normal) > 0)) {
      return false;
    }
    for (int other : ring) {
      Vector3d p = vertices.get(other);
      if (cross(c, a, p).dot(normal) >= 0
          && cross(a, b, p).dot(normal) >= 0
          && cross(b, c, p).dot(normal) >= 0
          && !p.equals(a)
          && !p.equals(b)
          && !p.equals(c)) {
        return false;
      }
    }
    return true;
  }

  /** (b − a) × (c − a). */
  public static Vector3d cross(Vector3dc a, Vector3dc b, Vector3dc c) {
    return b.sub(a, new Vector3d()).cross(c.sub(a, new Vector3d()));
  }
}
