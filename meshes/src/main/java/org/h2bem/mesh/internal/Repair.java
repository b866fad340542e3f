package org.h2bem.mesh.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.h2bem.mesh.Mesh;
import org.joml.Vector3d;

/**
 * Turns the triangles of a file into a mesh that can be computed with, and says what it changed.
 */
public final class Repair {
  /** A triangle whose height is below this share of its length has no area. */
  private static final double FLAT = 1e-14;

  private final List<Vector3d> vertices;
  private final Consumer<String> notices;
  private int[] corners;

  /** For each triangle, the one of the file that it comes from. */
  private int[] origins;

  private record Face(int low, int middle, int high) {}

  private Repair(Soup soup, Consumer<String> notices) {
    vertices = soup.vertices();
    corners = soup.corners();
    origins = IntStream.range(0, soup.triangleCount()).toArray();
    this.notices = notices;
  }

  /** The mesh, or nothing if no triangle has an area. */
  public static Optional<Mesh> of(Soup soup, Consumer<String> notices) {
    Repair repair = new Repair(soup, notices);
    repair.report(soup.polygons(), "split %d polygons into triangles");
    repair.report(
        Welding.mergeEqual(repair.vertices, repair.corners), "welded %d repeated vertices");
    repair.report(
        Welding.closeCracks(repair.vertices, repair.corners),
        "welded %d vertices across rounding cracks");
    repair.dropDegenerate();
    List<int[]> repeats = repair.dropRepeated(soup.ranks());
    if (repair.corners.length == 0) {
      return Optional.empty();
    }
    int[] written = repair.corners.clone();
    Orientation.orient(repair.vertices, repair.corners);
    if (soup.isCurved()) {
      Orientation.nest(
          soup.mesh(repair.corners, repair.origins, repeats).orElseThrow(), repair.corners);
    }
    repair.report(
        (int)
            IntStream.range(0, written.length / 3)
                .filter(t -> written[3 * t + 1] != repair.corners[3 * t + 1])
                .count(),
        "turned %d triangles to orient the surface");
    boolean joined = junctions(repair.corners) > junctions(soup.connectedCorners());
    if (joined) {
      notices.accept(
          "repair has joined surfaces that touch, so that three or more sheets meet at an edge; --no-repair keeps them apart");
    }
    return soup.mesh(repair.corners, repair.origins, repeats)
        .map(mesh -> joined ? mesh.joinedByRepair() : mesh);
  }

  private static long junctions(int[] corners) {
    return new Edges(corners).countWithValence(valence -> valence > 2);
  }

  private void report(int count, String format) {
    if (count > 0) {
      notices.accept(format.replace("%d", Integer.toString(count)));
    }
  }

  /** A flat triangle with three different corners would leave a slit, so its neighbour is split. */
  private void dropDegenerate() {
    IntList kept = new IntList();
    IntList keptOrigins = new IntList();
    Map<Long, Integer> splits = new HashMap<>();
    for (int at = 0; at < corners.length; at += 3) {
      int longest = 0;
      for (int k = 1; k < 3; k++) {
        longest = lengthSquared(at, k) > lengthSquared(at, longest) ? k : longest;
      }
      int a = corners[at + longest];
      int b = corners[at + (longest + 1) % 3];
      int c = corners[at + (longest + 2) % 3];
      if (Polygons.cross(vertices.get(a), vertices.get(b), vertices.get(c)).length()
          > FLAT * lengthSquared(at, longest)) {
        kept.add(corners[at], corners[at + 1], corners[at + 2]);
        keptOrigins.add(origins[at / 3]);
      } else if (c != a && c != b) {
        splits.put(Refinement.edgeKey(a, b), c);
      }
    }
    report((corners.length - kept.size()) / 3, "dropped %d triangles without area");
    IntList closed = new IntList();
    IntList closedOrigins = new IntList();
    for (int at = 0; at < kept.size(); at += 3) {
      int k = 0;
      while (k < 3
          && !splits.containsKey(
              Refinement.edgeKey(kept.get(at + k), kept.get(at + (k + 1) % 3)))) {
        k++;
      }
      int a = kept.get(at + k % 3);
      int b = kept.get(at + (k + 1) % 3);
      int c = kept.get(at + (k + 2) % 3);
      Integer middle = splits.remove(Refinement.edgeKey(a, b));
      int origin = keptOrigins.get(at / 3);
      if (middle == null) {
        closed.add(a, b, c);
        closedOrigins.add(origin);
      } else {
        kept.add(a, middle, c, middle, b, c);
        keptOrigins.add(origin, origin);
      }
    }
    corners = closed.toArray();
    origins = closedOrigins.toArray();
  }

  private double lengthSquared(int at, int side) {
    return vertices
        .get(corners[at + side])
        .distanceSquared(vertices.get(corners[at + (side + 1) % 3]));
  }

  /** Returns, for each dropped triangle, the one that stays and its own origin. */
  private List<int[]> dropRepeated(IntUnaryOperator rank) {
    Map<Face, Integer> seen = new HashMap<>();
    int[] keptOrigins = new int[origins.length];
    IntList kept = new IntList();
    List<int[]> repeats = new ArrayList<>();
    int faults = 0;
    for (int at = 0; at < corners.length; at += 3) {
      int[] sorted = Arrays.copyOfRange(corners, at, at + 3);
      Arrays.sort(sorted);
      int origin = origins[at / 3];
      Integer first = seen.putIfAbsent(new Face(sorted[0], sorted[1], sorted[2]), kept.size() / 3);
      if (first == null) {
        keptOrigins[kept.size() / 3] = origin;
        kept.add(corners[at], corners[at + 1], corners[at + 2]);
      } else {
        boolean wins = rank.applyAsInt(origin) > rank.applyAsInt(keptOrigins[first]);
        // A region's boundary repeats the faces of its neighbours by design.
        faults += rank.applyAsInt(origin) == rank.applyAsInt(keptOrigins[first]) ? 1 : 0;
        repeats.add(new int[] {first, wins ? keptOrigins[first] : origin});
        keptOrigins[first] = wins ? origin : keptOrigins[first];
      }
    }
    report(faults, "dropped %d repeated triangles");
    corners = kept.toArray();
    origins = Arrays.copyOf(keptOrigins, corners.length / 3);
    return repeats;
  }
}
