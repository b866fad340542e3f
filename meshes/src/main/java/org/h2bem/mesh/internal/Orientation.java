package org.h2bem.mesh.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.h2bem.mesh.Mesh;
import org.h2bem.mesh.Surfaces;
import org.joml.Vector3d;
import org.joml.Vector3dc;
import org.jspecify.annotations.Nullable;

/**
 * Turns triangles so that neighbours agree. A closed sheet then faces out of the solid: away from
 * its own inside, or into it if it is the wall of a cavity. An open sheet follows most of its
 * triangles.
 */
final class Orientation {
  private static final int PROBES = 6;

  private final List<Vector3d> vertices;
  private final int[] corners;
  private final Edges edges;
  private final int[] sheetOf;
  private final boolean[] turned;
  private final List<Sheet> sheets = new ArrayList<>();

  /** The pairs of sheets that pass through each other; found when first needed. */
  private @Nullable Set<Long> crossing;

  /** Triangles that hang together across edges of exactly two, and their bounding box. */
  private record Sheet(int[] triangles, Vector3d min, Vector3d max) {}

  private Orientation(List<Vector3d> vertices, int[] corners) {
    this.vertices = vertices;
    this.corners = corners;
    edges = new Edges(corners);
    sheetOf = new int[corners.length / 3];
    turned = new boolean[sheetOf.length];
  }

  /** Changes the corners in place, and tells for each triangle whether it was turned. */
  static boolean[] orient(List<Vector3d> vertices, int[] corners) {
    Orientation orientation = new Orientation(vertices, corners);
    orientation.findSheets();
    orientation.chooseSides();
    turn(corners, t -> orientation.turned[t]);
    return orientation.turned;
  }

  /**
   * Decides anew on its curved surface which sheets of an oriented mesh are cavities, and turns
   * these corners of it to suit.
   */
  static void nest(Mesh curved, int[] corners) {
    if (Arrays.stream(Edges.of(curved).components()).anyMatch(component -> component > 0)) {
      Facets facets = Facets.of(curved);
      Mesh fine = facets.mesh();
      boolean[] turned =
          orient(
              Surfaces.vertices(fine),
              IntStream.range(0, 3 * fine.triangleCount())
                  .map(k -> fine.corner(k / 3, k % 3))
                  .toArray());
      turn(corners, t -> turned[facets.middle(t)]);
    }
  }

  private static void turn(int[] corners, IntPredicate chosen) {
    for (int t : IntStream.range(0, corners.length / 3).filter(chosen).toArray()) {
      int second = corners[3 * t + 1];
      corners[3 * t + 1] = corners[3 * t + 2];
      corners[3 * t + 2] = second;
    }
  }

  private void findSheets() {
    int[] opposite = new int[corners.length];
    Arrays.fill(opposite, -1);
    for (int edge = 0; edge < edges.count(); edge++) {
      if (edges.valence(edge) == 2) {
        opposite[edges.side(edge, 0)] = edges.side(edge, 1);
        opposite[edges.side(edge, 1)] = edges.side(edge, 0);
      }
    }
    Arrays.fill(sheetOf, -1);
    for (int seed = 0; seed < sheetOf.length; seed++) {
      if (sheetOf[seed] < 0) {
        sheets.add(grow(seed, opposite));
      }
    }
  }

  private Sheet grow(int seed, int[] opposite) {
    IntList found = new IntList();
    found.add(seed);
    sheetOf[seed] = sheets.size();
    Vector3d min = new Vector3d(Double.POSITIVE_INFINITY);
    Vector3d max = new Vector3d(Double.NEGATIVE_INFINITY);
    for (int next = 0; next < found.size(); next++) {
      int t = found.get(next);
      for (int side = 3 * t; side < 3 * t + 3; side++) {
        min.min(vertices.get(corners[side]));
        max.max(vertices.get(corners[side]));
        int other = opposite[side];
        if (other >= 0 && sheetOf[other / 3] < 0) {
          sheetOf[other / 3] = sheets.size();
          turned[other / 3] = turned[t] ^ (edges.direction(side) == edges.direction(other));
          found.add(other / 3);
        }
      }
    }
    return new Sheet(found.toArray(), min, max);
  }

