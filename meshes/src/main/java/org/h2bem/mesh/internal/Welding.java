package org.h2bem.mesh.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.joml.Vector3d;

/** Makes triangles that meet in space use the same vertices. */
final class Welding {
  /** The widest crack, relative to the mesh: a few rounding steps of single precision. */
  private static final double CRACK = 1e-6;

  /** A crack is also this much smaller than an edge at its vertices, so that fine detail stays. */
  private static final double DETAIL = 1e-3;

  /** Bounds the search where very many boundary vertices crowd into one cell. */
  private static final int MAX_PER_CELL = 64;

  private record Cell(long x, long y, long z) {}

  private Welding() {}

  /** Merges vertices with equal coordinates; returns how many are gone. */
  static int mergeEqual(List<Vector3d> vertices, int[] corners) {
    Map<Vector3d, Integer> first = new HashMap<>();
    BitSet merged = new BitSet();
    for (int i = 0; i < corners.length; i++) {
      Integer known = first.putIfAbsent(vertices.get(corners[i]), corners[i]);
      if (known != null && known != corners[i]) {
        merged.set(corners[i]);
        corners[i] = known;
      }
    }
    return merged.cardinality();
  }

  /** Merges boundary vertices that differ by rounding; returns how many are gone. */
  static int closeCracks(List<Vector3d> vertices, int[] corners) {
    Edges edges = new Edges(corners);
    double[] reach = new double[vertices.size()];
    for (int edge = 0; edge < edges.count(); edge++) {
      int side = edges.side(edge, 0);
      if (edges.valence(edge) == 1) {
        double length =
            DETAIL * vertices.get(edges.from(side)).distance(vertices.get(edges.to(side)));
        reach[edges.from(side)] = Math.max(reach[edges.from(side)], length);
        reach[edges.to(side)] = Math.max(reach[edges.to(side)], length);
      }
    }
    Vector3d min = new Vector3d(Double.POSITIVE_INFINITY);
    Vector3d max = new Vector3d(Double.NEGATIVE_INFINITY);
    for (int corner : corners) {
      min.min(vertices.get(corner));
      max.max(vertices.get(corner));
    }
    double width = CRACK * min.distance(max);
    Map<Cell, List<Integer>> grid = new HashMap<>();
    int[] target = IntStream.range(0, vertices.size()).toArray();
    int merged = 0;
    for (int v = 0; v < vertices.size(); v++) {
      if (reach[v] == 0) {
        continue;
      }
      Vector3d at = vertices.get(v).sub(min, new Vector3d()).div(width);
      for (int k = 0; k < 27 && target[v] == v; k++) {
        Cell cell =
            new Cell((long) at.x + k % 3 - 1, (long) at.y + k / 3 % 3 - 1, (long) at.z + k / 9 - 1);
        for (int other : grid.getOrDefault(cell, List.of())) {
          if (vertices.get(v).distance(vertices.get(other))
              <= Math.min(width, Math.min(reach[v], reach[other]))) {
            target[v] = other;
          }
        }
      }
      List<Integer> own =
          grid.computeIfAbsent(
              new Cell((long) at.x, (long) at.y, (long) at.z), cell -> new ArrayList<>());
      if (target[v] != v) {
        merged++;
      } else if (own.size() < MAX_PER_CELL) {
        own.add(v);
      }
    }
    Arrays.setAll(corners, i -> target[corners[i]]);
    return merged;
  }
}
