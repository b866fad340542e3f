package org.h2bem.mesh;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import org.h2bem.mesh.internal.Curvature;
import org.h2bem.mesh.internal.Provenance;
import org.joml.Vector3d;

/** The paper's two families of meshes. Their vertices are the images of integer lattice points. */
public enum Shape {
  /** An octahedron whose faces are cut into m² triangles, projected to the unit sphere. */
  SPHERE(8) {
    @Override
    void addFaces(Lattice lattice, int m) {
      for (int octant = 0; octant < 8; octant++) {
        int sx = 1 - 2 * (octant & 1);
        int sy = 1 - (octant & 2);
        int sz = 1 - (octant & 4) / 2;
        boolean mirrored = sx * sy * sz < 0;
        for (int i = 0; i < m; i++) {
          for (int j = 0, k = m - i; i + j < m; j++, k--) {
            int b = lattice.vertex(sx * (i + 1), sy * j, sz * (k - 1));
            int c = lattice.vertex(sx * i, sy * (j + 1), sz * (k - 1));
            lattice.triangle(lattice.vertex(sx * i, sy * j, sz * k), b, c, mirrored);
            if (k > 1) {
              lattice.triangle(
                  lattice.vertex(sx * (i + 1), sy * (j + 1), sz * (k - 2)), c, b, mirrored);
            }
          }
        }
      }
    }

    @Override
    double divisor(Vector3d point, int m) {
      return point.length();
    }
  },

  /** The surface of [−1, 1]³, each face cut into m² squares of two triangles. */
  CUBE(12) {
    @Override
    void addFaces(Lattice lattice, int m) {
      for (int face = 0; face < 6; face++) {
        int axis = face / 2;
        int height = face % 2 == 0 ? m : -m;
        for (int u = -m; u < m; u += 2) {
          for (int v = -m; v < m; v += 2) {
            int first = lattice.rotated(axis, height, u, v);
            int opposite = lattice.rotated(axis, height, u + 2, v + 2);
            lattice.triangle(first, lattice.rotated(axis, height, u + 2, v), opposite, height < 0);
            lattice.triangle(first, opposite, lattice.rotated(axis, height, u, v + 2), height < 0);
          }
        }
      }
    }

    @Override
    double divisor(Vector3d point, int m) {
      return m;
    }
  };

  private final int factor;

  Shape(int factor) {
    this.factor = factor;
  }

  abstract void addFaces(Lattice lattice, int m);

  /** What a lattice point is divided by to land on the surface. */
  abstract double divisor(Vector3d point, int m);

  /** The m with n = 8m² or n = 12m²; any other n is refused with the nearest sizes. */
  public int subdivisions(long triangles) {
    String name = name().toLowerCase(Locale.ROOT);
    if (triangles > Mesh.MAX_TRIANGLES) {
      throw new IllegalArgumentException(
          "a "
              + name
              + " of "
              + triangles
              + " triangles is above the limit of "
              + Mesh.MAX_TRIANGLES);
    }
    int m = Math.max(1, (int) Math.sqrt((double) Math.max(0, triangles) / factor));
    if ((long) factor * m * m != triangles) {
      throw new IllegalArgumentException(
          "no "
              + name
              + " has "
              + triangles
              + " triangles: the size is "
              + factor
              + "*m*m, such as "
              + factor * m * m
              + " or "
              + factor * (m + 1) * (m + 1));
    }
    return m;
  }

  /** The mesh with this many triangles. */
  public Mesh mesh(int triangles) {
    int m = subdivisions(triangles);
    Lattice lattice = new Lattice(triangles);
    addFaces(lattice, m);
    double[] coordinates = lattice.coordinates;
    for (int at = 0; at < coordinates.length; at += 3) {
      double divisor =
          divisor(new Vector3d(coordinates[at], coordinates[at + 1], coordinates[at + 2]), m);
      for (int axis = 0; axis < 3; axis++) {
        coordinates[at + axis] /= divisor;
      }
    }
    return Mesh.of(coordinates, lattice.corners)
        .with(Provenance.NONE.with(this == SPHERE ? Curvature.SPHERE : null));
  }

  /** Numbers the lattice points of a closed surface of genus 0 as they are first used. */
  static final class Lattice {
    private final Map<Long, Integer> numbers = new HashMap<>();
    private final double[] coordinates;
    private final int[] corners;
    private int filled;

    Lattice(int triangles) {
      coordinates = new double[3 * (triangles / 2 + 2)];
      corners = new int[3 * triangles];
    }

    int vertex(int x, int y, int z) {
      return numbers.computeIfAbsent(
          (x * 10_007L + y) * 10_007 + z,
          key -> {
            int at = 3 * numbers.size();
            coordinates[at] = x;
            coordinates[at + 1] = y;
            coordinates[at + 2] = z;
            return at / 3;
          });
    }

    /** The point with coordinate a on the given axis, and b and c on the next two. */
    int rotated(int axis, int a, int b, int c) {
      return axis == 0 ? vertex(a, b, c) : axis == 1 ? vertex(c, a, b) : vertex(b, c, a);
    }

    void triangle(int a, int b, int c, boolean mirrored) {
      corners[filled++] = a;
      corners[filled++] = mirrored ? c : b;
      corners[filled++] = mirrored ? b : c;
    }
  }
}
