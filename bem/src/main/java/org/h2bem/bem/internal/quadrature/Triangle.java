package org.h2bem.bem.internal.quadrature;

import org.joml.Vector3d;
import org.joml.Vector3dc;

/** A triangle with its corners in a chosen order. The normal is the mesh's, whatever that order. */
record Triangle(Vector3dc a, Vector3dc b, Vector3dc c, Vector3dc normal, double area) {
  Vector3dc corner(int index) {
    return switch (index % 3) {
      case 0 -> a;
      case 1 -> b;
      default -> c;
    };
  }

  Triangle minus(Vector3dc origin) {
    return new Triangle(
        a.sub(origin, new Vector3d()),
        b.sub(origin, new Vector3d()),
        c.sub(origin, new Vector3d()),
        normal,
        area);
  }

  /** The unit vector in the plane that leaves the triangle across the edge from this corner. */
  Vector3d outward(int edge) {
    Vector3d across = corner(edge + 1).sub(corner(edge), new Vector3d()).cross(normal).normalize();
    return across.dot(corner(edge + 2).sub(corner(edge), new Vector3d())) > 0
        ? across.negate()
        : across;
  }

  double longestEdge() {
    return Math.sqrt(
        Math.max(a.distanceSquared(b), Math.max(b.distanceSquared(c), c.distanceSquared(a))));
  }
}
