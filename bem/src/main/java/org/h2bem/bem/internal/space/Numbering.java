package org.h2bem.bem.internal.space;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.h2bem.bem.internal.geometry.MeshEdges;
import org.h2bem.bem.internal.polynomial.Shapes;
import org.h2bem.mesh.Mesh;

/**
 * The functions of a space.
 *
 * @param functions for each triangle and slot, its function or −1
 * @param items for each function, its triangle if it is discontinuous, and otherwise its vertex or
 *     −1
 * @param shapes for each slot, its shape. Scalar functions have one slot for each
 * @param factors for each triangle and slot, the multiple of the shape; empty if all are 1
 */
public record Numbering(int[] functions, int[] items, int[] shapes, double[] factors) {
  /** For scalar functions. */
  Numbering(int[] functions, int[] items, int count) {
    this(functions, items, IntStream.range(0, count).toArray(), new double[0]);
  }

  public int slots() {
    return shapes.length;
  }

  /** That of a place in {@link #functions}. */
  public int shape(int place) {
    return shapes[place % shapes.length];
  }

  public double factor(int place) {
    return factors.length == 0 ? 1 : factors[place];
  }

  /**
   * Discontinuous functions by triangle; continuous ones by vertex, then by edge, then by triangle.
   */
  public static Numbering of(Mesh mesh, Shapes shapes, BitSet triangles, boolean withRim) {
    int count = shapes.count();
    int[] functions = new int[count * mesh.triangleCount()];
    Arrays.fill(functions, -1);
    int[] used = triangles.stream().toArray();
    if (!shapes.nodal()) {
      int[] items = new int[count * used.length];
      for (int k = 0; k < items.length; k++) {
        items[k] = used[k / count];
        functions[count * items[k] + k % count] = k;
      }
      return new Numbering(functions, items, count);
    }
    BitSet vertices = new BitSet();
    for (int k = 0; k < 3 * used.length; k++) {
      vertices.set(mesh.corner(used[k / 3], k % 3));
    }
    vertices.andNot(withRim ? new BitSet() : MeshEdges.rim(mesh, triangles::get));
    int[] items = vertices.stream().toArray();
    for (int k = 0; k < 3 * used.length; k++) {
      functions[count * used[k / 3] + k % 3] =
          Math.max(-1, Arrays.binarySearch(items, mesh.corner(used[k / 3], k % 3)));
    }
    int next = items.length;
    int inner = shapes.degree() - 1;
    for (List<Integer> sides :
        inner == 0 ? List.<List<Integer>>of() : MeshEdges.sides(mesh, triangles::get).values()) {
      if (withRim || sides.size() % 2 == 0) {
        for (int side : sides) {
          boolean forward = MeshEdges.vertex(mesh, side, 0) < MeshEdges.vertex(mesh, side, 1);
          for (int i = 0; i < inner; i++) {
            functions[count * (side / 3) + 3 + inner * (side % 3) + i] =
                next + (forward ? i : inner - 1 - i);
          }
        }
        next += inner;
      }
    }
    for (int t : used) {
      for (int shape = 3 + 3 * inner; shape < count; shape++) {
        functions[count * t + shape] = next++;
      }
    }
    int[] all = Arrays.copyOf(items, next);
    Arrays.fill(all, items.length, next, -1);
    return new Numbering(functions, all, count);
  }
}
