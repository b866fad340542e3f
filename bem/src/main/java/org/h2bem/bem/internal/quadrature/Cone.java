package org.h2bem.bem.internal.quadrature;

import java.util.ArrayList;
import java.util.List;
import org.h2bem.bem.internal.geometry.TrianglePair;

/**
 * One part of a pair of triangles, in coordinates that remove the singularity.
 *
 * <p>Let S be what the triangles have in common: a corner, an edge, or all. Give each common corner
 * to one of the two; that leaves a face A of the first and a face B of the second that do not meet.
 * The pair is the union, over all these choices, of the cones
 *
 * <pre>(x, y) = (1 − ρ)(s, s) + ρ(p, q),  s ∈ S, p ∈ A, q ∈ B.</pre>
 *
 * So y − x = ρ(q − p), and the volume element ρ^f (1 − ρ)^dim S with f = dim A + dim B cancels the
 * singularity. All that is nearly singular shows as a small distance between A and B. Triangles
 * without a common corner are a single base with ρ = 1.
 *
 * <p>The four axes of the unit cube are those of ρ, S, A and B, in this order.
 *
 * @param share its part of the pair's volume, times the factor that makes the element's integral 1
 */
record Cone(Simplex common, Simplex a, Simplex b, double share) {
  private static final int[] FACTORIALS = {1, 1, 2, 6, 24};

  static List<Cone> of(TrianglePair pair) {
    int shared = (1 << pair.common()) - 1;
    Simplex common = Simplex.of(pair.x(), shared);
    List<Cone> cones = new ArrayList<>();
    for (int toX = 0; toX <= shared; toX++) {
      Simplex a = Simplex.of(pair.x(), 7 - shared + toX);
      Simplex b = Simplex.of(pair.y(), 7 - toX);
      if (a.dimension() < 0 || b.dimension() < 0) {
        continue;
      }
      // The pair consists of 6 equal simplices, and A × B of f!/(dim A! dim B!).
      double share =
          shared == 0
              ? 1
              : 4.0
                  / (FACTORIALS[a.dimension()]
                      * FACTORIALS[b.dimension()]
                      * FACTORIALS[common.dimension()]);
      for (Simplex ofA : a.needles()) {
        for (Simplex ofB : b.needles()) {
          cones.add(new Cone(common, ofA, ofB, share * ofA.share() * ofB.share()));
        }
      }
    }
    return cones;
  }

  /** Whether axis 0 is ρ. */
  boolean hasRadius() {
    return common.dimension() >= 0;
  }

  /** The first axis of A. Those before it belong to ρ and S. */
  int axisOfA() {
    return common.dimension() + 1;
  }

  int axisOfB() {
    return axisOfA() + a.dimension();
  }

  /** f. */
  int baseDimension() {
    return a.dimension() + b.dimension();
  }
}
