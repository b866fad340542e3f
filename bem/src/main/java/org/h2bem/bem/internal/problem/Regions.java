package org.h2bem.bem.internal.problem;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.h2bem.bem.internal.quadrature.TriangleRule;
import org.h2bem.mesh.Mesh;
import org.joml.Vector3d;
import org.joml.Vector3dc;

/** The connected components of an oriented surface, and the bounded regions between closed ones. */
public final class Regions {
  private final Mesh mesh;
  private final List<int[]> components;

  public Regions(Mesh mesh) {
    this.mesh = mesh;
    Mesh unnamed = subset(IntStream.range(0, mesh.triangleCount()).toArray());
    components =
        IntStream.range(0, mesh.triangleCount())
            .boxed()
            .collect(Collectors.groupingBy(unnamed::part, TreeMap::new, Collectors.toList()))
            .values()
            .stream()
            .map(part -> part.stream().mapToInt(Integer::intValue).toArray())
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

  /** The triangles of each component that has an inside. */
  public List<int[]> closedComponents() {
    return components.stream()
        .filter(component -> subset(component).enclosureFault().isEmpty())
        .toList();
  }

  /**
   * The triangles around each bounded region of the inside, or of the outside, where it is a
   * cavity.
   *
   * @throws IllegalArgumentException if the normals do not point out of the bodies
   */
  public List<int[]> bounded(boolean interior) {
    double[] volumes = components.stream().mapToDouble(this::volume).toArray();
    boolean nested = Arrays.stream(volumes).anyMatch(volume -> volume < 0);
    int[] parents =
        IntStream.range(0, volumes.length).map(c -> nested ? parent(c, volumes) : -1).toArray();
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

  double volume(int[] triangles) {
    Vector3d apex = mesh.vertex(mesh.corner(triangles[0], 0));
    return Arrays.stream(triangles)
        .mapToDouble(
            t -> mesh.vertex(mesh.corner(t, 0)).sub(apex).dot(mesh.normal(t)) * mesh.area(t) / 3)
        .sum();
  }

  /** The smallest component around this one, or −1. */
  private int parent(int component, double[] volumes) {
    Vector3d point = TriangleRule.ofDegree(1).point(mesh, components.get(component)[0], 0);
    return IntStream.range(0, volumes.length)
        .filter(
            c ->
                Math.abs(volumes[c]) > Math.abs(volumes[component])
                    && Math.abs(solidAngle(components.get(c), point)) > 2 * Math.PI)
        .boxed()
        .min(Comparator.comparingDouble(c -> Math.abs(volumes[c])))
        .orElse(-1);
  }

  private double solidAngle(int[] triangles, Vector3dc point) {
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
