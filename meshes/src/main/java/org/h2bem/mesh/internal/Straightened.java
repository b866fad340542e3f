package org.h2bem.mesh.internal;

import static java.util.Objects.requireNonNull;

import java.util.BitSet;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.h2bem.mesh.Mesh;
import org.h2bem.mesh.Surfaces;
import org.joml.Vector2d;
import org.joml.Vector3d;
import org.joml.Vector3dc;

/**
 * A curved surface with some triangles made flat. Their neighbours lose the bend of the common edge
 * by blending, which keeps their order. At the tip of a cone, curved triangles fold at any size.
 */
public record Straightened(Mesh curved, BitSet flat, Set<Long> edges) implements Curvature {
  public static Mesh of(Mesh curved, BitSet flat) {
    Set<Long> edges =
        flat.stream()
            .flatMap(t -> IntStream.range(3 * t, 3 * t + 3))
            .mapToObj(side -> edge(curved, side / 3, side % 3))
            .collect(Collectors.toSet());
    return curved.with(curved.provenance().with(new Straightened(curved, flat, edges)));
  }

  private static long edge(Mesh mesh, int t, int k) {
    return Refinement.edgeKey(mesh.corner(t, k), mesh.corner(t, (k + 1) % 3));
  }

  /**
   * An edge that departs from its chord by d(s) adds λ_a λ_b d(s)/(s(1 − s)), with 2s = 1 + λ_b −
   * λ_a.
   */
  @Override
  public Vector3d point(int t, Vector3dc on) {
    if (flat.get(t)) {
      return new Vector3d(on);
    }
    Curvature surface = requireNonNull(curved.provenance().curvature());
    Vector3d point = surface.point(t, on);
    for (int k = 0; k < 3; k++) {
      if (edges.contains(edge(curved, t, k))) {
        Vector2d place = Surfaces.place(curved, t, on);
        double[] hats = {1 - place.x - place.y, place.x, place.y};
        double s = (1 + hats[(k + 1) % 3] - hats[k]) / 2;
        Vector3d chord =
            curved
                .vertex(curved.corner(t, k))
                .lerp(curved.vertex(curved.corner(t, (k + 1) % 3)), s);
        if (s * (1 - s) > 1e-12) {
          point.fma(
              -hats[k] * hats[(k + 1) % 3] / (s * (1 - s)), surface.point(t, chord).sub(chord));
        }
      }
    }
    return point;
  }

  @Override
  public int order() {
    return Surfaces.order(curved);
  }
}
