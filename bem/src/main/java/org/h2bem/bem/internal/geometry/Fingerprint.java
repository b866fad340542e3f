package org.h2bem.bem.internal.geometry;

import org.h2bem.mesh.Mesh;
import org.joml.Vector3dc;

/** What tells the mesh of a saved matrix. */
final class Fingerprint {
  static final long SCRAMBLE = 0x9E3779B97F4A7C15L;

  private Fingerprint() {}

  /** A hash of the triangles in single precision, which does not depend on their first corners. */
  static long of(Mesh mesh) {
    long hash = 0;
    for (int t = 0; t < mesh.triangleCount(); t++) {
      long edges = 0;
      for (int k = 0; k < 3; k++) {
        long edge =
            31 * hash(mesh.vertex(mesh.corner(t, k)))
                + hash(mesh.vertex(mesh.corner(t, (k + 1) % 3)));
        edges += edge * (edge >>> 29);
      }
      hash = hash * SCRAMBLE + edges;
    }
    return hash | 1;
  }

  static long hash(Vector3dc p) {
    long hash = 0;
    for (int axis = 0; axis < 3; axis++) {
      hash = (hash + Float.floatToIntBits((float) p.get(axis) + 0f)) * SCRAMBLE;
    }
    return hash;
  }
}
