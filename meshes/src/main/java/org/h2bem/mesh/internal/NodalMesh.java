package org.h2bem.mesh.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.h2bem.mesh.Mesh;
import org.h2bem.mesh.Surfaces;
import org.joml.Vector2d;
import org.joml.Vector3d;

/**
 * A mesh as files hold it: triangles of one order, each with its nodes in Gmsh's numbering, which
 * is VTK's too. The vertices are the first nodes.
 */
public record NodalMesh(int order, List<Vector3d> nodes, List<int[]> triangles) {
  public static final int MAX_ORDER = 10;

  /** The order is chosen for this error, relative to a triangle's size. */
  private static final double ACCURACY = 1e-10;

  private static final int SAMPLES = 16;

  /** The curved surface, exactly if it is a polynomial of an order that files have. */
  public static NodalMesh of(Mesh mesh) {
    return of(mesh, orderOf(mesh));
  }

  public static int orderOf(Mesh mesh) {
    int order = Math.min(MAX_ORDER, Surfaces.order(mesh));
    return order > 0
        ? order
        : IntStream.range(2, MAX_ORDER).filter(p -> follows(mesh, p)).findFirst().orElse(MAX_ORDER);
  }

  /** The same with nodes of its own for each triangle, so that data may jump. */
  public NodalMesh apart() {
    int each = triangles.get(0).length;
    return new NodalMesh(
        order,
        triangles.stream().flatMapToInt(Arrays::stream).mapToObj(nodes::get).toList(),
        IntStream.range(0, triangles.size())
            .mapToObj(t -> IntStream.range(each * t, each * (t + 1)).toArray())
            .toList());
  }

  private static boolean follows(Mesh mesh, int order) {
    List<Vector2d> probe = List.of(new Vector2d(0.4 / order, 0.3 / order));
    return IntStream.range(0, SAMPLES)
        .map(k -> (int) ((k * 0.618034 % 1) * mesh.triangleCount()))
        .allMatch(
            t -> {
              CurvedFace face = new CurvedFace(3, order, Surfaces.points(mesh, t, places(order)));
              Vector3d[] corners = face.nodes().subList(0, 3).toArray(Vector3d[]::new);
              Vector3d chord =
                  new Vector3d(corners[0])
                      .mul(1 - 0.7 / order)
                      .fma(0.4 / order, corners[1])
                      .fma(0.3 / order, corners[2]);
              return face.point(corners, chord).distance(Surfaces.points(mesh, t, probe).get(0))
                  <= ACCURACY * Math.sqrt(mesh.area(t));
            });
  }

  /** The reference coordinates of a triangle's nodes. */
  public static List<Vector2d> places(int order) {
    return CurvedFace.steps(3, order).stream()
        .map(at -> new Vector2d(at[0], at[1]).div(order))
        .toList();
  }

  public static NodalMesh of(Mesh mesh, int order) {
    List<Vector3d> nodes = new ArrayList<>(Surfaces.vertices(mesh));
    List<int[]> triangles = new ArrayList<>();
    List<Vector2d> places = places(order);
    Map<List<Integer>, Integer> onEdges = new HashMap<>();
    for (int t = 0; t < mesh.triangleCount(); t++) {
      int[] numbers =
          Arrays.copyOf(
              new int[] {mesh.corner(t, 0), mesh.corner(t, 1), mesh.corner(t, 2)}, places.size());
      List<Vector3d> points = order == 1 ? List.of() : Surfaces.points(mesh, t, places);
      for (int k = 3; k < numbers.length; k++) {
        numbers[k] = nodes.size();
        if (k < 3 * order) {
          int from = numbers[(k - 3) / (order - 1)];
          int to = numbers[((k - 3) / (order - 1) + 1) % 3];
          int step = 1 + (k - 3) % (order - 1);
          numbers[k] =
              onEdges.computeIfAbsent(
                  from < to ? List.of(from, to, step) : List.of(to, from, order - step),
                  key -> nodes.size());
        }
        if (numbers[k] == nodes.size()) {
          nodes.add(points.get(k));
        }
      }
      triangles.add(numbers);
    }
    return new NodalMesh(order, nodes, triangles);
  }
}
