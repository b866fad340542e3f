package org.h2bem.mesh.internal;

import java.util.List;
import org.joml.Vector3d;
import org.joml.Vector3dc;

/**
 * The curved surface that a mesh's flat triangles stand for. Neighbours agree on their common edge,
 * point by point.
 */
public interface Curvature {
  /** The unit sphere. */
  Curvature SPHERE = (triangle, flat) -> flat.normalize(new Vector3d());

  /** Where a point of a flat triangle lies on the surface. */
  Vector3d point(int triangle, Vector3dc flat);

  /** The same for many points at once. */
  default List<Vector3d> points(int triangle, List<Vector3d> flat) {
    return flat.stream().map(point -> point(triangle, point)).toList();
  }

  /** The degree of the map on each triangle; 0 if it is no polynomial. */
  default int order() {
    return 0;
  }

  /** The surface of triangles that each lie in one of this surface's. */
  record Inherited(Curvature coarse, int[] parents) implements Curvature {
    @Override
    public Vector3d point(int triangle, Vector3dc flat) {
      return coarse.point(parents[triangle], flat);
    }

    @Override
    public List<Vector3d> points(int triangle, List<Vector3d> flat) {
      return coarse.points(parents[triangle], flat);
    }

    @Override
    public int order() {
      return coarse.order();
    }
  }
}
