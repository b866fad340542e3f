package org.h2bem.bem.internal.problem;

import java.util.List;
import java.util.stream.IntStream;
import org.h2bem.bem.Kernel;
import org.h2bem.bem.internal.kernel.Complex;

/**
 * Which region lies on each side of each triangle, and what holds there. Region 0 is the one that
 * reaches to infinity, if there is one.
 *
 * @param front by triangle, the region on its normal's side, or −1 where nothing is sought; back is
 *     the other
 */
record Layout(List<Medium> media, int[] front, int[] back, Face[] faces) {
  /**
   * What fills a region.
   *
   * @param weight the factor of the normal derivative in the flux: the permittivity, or one over
   *     the density
   */
  record Medium(Kernel kernel, double weight, boolean bounded) {}

  enum Kind {
    /** The values are given. */
    FIXED,
    /** ∂u/∂n + Au is given, along the normal out of the region. */
    WALL,
    /** The values and the flux pass. */
    INTERFACE
  }

  /**
   * @param robin the A of a wall
   * @param level whether the values are one constant, as on a conductor
   */
  record Face(Kind kind, Complex robin, boolean level) {
    static final Face FIXED = new Face(Kind.FIXED, Complex.ZERO, false);
    static final Face CONDUCTOR = new Face(Kind.FIXED, Complex.ZERO, true);
    static final Face INTERFACE = new Face(Kind.INTERFACE, Complex.ZERO, false);

    static Face wall(Complex robin) {
      return new Face(Kind.WALL, robin, false);
    }
  }

  /** The components of the solution. */
  int dimension() {
    return media.get(0).kernel.dimension();
  }

  /** Whether a triangle has one region on both sides. */
  boolean isSheet(int t) {
    return front[t] == back[t];
  }

  boolean is(int t, Kind kind) {
    return faces[t].kind == kind;
  }

  /** Those that bound a region or lie in it. An interface within one region is nothing. */
  int[] triangles(int region) {
    return IntStream.range(0, faces.length)
        .filter(
            t ->
                (front[t] == region || back[t] == region) && !(isSheet(t) && is(t, Kind.INTERFACE)))
        .toArray();
  }
}