  private void chooseSides() {
    BitSet open = openSheets();
    List<Sheet> closed =
        IntStream.range(0, sheets.size()).filter(s -> !open.get(s)).mapToObj(sheets::get).toList();
    for (int s = 0; s < sheets.size(); s++) {
      Sheet sheet = sheets.get(s);
      boolean wrong;
      if (open.get(s)) {
        wrong =
            2 * Arrays.stream(sheet.triangles).filter(t -> turned[t]).count()
                > sheet.triangles.length;
      } else {
        boolean cavity =
            closed.stream().filter(other -> other != sheet && encloses(other, sheet)).count() % 2
                == 1;
        wrong = (volume(sheet) < 0) != cavity;
      }
      for (int t : sheet.triangles) {
        turned[t] ^= wrong;
      }
    }
  }

  /** The sheets that cross some edge more often one way than the other. */
  private BitSet openSheets() {
    BitSet open = new BitSet();
    int[] balance = new int[sheets.size()];
    for (int edge = 0; edge < edges.count(); edge++) {
      for (int k = 0; k < edges.valence(edge); k++) {
        int side = edges.side(edge, k);
        balance[sheetOf[side / 3]] +=
            turned[side / 3] ? -edges.direction(side) : edges.direction(side);
      }
      for (int k = 0; k < edges.valence(edge); k++) {
        int sheet = sheetOf[edges.side(edge, k) / 3];
        open.set(sheet, open.get(sheet) || balance[sheet] != 0);
        balance[sheet] = 0;
      }
    }
    return open;
  }

  private double volume(Sheet sheet) {
    double sum = 0;
    for (int t : sheet.triangles) {
      sum += corner(t, 0, sheet.min).dot(corner(t, 1, sheet.min).cross(corner(t, 2, sheet.min)));
    }
    return sum / 6;
  }

  /**
   * Whether the inner sheet lies wholly inside: it does not cross the outer, which winds around it.
   */
  private boolean encloses(Sheet outer, Sheet inner) {
    for (int axis = 0; axis < 3; axis++) {
      if (inner.min.get(axis) < outer.min.get(axis) || inner.max.get(axis) > outer.max.get(axis)) {
        return false;
      }
    }
    // Several points, since sheets that share vertices can part along an edge, and since one may
    // touch.
    int[] windings =
        IntStream.range(0, PROBES)
            .map(k -> inner.triangles[(int) ((long) k * inner.triangles.length / PROBES)])
            .distinct()
            .map(t -> halfTurns(outer, t))
            .toArray();
    return Arrays.stream(windings).allMatch(halves -> halves > 0)
        && Arrays.stream(windings).anyMatch(halves -> halves > 1)
        && !cross(outer, inner);
  }

  private boolean cross(Sheet a, Sheet b) {
    if (crossing == null) {
      Set<Long> pairs = new HashSet<>();
      double[] coordinates = new double[3 * vertices.size()];
      Arrays.setAll(coordinates, i -> vertices.get(i / 3).get(i % 3));
      Crossings.forEach(
          coordinates, corners, (s, t) -> pairs.add(Refinement.edgeKey(sheetOf[s], sheetOf[t])));
      crossing = pairs;
    }
    return crossing.contains(Refinement.edgeKey(sheetOf[a.triangles[0]], sheetOf[b.triangles[0]]));
  }

  /** The solid angle of a sheet at a triangle's centre, over 2π: 0 outside, 1 on it, 2 inside. */
  private int halfTurns(Sheet outer, int first) {
    Vector3d zero = new Vector3d();
    Vector3d point =
        corner(first, 0, zero).add(corner(first, 1, zero)).add(corner(first, 2, zero)).div(3);
    double halfAngles = 0;
    for (int t : outer.triangles) {
      Vector3d a = corner(t, 0, point).normalize();
      Vector3d b = corner(t, 1, point).normalize();
      Vector3d c = corner(t, 2, point).normalize();
      double volume = a.dot(b.cross(c, new Vector3d()));
      halfAngles +=
          Math.abs(volume) > 1e-12 ? Math.atan2(volume, 1 + a.dot(b) + b.dot(c) + c.dot(a)) : 0;
    }
    return (int) Math.round(Math.abs(halfAngles) / Math.PI);
  }

  /** A corner of the triangle as it is turned now, relative to a point. */
  private Vector3d corner(int t, int k, Vector3dc origin) {
    return vertices.get(corners[3 * t + (turned[t] ? (3 - k) % 3 : k)]).sub(origin, new Vector3d());
  }
}
