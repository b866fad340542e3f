package org.h2bem.bem;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.stream.IntStream;
import org.h2bem.bem.internal.geometry.MeshEdges;
import org.h2bem.mesh.Mesh;
import org.jspecify.annotations.Nullable;

/**
 * Piecewise constant, or continuous piecewise linear, functions on a mesh or on some of its parts.
 * Immutable.
 */
public final class Space {
  private final Mesh mesh;
  private final int degree;
  private final BitSet triangles;

  /** The triangles or vertices that have a function, ascending. */
  private final int[] items;

  private final int[] unknownOf;

  private Space(Mesh mesh, int degree, BitSet triangles, BitSet omitted) {
    this.mesh = mesh;
    this.degree = degree;
    this.triangles = triangles;
    BitSet used =
        degree == 0
            ? triangles
            : triangles.stream()
                .flatMap(t -> IntStream.range(0, 3).map(k -> mesh.corner(t, k)))
                .filter(v -> !omitted.get(v))
                .collect(BitSet::new, BitSet::set, BitSet::or);
    items = used.stream().toArray();
    if (items.length == 0) {
      throw new IllegalArgumentException(
          "the space has no function, since all its vertices lie on a boundary; refine the mesh");
    }
    unknownOf = new int[degree == 0 ? mesh.triangleCount() : mesh.vertexCount()];
    Arrays.fill(unknownOf, -1);
    IntStream.range(0, items.length).forEach(k -> unknownOf[items[k]] = k);
  }

  /** One function for each triangle, which is 1 there. */
  public static Space constant(Mesh mesh) {
    return whole(mesh, 0);
  }

  /** One hat for each vertex, which is 1 there. */
  public static Space linear(Mesh mesh) {
    return whole(mesh, 1);
  }

  private static Space whole(Mesh mesh, int degree) {
    BitSet all = new BitSet();
    all.set(0, mesh.triangleCount());
    return new Space(mesh, degree, all, new BitSet());
  }

  /** The functions on some parts alone. A hat on their boundary is cut off there. */
  public Space on(Collection<String> parts) {
    if (parts.isEmpty() || !mesh.partNames().containsAll(parts)) {
      throw new IllegalArgumentException(
          "the parts are " + String.join(", ", mesh.partNames()) + "; got " + parts);
    }
    return new Space(
        mesh,
        degree,
        IntStream.range(0, mesh.triangleCount())
            .filter(t -> parts.contains(mesh.partNames().get(mesh.part(t))))
            .collect(BitSet::new, BitSet::set, BitSet::or),
        new BitSet());
  }

  /**
   * Without the hats on the boundary, so that all functions vanish there. Constants stay as they
   * are.
   */
  public Space withoutBoundary() {
    return new Space(mesh, degree, triangles, MeshEdges.rim(mesh, triangles::get));
  }

  /** The mesh. */
  public Mesh mesh() {
    return mesh;
  }

  /** 0 for constants, 1 for linear functions. */
  public int degree() {
    return degree;
  }

  /** The number of functions. */
  public int size() {
    return items.length;
  }

  /** The triangle, or the vertex, of a function. They come in the mesh's order. */
  public int item(int function) {
    return items[function];
  }

  /** The function that is 1 at corner 0, 1 or 2 of a triangle, or −1 if none lives there. */
  public int function(int triangle, int corner) {
    return !triangles.get(triangle)
        ? -1
        : unknownOf[degree == 0 ? triangle : mesh.corner(triangle, corner)];
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Space space
        && mesh.equals(space.mesh)
        && degree == space.degree
        && triangles.equals(space.triangles)
        && Arrays.equals(items, space.items);
  }

  @Override
  public int hashCode() {
    return 2 * items.length + degree;
  }

  @Override
  public String toString() {
    return size() + (degree == 0 ? " constants" : " linear functions");
  }
}
