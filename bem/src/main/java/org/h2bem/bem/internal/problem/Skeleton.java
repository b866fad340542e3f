package org.h2bem.bem.internal.problem;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.h2bem.bem.internal.geometry.MeshEdges;
import org.h2bem.bem.internal.polynomial.Dubiner;
import org.h2bem.bem.internal.polynomial.Shapes;
import org.h2bem.bem.internal.space.Sparse;
import org.h2bem.mesh.Mesh;
import org.joml.Vector3d;

/**
 * The unknown values on all faces: one continuous function, except that a wall has its own values
 * on each side. Around an edge, the sides that face each other agree, so any number of sheets and
 * media may meet.
 */
final class Skeleton {
  private final Shapes shapes;
  private final int count;

  /** By triangle, side and shape: first its link in a union-find, and then its unknown. */
  private final int[] nodes;

  private final int size;

  Skeleton(Mesh mesh, Shapes shapes, Layout layout) {
    this.shapes = shapes;
    count = shapes.count();
    nodes = IntStream.range(0, 2 * count * mesh.triangleCount()).toArray();
    for (int k = 0; k < count * mesh.triangleCount(); k++) {
      if (!layout.is(k / count, Layout.Kind.WALL)) {
        join(place(k / count, true, k % count), place(k / count, false, k % count));
      }
    }
    MeshEdges.sides(mesh, t -> true)
        .values()
        .forEach(sides -> joinAround(mesh, shapes.degree(), sides));
    int[] roots = IntStream.range(0, nodes.length).map(this::root).toArray();
    int[] used = Arrays.stream(roots).distinct().sorted().toArray();
    Arrays.setAll(nodes, k -> Arrays.binarySearch(used, roots[k]));
    size = used.length;
  }

  /** A triangle that runs along the edge has its front towards the next one anticlockwise. */
  private void joinAround(Mesh mesh, int degree, List<Integer> sides) {
    int from = MeshEdges.vertex(mesh, sides.get(0), 0);
    Vector3d axis =
        mesh.vertex(MeshEdges.vertex(mesh, sides.get(0), 1)).sub(mesh.vertex(from)).normalize();
    Vector3d up = mesh.normal(sides.get(0) / 3);
    Vector3d along = up.cross(axis, new Vector3d());
    List<Integer> ring =
        sides.stream()
            .sorted(
                Comparator.comparingDouble(
                    side -> {
                      Vector3d arm =
                          mesh.vertex(MeshEdges.vertex(mesh, side, 2)).sub(mesh.vertex(from));
                      return Math.atan2(arm.dot(up), arm.dot(along));
                    }))
            .toList();
    for (int k = 0; k < ring.size(); k++) {
      int a = ring.get(k);
      int b = ring.get((k + 1) % ring.size());
      boolean aForward = MeshEdges.vertex(mesh, a, 0) == from;
      boolean bForward = MeshEdges.vertex(mesh, b, 0) == from;
      for (int step = 0; step <= degree; step++) {
        join(
            place(a / 3, aForward, shape(a % 3, aForward ? step : degree - step, degree)),
            place(b / 3, !bForward, shape(b % 3, bForward ? step : degree - step, degree)));
      }
    }
  }

  /** The shape at so many steps along a side. */
  private static int shape(int side, int step, int degree) {
    return step == 0 ? side : step == degree ? (side + 1) % 3 : 3 + (degree - 1) * side + step - 1;
  }

  private int place(int triangle, boolean front, int shape) {
    return (2 * triangle + (front ? 1 : 0)) * count + shape;
  }

  private int root(int place) {
    int at = place;
    while (nodes[at] != at) {
      nodes[at] = nodes[nodes[at]];
      at = nodes[at];
    }
    return at;
  }

  private void join(int a, int b) {
    int root = root(b);
    nodes[root(a)] = root;
  }

  /** Those of one triangle. */
  int shapes() {
    return count;
  }

  int size() {
    return size;
  }

  int unknown(int triangle, boolean front, int shape) {
    return nodes[place(triangle, front, shape)];
  }

  /**
   * The projection onto so many degrees less, of these values and the densities that follow them.
   */
  Sparse lowering(int unknowns, int by) {
    Sparse projection = Sparse.lowering(shapes, nodes, unknowns, 1, by);
    int degree = shapes.degree() - 1;
    IntStream.range(size, unknowns)
        .filter(i -> (i - size) % Dubiner.count(degree) < Dubiner.count(degree - by))
        .forEach(i -> projection.add(i, i, 1));
    return projection;
  }
}
