package org.h2bem.bem.internal.problem;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.h2bem.bem.internal.quadrature.TriangleRule;
import org.h2bem.mesh.Mesh;
import org.h2bem.mesh.internal.Facets;
import org.joml.Vector3d;
import org.joml.Vector3dc;

/** The connected components of an oriented surface, and the bounded regions between closed ones. */
final class Regions {
  private final Mesh mesh;
  private final List<int[]> components;
  private final Supplier<Facets> facets;

  Regions(Setup setup) {
    mesh = setup.mesh();
    facets = setup::facets;
    components = components(IntStream.range(0, mesh.triangleCount()).toArray());
  }

  private List<int[]> components(int[] triangles) {
    Mesh unnamed = subset(triangles);
    return IntStream.range(0, triangles.length)
        .boxed()
        .collect(Collectors.groupingBy(unnamed::part, TreeMap::new, Collectors.toList()))
        .values()
        .stream()
        .map(part -> part.stream().mapToInt(k -> triangles[k]).toArray())
        .toList();
  }

  private Mesh subset(int[] triangles) {
    int[] corners =
        IntStream.range(0, 3 * triangles.length)
            .map(k -> mesh.corner(triangles[k / 3], k % 3))
            .toArray();
    int[] used = Arrays.stream(corners).sorted().distinct().toArray();
    return Mesh.of(
        IntStream.range(0, 3 * used.length)
            .mapToDouble(k -> mesh.vertex(used[k / 3]).get(k % 3))
            .toArray(),
        Arrays.stream(corners).map(vertex -> Arrays.binarySearch(used, vertex)).toArray());
  }

  List<int[]> components() {
    return components;
  }

  /**
   * The closed and oriented pieces of each body, where a triangle's body may be negative for none.
   */
  List<int[]> closed(IntUnaryOperator body) {
    return IntStream.range(0, mesh.triangleCount())
        .filter(t -> body.applyAsInt(t) >= 0)
        .boxed()
        .collect(Collectors.groupingBy(body::applyAsInt, TreeMap::new, Collectors.toList()))
        .values()
        .stream()
        .flatMap(own -> components(own.stream().mapToInt(t -> t).toArray()).stream())
        .filter(piece -> subset(piece).enclosureFault().isEmpty())
        .toList();
  }

  /**
   * The triangles around each bounded region of the inside, or of the outside, where it is a
   * cavity.
   *
   * @throws IllegalArgumentException if the normals do not point out of the bodies
   */
  List<int[]> bounded(boolean interior) {
    double[] volumes = components.stream().mapToDouble(this::volume).toArray();
    Facets fine = Arrays.stream(volumes).anyMatch(volume -> volume < 0) ? facets.get() : null;
    // The flat triangles of an inner wall may hold more than those of the outer one.
    Arrays.setAll(
        volumes,
        c -> fine == null ? volumes[c] : volume(fine.mesh(), fine.within(components.get(c))));
    int[] parents =
        IntStream.range(0, volumes.length)
            .map(c -> fine == null ? -1 : parent(c, volumes, fine))
            .toArray();
    for (int c = 0; c < volumes.length; c++) {
      if ((volumes[c] < 0) != (parents[c] >= 0 && volumes[parents[c]] > 0)) {
        throw new IllegalArgumentException(
            "the normals of the surface with triangle "
                + components.get(c)[0]
                + " point into its body; let repair turn them (Meshes.repair, or repair=True in Python)");
      }
    }
    return IntStream.range(0, volumes.length)
        .filter(c -> (volumes[c] > 0) == interior)
        .mapToObj(
            c ->
                IntStream.range(0, volumes.length)
                    .filter(k -> k == c || parents[k] == c)
                    .flatMap(k -> Arrays.stream(components.get(k)))
                    .toArray())
        .toList();
  }

  /** The regions of the inside; none if the surface has no inside, or its normals point into it. */
  List<int[]> insides() {
    try {
      return mesh.enclosureFault().isEmpty() ? bounded(true) : List.of();
    } catch (IllegalArgumentException inward) {
      return List.of();
    }
  }

  /** For a closed component, which of the mesh's other triangles lie inside it. */
  Function<int[], IntPredicate> enclosed() {
    Facets fine = facets.get();
    return around -> {
      int[] wall = fine.within(around);
      return t -> Math.abs(solidAngle(fine.mesh(), wall, centre(fine, t))) > 2 * Math.PI;
    };
  }

  private static Vector3d centre(Facets fine, int triangle) {
    return TriangleRule.ofDegree(1).point(fine.mesh(), fine.middle(triangle), 0);
  }

  double volume(int[] triangles) {
    return volume(mesh, triangles);
  }

  private static double volume(Mesh mesh, int[] triangles) {
    Vector3d apex = mesh.vertex(mesh.corner(triangles[0], 0));
    return Arrays.stream(triangles)
        .mapToDouble(
            t -> mesh.vertex(mesh.corner(t, 0)).sub(apex).dot(mesh.normal(t)) * mesh.area(t) / 3)
        .sum();
  }

  /** The smallest component around this one, or −1. */
  private int parent(int component, double[] volumes, Facets fine) {
    Vector3d point = centre(fine, components.get(component)[0]);
    return IntStream.range(0, volumes.length)
        .filter(
            c ->
                Math.abs(volumes[c]) > Math.abs(volumes[component])
                    && Math.abs(solidAngle(fine.mesh(), fine.within(components.get(c)), point))
                        > 2 * Math.PI)
        .boxed()
        .min(Comparator.comparingDouble(c -> Math.abs(volumes[c])))
        .orElse(-1);
  }

  private static double solidAngle(Mesh mesh, int[] triangles, Vector3dc point) {
    double sum = 0;
    for (int t : triangles) {
      Vector3d a = mesh.vertex(mesh.corner(t, 0)).sub(point).normalize();
      Vector3d b = mesh.vertex(mesh.corner(t, 1)).sub(point).normalize();
      Vector3d c = mesh.vertex(mesh.corner(t, 2)).sub(point).normalize();
      sum += 2 * Math.atan2(a.dot(b.cross(c, new Vector3d())), 1 + a.dot(b) + b.dot(c) + c.dot(a));
    }
    return sum;
  }
}
