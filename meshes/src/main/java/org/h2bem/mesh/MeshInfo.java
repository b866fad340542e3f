package org.h2bem.mesh;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.h2bem.mesh.internal.Edges;
import org.joml.Vector3d;

/**
 * The figures of a mesh.
 *
 * @param triangles the number of triangles
 * @param vertices the number of vertices
 * @param area the total area
 * @param volume the enclosed volume; for an open surface, the signed volume of its cone to the
 *     origin
 * @param closed whether exactly two triangles meet at every edge
 * @param oriented whether the normals are consistent
 * @param components the number of parts that hang together by edges
 * @param boundaryEdges edges of one triangle
 * @param nonManifoldEdges edges of three or more
 * @param crossingPairs pairs of triangles that pass through each other
 * @param parts the names of the mesh's parts
 * @param quality how well the triangles are shaped
 */
public record MeshInfo(
    int triangles,
    int vertices,
    double area,
    double volume,
    boolean closed,
    boolean oriented,
    int components,
    long boundaryEdges,
    long nonManifoldEdges,
    long crossingPairs,
    List<String> parts,
    Quality quality) {

  /**
   * The extremes over all triangles.
   *
   * @param minArea the smallest area
   * @param maxArea the largest area
   * @param minAngleDegrees the smallest angle
   * @param worstAspect the largest ratio of a longest edge to the height over it
   */
  public record Quality(
      double minArea, double maxArea, double minAngleDegrees, double worstAspect) {}

  /** Measures a mesh. */
  public static MeshInfo of(Mesh mesh) {
    Edges edges = Edges.of(mesh);
    long boundary = edges.countWithValence(valence -> valence == 1);
    long nonManifold = edges.countWithValence(valence -> valence > 2);
    boolean closed = boundary + nonManifold == 0;
    // A closed surface has the same volume about any point, and a near one loses no digits.
    Vector3d apex = closed ? mesh.vertex(0) : new Vector3d();
    double volume =
        triangles(mesh)
            .mapToDouble(
                t ->
                    mesh.area(t) == 0
                        ? 0
                        : mesh.vertex(mesh.corner(t, 0)).sub(apex).dot(mesh.normal(t))
                            * mesh.area(t)
                            / 3)
            .sum();
    return new MeshInfo(
        mesh.triangleCount(),
        mesh.vertexCount(),
        triangles(mesh).mapToDouble(mesh::area).sum(),
        volume,
        closed,
        edges.orientationFault().isEmpty(),
        Arrays.stream(edges.components()).max().orElse(0) + 1,
        boundary,
        nonManifold,
        mesh.crossingPairs(),
        mesh.partNames(),
        quality(mesh));
  }

  private static IntStream triangles(Mesh mesh) {
    return IntStream.range(0, mesh.triangleCount());
  }

  private static Quality quality(Mesh mesh) {
    double minArea = Double.POSITIVE_INFINITY;
    double maxArea = 0;
    double minSine = 1;
    double aspect = 0;
    double[] lengths = new double[3];
    for (int t = 0; t < mesh.triangleCount(); t++) {
      for (int k = 0; k < 3; k++) {
        lengths[k] =
            mesh.vertex(mesh.corner(t, k)).distance(mesh.vertex(mesh.corner(t, (k + 1) % 3)));
      }
      Arrays.sort(lengths);
      double area = mesh.area(t);
      minArea = Math.min(minArea, area);
      maxArea = Math.max(maxArea, area);
      minSine = Math.min(minSine, area == 0 ? 0 : 2 * area / (lengths[1] * lengths[2]));
      aspect =
          Math.max(aspect, area == 0 ? Double.MAX_VALUE : lengths[2] * lengths[2] / (2 * area));
    }
    return new Quality(minArea, maxArea, Math.toDegrees(Math.asin(minSine)), aspect);
  }
}
