package org.h2bem.mesh.internal;

import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.h2bem.mesh.Mesh;
import org.h2bem.mesh.Surfaces;
import org.joml.Vector2d;
import org.joml.Vector3d;

/**
 * Small flat triangles that follow a curved surface closely enough to tell what crosses what, and
 * what lies inside what. The flat triangles between the corners do not, at a thin curved wall.
 *
 * @param mesh triangle t of the curved mesh is the facets from t · each on
 * @param crossings the pairs of facets that pass through each other
 */
public record Facets(Mesh mesh, int each, long crossings) {
  /** A facet's edge may bulge by this share of its length, as an arc of 14° does. */
  private static final double BULGE = 0.03;

  /** No division makes more facets than this, as long as nothing crosses, and if something does. */
  private static final int USUAL = 20_000;

  private static final int MOST = 300_000;

  public static Facets of(Mesh curved) {
    if (!Surfaces.isCurved(curved)) {
      return new Facets(curved, 1, curved.crossingPairs());
    }
    Mesh fine = curved;
    double bulge = curved.triangleCount() > USUAL / 4 ? 0 : bulge(curved);
    for (; bulge > BULGE && fine.triangleCount() <= USUAL / 4; bulge /= 2) {
      fine = Refinement.once(fine);
    }
    for (; ; fine = Refinement.once(fine)) {
      Mesh chords = Surfaces.chords(fine);
      long crossings = chords.crossingPairs();
      if (crossings == 0 || fine.triangleCount() > MOST / 4) {
        return new Facets(chords, fine.triangleCount() / curved.triangleCount(), crossings);
      }
    }
  }

  /** The largest distance of an edge's middle from its chord, over the chord's length. */
  private static double bulge(Mesh mesh) {
    List<Vector2d> places = Surfaces.lattice(2);
    double most = 0;
    for (int t = 0; t < mesh.triangleCount(); t++) {
      List<Vector3d> p = Surfaces.points(mesh, t, places);
      for (int[] edge : new int[][] {{0, 1, 2}, {0, 3, 5}, {2, 4, 5}}) {
        most =
            Math.max(
                most,
                Polygons.cross(p.get(edge[0]), p.get(edge[1]), p.get(edge[2])).length()
                    / p.get(edge[0]).distanceSquared(p.get(edge[2])));
      }
    }
    return most;
  }

  /** The triangles whose flat forms cross, unless the curved surface truly crosses itself. */
  public static BitSet crossingOnlyAsChords(Mesh curved) {
    BitSet crossing = new BitSet();
    if (of(curved).crossings == 0) {
      Crossings.forEach(
          IntStream.range(0, 3 * curved.vertexCount())
              .mapToDouble(k -> curved.vertex(k / 3).get(k % 3))
              .toArray(),
          IntStream.range(0, 3 * curved.triangleCount())
              .map(k -> curved.corner(k / 3, k % 3))
              .toArray(),
          (first, second) -> {
            crossing.set(first);
            crossing.set(second);
          });
    }
    return crossing;
  }

  /** The facet in the middle of a curved triangle. Each division puts that one last. */
  public int middle(int triangle) {
    return each * triangle + each - 1;
  }

  /** The facets of some curved triangles. */
  public int[] within(int[] triangles) {
    return IntStream.range(0, each * triangles.length)
        .map(k -> each * triangles[k / each] + k % each)
        .toArray();
  }
}
