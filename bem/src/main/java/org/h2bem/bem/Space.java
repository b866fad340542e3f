package org.h2bem.bem;

import java.util.BitSet;
import java.util.Collection;
import java.util.Objects;
import java.util.stream.IntStream;
import org.h2bem.bem.internal.polynomial.Shapes;
import org.h2bem.bem.internal.space.Numbering;
import org.h2bem.core.internal.Internal;
import org.h2bem.mesh.Mesh;
import org.h2bem.mesh.internal.Surfaces;
import org.jspecify.annotations.Nullable;

/**
 * Polynomials on each triangle of a mesh, or of some of its parts: without regard to the
 * neighbours, or joined continuously. Immutable.
 */
public final class Space {
  /** The highest degree of discontinuous polynomials. Continuous ones may have one more. */
  public static final int MAX_DEGREE = 8;

  private final Mesh mesh;
  private final Shapes shapes;
  private final boolean curved;
  private final BitSet triangles;
  private final Numbering numbering;

  private Space(Mesh mesh, Shapes shapes, boolean curved, BitSet triangles, boolean withRim) {
    this.mesh = mesh;
    this.shapes = shapes;
    this.curved = curved && Surfaces.isCurved(mesh);
    this.triangles = triangles;
    numbering = Numbering.of(mesh, shapes, triangles, withRim);
    if (size() == 0) {
      throw new IllegalArgumentException(
          "the space has no function, since all its vertices lie on a boundary; refine the mesh");
    }
  }

  /** One function for each flat triangle, which is 1 there. */
  public static Space constant(Mesh mesh) {
    return whole(mesh, Shapes.CONSTANT, false);
  }

  /** On the flat triangles, one hat for each vertex, which is 1 there. */
  public static Space linear(Mesh mesh) {
    return whole(mesh, Shapes.HATS, false);
  }

  /**
   * Polynomials of a degree from 0 to 8 on the curved surface. Each triangle has (p + 1)(p + 2)/2
   * neighbouring functions. They are orthogonal on the reference triangle and have the mean square
   * 1 there; their degree rises, and the first is the constant 1.
   */
  public static Space discontinuous(Mesh mesh, int degree) {
    return whole(mesh, new Shapes(checked(degree, 0), false), true);
  }

  /**
   * Continuous polynomials of a degree from 1 to 9 on the curved surface. Each function is 1 at its
   * own node and 0 at the others. Those of the vertices come first.
   */
  public static Space continuous(Mesh mesh, int degree) {
    return whole(mesh, new Shapes(checked(degree, 1), true), true);
  }

  private static int checked(int degree, int lowest) {
    if (degree < lowest || degree > lowest + MAX_DEGREE) {
      throw new IllegalArgumentException(
          (lowest == 0 ? "the degree" : "the degree of continuous functions")
              + " must be from "
              + lowest
              + " to "
              + (lowest + MAX_DEGREE)
              + "; got "
              + degree);
    }
    return degree;
  }

  private static Space whole(Mesh mesh, Shapes shapes, boolean curved) {
    if ((long) mesh.triangleCount() * shapes.count() > 3L * Mesh.MAX_TRIANGLES) {
      throw new IllegalArgumentException(
          mesh.triangleCount() + " triangles are too many for the degree " + shapes.degree());
    }
    BitSet all = new BitSet();
    all.set(0, mesh.triangleCount());
    return new Space(mesh, shapes, curved, all, true);
  }

  /** The functions on some parts alone. A continuous one on their boundary is cut off there. */
  public Space on(Collection<String> parts) {
    if (parts.isEmpty() || !mesh.partNames().containsAll(parts)) {
      throw new IllegalArgumentException(
          "the parts are " + String.join(", ", mesh.partNames()) + "; got " + parts);
    }
    return new Space(
        mesh,
        shapes,
        curved,
        IntStream.range(0, mesh.triangleCount())
            .filter(t -> parts.contains(mesh.partNames().get(mesh.part(t))))
            .collect(BitSet::new, BitSet::set, BitSet::or),
        true);
  }

  /**
   * Without the continuous functions on the boundary, so that all vanish there. Discontinuous ones
   * stay as they are.
   */
  public Space withoutBoundary() {
    return new Space(mesh, shapes, curved, triangles, false);
  }

  /** The mesh. */
  public Mesh mesh() {
    return mesh;
  }

  /** That of the polynomials: 0 for constants, 1 for linear functions. */
  public int degree() {
    return shapes.degree();
  }

  /** The number of functions. */
  public int size() {
    return numbering.items().length;
  }

  /**
   * The triangle of a discontinuous function. Of a continuous one the vertex, or −1 if its node is
   * none.
   */
  public int item(int function) {
    return numbering.items()[function];
  }

  /**
   * One of the functions on a triangle, or −1 if none lives there. Continuous ones begin with those
   * of the corners 0, 1 and 2. A constant is that of each corner.
   */
  public int function(int triangle, int corner) {
    return numbering
        .functions()[
        degree() == 0
            ? triangle
            : shapes.count() * triangle + Objects.checkIndex(corner, shapes.count())];
  }

  /**
   * Not API.
   *
   * @hidden
   */
  @Internal
  public Shapes shapes() {
    return shapes;
  }

  /**
   * Not API.
   *
   * @hidden
   */
  @Internal
  public boolean isCurved() {
    return curved;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Space space
        && mesh.equals(space.mesh)
        && shapes.equals(space.shapes)
        && curved == space.curved
        && triangles.equals(space.triangles)
        && size() == space.size();
  }

  @Override
  public int hashCode() {
    return 2 * size() + degree();
  }

  @Override
  public String toString() {
    return size()
        + (!shapes.isLowest()
            ? (shapes.nodal() ? " continuous" : "") + " polynomials of degree " + degree()
            : degree() == 0 ? " constants" : " linear functions")
        + (curved ? " on curved triangles" : "");
  }
}
