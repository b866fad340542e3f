package org.h2bem.mesh.internal;

import org.joml.Vector3d;
import org.joml.Vector3dc;

/** The curved surface that a mesh's flat triangles stand for. */
public interface Curvature {
  /** The unit sphere. */
  Curvature SPHERE = (triangle, flat) -> flat.normalize(new Vector3d());

  /** Where a point of a flat triangle lies on the surface. */
  Vector3d point(int triangle, Vector3dc flat);
}
