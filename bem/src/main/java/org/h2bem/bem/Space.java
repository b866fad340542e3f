package org.h2bem.bem;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Objects;
import java.util.stream.IntStream;
import org.h2bem.bem.internal.polynomial.Basis;
import org.h2bem.bem.internal.polynomial.FluxShapes;
import org.h2bem.bem.internal.polynomial.Shapes;
import org.h2bem.bem.internal.space.FluxNumbering;
import org.h2bem.bem.internal.space.Numbering;
import org.h2bem.core.internal.Internal;
import org.h2bem.mesh.Mesh;
import org.h2bem.mesh.Surfaces;
import org.jspecify.annotations.Nullable;

/**
 * Polynomials on each triangle of a mesh, or of some of its parts: without regard to the
 * neighbours, joined continuously, or as tangential fields whose flux passes each edge. Immutable.
 */
public final class Space {
  /** The highest degree of discontinuous polynomials. Continuous ones may have one more. */
  public static final int MAX_DEGREE = 8;

  /** The highest degree of Raviart–Thomas fields. */
  public static final int MAX_FIELD_DEGREE = 6;

  private final Mesh mesh;
  private final Basis basis;
  private final boolean curved;
  private final BitSet triangles;
  private final Numbering numbering;

  private Space(Mesh mesh, Basis basis, boolean curved, BitSet triangles, boolean withRim) {
    this(
        mesh,
        basis,
        curved,
        triangles,
        basis instanceof FluxShapes fields
            ? FluxNumbering.of(mesh, fields, triangles)
            : Numbering.of(mesh, (Shapes) basis, triangles, withRim));
  }

  private Space(Mesh mesh, Basis basis, boolean curved, BitSet triangles, Numbering numbering) {
    this.mesh = mesh;
    this.basis = basis;
    this.curved = curved && Surfaces.isCurved(mesh);
    this.triangles = triangles;
    this.numbering = numbering;
    if (size() == 0) {
      throw new IllegalArgumentException(
          "the space has no function, since all its "
              + (isTangential() ? "edges" : "vertices")
              + " lie on a boundary; refine the mesh");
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

  /**
   * On the flat triangles, one tangential field for each inner edge, with the flux 1 through it:
   * those of Rao, Wilton and Glisson.
   */
  public static Space edges(Mesh mesh) {
    return whole(mesh, new FluxShapes(0), false);
  }

  /**
   * Raviart–Thomas fields of a degree from 0 to 6 on the curved surface, which is the degree of
   * their divergence. They begin with one for each inner edge, and their degree rises. No flux
   * leaves a rim.
   */
  public static Space raviartThomas(Mesh mesh, int degree) {
    if (degree < 0 || degree > MAX_FIELD_DEGREE) {
      throw new IllegalArgumentException(
          "the degree of Raviart-Thomas fields must be from 0 to "
              + MAX_FIELD_DEGREE
              + "; got "
              + degree);
    }
    return whole(mesh, new FluxShapes(degree), true);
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

  private static Space whole(Mesh mesh, Basis shapes, boolean curved) {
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
        basis,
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
    return new Space(mesh, basis, curved, triangles, false);
  }

  /** The mesh. */
  public Mesh mesh() {
    return mesh;
  }

  /**
   * That of the polynomials: 0 for constants, 1 for linear functions; for fields, that of their
   * divergence.
   */
  public int degree() {
    return basis.degree() - (isTangential() ? 1 : 0);
  }

  /** Whether its functions are Raviart–Thomas fields. */
  public boolean isTangential() {
    return basis instanceof FluxShapes;
  }

  /** The number of functions. */
  public int size() {
    return numbering.items().length;
  }

  /**
   * The triangle of a discontinuous function, or one of a field. Of a continuous one the vertex, or
   * −1 if its node is none.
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
        shapes().count() == 1
            ? triangle
            : basis.count() * triangle + Objects.checkIndex(corner, basis.count())];
  }

  /**
   * Not API.
   *
   * @hidden
   */
  @Internal
  public Shapes shapes() {
    if (basis instanceof Shapes scalar) {
      return scalar;
    }
    throw new IllegalArgumentException("this needs scalar functions, but the space has " + this);
  }

  /**
   * Not API.
   *
   * @hidden
   */
  @Internal
  public Basis basis() {
    return basis;
  }

  /**
   * Not API.
   *
   * @hidden
   */
  @Internal
  public Numbering numbering() {
    return numbering;
  }

  /**
   * Not API: Raviart–Thomas fields in the basis that suits a wave number.
   *
   * @hidden
   */
  @Internal
  public static Space split(Mesh mesh, int degree, boolean curved, double k) {
    BitSet all = new BitSet();
    all.set(0, mesh.triangleCount());
    return new Space(
        mesh,
        new FluxShapes(degree),
        curved,
        all,
        FluxNumbering.split(mesh, new FluxShapes(degree), all, k));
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
        && basis.equals(space.basis)
        && Arrays.equals(numbering.factors(), space.numbering.factors())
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
        + (isTangential()
            ? " Raviart-Thomas fields of degree " + degree()
            : !basis.isLowest()
                ? (basis.isJoined() ? " continuous" : "") + " polynomials of degree " + degree()
                : degree() == 0 ? " constants" : " linear functions")
        + (curved ? " on curved triangles" : "");
  }
}
