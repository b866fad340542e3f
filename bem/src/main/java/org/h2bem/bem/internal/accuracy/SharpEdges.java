package org.h2bem.bem.internal.accuracy;

import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.h2bem.bem.internal.geometry.Bend;
import org.h2bem.bem.internal.geometry.MeshEdges;
import org.h2bem.mesh.Mesh;
import org.h2bem.mesh.Surfaces;
import org.joml.Vector2d;
import org.joml.Vector3d;

/**
 * Where solutions on a surface are singular: at rims, junctions, bends, tips and the borders of
 * parts.
 *
 * @param edges by their {@linkplain MeshEdges#key keys}
 * @param corners the vertices at which sharp edges turn, branch or end, and the tips
 */
record SharpEdges(Set<Long> edges, BitSet vertices, BitSet corners) {
  /** An edge is sharp if the surface bends there by more than 30°. */
  private static final double BEND = Math.cos(Bend.SHARP);

  /** A tip is sharp if its angles miss a full turn by more than this. */
  private static final double TIP = Math.toRadians(45);

  /** The share of a curved triangle over which a difference gives its tangent. */
  private static final double TANGENT_STEP = 1e-4;

  private static final List<Vector2d> CORNERS = Surfaces.lattice(1);

  static SharpEdges of(Mesh mesh) {
    SharpEdges all = new SharpEdges(new HashSet<>(), new BitSet(), new BitSet());
    Map<Integer, Vector3d> pulls = new HashMap<>();
    MeshEdges.sides(mesh, t -> true)
        .forEach(
            (edge, sides) -> {
              int side = sides.get(0);
              if (sides.size() != 2
                  || mesh.part(side / 3) != mesh.part(sides.get(1) / 3)
                  || -inward(mesh, side).dot(inward(mesh, sides.get(1))) < BEND) {
                all.edges.add(edge);
                for (int end = 0; end < 2; end++) {
                  int vertex = MeshEdges.vertex(mesh, side, end);
                  all.vertices.set(vertex);
                  pulls
                      .computeIfAbsent(vertex, v -> new Vector3d())
                      .add(towards(mesh, side, end, 1 - end));
                }
              }
            });
    pulls.forEach((vertex, pull) -> all.corners.set(vertex, pull.length() > Bend.SHARP));
    double[] angles = new double[mesh.vertexCount()];
    for (int side = 0; side < 3 * mesh.triangleCount(); side++) {
      angles[MeshEdges.vertex(mesh, side, 0)] +=
          towards(mesh, side, 0, 1).angle(towards(mesh, side, 0, 2));
    }
    IntStream.range(0, angles.length)
        .filter(v -> Math.abs(angles[v] - 2 * Math.PI) > TIP)
        .forEach(
            v -> {
              all.corners.set(v, all.corners.get(v) || !all.vertices.get(v));
              all.vertices.set(v);
            });
    return all;
  }

  /** The same on a mesh whose vertices the whole one has too, under other numbers. */
  SharpEdges on(Mesh part, Mesh whole) {
    if (part.equals(whole)) {
      return this;
    }
    Map<Vector3d, Integer> numbers = new HashMap<>();
    IntStream.range(0, whole.vertexCount()).forEach(v -> numbers.putIfAbsent(whole.vertex(v), v));
    // A vertex of a face in a plane gets a number that is never sharp.
    int[] same =
        IntStream.range(0, part.vertexCount())
            .map(v -> numbers.getOrDefault(part.vertex(v), whole.vertexCount()))
            .toArray();
    UnaryOperator<BitSet> own =
        set ->
            IntStream.range(0, same.length)
                .filter(v -> set.get(same[v]))
                .collect(BitSet::new, BitSet::set, BitSet::or);
    return new SharpEdges(
        MeshEdges.sides(part, t -> true).entrySet().stream()
            .filter(
                edge ->
                    edges.contains(
                        MeshEdges.key(
                            same[MeshEdges.vertex(part, edge.getValue().get(0), 0)],
                            same[MeshEdges.vertex(part, edge.getValue().get(0), 1)])))
            .map(Map.Entry::getKey)
            .collect(Collectors.toSet()),
        own.apply(vertices),
        own.apply(corners));
  }

  /**
   * The direction on the surface from a place along a side, given as a share of it, to one of the
   * triangle's corners.
   */
  private static Vector3d towards(Mesh mesh, int side, double share, int corner) {
    Vector2d from = CORNERS.get(side % 3).lerp(CORNERS.get((side + 1) % 3), share, new Vector2d());
    List<Vector3d> ends =
        Surfaces.points(
            mesh,
            side / 3,
            List.of(
                from,
                from.lerp(
                    CORNERS.get((side + corner) % 3),
                    Surfaces.isCurved(mesh) ? TANGENT_STEP : 1,
                    new Vector2d())));
    return ends.get(1).sub(ends.get(0)).normalize();
  }

  private static Vector3d inward(Mesh mesh, int side) {
    Vector3d along = towards(mesh, side, 0.5, 1);
    Vector3d across = towards(mesh, side, 0.5, 2);
    return across.fma(-across.dot(along), along).normalize();
  }
}
